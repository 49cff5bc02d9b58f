# Measure the designed codes again, by density evolution.


rule verify_codes:
    input:
        flow.shard_inputs("verify"),
    output:
        shard=flow.shard("verify"),
    log:
        flow.shard("verify", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard verify {log:q} {output.shard:q} {threads}"


if flow.collects("verify"):

    checkpoint collect_verified:
        input:
            earlier=flow.earlier("verify"),
            shards=flow.shards("verify"),
        output:
            verified=flow.file("verified.parquet"),
            stamp=directory(flow.stamp("verify")),
        log:
            flow.log("verify"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect verify {log:q} {output.stamp:q} {params.place:q}"
