"""A given code on a medium. Its only freedom is shortening.

At an overall rate, each scheme shortens the code just enough to have that rate. At a noise, each
shortens it until it decodes. `shaped` may spend the same slack on its source instead.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple, Protocol

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from uep.notes import Note
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.evolution.base import Evolution
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.schedule import MUCH_MORE, flooding_notes, loss_notes
from uep.theory.evolution.signed import Signed
from uep.theory.evolution.threshold import evolution_of
from uep.theory.media.shaping import least_entropy_left
from uep.theory.media.source import RANDOM, MarkovSource
from uep.theory.schemes.decoder_input import Channels, DecoderInput
from uep.theory.schemes.family import Choice, Family, Result
from uep.theory.schemes.noise_search import guess_threshold, nearest_root, threshold_on_medium
from uep.theory.schemes.sampling import USUAL, Effort
from uep.theory.schemes.scheme import Scheme, Shaping
from uep.theory.schemes.writing import Writing
from uep.theory.status import Outcome

_USUAL_LOAD = 0.75
"""The `Load` up to which a standard's code decodes, roughly. Only a search's time depends on it."""
_LEAST_KEPT = 1e-3
_RATE_STEP = 2e-4
"""The accuracy of the overall rate at a given noise."""
_RATE_SLACK = 1e-4
"""The share by which a rate may pass the code's own and still be taken for it, as 0.83334 is."""
_SOURCES_TRIED = 5
_JUMPS_TRIED = 2
_BEFORE_JUMP = 0.995
_JUST_UNDER = 0.96 ** np.arange(1, 7)


class Bits(NamedTuple):
    """The bits of a shortened code, in any unit."""

    data: float
    """All information bits that are not shortened, written or punctured."""
    written_info: float
    written_parity: float


class Shortenable(Protocol):
    """A code as a function of `kept`, the share of its information bits that is not shortened."""

    @property
    def knows_parity(self) -> bool:
        """If not, the code can neither be shortened nor have its two classes written unalike."""

    def ensemble(self, kept: float) -> Ensemble:
        """Return the ensemble of the shortened code."""

    def bits(self, kept: float) -> Bits:
        """Count the bits of the shortened code."""


