"""A threshold is the end of the range, from zero noise, over which a code decodes."""

import numpy as np
import pytest

from uep import compare_schemes
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.sum_product import SumProduct
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import shares_of
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.schemes.decoder_input import DecoderInput
from uep.theory.schemes.noise_search import first_root, nearest_root, threshold_on_medium
from uep.theory.schemes.scheme import NoConstraint

HUMP = "101:400 010:400"
"""This medium is hardest near noise 0.17. At 0.2519, its end, both patterns always flip."""
NONE = NoConstraint(Medium.of_flips({"101": 400, "010": 400}), "bcjr", Constraint("a_loco", 16))


def decodes(ensemble, noise):
    channel, info_noise, parity_noise = DecoderInput(NONE, noise).channels()
    return SumProduct(ensemble, channel, parity_noise).decodes(info_noise)


def test_the_first_root_is_found_from_any_start():
    random = np.random.default_rng(1)
    for _ in range(100):
        roots = np.cumsum(random.uniform(0.05, 0.24, random.integers(1, 5)))

        def margin(noise, roots=roots):
            return float(np.prod(roots - noise))

        def suspects(root):
            return np.linspace(0, root, 30)[1:].tolist()

        root = first_root(margin, suspects, random.uniform(0.001, 1), 1.0, 0.04, 1e-4)
        assert root == pytest.approx(roots[0], rel=1e-3)


def test_a_margin_of_one_sign_gives_an_end_of_the_range():
    assert nearest_root(lambda noise: 1.0, 0.01, 0.3, 0.04, 1e-3) == 0.3
    assert nearest_root(lambda noise: -1.0, 0.01, 0.3, 0.04, 1e-3) == 0


def test_a_search_from_the_easy_end_does_not_jump_over_the_range_that_fails():
    ensemble = Ensemble.accumulator(4, floats([0, 1]))
    top = NONE.medium.max_noise
    assert decodes(ensemble, top)
    assert not decodes(ensemble, 0.17)
    threshold = threshold_on_medium(lambda x: decodes(ensemble, x) - 0.5, NONE, 2 / 3, top)
    assert 0.05 < threshold < 0.17
    assert decodes(ensemble, 0.99 * threshold)
    assert not decodes(ensemble, 1.01 * threshold)


@pytest.mark.parametrize(("overall_rate", "passes"), [(0.34, True), (0.36, False)])
def test_a_design_decodes_at_every_noise_under_its_threshold(overall_rate, passes):
    """At 0.34, a code that is designed for the hardest noise just passes it."""
    (row,) = compare_schemes(flips=HUMP, overall_rate=overall_rate, schemes="none")
    ensemble = Ensemble.accumulator(row["d_c"], shares_of(floats(row["fractions"])))
    assert all(decodes(ensemble, x) for x in np.linspace(0.4, 0.99, 9) * row["noise"])
    assert ("passes_hardest_noise" in row["notes"]) == passes
    assert (row["noise"] > 0.17) == passes
    assert row["search_start"] < 0.15


def test_a_rate_at_a_noise_beyond_the_hardest_comes_with_a_warning():
    (row,) = compare_schemes(flips=HUMP, noise=0.24, schemes="none")
    assert set(row["notes"]) - {"limit_may_be_low"} == {"harder_at_less_noise"}
    assert row["search_start"] < 0.12
