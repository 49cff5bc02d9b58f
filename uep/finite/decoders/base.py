"""What a simulation needs from a decoder."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uep.finite.matrix import Matrix
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Array, Floats


class Graph(NamedTuple):
    check_starts: Array
    variable_at: Array
    """For each edge, in the order of the checks."""
    variable_starts: Array
    edge_at: Array
    """The edges in the order of the variables."""


@dataclass(frozen=True)
class Medium:
    """A channel, the noise at each position of a frame, and the positions that are not sent."""

    channel: Channel
    noise: Floats
    punctured: Array


class FrameDecoder(ABC):
    def __init__(self, matrix: Matrix, settings: Decoder) -> None:
        by_variable = np.argsort(matrix.indices, kind="stable")
        parts = (matrix.indptr, matrix.indices, matrix.tocsc().indptr, by_variable)
        self.graph = Graph(*(part.astype(np.uint32) for part in parts))
        self.settings = settings
        self.layered = settings.schedule == "layered"

    def receive_zeros(self, medium: Medium, frames: int, rng: np.random.Generator) -> Array:
        """The LLRs of all-zero frames, in this decoder's units."""
        llrs = medium.channel.receive_zeros(medium.noise, frames, rng)
        llrs[:, np.flatnonzero(medium.punctured)] = 0
        return llrs

    @abstractmethod
    def decode(self, llrs: Array, iterations: int) -> tuple[Array, Array]:
        """Each bit's sign (1 for a zero, -1 for a one, 0 if undecided) and each frame's iterations.

        `llrs` may be overwritten.
        """
