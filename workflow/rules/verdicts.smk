# Verdicts: which scheme each case on a medium recommends. Where a sweep simulates its
# schemes, the frames decide that, so schemes.parquet waits for them.

from uep.study.sweep import MediumSweep

verdicts_stage = StageRules(
    flow,
    "verdicts",
    asked_by=lambda sweep: isinstance(sweep, MediumSweep),
    collector="uep.present.verdicts.recommended",
)


rule collect_schemes:
    """A row for each point and scheme, with the verdict."""
    input:
        listed=verdicts_stage.listed,
        rows=verdicts_stage.reads("*/schemes.rows"),
        frames=verdicts_stage.reads(
            "simulation.parquet",
            "operating_points.parquet",
            needed_by=lambda sweep: isinstance(sweep, MediumSweep)
            and sweep.simulation,
        ),
    output:
        schemes=verdicts_stage.writes("schemes.parquet"),
    log:
        verdicts_stage.log("collect_schemes.log"),
    localrule: True
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        'bash "$UEP_LAUNCH" uep.pipeline.job collect verdicts'
        " --tasks {input.listed:q} --read {input.rows:q} {input.frames:q}"
        " --write {output:q} --log {log:q}"
