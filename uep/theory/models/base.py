"""What the design and gain stages need from a model."""

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats, floats


class ExitChart(NamedTuple):
    """Mutual informations along an EXIT chart."""

    a_priori: Floats
    variable: Floats
    inverse_check: Floats


class Model(ABC):
    """A theory of when codes of one check degree and degree limit decode on one channel.

    Arrays have one row per code, and NaN where there is no answer. `shares` and `per_edge` are
    those of `uep.theory.maths.degrees`. A `parity` of None means uniform noise.
    """

    search: Literal["continuous", "lattice", "coarse"]
    """Which search of `uep.theory.gains.searches` finds the gains."""

    def __init__(self, channel: Channel, d_c: int, d_v_max: int) -> None:
        self.channel, self.d_c, self.d_v_max = channel, d_c, d_v_max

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

    def decodes(self, shares: Floats, parity: float, info: float) -> bool:
        """Whether one code decodes at one pair of noises."""
        return bool(self.threshold(shares[None], floats([parity]))[0] >= info)

    def exit_chart(self, shares: Floats, parity: float, info: float) -> ExitChart | None:
        """The chart of one code, if the model has one."""
        return None
