# Find the thresholds of the codes that the config gives.


rule measure_given:
    input:
        flow.shard_inputs("given"),
    output:
        shard=flow.shard("given"),
    log:
        flow.shard("given", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard given {log:q} {output.shard:q} {threads}"


if flow.collects("given"):

    checkpoint collect_given:
        input:
            shards=flow.shards("given"),
        output:
            given=flow.file("given.parquet"),
            stamp=directory(flow.stamp("given")),
        log:
            flow.log("given"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect given {log:q} {output.stamp:q} {params.place:q}"
