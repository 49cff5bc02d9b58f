# Curves: what the figures of example codes are drawn from. One job.

from uep.stages.design.tasks import model_modules

curves_stage = StageRules(
    flow,
    "curves",
    collector="uep.stages.curves.rows",
    modules=model_modules,
    seconds=2,
)


rule trace_curves:
    """Trace the EXIT chart and the decodable region of one code per sweep."""
    input:
        listed=curves_stage.listed,
        results=curves_stage.reads("gains.parquet"),
    output:
        curves=curves_stage.writes("curves.parquet"),
    log:
        curves_stage.log("curves.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect curves'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"