@dataclass(frozen=True)
class Shortenings(Family):
    """The shortened versions of one code, under one decoder."""

    code: Shortenable
    decoder: Decoder

    @property
    def llr_noise(self) -> float | None:
        return self.decoder.llr_noise

    def highest_rate(self, scheme: Scheme, noise: float, effort: Effort = USUAL) -> Result:
        """Bisect for the least shortening that decodes."""
        if not (self.code.knows_parity or scheme.info == scheme.parity):
            return Result(scheme, Outcome.NO_PARITY_COLUMNS, noise)
        channels = DecoderInput(scheme, noise, effort, self.llr_noise).channels()

        def decodes(kept: float) -> bool:
            return self._evolution(channels, kept).decodes(channels.info_noise)

        def result(outcome: Outcome, kept: float) -> Result:
            code = self._choice(scheme, kept) if outcome is Outcome.OK else None
            notes = tuple(self._schedule_notes(scheme, kept, noise))
            return Result(scheme, outcome, noise, code, notes=notes)

        if decodes(1.0):
            return result(Outcome.OK, 1.0)
        if not self.code.knows_parity:
            return result(Outcome.NO_PARITY_COLUMNS, 1.0)
        if not decodes(_LEAST_KEPT):
            return result(Outcome.NO_SHORTENING_DECODES, _LEAST_KEPT)
        low = _LEAST_KEPT
        high = 1.0
        while self._overall_rate(scheme, high) - self._overall_rate(scheme, low) > _RATE_STEP:
            middle = (low + high) / 2
            if decodes(middle):
                low = middle
            else:
                high = middle
        return result(Outcome.OK, low)

    def highest_threshold(self, scheme: Scheme, overall_rate: float) -> Result:
        """Shorten to the overall rate, and bisect for the noise at which decoding ends."""
        kept = self._kept_at(scheme, overall_rate)
        if kept is None:
            is_low = overall_rate < self._overall_rate(scheme, 1.0)
            return Result(scheme, Outcome.RATE_UNDER_CODE if is_low else Outcome.RATE_BEYOND_CODE)
        if not (self.code.knows_parity or (kept == 1 and scheme.info == scheme.parity)):
            return Result(scheme, Outcome.NO_PARITY_COLUMNS)
        code = replace(self._choice(scheme, kept), overall_rate=overall_rate)
        threshold = self._threshold(scheme, code)
        notes = tuple(self._decoder_notes(scheme, kept, threshold))
        notes += tuple(self._schedule_notes(scheme, kept, threshold))
        if not threshold:
            return Result(scheme, Outcome.NO_THRESHOLD, notes=notes)
        return replace(Result.at_threshold(scheme, code, threshold), notes=notes)

    def source_at_noise(self, scheme: Shaping, baseline: Result) -> MarkovSource:
        """Maximise the overall rate, if every shortening tolerates the baseline's load.

        The parity bits see the same under both schemes. So a source that leaves less entropy in an
        information bit may keep more of those bits, in proportion.
        """
        assert baseline.noise is not None
        assert baseline.code
        noise = baseline.noise
        baseline_load = DecoderInput(baseline.scheme, noise).load(baseline.code.info_per_parity)
        info_load = baseline.code.info_per_parity * baseline_load.info_entropy
        whole_info_per_parity = self._choice(scheme, 1.0).info_per_parity

        def negative_rate(shaped: Shaping) -> float:
            info_entropy = DecoderInput(shaped, noise).load(whole_info_per_parity).info_entropy
            kept = min(info_load / (whole_info_per_parity * info_entropy), 1.0)
            return -self._overall_rate(shaped, kept)

        least_entropy = self._entropy_for(baseline.code.overall_rate)
        return _best_source(scheme, noise, least_entropy, negative_rate)

    def source_at_rate(self, scheme: Shaping, overall_rate: float, noise: float) -> MarkovSource:
        """Minimise the load on the code, over the sources with which it reaches the rate."""

        def load(shaped: Shaping) -> float:
            code = self._choice(shaped, self._kept_at(shaped, overall_rate) or 1.0)
            return DecoderInput(shaped, noise).load(code.info_per_parity).value

        return _best_source(scheme, noise, self._entropy_for(overall_rate), load)

    def _threshold(self, scheme: Scheme, code: Choice) -> float:
        """Return the end of the range over which the shortened code decodes.

        A decoder with an error floor has no threshold, and 0 is returned, if it meets its target
        only where the detector nearly does so by itself.
        """
        assert code.kept
        kept = code.kept

        def margin(noise: float) -> float:
            channels = self._input(scheme, noise).channels()
            return 1.0 if self._evolution(channels, kept).decodes(channels.info_noise) else -1.0

        top = scheme.medium.max_noise
        start = guess_threshold(scheme, code.info_per_parity, _USUAL_LOAD) or top / 1000
        suspects = partial(self._noises_before_jumps, scheme)
        threshold = threshold_on_medium(margin, scheme, code.info_per_parity, start, suspects)
        if 0 < threshold < top:
            channels = self._input(scheme, threshold).channels()
            evolution = self._evolution(channels, kept)
            raw_ber = channels.channel.error_rate(channels.info_noise)
            if isinstance(evolution, Signed) and raw_ber < 10 * evolution.target:
                return 0.0
        return threshold

    def _noises_before_jumps(self, scheme: Scheme, root: float) -> list[float]:
        """Return the noises under a root at which a fixed-point decoder may fail all the same.

        It does worst just before an LLR rounds to another step. Where a class of bits sees a BSC,
        those noises are solved for. Other LLRs are many, and for them a few noises are tried.
        """
        if not self.decoder.bits or self.llr_noise:
            return []
        noises = (root * _JUST_UNDER).tolist()
        jumps = self.decoder.jumps(CHANNELS["bsc"])

        def margin(writing: Writing, jump: float, noise: float) -> float:
            return math.log(jump / max(self._input(scheme, noise).crossover(writing) or 0, 1e-12))

        for writing in dict.fromkeys([scheme.info, scheme.parity]):
            crossover = self._input(scheme, root).crossover(writing) or 0.0
            for jump in jumps[jumps < crossover][-_JUMPS_TRIED:].tolist():
                at_jump = nearest_root(partial(margin, writing, jump), root, root, 0.1, 2e-3)
                noises.append(_BEFORE_JUMP * at_jump)
        return [noise for noise in noises if noise]

    def _decoder_notes(self, scheme: Scheme, kept: float, threshold: float) -> list[Note]:
        """Return density evolution's caveats on a threshold, or its reasons for finding none.

        `Evolution.notes` tells a floor from a waterfall by the errors at 1.01 times the noise that
        it is given. Here it gets the channels of 1.01 times the medium's threshold, and a noise
        that brings it to just those. Its note on a higher range is left out, since that quotes a
        BSC's crossover probability and not the medium's noise.
        """
        top = scheme.medium.max_noise
        if threshold >= top:
            return []
        channels = self._input(scheme, min(1.01 * threshold, top)).channels()
        channel_noise = channels.info_noise / 1.01 if threshold else 0.0
        notes = self._evolution(channels, kept).notes(channel_noise)
        return [note for note in notes if note.code != "more_noise_decodes"]

    def _schedule_notes(self, scheme: Scheme, kept: float, noise: float) -> list[Note]:
        """Say if a layered decoder's result is for flooding, or is far worse than flooding's."""
        if not self.decoder.needs_layers:
            return []
        channels = self._input(scheme, min(MUCH_MORE * noise, scheme.medium.max_noise)).channels()
        evolution = self._evolution(channels, kept)
        losses = loss_notes(evolution, channels.info_noise) if noise else []
        return [*flooding_notes(evolution), *losses]

    def _input(self, scheme: Scheme, noise: float) -> DecoderInput:
        return DecoderInput(scheme, noise, USUAL, self.llr_noise)

    def _evolution(self, channels: Channels, kept: float) -> Evolution:
        """The sampled LLRs are those of the fixed tables already, so the decoder needs none."""
        decoder = replace(self.decoder, llr_noise=None)
        ensemble = self.code.ensemble(kept)
        return evolution_of(ensemble, channels.channel, channels.parity_noise, decoder)

    def _choice(self, scheme: Scheme, kept: float) -> Choice:
        bits = self.code.bits(kept)
        return Choice(
            rate=bits.data / (bits.written_info + bits.written_parity),
            overall_rate=self._overall_rate(scheme, kept),
            info_per_parity=bits.written_info / max(bits.written_parity, 1e-9),
            kept=kept,
        )

    def _overall_rate(self, scheme: Scheme, kept: float) -> float:
        """As `Scheme.overall_rate`. A punctured bit takes no cell, and needs no shaping."""
        bits = self.code.bits(kept)
        data = bits.data - bits.written_info * (1 - scheme.info.data_per_bit)
        info_cells = bits.written_info * scheme.info.cells_per_bit
        return data / (info_cells + bits.written_parity * scheme.parity.cells_per_bit)

    def _kept_at(self, scheme: Scheme, overall_rate: float) -> float | None:
        """Return the share to keep for an overall rate, or None if no shortening gives that."""
        highest = self._overall_rate(scheme, 1.0)
        if abs(overall_rate - highest) <= _RATE_SLACK * highest:
            return 1.0
        if not self._overall_rate(scheme, _LEAST_KEPT) < overall_rate < highest:
            return None
        kept = brentq(lambda kept: self._overall_rate(scheme, kept) - overall_rate, _LEAST_KEPT, 1)
        return round(float(kept), 10)

    def _entropy_for(self, overall_rate: float) -> float:
        """Return the entropy rate of a source with which the whole code has an overall rate."""
        bits = self.code.bits(1.0)
        data = overall_rate * (bits.written_info + bits.written_parity)
        return 1 - (bits.data - data) / bits.written_info


def _best_source(
    scheme: Shaping, noise: float, least_entropy: float, cost: Callable[[Shaping], float]
) -> MarkovSource:
    """Minimise a cost over the sources that leave the least uncertainty for their entropy rate H.

    The uncertainty falls like the square root of 1 - H, so that is what Brent's method varies.
    """
    if least_entropy >= 1 - _RATE_SLACK:
        return RANDOM

    @cache
    def shaped_by(strength: float) -> Shaping:
        entropy_rate = 1 - strength**2
        source = least_entropy_left(
            scheme.medium, noise, scheme.detector, scheme.constraint, entropy_rate
        )
        return replace(scheme, source=source)

    def cost_at(strength: float) -> float:
        return cost(shaped_by(float(strength)))

    strongest = math.sqrt(1 - max(least_entropy, 0.1))
    options = {"maxiter": _SOURCES_TRIED}
    inner = minimize_scalar(cost_at, bounds=(0, strongest), method="bounded", options=options)
    return shaped_by(min(float(inner.x), strongest, key=cost_at)).source
