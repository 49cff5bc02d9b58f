from tests.project import STAGES, plan_of
from uep.stages.simulate.resources import memory_mb


def test_shards_hold_fewer_points_on_a_finer_grid(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    rates, counts = {"from": 0.6, "to": 0.7, "step": 0.0005}, []
    for step in (0.01, 0.0001):
        project.configure(
            {"a": {"channel": "bsc", "model": "paper", "d_c": 8, "rate": rates, "grid_step": step}}
        )
        counts.append(len(plan_of(project.folder / "config.yaml").planned(STAGES["design"]).shards))
    assert counts[0] == 1 < 5 < counts[1]


def test_a_simulations_memory_covers_every_threads_messages():
    length, edges = 100_000, 600_000
    one, eight = (memory_mb(f"simulate-n{length}-e{edges}-x0e1", threads) for threads in (1, 8))
    assert (eight - one) / 7 > 64 * 4 * (edges + 2 * length) / 1e6
