# Build each matrix and decode frames with it. Each round's counts decide the jobs of the next.

from uep.stages.simulate.stage import memory_mb, runtime_minutes


rule simulate_codes:
    input:
        flow.shard_inputs("simulate"),
    output:
        shard=flow.shard("simulate"),
    log:
        flow.shard("simulate", ".log"),
    threads: 2
    resources:
        mem_mb=lambda wildcards, threads, attempt: growing(
            memory_mb(wildcards.group, threads)
        )(wildcards, attempt),
        runtime=growing(runtime_minutes(flow.job_minutes())),
    shell:
        "uep_job shard simulate {log:q} {output.shard:q} {threads}"


if flow.collects("simulate"):

    checkpoint end_round:
        input:
            shards=flow.round_shards("simulate"),
        output:
            end=flow.round_end(),
        log:
            flow.round_end() + ".log",
        localrule: True
        shell:
            "touch {output.end:q} {log:q}"

    rule collect_simulation:
        input:
            earlier=flow.earlier("simulate"),
            shards=flow.shards("simulate"),
        output:
            simulation=flow.file("simulation.parquet"),
            operating_points=flow.file("operating_points.parquet"),
            stamp=directory(flow.stamp("simulate")),
        log:
            flow.log("simulate"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect simulate {log:q} {output.stamp:q} {params.place:q}"
