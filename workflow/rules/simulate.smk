# Simulate: error rates at a finite length. A {group} is one matrix. The work goes in
# rounds, because the errors counted so far decide how many more frames are needed.

from uep.stages.simulate.resources import memory_mb, runtime_minutes

simulate_stage = StageRules(
    flow,
    "simulate",
    asked_by=lambda sweep: sweep.simulation,
    collector="uep.stages.simulate.rows",
    awaited_as="collect_simulation",
    round_checkpoint="end_round",
    names=lambda sweeps: r"[0-9a-f]{16}-n\d+-seed\d+\.(alist|qc)",
)


rule simulate_codes:
    """Fan-out: build a matrix, and decode a batch of numbered frames with it."""
    input:
        frames=simulate_stage.batch(),
        earlier=simulate_stage.earlier_shards,
    output:
        shard=SHARDS / "{group}/{batch}.simulate-{fingerprint}.npz",
    log:
        SHARDS / "{group}/{batch}.simulate-{fingerprint}.log",
    threads: 2
    resources:
        mem_mb=lambda wildcards, threads, attempt: growing(
            memory_mb(wildcards.group, threads)
        )(wildcards, attempt),
        runtime=growing(runtime_minutes(flow.job_minutes())),
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job compute simulate'
        " --tasks {input.frames:q} --read {input.earlier:q}"
        " --write {output:q} --log {log:q}"
        " --threads {threads}"


checkpoint end_round:
    """Wait for one round of simulations, so that the next can be planned."""
    input:
        simulate_stage.this_round,
    output:
        end=SHARDS / "rounds/round-{round,[0-9a-f]+}",
    log:
        SHARDS / "rounds/round-{round,[0-9a-f]+}.log",
    localrule: True
    shell:
        "touch -- {output.end:q} {log:q}"


# A checkpoint, since its archive says which matrices there are.
checkpoint collect_simulation:
    """Fan-in: the error rates of all rounds, and an archive of the matrices."""
    input:
        listed=simulate_stage.listed,
        results=simulate_stage.reads(
            "gains.parquet", "verified.parquet", "given.parquet", "*/schemes.rows"
        ),
        shards=simulate_stage.shards,
    output:
        simulation=simulate_stage.writes("simulation.parquet"),
        operating_points=simulate_stage.writes("operating_points.parquet"),
        matrices=simulate_stage.writes("shards/packed/codes.zip"),
    log:
        simulate_stage.log("collect_simulation.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect simulate'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"


rule unpack_matrix:
    """Copy one matrix to codes/."""
    input:
        archive=simulate_stage.archive,
    output:
        matrix=simulate_stage.unpacks("codes/{name}"),
    log:
        SHARDS / "packed/codes-{name}.unpack.log",
    wildcard_constraints:
        name=simulate_stage.names(),
    localrule: True
    shell:
        'bash "$UEP_LAUNCH" uep.store.archive {input:q} {output:q} 2> {log:q}'


rule write_matrices:
    """The error rates, and every matrix in codes/."""
    input:
        simulate_stage.results,
