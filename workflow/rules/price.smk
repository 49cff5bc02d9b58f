# Price: the net gain, after the rate loss of the constrained code on the parity bits.
# Its batches are planned from gains.parquet and given.parquet.

from uep.study.sweep import ChannelSweep
from uep.theory.models import module_of

price_stage = StageRules(
    flow,
    "price",
    asked_by=lambda sweep: isinstance(sweep, ChannelSweep) and sweep.protection_rates,
    collector="uep.stages.price.rows",
    awaited_as="collect_net",
    modules=lambda sweeps: [module_of("de")],
)


rule design_rivals:
    """Fan-out: find a batch of baselines, which are codes under uniform protection."""
    input:
        baselines=price_stage.batch(),
    output:
        shard=SHARDS / "{group}/{batch}.price-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.price-{fingerprint}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute price'
        " --tasks {input.baselines:q} --write {output:q} --log {log:q}"


# A checkpoint, so that later stages may plan their batches from net.parquet.
checkpoint collect_net:
    """Fan-in: each protected code against its baseline, at each protection rate."""
    input:
        listed=price_stage.listed,
        results=price_stage.reads("gains.parquet", "given.parquet"),
        shards=price_stage.shards,
    output:
        net=price_stage.writes("net.parquet"),
    log:
        price_stage.log("collect_net.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect price'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"
