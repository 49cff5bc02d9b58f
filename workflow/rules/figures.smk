# Figures are made in their stamp and copied out, like the tables.

from uep.present.captions import FIGURE_CAPTIONS

if flow.collects("figures"):

    rule draw_figures:
        input:
            earlier=flow.earlier("figures"),
        output:
            stamp=report(
                directory(flow.stamp("figures")),
                patterns=["{name}.png"],
                caption="../report/figures.rst",
                category="Figures",
            ),
        log:
            flow.log("figures"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
            captions=FIGURE_CAPTIONS,
        shell:
            "uep_job collect figures {log:q} {output.stamp:q} {params.place:q}"
