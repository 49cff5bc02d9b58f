"""The paper's two methods of measuring the gain of unequal protection (its Section IV).

Each starts from a code that the LP has designed, and finds the thresholds that the design did not
fix. Both then report the same threshold gain, by the paper's equations 17 and 18:

    sigma_avg = (1 - R) sigma_1 + R sigma_2
    TG = 100 (sigma_avg - sigma_uniform) / sigma_uniform  per cent

sigma_1 is the noise of the parity bits, sigma_2 that of the information bits, and R the rate. The
paper writes q for sigma on the BEC, and epsilon on the BSC.

`shares` is (codes, degrees), and every other array is (codes,).
"""

from typing import NamedTuple

import numpy as np

from uep.theory.gains.continuous import Continuous
from uep.theory.gains.figures_of_merit import DIGITS, gain_pct
from uep.theory.gains.lattice import Lattice
from uep.theory.gains.search import Codes, Search
from uep.theory.maths.arrays import Floats, significant
from uep.theory.models import Model

_SEARCHES: dict[str, type[Search]] = {"continuous": Continuous, "lattice": Lattice}


class Thresholds(NamedTuple):
    """The noises at which codes just decode. NaN where a code has none."""

    uniform: Floats
    """sigma_uniform, the threshold when all bits see the same noise."""
    parity: Floats
    """sigma_1"""
    info: Floats
    """sigma_2, the threshold of the information bits when the parity bits see sigma_1."""


def method_1(model: Model, shares: Floats, rate: Floats, lowest_parity: Floats) -> Thresholds:
    """Method 1: protect the parity bits of a code that was designed for uniform noise.

        maximise    sigma_avg = (1 - R) sigma_1 + R sigma_2
        subject to  the code decodes at (sigma_1, sigma_2),  lowest_parity <= sigma_1 <= sigma_2

    The uniform pair is always a candidate, so the gain is never negative. It is also the answer
    where `lowest_parity` is above the uniform threshold.

    Parameters
    ----------
    model
        Says when a code decodes.
    shares
        The codes: their parts of the information edges at degrees 2, 3, ...
    rate
        R, the rate of each code.
    lowest_parity
        The least noise to which protection can bring the parity bits.

    Examples
    --------
    The first row of the paper's Table I:

    >>> from uep.theory.channels import CHANNELS
    >>> from uep.theory.models.best import Designer
    >>> model = Designer("paper", CHANNELS["bec"], 2, 5, grid_step=0.01).model(d_c=6)
    >>> code = model.highest_rate(None, np.array([0.28]))
    >>> np.round(method_1(model, code, np.array([0.6316]), np.array([0.001])), 3).ravel().tolist()
    [0.28, 0.003, 0.488]
    """
    uniform = significant(model.threshold(shares, None), DIGITS)
    parity = np.where(uniform > 0, uniform, np.nan)
    info = parity.copy()
    helped = lowest_parity <= uniform
    codes = Codes(shares[helped], rate[helped], uniform[helped], lowest_parity[helped])
    parity[helped], info[helped] = _SEARCHES[model.search](model).best_pair(codes)
    return Thresholds(uniform, significant(parity, DIGITS), info)


def method_2(model: Model, shares: Floats, parity: Floats) -> Thresholds:
    """Method 2: take the protection away from a code that was designed for unequal noise.

    sigma_2 is the code's threshold at the sigma_1 that it was designed for. sigma_uniform is the
    highest noise at which the same code decodes with sigma_1 = sigma_2.

    Parameters
    ----------
    model
        Says when a code decodes.
    shares
        The codes: their parts of the information edges at degrees 2, 3, ...
    parity
        sigma_1, the noise of the protected parity bits.
    """
    uniform = _SEARCHES[model.search](model).uniform_threshold(shares)
    return Thresholds(uniform, parity, model.threshold(shares, parity))


def gain_at_parity_noise(
    model: Model, shares: Floats, rate: Floats, found: Thresholds, parity: Floats
) -> Floats:
    """Return each code's threshold gain when its parity bits see exactly the noise `parity`.

    That may be far less than method 1 has `found` at a parity noise of its own choice, and may be
    negative. It is NaN where the information bits would have to be cleaner than the parity bits,
    or where their threshold is at the end of the channel's range.

    Examples
    --------
    >>> from uep.theory.channels import CHANNELS
    >>> from uep.theory.models.best import Designer
    >>> model = Designer("exit", CHANNELS["bec"], 2, 5).model(d_c=10)
    >>> rate, parity = np.array([0.7]), np.array([0.001])
    >>> code = model.most_noise(np.array([(1 / 0.3 - 1) / (10 - 2)]), None)
    >>> found = method_1(model, code, rate, parity)
    >>> gain_at_parity_noise(model, code, rate, found, parity).round(1).tolist()
    [-4.7]
    """
    info = np.where(np.isclose(found.parity, parity, 10.0 ** (1 - DIGITS), 0), found.info, np.nan)
    rows = np.isnan(info) & (parity <= found.uniform)
    if rows.any():
        search = _SEARCHES[model.search](model)
        info[rows] = search.info_threshold(shares[rows], found.uniform[rows], parity[rows])
    uniform, parity, info = (significant(x, DIGITS) for x in (found.uniform, parity, info))
    gain = gain_pct(model.channel.average(rate, parity, info), uniform)
    return np.where((info >= parity) & ~model.channel.is_at_end(info), gain, np.nan)
