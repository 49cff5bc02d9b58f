"""The searches behind the gains: method 1's best pair and method 2's uniform threshold.

A pair has parity noise between the given one and the information noise. The uniform pair is always
a candidate, so method 1's gain is never negative.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats


class Thresholds(Protocol):
    """What a search needs of a model."""

    channel: Channel
    accuracy: float

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats: ...

    def search_threshold(self, shares: Floats, parity: Floats | None) -> Floats: ...


@dataclass(frozen=True)
class Codes:
    """Codes designed for uniform noise, with their thresholds and the given parity noise."""

    shares: Floats
    rate: Floats
    uniform: Floats
    lowest_parity: Floats


class Search(ABC):
    def __init__(self, model: Thresholds) -> None:
        self.model = model

    def best_pair(self, codes: Codes) -> tuple[Floats, Floats]:
        """The parity and information noise with the highest average that each code decodes."""
        parity, info = self._candidate(codes)
        average = self.model.channel.average(codes.rate, parity, info)
        better = (average > codes.uniform * (1 + self.model.accuracy)) & (parity <= info)
        return np.where(better, parity, codes.uniform), np.where(better, info, codes.uniform)

    def uniform_threshold(self, shares: Floats) -> Floats:
        return self.model.threshold(shares, None)

    @abstractmethod
    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        """The best unequal pair found."""
