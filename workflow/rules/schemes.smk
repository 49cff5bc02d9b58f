# Design a code for each of the three schemes on a medium.


rule design_schemes:
    input:
        flow.shard_inputs("schemes"),
    output:
        shard=flow.shard("schemes"),
    log:
        flow.shard("schemes", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard schemes {log:q} {output.shard:q} {threads}"


if flow.collects("schemes"):

    checkpoint collect_schemes:
        input:
            shards=flow.shards("schemes"),
        output:
            schemes=flow.file("schemes.parquet"),
            stamp=directory(flow.stamp("schemes")),
        log:
            flow.log("schemes"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect schemes {log:q} {output.stamp:q} {params.place:q}"
