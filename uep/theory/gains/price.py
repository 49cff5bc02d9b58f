"""What cleaner parity bits cost: in rate, if a constrained code protects them, or in energy."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats


def break_even_rate(rate: Floats, rival: Floats, share: Floats) -> Floats:
    """The R_c at which the overall rate is the rival's R_u: R_u (1 - s) / (R - s R_u).

    s is the information bits' share of the sent bits, which is R unless some are punctured. NaN if
    no R_c would do, however far above 1.
    """
    room = rate - share * rival
    return np.divide(rival * (1 - share), room, out=np.full(np.shape(room), np.nan), where=room > 0)


def energy_gain_db(
    channel: Channel, uniform: Floats, parity: Floats, info: Floats, share: Floats
) -> Floats:
    """10 log10 of the energy of a uniform frame over that of an unequal one.

    NaN where that is not finite, as for noiseless parity bits, or where energy buys nothing.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        unequal = (1 - share) * channel.energy(parity) + share * channel.energy(info)
        gain = np.round(10 * np.log10(channel.energy(uniform) / unequal), 9) + 0.0
    return np.where(np.isfinite(gain), gain, np.nan)


def loco_words(m: int, x: int) -> int:
    """N(m) = N(m - 1) + N(m - x - 1), with N = 2 for m <= 1.

    That counts the words of m bits without 0 1^y 0 and 1 0^y 1, for y from 1 to x.
    """
    counts = [2] * (x + 1)
    for _ in range(m - 1):
        counts.append(counts[-1] + counts[-x - 1])
    return counts[-1]


def loco_rate(m: int, x: int) -> float:
    """floor(log2(N - 2)) / (m + x): two words are dropped, and x bits bridge to the next word.

    >>> round(loco_rate(18, 1), 4)
    0.6842
    """
    return ((loco_words(m, x) - 2).bit_length() - 1) / (m + x)
