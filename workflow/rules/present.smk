# Tables, figures and the report read parquet alone. Tables and figures are made in their
# stamps and copied out, so that Snakemake never clears a folder where users may keep files.


from uep.present.captions import FIGURE_CAPTIONS


report: "../report/workflow.rst"


rule write_tables:
    input:
        parquet=ancient(PARQUET + DATA),
    output:
        stamp=report(
            directory(plan.stamps["tables"]),
            patterns=["{name}.csv"],
            caption="../report/tables.rst",
            category="Tables",
        ),
    log:
        plan.log("tables"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        folder=results_folder,
    shell:
        "uep_job tables {log:q} {output.stamp:q} {params.folder:q}"


rule draw_figures:
    input:
        parquet=ancient(PARQUET + DATA),
    output:
        stamp=report(
            directory(plan.stamps["figures"]),
            patterns=["{name}.png"],
            caption="../report/figures.rst",
            category="Figures",
        ),
    log:
        plan.log("figures"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        folder=results_folder,
        captions=FIGURE_CAPTIONS,
    shell:
        "uep_job figures {log:q} {output.stamp:q} {params.folder:q}"


rule write_report:
    input:
        parquet=ancient(PARQUET + DATA),
        figures=ancient(plan.stamps["figures"]),
    output:
        page=report(
            str(plan.output / "report.html"),
            caption="../report/report.rst",
            category="Summary",
        ),
        stamp=directory(plan.stamps["report"]),
    log:
        plan.log("report"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        folder=results_folder,
    shell:
        "uep_job report {log:q} {output.stamp:q} {params.folder:q}" " {input.figures:q}"
