# Report: the whole run on one page.

from uep.pipeline.names import SUMMARY


report: "../report/workflow.rst"


report_stage = StageRules(
    flow,
    "report",
    collector="uep.present.report.page",
)


rule write_report:
    """Write the report, and the summary with which a run ends."""
    input:
        listed=report_stage.listed,
        results=report_stage.reads("*.parquet"),
        figures=report_stage.reads_folder_of(figures_stage),
    output:
        page=report(
            report_stage.writes("report.html"),
            caption="../report/report.rst",
            category="Summary",
        ),
        summary=report_stage.writes(SUMMARY),
    log:
        report_stage.log("report.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect report'
        " --tasks {input.listed:q} --read {input.results:q} {input.figures:q}"
        " --write {output:q} --log {log:q}"
