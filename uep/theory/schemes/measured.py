"""How the sampling error of a measured medium's counts moves the load on a code."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from uep.theory.maths.arrays import floats
from uep.theory.media.medium import Medium
from uep.theory.schemes.decoder_input import DecoderInput, Load
from uep.theory.schemes.sampling import ROUGH

_STEP = 0.25
"""A pattern's error rate is raised by this share of itself or, if that is more, of the mean."""


@dataclass(frozen=True)
class Measurement:
    """What a medium's error rates were measured on."""

    cells: Sequence[int]
    """For each pattern, in binary order."""
    noise: float
    """The mean of the measured error rates."""

    def inverted(self) -> "Measurement":
        """Return the measurement of the same medium with every cell inverted."""
        return replace(self, cells=self.cells[::-1])

    def load(self, at: DecoderInput, info_per_parity: float) -> Load:
        """Return a code's load, with the standard error that it has from the counts.

        Each pattern's errors are binomial and independent, and the load's slope along its error
        rate comes from a finite difference on the same random numbers. At any other noise than the
        measured one, only the ratios between the patterns are uncertain.
        """
        at = replace(at, effort=ROUGH)
        load = at.load(info_per_parity)
        rates = floats(at.scheme.medium.values) * self.noise
        is_as_measured = math.isclose(at.noise, self.noise, rel_tol=1e-9)
        variance = 0.0
        for pattern, (rate, cells) in enumerate(zip(rates.tolist(), self.cells, strict=True)):
            step = _STEP * max(rate, self.noise) * (1 if rate < 0.5 else -1)
            changed = rates.copy()
            changed[pattern] += step
            medium = Medium(True, tuple((changed / changed.mean()).tolist()))
            noise = min(changed.mean() if is_as_measured else at.noise, medium.max_noise)
            there = replace(at, scheme=replace(at.scheme, medium=medium), noise=float(noise))
            slope = (there.load(info_per_parity).value - load.value) / step
            # The last term keeps a pattern without errors from passing for a certain one.
            variance += slope**2 * (rate * (1 - rate) / cells + 1 / cells**2)
        return load._replace(error=math.sqrt(variance))
