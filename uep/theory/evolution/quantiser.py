"""Symmetric densities as mixtures of BSCs with evenly spaced LLR magnitudes.

A density is the probabilities of the magnitudes 0, step, 2 step, ... and, last, infinity. Mass that
falls between magnitudes is spread over three neighbours so that both its entropy and its
Bhattacharyya parameter stay exact. One of the three weights is slightly negative, as in any
quadratic interpolation. Nothing saturates, so rare errors grow or die at the analytic rate.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Array, Floats, Ints, floats
from uep.theory.maths.entropy import binary_entropy


class Tables(NamedTuple):
    """A quantiser in the form that kernels take."""

    target: Array
    """`[i, j]`: the first of the three magnitudes that take a check's output for inputs i and j."""
    spread: Floats
    """`[i, j, k]`: the part that the k-th of them takes."""
    forward: Floats
    """From a density to its spectrum, in which variable nodes multiply."""
    backward: Floats
    bhattacharyya: Floats
    entropy: Floats


@dataclass(frozen=True)
class Quantiser:
    step: float = 1 / 3
    top: float = 14.0

    def refined(self, factor: int) -> "Quantiser":
        """A quantiser with `factor` times the resolution, and a longer range."""
        return Quantiser(self.step / factor, self.top + 4 * (factor - 1) ** 0.5)

    @property
    def tables(self) -> Tables:
        return _tables(self.step, round(self.top / self.step))

    def density(self, channel: Channel, noise: float) -> Floats:
        magnitudes, probabilities = channel.mixture(noise)
        grid = self.tables.bhattacharyya
        first, spread = _spread(grid, _bhattacharyya(magnitudes))
        targets, masses = first[:, None] + np.arange(3), probabilities[:, None] * spread
        return floats(np.bincount(targets.ravel(), masses.ravel(), len(grid)))


def _bhattacharyya(magnitudes: Floats) -> Floats:
    return 2 * np.exp(-magnitudes / 2) / (1 + np.exp(-magnitudes))


def _entropy(bhattacharyya: Floats) -> Floats:
    squares = np.minimum(bhattacharyya**2, 1.0)
    return binary_entropy(squares / (2 + 2 * np.sqrt(1 - squares)))


def _spread(grid: Floats, values: Floats) -> tuple[Ints, Floats]:
    """The first target and the three weights for BSCs of these Bhattacharyya parameters."""
    below = np.searchsorted(-grid, -values, side="right") - 1
    first = np.clip(below, 0, len(grid) - 3)
    b0, b1, b2 = (grid[first + k] - values for k in range(3))
    entropies, wanted = _entropy(grid), _entropy(values)
    h0, h1, h2 = (entropies[first + k] - wanted for k in range(3))
    weights = np.stack([b1 * h2 - b2 * h1, b2 * h0 - b0 * h2, b0 * h1 - b1 * h0], axis=-1)
    beyond = np.stack([np.zeros_like(b1), -b2, b1], axis=-1)  # between the top and infinity
    weights = np.where((below > first)[..., None], beyond, weights)
    return first, weights / weights.sum(axis=-1, keepdims=True)


@cache
def _tables(step: float, last: int) -> Tables:
    levels = np.arange(last + 1)
    magnitudes = np.append(step * levels, np.inf)
    grid = _bhattacharyya(magnitudes)
    squares = grid**2
    outputs = np.sqrt(np.add.outer(squares, squares) - np.outer(squares, squares))
    target, spread = _spread(grid, outputs)
    # A cosine transform. Sums beyond the top fold back, which keeps the Bhattacharyya parameter.
    cosines = np.cos(np.pi / last * np.outer(levels, levels))
    ends = np.where((levels == 0) | (levels == last), 0.5, 1.0)
    forward = grid[:-1, None] * cosines
    backward = 2 / last * ends[:, None] * cosines * ends / grid[:-1]
    return Tables(target.astype(np.uint16), spread, forward, backward, grid, _entropy(grid))
