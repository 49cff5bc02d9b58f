# config -> points -> design -> gains -> verify, simulate -> parquet -> tables, figures, report


include: "workflow/rules/common.smk"
include: "workflow/rules/shards.smk"


# A cluster job computes one shard, whose name says all that it needs. It reads no config.
if workflow.is_main_process:

    include: "workflow/rules/plan.smk"
    include: "workflow/rules/collect.smk"
    include: "workflow/rules/present.smk"

    rule all:
        default_target: True
        input:
            results=RESULTS,
            stamps=list(plan.stamps.values()),
            shards=finished_shards,
