# Figures. Like the tables, they are packed into an archive and copied out one by one.

from uep.present.captions import FIGURE_CAPTIONS, name_pattern, split_name

figures_stage = StageRules(
    flow,
    "figures",
    collector="uep.present.figures.catalogue",
    awaited_as="pack_figures",
    names=lambda sweeps: name_pattern(sweeps, FIGURE_CAPTIONS),
    seconds=6,
)


checkpoint pack_figures:
    """Draw every figure, as PDF and PNG."""
    input:
        listed=figures_stage.listed,
        results=figures_stage.reads("*.parquet"),
    output:
        archive=figures_stage.writes("shards/packed/figures.zip"),
    log:
        figures_stage.log("figures.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect figures'
        " --tasks {input.listed:q} --read {input.results:q}"
        " --write {output:q} --log {log:q}"


rule unpack_figure:
    """Copy one figure to figures/."""
    input:
        archive=figures_stage.archive,
    output:
        pdf=figures_stage.unpacks("figures/{name}.pdf"),
        png=report(
            figures_stage.unpacks("figures/{name}.png"),
            caption="../report/figures.rst",
            category="Figures",
        ),
    log:
        SHARDS / "packed/figures-{name}.unpack.log",
    wildcard_constraints:
        name=figures_stage.names(),
    localrule: True
    params:
        # Snakemake does not record a param that follows from a file, which spares it pandas.
        caption=lambda wildcards, output: FIGURE_CAPTIONS[
            split_name(Path(output.png).stem)[1]
        ],
    shell:
        'bash "$UEP_LAUNCH" uep.store.archive {input:q} {output:q} 2> {log:q}'


rule draw_figures:
    """Every figure in figures/."""
    input:
        figures_stage.results,
