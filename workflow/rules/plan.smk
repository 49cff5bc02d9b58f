# Read the config and plan the shards. Snakemake's own reading of the config is not used:
# it merges files, keeps the last of duplicate keys, and takes 010 for 8.

from uep.pipeline.start import start

plan = start(
    workflow.overwrite_configfiles,
    workflow.config_settings.config,
    dry_run=workflow.dryrun,
)
STAGES = ["verified"] * plan.verifies + ["simulation"] * plan.simulates
PARQUET = [plan.parquet(name) for name in ["gains", "best", "curves", *STAGES]]
RESULTS = [*PARQUET, str(plan.output / "report.html")]
DATA = [stamp for job, stamp in plan.stamps.items() if job.startswith(("collect", "curves"))]


onstart:
    plan.ledger.open()


def verify_shards(wildcards):
    checkpoints.collect_gains.get()
    return ancient(plan.verify_shards)


def simulate_shards(wildcards):
    checkpoints.collect_gains.get()
    checkpoints.collect_verified.get()
    return ancient(plan.simulate_shards)
