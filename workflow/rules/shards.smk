# The rules that fan out. A shard is named by hashes of its batch of tasks and of the code
# of each stage so far. Names decide what is current, so inputs' times do not count.


wildcard_constraints:
    design="[0-9a-f]+",
    code="[0-9a-f]+",


rule design_codes:
    output:
        shard="{batch}.design-{code}.npz",
    log:
        "{batch}.design-{code}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job design {log:q} {output.shard:q}"


rule measure_gains:
    input:
        designs=ancient("{batch}.design-{design}.npz"),
    output:
        shard="{batch}.design-{design}.gains-{code}.npz",
    log:
        "{batch}.design-{design}.gains-{code}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job gains {log:q} {output.shard:q} {input.designs:q}"


rule verify_codes:
    output:
        shard="{batch}.verify-{code}.npz",
    log:
        "{batch}.verify-{code}.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(20),
    shell:
        "uep_job verify {log:q} {output.shard:q}"


rule simulate_codes:
    output:
        shard="{batch}.simulate-{code}.npz",
    log:
        "{batch}.simulate-{code}.log",
    threads: 2
    resources:
        mem_mb=simulation_memory,
        runtime=growing(120),
    shell:
        "uep_job simulate {log:q} {output.shard:q} {threads}"
