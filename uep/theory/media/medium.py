"""What a medium does to each window."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from uep.errors import InputError
from uep.theory.maths.arrays import Floats, floats

DETECTORS = ("bcjr", "plain")
_SIGNS = 1 - 2 * (np.arange(8)[:, None] >> np.array([2, 1, 0]) & 1)


@dataclass(frozen=True)
class Medium:
    """Either a bit flips in proportion to its window's weight, and `noise` is the mean chance of
    that; or its read is a level that its window gives, plus Gaussian noise of that sigma."""

    flips: bool
    values: tuple[float, ...]
    """For each window: its weight, with a mean of 1, or its level, with a mean square of 1."""

    @classmethod
    def of_flips(cls, weights: Mapping[str, float]) -> "Medium":
        each = floats([weights.get(f"{window:03b}", 1.0) for window in range(8)])
        if not each.any():
            raise InputError("the weights of all eight windows are zero")
        return cls(True, tuple((each / each.mean()).tolist()))

    @classmethod
    def of_taps(cls, taps: Sequence[float]) -> "Medium":
        """Fewer than three start at the bit itself."""
        if not any(taps):
            raise InputError("the taps are all zero")
        each = floats(taps if len(taps) == 3 else [0, *taps, 0][:3])
        return cls(False, tuple((_SIGNS @ each / math.hypot(*each)).tolist()))

    @property
    def max_noise(self) -> float:
        return 1 / max(self.values) if self.flips else 10.0

    def check_noise(self, key: str, noise: float) -> None:
        if not 0 <= noise <= self.max_noise * (1 + 1e-12):
            end = "where the weakest window always flips" if self.flips else "a sigma"
            top = math.floor(self.max_noise * 1e6 + 1e-6) / 1e6
            raise InputError(
                f"{key} {noise:g} is out of range: on this medium it ends at {top:g}, {end}"
            )

    def chances(self, noise: float) -> Floats:
        """That the read, taken by itself, speaks for the other bit."""
        if self.flips:
            return np.minimum(noise * floats(self.values), 1.0)
        margins = floats(self.values) * _SIGNS[:, 1] * self.polarity
        return floats([math.erfc(x / max(noise, 1e-9) / math.sqrt(2)) / 2 for x in margins])

    @property
    def polarity(self) -> float:
        """The sign of the reads that speak for a zero."""
        return 1.0 if self.flips else math.copysign(1.0, floats(self.values) @ _SIGNS[:, 1])
