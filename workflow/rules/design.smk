# Design: the linear programs (LPs) that choose each point's degree distributions.
# A point is one combination of a sweep's values. A {group} is a channel and a model.

from uep.stages.design.tasks import model_modules

design_stage = StageRules(
    flow,
    "design",
    modules=model_modules,
)


rule design_codes:
    """Fan-out: for a batch of points, design the codes of methods 1 and 2."""
    input:
        points=design_stage.batch(),
    output:
        shard=SHARDS / "{group}/{batch}.design-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.design-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute design'
        " --tasks {input.points:q} --write {output:q} --log {log:q}"
