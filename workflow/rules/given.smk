# Given codes: the thresholds of the matrices and ensembles that the config names.

from uep.study.sweep import GivenOnChannel

given_stage = StageRules(
    flow,
    "given",
    asked_by=lambda sweep: isinstance(sweep, GivenOnChannel),
    collector="uep.stages.given.rows",
    awaited_as="collect_given",
)


rule measure_given:
    """Fan-out: find a batch of thresholds of a given code."""
    input:
        thresholds=given_stage.batch(),
    output:
        shard=SHARDS / "{group}/{batch}.given-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.given-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute given'
        " --tasks {input.thresholds:q} --write {output:q} --log {log:q}"


# A checkpoint, since later stages plan their batches from given.parquet.
checkpoint collect_given:
    """Fan-in: a row for each code, channel, decoder and parity noise."""
    input:
        listed=given_stage.listed,
        shards=given_stage.shards,
    output:
        given=given_stage.writes("given.parquet"),
    log:
        given_stage.log("collect_given.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect given'
        " --tasks {input.listed:q}"
        " --write {output:q} --log {log:q}"
