# Tables. Which there are depends on the results, so one job packs them all into an
# archive. Each is then copied out by a job of its own, which makes it a target.

from uep.present.captions import TABLE_TITLES, name_pattern

tables_stage = StageRules(
    flow,
    "tables",
    collector="uep.present.tables.catalogue",
    awaited_as="pack_tables",
    names=lambda sweeps: name_pattern(sweeps, TABLE_TITLES),
)


checkpoint pack_tables:
    """Make every table, as CSV, Markdown and LaTeX."""
    input:
        listed=tables_stage.listed,
        results=tables_stage.reads("*.parquet"),
    output:
        archive=tables_stage.writes("shards/packed/tables.zip"),
    log:
        tables_stage.log("tables.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect tables'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"


rule unpack_table:
    """Copy one table to tables/."""
    input:
        archive=tables_stage.archive,
    output:
        csv=report(
            tables_stage.unpacks("tables/{name}.csv"),
            caption="../report/tables.rst",
            category="Tables",
        ),
        md=tables_stage.unpacks("tables/{name}.md"),
        tex=tables_stage.unpacks("tables/{name}.tex"),
    log:
        SHARDS / "packed/tables-{name}.unpack.log",
    wildcard_constraints:
        name=tables_stage.names(),
    localrule: True
    shell:
        'bash "$UEP_LAUNCH" uep.store.archive {input:q} {output:q} 2> {log:q}'


rule write_tables:
    """Every table in tables/."""
    input:
        tables_stage.results,
