"""Simulated schemes hold the same data in at most the same cells."""

import numpy as np
import pytest

from uep import InputError
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.code import Code
from uep.finite.codes.options import Options
from uep.finite.codes.shortening import Shortening
from uep.finite.construction.design import Design
from uep.finite.construction.fitting import fit_design, fit_given
from uep.finite.simulation.capacity import matched_bits
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.media.source import MarkovSource
from uep.theory.schemes.scheme import SCHEMES, Shaping

SHARED = Medium.of_flips({"101": 400}), "bcjr", Constraint("a_loco", 16)
EACH = {name: kind(*SHARED) for name, kind in SCHEMES.items()}
EACH["shaped"] = Shaping(*SHARED, MarkovSource((0.45, 0.47, 0.27, 0.46)))
DESIGN = Design(d_c=11, fractions=[0.0, 9 / 11], d_v_min=3, d_v_max=3)


@pytest.mark.parametrize("scheme", EACH.values(), ids=EACH)
def test_equal_data_and_as_much_parity_as_fits(scheme):
    random = np.random.default_rng(1)
    for _ in range(60):
        cells = int(10 ** random.uniform(3.3, 5))
        percent = int(random.integers(5, 70))
        lifting = [None, 16, 27][random.integers(3)] if cells < 10_000 else None
        size, frame = fit_design(scheme, DESIGN, cells, lifting, percent / 100)
        assert frame.data_bits == percent * cells // 100
        assert frame.cells == scheme.cells(frame.info_bits, frame.parity_bits) <= cells
        assert scheme.cells(frame.info_bits, frame.parity_bits + (lifting or 1)) > cells
        if scheme.info.source:
            assert matched_bits(scheme.protection_rate, frame.info_bits) >= frame.data_bits
        if lifting:
            assert size.rows * lifting == frame.parity_bits
            assert 0 <= size.length - frame.parity_bits - frame.info_bits < lifting
        else:
            assert (size.k, size.n - size.k) == (frame.info_bits, frame.parity_bits)


@pytest.mark.parametrize("scheme", EACH.values(), ids=EACH)
def test_without_a_shared_rate_a_code_keeps_its_design_rate(scheme):
    n, frame = fit_design(scheme, DESIGN, 4000, None, None)
    assert frame.info_bits == round(0.75 * n)
    assert 4000 - 20 < frame.cells <= 4000


def test_too_little_room_is_refused_with_advice_that_works():
    with pytest.raises(InputError, match="20 cells are too few"):
        fit_design(EACH["all"], DESIGN, 20, None, 0.7)
    with pytest.raises(InputError, match=r"121 parity bits.*at most 30"):
        fit_design(EACH["all"], DESIGN, 2000, 81, 0.7)
    assert fit_design(EACH["all"], DESIGN, 2000, 30, 0.7)[0].rows == 4


@pytest.mark.parametrize(
    ("name", "kept", "expected"),
    [
        ("none", 657.8, (658, 658, 982)),
        ("parity", 860.2, (863, 863, 1288)),
        ("reverse", 1535.5, (1302, 1620, 1944)),  # the matcher's 12 bits take all that is left
    ],
)
def test_a_given_code_keeps_the_fewest_bits_that_give_the_rate(name, kept, expected):
    """A code with n 1944 and k 1620, at overall rate 0.67."""
    shortening = Shortening.of(Code.of(Blueprint.regular(3, 18), Options(length=1944)))
    frame = fit_given(EACH[name], shortening, 1 - kept / 1620, 0.67)
    assert (frame.data_bits, frame.info_bits, frame.cells) == expected
    assert frame.data_bits == pytest.approx(0.67 * frame.cells, abs=0.5)
