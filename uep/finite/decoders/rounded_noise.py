"""Channel values in whole steps, drawn directly: far cheaper than rounding real noise."""

import numpy as np

from uep.finite.decoders.base import Medium
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Array, Floats
from uep.theory.maths.jit import kernel_by_type

_CELLS = 2**13


class RoundedNoise:
    """Inverts the distribution function. 13 random bits choose a cell of [0, 1), which nearly
    always decides the value; in a cell that holds a boundary, a float settles it exactly."""

    def __init__(self, medium: Medium, settings: Decoder) -> None:
        assert settings.llr_step
        top, (noises, kinds) = settings.top, np.unique(medium.noise, return_inverse=True)
        densities = [medium.channel.rounded(noise, settings.llr_step, top) for noise in noises]
        self._below = np.cumsum([*densities, np.arange(-top, top + 1) == 0], axis=1)[:, :-1].copy()
        self._kinds = np.where(medium.punctured, len(noises), kinds).astype(np.uint8)
        ends = np.arange(_CELLS + 1) / _CELLS
        first = np.array([np.searchsorted(row, ends[:-1], side="right") for row in self._below])
        last = np.array([np.searchsorted(row, ends[1:], side="left") for row in self._below])
        undecided = -top - 1
        self._cells = np.where(first == last, first - top, undecided)
        self._cells = self._cells.astype(np.min_scalar_type(undecided))

    def draw(self, frames: int, rng: np.random.Generator) -> Array:
        size = frames * len(self._kinds)
        bits = rng.bit_generator.random_raw(-(-size // 4)).view(np.uint16)[:size]
        tables = self._kinds, self._cells, self._below
        return _draw(self._cells.dtype)(bits.reshape(frames, -1), *tables, rng)


@kernel_by_type
def _draw(
    bits: Array, kinds: Array, cells: Array, below: Floats, rng: np.random.Generator
) -> Array:
    values, top = np.empty(bits.shape, cells.dtype), below.shape[1] // 2
    for frame in range(len(bits)):
        for position in range(len(kinds)):
            kind, cell = kinds[position], np.uint16(bits[frame, position] >> 3)
            value = cells[kind, cell]
            if value < -top:
                value, uniform = -top, (cell + rng.random()) / _CELLS
                while value < top and below[kind, value + top] <= uniform:
                    value += 1
            values[frame, position] = value
    return values
