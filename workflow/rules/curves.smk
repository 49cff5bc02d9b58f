# Trace the EXIT charts and regions of example codes.

if flow.collects("curves"):

    rule trace_curves:
        input:
            earlier=flow.earlier("curves"),
        output:
            curves=flow.file("curves.parquet"),
            stamp=directory(flow.stamp("curves")),
        log:
            flow.log("curves"),
        localrule: True
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            place=flow.place,
        shell:
            "uep_job collect curves {log:q} {output.stamp:q} {params.place:q}"
