"""The binary symmetric channel."""

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.channels.base import Channel
from uep.theory.maths.arrays import Array, Floats, chunks, floats
from uep.theory.maths.entropy import FREQUENCIES, binary_entropy


def _llr(noise: ArrayLike) -> Floats:
    noise = np.maximum(floats(noise), 1e-300)
    return np.log((1 - noise) / noise)


class Bsc(Channel):
    name = "bsc"
    noise_name = "crossover probability"
    max_noise = 0.5

    def spectrum(self, noise: ArrayLike, frequencies: Floats = FREQUENCIES) -> Floats:
        noise = floats(noise)[..., None]
        return 2 * np.sqrt(noise * (1 - noise)) * np.cos(_llr(noise) * frequencies)

    def mixture(self, noise: float) -> tuple[Floats, Floats]:
        return _llr([noise]), np.ones(1)

    def llr_below(self, noise: float, bounds: Floats) -> Floats:
        return noise * (-_llr(noise) <= bounds) + (1 - noise) * (_llr(noise) < bounds)

    def receive_zeros(self, noise: Floats, frames: int, rng: np.random.Generator) -> Array:
        llrs = np.tile(_llr(noise).astype(np.float32), (frames, 1))
        for part in chunks(frames, 1 + 2**15 // len(noise)):  # stretches that stay in the cache
            llrs[part] *= 1 - 2 * (rng.random(llrs[part].shape) < noise).view(np.int8)
        return llrs

    def capacity(self, noise: ArrayLike) -> Floats:
        return 1 - binary_entropy(noise)
