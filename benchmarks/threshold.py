"""The (3,6) threshold on awgn, against plain quantised density evolution."""

from benchmarks.measure import best_time, verdict
from tests.peers import PlainEvolution, bisect
from uep import find_threshold


def plain_threshold() -> float:
    """Twelve bisections of 0.5 to 1.5 reach 3e-4."""
    plain = PlainEvolution(levels=401)
    return 0.5 + bisect(lambda noise: plain.decodes("awgn", 0.5 + noise, {3: 1}, {6: 1}), 1.0, 12)


def our_threshold(refine: int = 1) -> float:
    return find_threshold("awgn", lambda_={3: 1}, rho={6: 1}, refine=refine)["threshold"]


def main() -> None:
    truth = our_threshold(refine=4)
    ours, value = best_time(our_threshold)
    plain, plain_value = best_time(plain_threshold, repeats=2)
    assert abs(value - truth) < 3e-4
    detail = f"{value:.5f} in {ours:.3f} s against {plain_value:.5f} in {plain:.2f} s"
    verdict("(3,6) awgn threshold, times faster", plain / ours, detail, at_least=20)


if __name__ == "__main__":
    main()
