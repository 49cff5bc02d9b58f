# Run both gain methods. Which codes there are is known only after this checkpoint.


rule measure_gains:
    input:
        flow.shard_inputs("gains"),
    output:
        shard=flow.shard("gains"),
    log:
        flow.shard("gains", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard gains {log:q} {output.shard:q} {threads}"


if flow.collects("gains"):

    checkpoint collect_gains:
        input:
            shards=flow.shards("gains"),
        output:
            gains=flow.file("gains.parquet"),
            best=flow.file("best.parquet"),
            stamp=directory(flow.stamp("gains")),
        log:
            flow.log("gains"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect gains {log:q} {output.stamp:q} {params.place:q}"
