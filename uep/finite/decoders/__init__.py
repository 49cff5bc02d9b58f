"""Decoders of real frames. Each is one module, and one line of `frame_decoder`."""

from uep.finite.decoders.base import FrameDecoder
from uep.finite.decoders.min_sum import MinSum
from uep.finite.decoders.peeling import Peeling
from uep.finite.decoders.sum_product import SumProduct
from uep.finite.matrix import Matrix
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder


def frame_decoder(matrix: Matrix, channel: Channel, decoder: Decoder) -> FrameDecoder:
    decoder.check_covers(channel.name, simulated=True)
    kinds: dict[str, type[FrameDecoder]] = {
        "sum-product": Peeling if channel.only_erases else SumProduct,
        "min-sum": MinSum,
    }
    return kinds[decoder.name](matrix, decoder)
