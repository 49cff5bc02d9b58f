# Schemes: which bits a constrained code should cover on a storage medium.

from uep.study.sweep import MediumSweep
from uep.theory.models import module_of

schemes_stage = StageRules(
    flow,
    "schemes",
    asked_by=lambda sweep: isinstance(sweep, MediumSweep),
    collector="uep.stages.schemes.rows",
    awaited_as="gather_schemes",
    modules=lambda sweeps: [module_of("de")],
)


rule design_schemes:
    """Fan-out: for a batch of points on a medium, find each scheme's code and threshold."""
    input:
        points=schemes_stage.batch(),
    output:
        shard=SHARDS / "{group}/{batch}.schemes-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.schemes-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute schemes'
        " --tasks {input.points:q} --write {output:q} --log {log:q}"


# A checkpoint, since simulations plan their batches from these rows.
checkpoint gather_schemes:
    """Fan-in: a row for each point and scheme, as yet without the verdict."""
    input:
        listed=schemes_stage.listed,
        shards=schemes_stage.shards,
    output:
        rows=schemes_stage.writes("shards/packed/schemes.rows"),
    log:
        schemes_stage.log("gather_schemes.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect schemes'
        " --tasks {input.listed:q}"
        " --write {output:q} --log {log:q}"


rule write_schemes:
    """schemes.parquet; see verdicts.smk."""
    input:
        RESULTS / "schemes.parquet",
