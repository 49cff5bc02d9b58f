# Verify: the designed codes' thresholds by density evolution, for each decoder.
# Its batches are planned from gains.parquet.

from uep.study.sweep import DesignedOnChannel

verify_stage = StageRules(
    flow,
    "verify",
    asked_by=lambda sweep: isinstance(sweep, DesignedOnChannel) and sweep.verify,
    collector="uep.stages.verify.rows",
    awaited_as="collect_verified",
)


rule verify_codes:
    """Fan-out: find the thresholds of a batch of designed codes."""
    input:
        codes=verify_stage.batch(),
    output:
        shard=SHARDS / "{group}/{batch}.verify-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.verify-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute verify'
        " --tasks {input.codes:q} --write {output:q} --log {log:q}"


# A checkpoint, since simulations choose their noise levels from these thresholds.
checkpoint collect_verified:
    """Fan-in: each row of gains.parquet again, by density evolution."""
    input:
        listed=verify_stage.listed,
        results=verify_stage.reads("gains.parquet"),
        shards=verify_stage.shards,
    output:
        verified=verify_stage.writes("verified.parquet"),
    log:
        verify_stage.log("collect_verified.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect verify'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"
