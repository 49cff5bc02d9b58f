"""The names of the files under `shards/`, the output's working folder.

    <group>/<batch>.batch                      the tasks of one job
    <group>/<batch>.<stage>-<fingerprint>.npz  their results: a shard. Its log is beside it
    lists/<stage>.jsonl                        what a stage collects; see `uep.store.lists`
    rounds/round-<hash>                        the end of a round of jobs
    packed/                                    archives of figures and the like; the closing screen

`<stage>-<fingerprint>` is the stage's *mark*. A stage that builds on another adds its mark to the
name of that stage's shard. No name that a cluster job gets holds text of the user's, which its
shell could garble.
"""

from uep.sources import fingerprint

WORK = "shards"
SUMMARY = f"{WORK}/packed/summary.txt"


def shard_mark(stage: str, modules: tuple[str, ...]) -> str:
    """Return a stage's part of a shard's name. `modules` are those that the job loads by name."""
    return f".{stage}-{fingerprint(f'uep.stages.{stage}.compute', *modules)}"
