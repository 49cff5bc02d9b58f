"""Density evolution of the decoder whose messages are -1, 0 and 1.

A bit sends the sign of w x its received value + the other checks' replies. In each iteration, each
edge type takes the whole weight w that gives its messages the highest capacity.
"""

from collections.abc import Iterator

import numpy as np

from uep.theory.evolution.signed import Passes, Signed
from uep.theory.maths.arrays import Floats


class ThreeLevel(Signed):
    def error_rates(self, noise: float) -> Iterator[float]:
        ensemble, passes = self.ensemble, Passes(self.ensemble, 1)
        # A punctured bit is one whose received value is a coin toss.
        flips = ensemble.by_edge(*self.noises(noise), 0.5)[:, None]
        messages = np.hstack([flips, 0 * flips, 1 - flips])
        messages[ensemble.punctured] = 0, 1, 0
        flips = np.vstack([flips, flips[ensemble.first_edges]])
        types = np.arange(ensemble.types)
        weights, middle = np.arange(int(ensemble.degrees.max()) + 1), passes.size // 2

        def at_most(below: Floats, x: int) -> Floats:
            return (1 - flips) * below[:, middle + x - weights] + flips * below[
                :, middle + x + weights
            ]

        while True:
            sums = passes.sums(passes.transform(*passes.replies(messages)))
            below = passes.cumulative(np.vstack(sums))
            wrong, not_right = at_most(below, -1), at_most(below, 0)
            choices = np.stack([wrong, not_right - wrong, 1 - not_right], axis=-1)[types]
            messages = choices[types, _capacity(choices[..., 0], choices[..., 2]).argmax(axis=1)]
            yield float(ensemble.counted @ (wrong + not_right)[len(types) :].min(axis=1)) / 2


def _capacity(wrong: Floats, right: Floats) -> Floats:
    """(wrong + right)(1 - H(wrong / (wrong + right))), in nats."""
    wrong, right = np.maximum(wrong, 1e-300), np.maximum(right, 1e-300)
    mean = (wrong + right) / 2
    return wrong * np.log(wrong / mean) + right * np.log(right / mean)
