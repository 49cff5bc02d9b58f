# Tables are made in their stamp and copied out, so that Snakemake never clears a folder
# where users may keep files.

if flow.collects("tables"):

    rule write_tables:
        input:
            earlier=flow.earlier("tables"),
        output:
            stamp=report(
                directory(flow.stamp("tables")),
                patterns=["{name}.csv"],
                caption="../report/tables.rst",
                category="Tables",
            ),
        log:
            flow.log("tables"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect tables {log:q} {output.stamp:q} {params.place:q}"
