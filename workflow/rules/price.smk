# Design the uniformly protected rivals, and set the protected codes against them.


rule design_rivals:
    input:
        flow.shard_inputs("price"),
    output:
        shard=flow.shard("price"),
    log:
        flow.shard("price", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard price {log:q} {output.shard:q} {threads}"


if flow.collects("price"):

    rule collect_net:
        input:
            earlier=flow.earlier("price"),
            shards=flow.shards("price"),
        output:
            net=flow.file("net.parquet"),
            stamp=directory(flow.stamp("price")),
        log:
            flow.log("price"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect price {log:q} {output.stamp:q} {params.place:q}"
