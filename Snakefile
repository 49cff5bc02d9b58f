# config -> design -> gains -> verify, price, simulate -> parquet -> tables, figures, report
# Each stage has a rule file of its name.


include: "workflow/rules/common.smk"


for stage_name in STAGES:

    include: f"workflow/rules/{stage_name}.smk"


if flow.engine.is_main_process:

    rule all:
        default_target: True
        input:
            flow.results,
            *flow.finished_shards(),
