# From shards to parquet. Each rule's stamp is named by a hash of all that its files depend on.
# Which codes there are to verify and simulate is known only after a checkpoint.


checkpoint collect_gains:
    input:
        shards=ancient(plan.gains_shards),
    output:
        gains=plan.parquet("gains"),
        best=plan.parquet("best"),
        stamp=directory(plan.stamps["collect_gains"]),
    log:
        plan.log("collect_gains"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        folder=results_folder,
        sweeps=str(plan.sweeps_file),
    shell:
        "uep_job collect_gains {log:q} {output.stamp:q} {params.folder:q}"
        " {params.sweeps:q} {input.shards:q}"


rule trace_curves:
    input:
        gains=ancient([plan.parquet("gains"), plan.stamps["collect_gains"]]),
    output:
        curves=plan.parquet("curves"),
        stamp=directory(plan.stamps["curves"]),
    log:
        plan.log("curves"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        folder=results_folder,
    shell:
        "uep_job curves {log:q} {output.stamp:q} {params.folder:q}"


if plan.verifies:

    checkpoint collect_verified:
        input:
            gains=ancient([plan.parquet("gains"), plan.stamps["collect_gains"]]),
            shards=lambda wildcards: ancient(verify_shards(wildcards)),
        output:
            verified=plan.parquet("verified"),
            stamp=directory(plan.stamps["collect_verified"]),
        log:
            plan.log("collect_verified"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            folder=results_folder,
            sweeps=str(plan.sweeps_file),
        shell:
            "uep_job collect_verified {log:q} {output.stamp:q} {params.folder:q}"
            " {params.sweeps:q} {input.shards:q}"


if plan.simulates:

    rule collect_simulation:
        input:
            verified=ancient(
                [plan.parquet("verified"), plan.stamps["collect_verified"]]
            ),
            shards=lambda wildcards: ancient(simulate_shards(wildcards)),
        output:
            simulation=plan.parquet("simulation"),
            stamp=directory(plan.stamps["collect_simulation"]),
        log:
            plan.log("collect_simulation"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            folder=results_folder,
            sweeps=str(plan.sweeps_file),
        shell:
            "uep_job collect_simulation {log:q} {output.stamp:q} {params.folder:q}"
            " {params.sweeps:q} {input.shards:q}"
