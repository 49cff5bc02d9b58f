"""The files that a study needs, named so that a name that exists is a result that is current."""

import json
from functools import cached_property
from pathlib import Path

import numpy as np

from uep import __version__
from uep.pipeline.fingerprint import digest, job_fingerprint
from uep.pipeline.ledger import Ledger, even_cut
from uep.store.publish import MANIFEST, listed
from uep.study.points import CHANNEL_NAMES, MODEL_NAMES, expand, in_order
from uep.study.resolve import Study
from uep.theory.maths.arrays import Array, runs
from uep.theory.models import MODELS

_THRESHOLDS_PER_SHARD = 60
_SIMULATED_BITS_PER_SHARD = 2e9
_PUBLISHED = {"tables": "tables", "figures": "figures", "collect_simulation": "codes"}


class Plan:
    def __init__(self, study: Study) -> None:
        self.study, self.output = study, Path(study.output)
        self.work, self.ledger = self.output / "shards", Ledger()
        text = json.dumps(study.sweeps, sort_keys=True)
        self.sweeps_file = self.work / "sweeps" / f"{digest(text)}.json"
        self.ledger.write(self.sweeps_file, text.encode())
        sweeps = study.sweeps.values()
        self.verifies = any(sweep["verify"] for sweep in sweeps)
        self.simulates = any(sweep["simulate"] for sweep in sweeps)
        self._models = sorted({grid["model"] for sweep in sweeps for grid in sweep["points"]})
        each = [expand(sweep["points"]) for sweep in sweeps]
        self.point_count = sum(map(len, each))
        points = each[0] if len(each) == 1 else in_order(np.concatenate(each))
        groups = runs(points["channel"], points["model"])
        self.gains_shards = [
            shard for group in groups for shard in self._cover_points(points[group])
        ]

    def parquet(self, name: str) -> str:
        return str(self.output / f"{name}.parquet")

    def log(self, job: str) -> str:
        return str(self.output / "logs" / f"{job}.log")

    @cached_property
    def stamps(self) -> dict[str, str]:
        """For each job that writes under fixed names, a folder named by all that it depends on."""
        names: dict[str, str] = {}

        def add(job: str, *upstream: str, models: list[str] | None = None) -> None:
            sources = [names.get(source, source) for source in upstream]
            names[job] = digest(job_fingerprint(job, *(models or [])), *sources)

        codes = [suffix for model in self._models for suffix in _point_suffixes(model)]
        add("collect_gains", self.sweeps_file.name, __version__, *codes)
        if self.verifies:
            add("collect_verified", "collect_gains", job_fingerprint("verify"))
        if self.simulates:
            add("collect_simulation", "collect_verified", job_fingerprint("simulate"))
        add("curves", "collect_gains", models=self._models)
        data = list(names)
        add("tables", *data)
        add("figures", *data)
        add("report", "figures", *data)
        return {job: str(self.work / "stamps" / f"{job}-{name}") for job, name in names.items()}

    def lost_files(self) -> list[str]:
        """The jobs that have a table, figure or code missing from the folder that users read."""
        folders = {
            job: self.output / name for job, name in _PUBLISHED.items() if job in self.stamps
        }
        return [
            job
            for job, folder in folders.items()
            if Path(self.stamps[job]).is_dir()
            and not all(
                (folder / name).exists() for name in listed(Path(self.stamps[job], MANIFEST))
            )
        ]

    def summary(self) -> str:
        missing = [shard for shard in self.gains_shards if not Path(shard).exists()]
        designs = sum(not Path(designs_of(shard)).exists() for shard in missing)
        local = sum(not Path(stamp).exists() for stamp in self.stamps.values())
        later = self.verifies and not Path(self.stamps["collect_verified"]).exists()
        return (
            f"uep: {self.point_count:,} points in {len(self.gains_shards)} shards; "
            f"{designs + len(missing) + local} jobs to run "
            f"({designs} design, {len(missing)} gain, {local} to collect and present)"
            + ("; jobs that verify or simulate are counted once the codes are known" * later)
        )

    def _cover_points(self, points: Array) -> list[str]:
        channel, model = CHANNEL_NAMES[points["channel"][0]], MODEL_NAMES[points["model"][0]]
        usual = MODELS[model].shard_sizes[channel] * 20 // max(20, int(points["d_v_max"].max()))
        cut = even_cut(self.study.shard_size or usual)
        return self.ledger.cover(
            self.work / f"{channel}-{model}", points, _point_suffixes(model), cut
        )

    @cached_property
    def verify_shards(self) -> list[str]:
        """Needs gains.parquet."""
        from uep.stages.gains.codes import codes_of, sweep_rows  # pyarrow is slow to import
        from uep.stages.verify.tasks import threshold_tasks

        names = [name for name, sweep in self.study.sweeps.items() if sweep["verify"]]
        rows = sweep_rows(Path(self.parquet("gains")), names)
        tasks = threshold_tasks(codes_of(*rows.values())).ravel()
        suffix = f".verify-{job_fingerprint('verify')}.npz"
        cut = even_cut(self.study.shard_size or _THRESHOLDS_PER_SHARD)
        return self.ledger.cover(self.work / "verify", tasks, [suffix], cut)

    @cached_property
    def simulate_shards(self) -> list[str]:
        """Needs gains.parquet and verified.parquet."""
        from uep.stages.simulate.tasks import tasks_by_matrix

        suffix, shards = f".simulate-{job_fingerprint('simulate')}.npz", []
        for matrix, tasks in tasks_by_matrix(self.output, self.study.sweeps).items():
            bits = (tasks["length"] * tasks["max_frames"].astype(float)).max()
            usual = max(1, int(_SIMULATED_BITS_PER_SHARD / bits))
            cut = even_cut(min(usual, self.study.shard_size or usual))
            folder = self.work / f"simulate-n{tasks['length'][0]}-{matrix:016x}"
            shards += self.ledger.cover(folder, tasks, [suffix], cut)
        return shards


def designs_of(gains_shard: str) -> str:
    return gains_shard.rpartition(".gains-")[0] + ".npz"


def _point_suffixes(model: str) -> list[str]:
    design = f".design-{job_fingerprint('design', model)}"
    return [f"{design}.npz", f"{design}.gains-{job_fingerprint('gains', model)}.npz"]
