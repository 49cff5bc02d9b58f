"""The searches behind the gains: method 1's best pair of noises, and method 2's uniform noise."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats


class Searchable(Protocol):
    """What a search needs of a model. `uep.theory.models.base.Model` explains each member."""

    channel: Channel
    accuracy: float

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """Return the highest noise of the information bits at which each code decodes."""

    def search_threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """Return a quicker estimate of it."""


@dataclass(frozen=True)
class Codes:
    """Codes that were designed for uniform noise. Each array has a row per code."""

    shares: Floats
    rate: Floats
    uniform: Floats
    """The threshold under uniform noise."""
    lowest_parity: Floats
    """The least parity noise that a pair may have."""


class Search(ABC):
    """A way to search a model's thresholds."""

    def __init__(self, model: Searchable) -> None:
        self.model = model

    def best_pair(self, codes: Codes) -> tuple[Floats, Floats]:
        """Return the parity and information noise of the highest average that each code decodes.

        That is the uniform pair, unless another beats it by more than the model's accuracy.
        """
        parity, info = self._best_unequal_pair(codes)
        average = self.model.channel.average(codes.rate, parity, info)
        is_better = (average > codes.uniform * (1 + self.model.accuracy)) & (parity <= info)
        return np.where(is_better, parity, codes.uniform), np.where(is_better, info, codes.uniform)

    def uniform_threshold(self, shares: Floats) -> Floats:
        """Return the highest uniform noise at which each code decodes."""
        return self.model.threshold(shares, None)

    def info_threshold(self, shares: Floats, uniform: Floats, parity: Floats) -> Floats:
        """Return the information noise that `best_pair` would pair with each parity noise."""
        return self.model.threshold(shares, parity)

    @abstractmethod
    def _best_unequal_pair(self, codes: Codes) -> tuple[Floats, Floats]:
        """Return the parity and information noise of the best pair that the search meets."""
