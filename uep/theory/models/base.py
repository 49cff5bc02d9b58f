"""What the design and gain stages need from a model."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from uep.theory.channels import Channel
from uep.theory.evolution.stability import accumulator_growth
from uep.theory.maths.arrays import Array, Floats
from uep.theory.maths.degrees import rate_of


@dataclass(frozen=True)
class Family:
    """The codes of one check degree and one range of information degrees, on one channel."""

    channel: Channel
    d_c: int
    d_v_min: int
    d_v_max: int


class ExitChart(NamedTuple):
    """Mutual informations along an EXIT chart."""

    a_priori: Floats
    variable: Floats
    inverse_check: Floats


class Model(ABC):
    """A theory of when the codes of a family decode.

    Arrays have one row per code, and NaN where there is no answer. `shares` and `per_edge` are
    those of `maths.degrees`. A `parity` of None means uniform noise.
    """

    search: Literal["continuous", "lattice"] = "continuous"
    """Which search of `gains` finds the gains."""
    accuracy = 1e-9
    """A lead of less than this part of a threshold is none."""

    def __init__(self, family: Family) -> None:
        self.family, self.channel, self.d_c = family, family.channel, family.d_c
        self.width = family.d_v_max - 1

    @abstractmethod
    def highest_rate(self, parity: Floats | None, info: Floats) -> Floats:
        """The shares of the code of highest rate that decodes at this noise."""

    @abstractmethod
    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        """The shares of the code of a given rate with the highest threshold."""

    @abstractmethod
    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """The highest information noise at which the code decodes."""

    def search_threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """The threshold as the gain search sees it."""
        return self.threshold(shares, parity)

    def within_capacity(self, shares: Floats, parity: Floats, unequal: bool) -> Array:
        """Whether a code's uniform threshold and, if `unequal`, its pair respect capacity."""
        uniform = self.threshold(shares, None)
        pair = (parity, self.threshold(shares, parity)) if unequal else (uniform, uniform)
        return self._allowed(shares, uniform, uniform) & self._allowed(shares, *pair)

    def _allowed(self, shares: Floats, parity: Floats, info: Floats) -> Array:
        rate = rate_of(shares, self.d_c)
        return ~(rate > self.channel.mean_capacity(rate, parity, info))

    def growth(self, shares: Floats, parity: Floats, info: Floats) -> Floats:
        """The factor by which rare errors grow, which degree 2 can bring to the limit of 1."""
        parts = self.channel.bhattacharyya(np.stack([parity, info]))
        return shares[:, 0] * accumulator_growth(self.d_c, *parts)

    def exit_chart(self, shares: Floats, parity: float, info: float) -> ExitChart | None:
        """The chart of one code, if the model has one."""
        return None
