"""Thresholds on awgn: against plain quantised density evolution, and as protographs grow."""

import numpy as np

from benchmarks.measure import best_time, verdict
from tests.peers import PlainEvolution, bisect
from uep import find_threshold


def plain_threshold() -> float:
    """Twelve bisections of 0.5 to 1.5 reach 3e-4."""
    plain = PlainEvolution(levels=401)
    return 0.5 + bisect(lambda noise: plain.decodes("awgn", 0.5 + noise, {3: 1}, {6: 1}), 1.0, 12)


def our_threshold(refine: int = 1) -> float:
    return find_threshold("awgn", lambda_={3: 1}, rho={6: 1}, refine=refine)["threshold"]


def protograph_seconds(rows: int) -> tuple[float, int]:
    """For a random base matrix of rate 1/2, whose edges all differ, and the number of those."""
    rng, base = np.random.default_rng(1), np.zeros((rows, 2 * rows), dtype=int)
    for column, weight in zip(base.T, rng.choice([3, 3, 4, 6], 2 * rows), strict=True):
        column[np.argsort(base.sum(axis=1) + 3 * rng.random(rows))[:weight]] = 1
    return best_time(lambda: find_threshold("awgn", base=base))[0], base.sum()


def growth() -> None:
    (short, few), (long, many) = map(protograph_seconds, (8, 128))
    detail = f"{long:.2f} s for {many} edges against {short:.3f} s for {few}"
    verdict("time per edge, large over small", long / many / (short / few), detail, at_most=2)


def against_plain() -> None:
    truth = our_threshold(refine=4)
    ours, value = best_time(our_threshold)
    plain, plain_value = best_time(plain_threshold, repeats=2)
    assert abs(value - truth) < 3e-4
    detail = f"{value:.5f} in {ours:.3f} s against {plain_value:.5f} in {plain:.2f} s"
    verdict("(3,6) awgn threshold, times faster", plain / ours, detail, at_least=20)


if __name__ == "__main__":
    against_plain()
    growth()
