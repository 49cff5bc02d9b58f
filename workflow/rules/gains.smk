# Gains: the thresholds of the designed codes under uniform and unequal protection.
# A shard's name holds two fingerprints: {earlier} is that of the design stage.

from uep.stages.design.tasks import model_modules

gains_stage = StageRules(
    flow,
    "gains",
    builds_on="design",
    collector="uep.stages.gains.collect",
    awaited_as="collect_gains",
    modules=model_modules,
)


rule measure_gains:
    """Fan-out: for the same batch of points, find both methods' thresholds and gains."""
    input:
        points=gains_stage.batch(),
        designs=SHARDS / "{group}/{batch}.design-{earlier}.npz",
    output:
        shard=SHARDS / "{group}/{batch}.design-{earlier}.gains-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.design-{earlier}.gains-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute gains'
        " --tasks {input.points:q} --read {input.designs:q}"
        " --write {output:q} --log {log:q}"


# A checkpoint, since later stages plan their batches from the codes in gains.parquet.
checkpoint collect_gains:
    """Fan-in: two rows for each point, and the best check degree for each rate."""
    input:
        listed=gains_stage.listed,
        shards=gains_stage.shards,
    output:
        gains=gains_stage.writes("gains.parquet"),
        best=gains_stage.writes("best.parquet"),
    log:
        gains_stage.log("collect_gains.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect gains'
        " --tasks {input.listed:q}"
        " --write {output:q} --log {log:q}"
