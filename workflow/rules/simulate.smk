# Build each matrix and decode frames with it.

from uep.stages.simulate.stage import memory_mb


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
        runtime=growing(120),
    shell:
        "uep_job shard simulate {log:q} {output.shard:q} {threads}"


if flow.collects("simulate"):

    rule collect_simulation:
        input:
            earlier=flow.earlier("simulate"),
            shards=flow.shards("simulate"),
        output:
            simulation=flow.file("simulation.parquet"),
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
