"""The threshold of an ensemble under any decoder."""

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
    setting = ensemble, channel, parity
    makers: dict[str, Callable[[], Evolution]] = {
        "sum-product": lambda: SumProduct(*setting, refine, decoder.target_ber),
        "min-sum": lambda: MinSum(*setting, decoder, refine),
        "gallager-a": lambda: GallagerA(*setting),
        "three-level": lambda: ThreeLevel(*setting, decoder),
    }
    return makers[decoder.name]()
