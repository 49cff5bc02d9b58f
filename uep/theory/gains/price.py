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
