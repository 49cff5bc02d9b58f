"""The density evolution of an ensemble under any decoder."""

from collections.abc import Callable

from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.evolution.base import Evolution
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.gallager_a import GallagerA
from uep.theory.evolution.min_sum import MinSum
from uep.theory.evolution.sum_product import SumProduct
from uep.theory.evolution.three_level import ThreeLevel


def evolution_of(
    ensemble: Ensemble, channel: Channel, parity: float | None, decoder: Decoder, refine: int = 1
) -> Evolution:
    """Return the density evolution of `ensemble` under `decoder`.

    Parameters
    ----------
    ensemble, channel, parity
        As for `Evolution`.
    decoder
        Any of `DECODERS`. Only min-sum's threshold depends on the schedule, which is followed
        where the ensemble has `layers`; see `schedule.schedule_notes`.
    refine
        The factor by which to refine the grid of LLRs, where densities are approximated on one.

    Examples
    --------
    >>> from uep.theory.channels import CHANNELS
    >>> regular = Ensemble.of(parity_degrees={}, info_degrees={3: 1}, checks={(0, 6): 1})
    >>> round(evolution_of(regular, CHANNELS["bsc"], None, Decoder()).threshold(), 3)
    0.084
    """
    makers: dict[str, Callable[[], Evolution]] = {
        "sum-product": lambda: SumProduct(ensemble, channel, parity, refine, decoder.target_ber),
        "min-sum": lambda: MinSum(ensemble, channel, parity, decoder, refine),
        "gallager-a": lambda: GallagerA(ensemble, channel, parity),
        "three-level": lambda: ThreeLevel(ensemble, channel, parity, decoder),
    }
    return makers[decoder.name]()
