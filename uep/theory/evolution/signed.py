"""Density evolution of decoders whose checks send the product of signs times the least magnitude.

A density is the probabilities of the whole numbers from -top to top, along the last axis. At a
check, both P(|m| >= k) and P(m >= k) - P(m <= -k) multiply. At a bit, Fourier transforms do.
"""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from uep.notes import Note
from uep.theory.channels import Channel
from uep.theory.decoders import TARGET_BER, Decoder
from uep.theory.evolution.base import Evolution
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.nodes import Side, combine, multiply_complex, side_of
from uep.theory.maths.arrays import Array, Floats, Watch
from uep.theory.maths.jit import kernel, leaf

_PATIENCE = 50
_RECHECKED_SHARES = np.array([0.1, 0.25, 0.5, 0.7, 0.85, 0.95])
_ROUNDING_ERROR = 1e-14
"""Smaller probabilities are rounding errors of the Fourier transforms, and are set to 0.

Where a decoder's messages can only be multiples of one channel value, a trace of other values
would grow a hundredfold in each iteration, and soon decode what the real decoder cannot.
"""


class NodeUpdates:
    """The steps of an iteration, for messages with magnitudes up to `top`.

    Attributes
    ----------
    size
        The length of the Fourier transforms. It holds any sum of a channel value and all replies.
    zero
        The place of the value 0 in the result of `cumulative`.
    """

    def __init__(self, ensemble: Ensemble, top: int) -> None:
        self.top = top
        sums = 2 * (int(ensemble.degrees.max()) + 1) * top + 2
        fast_sizes = [
            factor << int(np.ceil(np.log2(sums / factor))) for factor in (2, 3, 5) if factor < sums
        ]
        self.size = min(fast_sizes)
        self.zero = self.size // 2
        self._kept = ensemble.kept_by_type.ravel()
        self._checks = side_of(ensemble.checks, 2 * top)
        self._bits = side_of(ensemble.variables, self.size // 2 + 1, complex)

    def replies(self, messages: Floats) -> tuple[Floats, Floats]:
        """Update the checks, given the density of each edge type's messages.

        Returns the probabilities of the replies 1 to top, and of -1 to -top, by edge type.
        """
        return check_replies(messages, self._kept, self._checks)

    def transform(self, positive: Floats, negative: Floats) -> Array:
        """Return the Fourier transforms of densities in the form that `replies` returns."""
        wrapped = np.zeros((len(positive), self.size))
        wrapped[:, 1 : self.top + 1] = positive
        wrapped[:, : -self.top - 1 : -1] = negative
        wrapped[:, 0] = 1 - wrapped.sum(axis=1)
        return np.fft.rfft(wrapped)

    def sums(self, replies: Array) -> tuple[Array, Array]:
        """Add the replies at the bits. All three arrays are Fourier transforms.

        Returns the sum of the other replies by edge type, and of all replies by kind of bit. The
        next call overwrites the second.
        """
        others = np.empty_like(replies)
        multiply_complex(self._bits, replies, others)
        return others, self._bits.total

    def cumulative(self, transforms: Array) -> Floats:
        """Return distribution functions: `[:, zero + x]` is the probability of x or less."""
        return _distribution_functions(np.fft.irfft(transforms, self.size))

    def saturated(self, at_most: Floats) -> Floats:
        """Turn `cumulative` sums into messages, in which all beyond the top counts as the top."""
        steps = at_most[:, self.zero - self.top - 1 : self.zero + self.top + 1].copy()
        steps[:, 0] = 0.0
        steps[:, -1] = 1.0
        return steps[:, 1:] - steps[:, :-1]

    def error_rate(self, at_most: Floats) -> float:
        """Return the error rate of beliefs with this `cumulative` row. A tie is half an error."""
        return float(at_most[self.zero - 1] + at_most[self.zero]) / 2

    def information(self, transforms: Array) -> Floats:
        """Return the mutual information between a bit and a value of each density p, in bits.

        It is 1 - sum over x of p(x) log2(1 + p(-x) / p(x)), whether or not x is a true LLR.
        """
        densities = np.maximum(np.fft.irfft(transforms, self.size), 1e-300)
        mirrored = np.roll(densities[:, ::-1], 1, axis=1)
        return 1 - (densities * np.log2(1 + mirrored / densities)).sum(axis=1)

    def face_value_information(self, transforms: Array, step: float) -> Floats:
        """Return the information that a receiver gets if it takes each value x for the LLR x step.

        It is 1 - sum over x of p(x) log2(1 + exp(-x step)). For true LLRs that is the mutual
        information. For overconfident ones it is less, and may be negative.
        """
        llrs = step * np.fft.fftfreq(self.size, 1 / self.size)
        losses = np.logaddexp(0, -llrs) / np.log(2)
        return 1 - (np.fft.irfft(transforms, self.size) * losses).sum(axis=1)


def check_replies(messages: Floats, kept: Floats, checks: Side) -> tuple[Floats, Floats]:
    """As `NodeUpdates.replies`, for any checks. `kept` is the unshortened share of each type."""
    positive = np.empty((len(messages), messages.shape[1] // 2))
    negative = np.empty_like(positive)
    _update_checks(messages, kept, checks, positive, negative)
    return positive, negative


@kernel
def _update_checks(
    messages: Floats, kept: Floats, checks: Side, positive: Floats, negative: Floats
) -> None:
    """Fill in the probabilities of the `positive` and `negative` replies; see `replies`."""
    types, top = positive.shape
    # For the magnitudes k from top down to 1: P(|m| >= k), and then P(m >= k) - P(m <= -k).
    tails = np.empty((types, 2 * top))
    for edge_type in range(types):
        share = kept[edge_type]
        above = 1 - share  # a shortened bit always sends the most
        below = 0.0
        for i in range(top):
            above += share * _cleaned(messages[edge_type, 2 * top - i])
            below += share * _cleaned(messages[edge_type, i])
            tails[edge_type, i] = above + below
            tails[edge_type, top + i] = above - below
        # A total that is off by a rounding error would turn into replies of 0.
        total = above + below + share * _cleaned(messages[edge_type, top])
        for i in range(2 * top):
            tails[edge_type, i] /= total

    reply_tails = np.empty((types, 2 * top))
    combine(checks, tails, reply_tails, False)
    for edge_type in range(types):
        for i in range(top):
            either_sign = reply_tails[edge_type, i]
            surplus_of_positive = reply_tails[edge_type, top + i]
            if i:
                either_sign -= reply_tails[edge_type, i - 1]
                surplus_of_positive -= reply_tails[edge_type, top + i - 1]
            positive[edge_type, top - 1 - i] = (either_sign + surplus_of_positive) / 2
            negative[edge_type, top - 1 - i] = (either_sign - surplus_of_positive) / 2


@leaf
def _cleaned(probability: float) -> float:
    return probability if probability >= _ROUNDING_ERROR else 0.0


@kernel
def _distribution_functions(wrapped: Floats) -> Floats:
    """Sum up densities whose negative values are wrapped round to the end, and normalise them."""
    rows, size = wrapped.shape
    at_most = np.empty((rows, size))
    for row in range(rows):
        total = 0.0
        for i in range(size):
            total += max(wrapped[row, i - size // 2], 0.0)  # a negative rounding error could grow
            at_most[row, i] = total
        for i in range(size):
            at_most[row, i] /= total
    return at_most


class Signed(Evolution):
    """Such decoders keep an error floor, so success is an error rate under `target_ber`."""

    tolerance = 1e-4

    def __init__(
        self, ensemble: Ensemble, channel: Channel, parity: float | None, decoder: Decoder
    ) -> None:
        super().__init__(ensemble, channel, parity)
        self.decoder = decoder
        self.target = decoder.target_ber or TARGET_BER

    @abstractmethod
    def error_rates(self, noise: float) -> Iterator[float]:
        """Yield the information bits' error rate after each iteration. A tie is half an error."""

    def lowest_error_rate(self, noise: float) -> float:
        """Iterate until the error rate is under the target or has stopped falling; return it."""
        for lowest in self.lowest_so_far(self.error_rates(noise), _PATIENCE):
            if lowest < self.target:
                break
        return lowest

    def decodes(self, noise: float) -> bool:
        return self.lowest_error_rate(noise) < self.target

    def threshold(self, watch: Watch | None = None) -> float:
        """Return the end of the range, starting at 0, in which the target is met.

        These decoders can fail at one noise and succeed at a higher one, and a bisection may land
        on any such edge. So lower noises are checked again, and the search goes back to the first
        that fails. The result is 0 if the channel nearly meets the target by itself.
        """
        threshold = super().threshold(watch)
        while self._is_useful(threshold):
            noises = [x for x in self._noises_to_recheck(threshold).tolist() if self._is_useful(x)]
            failure = next((i for i, noise in enumerate(noises) if not self.decodes(noise)), None)
            if failure is None:
                return threshold
            threshold = self.bisect(noises[failure - 1] if failure else 0.0, noises[failure])
        return 0.0

    def _noises_to_recheck(self, threshold: float) -> Floats:
        """Return rising noises under a supposed threshold, all of which must decode."""
        return threshold * _RECHECKED_SHARES

    def _is_useful(self, noise: float) -> bool:
        """Whether the decoder has to lower the error rate at least tenfold at this noise."""
        return bool(self.channel.llr_below(noise, np.zeros(1))[0] > 10 * self.target)

    def notes(self, threshold: float) -> list[Note]:
        floor = {
            "decoder": self.decoder.name,
            "target": self.target,
            "low_degrees": bool(self.ensemble.degrees.min() <= 2),
        }
        if not threshold:
            return [Note("floor_above_target", **floor)]
        above = 1.01 * threshold
        if above < self.channel.max_noise and self.lowest_error_rate(above) < 3 * self.target:
            return [Note("threshold_on_floor", **floor)]
        return []
