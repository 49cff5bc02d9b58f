# Read the config and plan the shards. Snakemake's own reading of the config is not used:
# it merges files, keeps the last of duplicate keys, and takes 010 for 8.

from uep.pipeline.plan import designs_of
from uep.pipeline.start import start

plan = start(
    workflow.overwrite_configfiles,
    workflow.config_settings.config,
    dry_run=workflow.dryrun,
)
STAGES = ["verified"] * plan.verifies + ["simulation"] * plan.simulates
PARQUET = [plan.parquet(name) for name in ["gains", "best", "curves", *STAGES]]
RESULTS = [*PARQUET, str(plan.output / "report.html")]
DATA = [
    stamp for job, stamp in plan.stamps.items() if job.startswith(("collect", "curves"))
]


onstart:
    plan.ledger.open()


def verify_shards(wildcards):
    checkpoints.collect_gains.get()
    return plan.verify_shards


def simulate_shards(wildcards):
    checkpoints.collect_gains.get()
    checkpoints.collect_verified.get()
    return plan.simulate_shards


def results_folder(wildcards):
    return str(plan.output)


def finished_shards(wildcards):
    """When Snakemake reruns a job, it looks no further along `ancient` inputs, and would
    skip missing results behind it. A direct edge to `all` makes it look."""
    shards = [*map(designs_of, plan.gains_shards), *plan.gains_shards]
    if plan.verifies:
        shards += verify_shards(wildcards)
    if plan.simulates:
        shards += simulate_shards(wildcards)
    return [shard for shard in shards if os.path.exists(shard)]
