# The whole run on one page.


report: "../report/workflow.rst"


if flow.collects("report"):

    rule write_report:
        input:
            earlier=flow.earlier("report"),
        output:
            page=report(
                flow.file("report.html"),
                caption="../report/report.rst",
                category="Summary",
            ),
            stamp=directory(flow.stamp("report")),
        log:
            flow.log("report"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect report {log:q} {output.stamp:q} {params.place:q}"
