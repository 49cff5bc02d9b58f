"""What the rest of the package needs to know about a channel."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from uep.errors import InputError
from uep.theory.maths.arrays import Array, Floats, floats
from uep.theory.maths.entropy import spectrum_entropy
from uep.theory.maths.roots import last_below


class Channel(ABC):
    """A family of binary-input symmetric channels that get worse as the noise grows."""

    name: str
    noise_name: str
    max_noise: float
    default_parity_noise = 0.001
    averaged_power = 1
    """Noise levels are averaged after raising them to this power."""
    only_erases = False
    """Whether bits arrive intact or not at all, so that exact scalar methods apply."""

    @abstractmethod
    def spectrum(self, noise: ArrayLike) -> Floats:
        """The spectrum of `uep.theory.maths.entropy`, along a new last axis."""

    @abstractmethod
    def mixture(self, noise: float) -> tuple[Floats, Floats]:
        """The channel as a mixture of BSCs: LLR magnitudes and their probabilities."""

    @abstractmethod
    def receive_zeros(self, noise: Floats, frames: int, rng: np.random.Generator) -> Array:
        """The float32 LLRs of all-zero frames, given the noise at each position."""

    def bhattacharyya(self, noise: ArrayLike) -> Floats:
        return self.spectrum(noise)[..., 0]

    def capacity(self, noise: ArrayLike) -> Floats:
        return 1 - spectrum_entropy(self.spectrum(noise))

    def shannon_limit(self, rate: Floats) -> Floats:
        """The highest noise in the channel's range whose capacity is at least `rate`."""
        return last_below(lambda rows, x: rate[rows] - self.capacity(x), len(rate), self.max_noise)

    def shannon_info_noise(self, rate: Floats, parity: Floats) -> Floats:
        """The highest information noise at which the mean capacity is at least `rate`."""
        return self.shannon_limit((rate - (1 - rate) * self.capacity(parity)) / rate)

    def average(self, rate: ArrayLike, parity: ArrayLike, info: ArrayLike) -> Floats:
        """The noise of parity and information bits, averaged over a codeword."""
        power, rate = self.averaged_power, floats(rate)
        return ((1 - rate) * floats(parity) ** power + rate * floats(info) ** power) ** (1 / power)

    def info_noise_for(self, rate: ArrayLike, parity: ArrayLike, average: ArrayLike) -> Floats:
        """The information noise that gives `average`, for a parity noise no higher than that."""
        power, rate = self.averaged_power, floats(rate)
        excess = floats(average) ** power - (1 - rate) * floats(parity) ** power
        return (excess / rate) ** (1 / power)

    def noise_at_ebn0(self, decibels: float, rate: float) -> float:
        raise InputError(f"Eb/N0 has no meaning on the {self.name}: give the noise instead")

    def check_noise(self, key: str, noise: float) -> None:
        if not 0 <= noise <= self.max_noise:
            raise InputError(
                f"{key} {noise:g} is out of range: on the {self.name} it is the "
                f"{self.noise_name}, from 0 to {self.max_noise:g}"
            )
