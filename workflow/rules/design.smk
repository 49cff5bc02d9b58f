# Solve the LPs of a batch of points.


rule design_codes:
    input:
        flow.shard_inputs("design"),
    output:
        shard=flow.shard("design"),
    log:
        flow.shard("design", ".log"),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job shard design {log:q} {output.shard:q} {threads}"
