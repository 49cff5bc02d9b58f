"""The comparison of schemes at one point, with the sampling error of each result.

A comparison is given a noise and seeks each scheme's highest overall rate, or is given an overall
rate and seeks each scheme's highest threshold. The sought value is the scheme's *merit*.

The LLRs are sampled, and their error is carried into the merit through the code's *load*: the
entropy that the channel leaves in a codeword, for each parity bit,

    load = (k / m) H_info + H_parity,

where k / m is `info_per_parity`, and H is the entropy left in a bit of each class. A code decodes
up to a nearly constant load. So an error in the load moves a threshold along the load's slope, and
at a given noise it moves k / m by as much as restores the load.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from uep.notes import Note
from uep.theory.media.medium import Medium
from uep.theory.media.source import RANDOM, MarkovSource
from uep.theory.schemes.decoder_input import DecoderInput, Load
from uep.theory.schemes.family import Family, Result
from uep.theory.schemes.measured import Measurement
from uep.theory.schemes.noise_search import Profile
from uep.theory.schemes.ranking import Figure, Measure, ranking_of, tolerance_of
from uep.theory.schemes.sampling import ROUGH, USUAL, Effort
from uep.theory.schemes.scheme import NoConstraint, ReverseConcatenation, Scheme, Shaping
from uep.theory.schemes.writing import Writing
from uep.theory.status import Outcome

_SLOPE_STEP = 0.08
"""The slope of the load is taken over this step of ln(noise), to each side."""
_LEAST_SLOPE = 0.05
"""A flatter or falling load, as near a medium's hardest noise, counts as having this slope."""
_LEAST_SLOPE_TO_STEP = 0.25
"""Along a flatter load, a step of Newton's method cannot be trusted."""
_MOST_EXTRA_SAMPLING = 32
_MOST_ERRORS_STEPPED = 4
"""A threshold that is sampled again moves by at most so many of its standard errors."""

Writings = tuple[Medium, Writing, Writing]
"""A polarity of the medium, and how the information bits and the parity bits are written to it.

Schemes that share these share one result.
"""


@dataclass
class Comparison:
    """One question to the schemes of one medium, detector and constraint.

    Call `result` for each scheme, pass all results to `sharpened`, and each to `with_counts`.

    Parameters
    ----------
    family
        The codes that a scheme may choose from.
    given, value
        A `noise`, at which the highest overall rate is sought, or an `overall_rate`, at which the
        highest threshold is.
    """

    family: Family
    given: Literal["noise", "overall_rate"]
    value: float
    _solved: dict[Writings, Result] = field(default_factory=dict)
    _candidates: list[Shaping] = field(default_factory=list)
    """Those that `shaped` chooses from, once it has been asked for."""

    def result(self, scheme: Scheme) -> Result:
        """Return how a scheme does. The result's scheme has the polarity and source that won."""
        if isinstance(scheme, Shaping):
            return self._shaped(scheme)
        upright = self._solve(scheme)
        if not self._may_gain_by_inverting(upright):
            return upright
        return max(upright, self._solve(_inverted(scheme)), key=self._merit)

    def sharpened(self, schemes: Sequence[Scheme], results: Sequence[Result]) -> list[Result]:
        """Return the schemes' results again, after sampling more for those tied for the lead."""
        with_code = [result for result in results if result.code]
        figures = {
            result.scheme.name: Figure.asymptotic(
                self._sought, self._merit(result), result.standard_error
            )
            for result in with_code
        }
        tied = ranking_of(figures).leaders
        contenders = {
            _writings(result.scheme) for result in with_code if result.scheme.name in tied
        }
        if len(contenders) > 1:
            for writings in contenders:
                self._solved[writings] = self._sample_more(self._solved[writings])
        # `shaped` chooses among its sources again, since their merits may have moved.
        pairs = zip(schemes, results, strict=True)
        return [self.result(scheme) if result.code else result for scheme, result in pairs]

    def with_counts(self, result: Result, measurement: Measurement) -> Result:
        """Add the sampling error of the counts that the result's medium was made from."""
        if not self._has_error(result):
            return result
        assert result.code
        assert result.noise
        decoder_input = DecoderInput(result.scheme, result.noise, llr_noise=self.family.llr_noise)
        load = measurement.load(decoder_input, result.code.info_per_parity)
        return replace(
            result,
            standard_error=math.hypot(result.standard_error, self._error(result, load, USUAL)),
            noise_error_from_counts=self._noise_error(result, load),
        )

    def _may_gain_by_inverting(self, result: Result) -> bool:
        """Say whether the constraint may do better on the inverted cells, by a rough sample."""
        scheme = result.scheme
        inverted = _inverted(scheme)
        is_symmetric = not scheme.medium.flips or scheme.medium == inverted.medium
        if is_symmetric or not scheme.constrains:
            return False
        if not (result.code and result.noise):
            return True
        upright_load = self._load(result, result.noise, ROUGH)
        inverted_load = self._load(replace(result, scheme=inverted), result.noise, ROUGH)
        return inverted_load.value < upright_load.value + upright_load.error

    @property
    def _sought(self) -> Measure:
        return "overall_rate" if self.given == "noise" else "noise"

    def _merit(self, result: Result) -> float:
        """Return the sought value; 0 without a code."""
        if result.code is None:
            return 0.0
        return result.code.overall_rate if self.given == "noise" else result.noise or 0.0

    def _solve(self, scheme: Scheme) -> Result:
        """Find the scheme's code, unless a scheme that writes its bits alike has one already."""
        writings = _writings(scheme)
        if writings not in self._solved:
            if self.given == "noise":
                result = self.family.highest_rate(scheme, self.value)
            else:
                result = self.family.highest_threshold(scheme, self.value)
            self._solved[writings] = self._with_error(result, USUAL)
        return replace(self._solved[writings], scheme=scheme)

    def _shaped(self, scheme: Shaping) -> Result:
        """Take the best of three sources: random data, the constraint's, and the most promising.

        The first two are the schemes `none` and `reverse`, so `shaped` cannot lose to those.
        """
        none = self._solve(NoConstraint(scheme.medium, scheme.detector, scheme.constraint))
        reverse = self.result(
            ReverseConcatenation(scheme.medium, scheme.detector, scheme.constraint)
        )
        if not self._candidates:
            like_reverse = replace(scheme, medium=reverse.scheme.medium)
            sources = [MarkovSource.of_constraint(scheme.constraint)]
            sources += self._promising_sources(like_reverse, none, reverse)
            shaped = [replace(like_reverse, source=x) for x in sources if not x.is_random]
            self._candidates = [replace(scheme, source=RANDOM), *shaped]
        candidates = list(map(self._solve, self._candidates))
        best = max(candidates, key=self._merit)
        for twin in (none, reverse):
            if best.code and _writings(best.scheme) == _writings(twin.scheme):
                same = Note("shaped_is_another_scheme", scheme=twin.scheme.name)
                return replace(best, notes=(*best.notes, same))
        return best

    def _promising_sources(
        self, scheme: Shaping, none: Result, reverse: Result
    ) -> list[MarkovSource]:
        """Return the source that the family expects most of, if there is anything to gain."""
        better = max(none, reverse, key=self._merit)
        if better.code is None or better.outcome is Outcome.THRESHOLD_AT_END:
            return []
        if self.given == "overall_rate":
            assert better.noise
            return [self.family.source_at_rate(scheme, self.value, better.noise)]
        # A given code shows the load that it tolerates only where it has to be shortened, and that
        # happens first under `none`.
        return [self.family.source_at_noise(scheme, none if none.code else reverse)]

    def _has_error(self, result: Result) -> bool:
        """Say whether the result has a merit that a change of the load would move."""
        return bool(result.code and result.noise and result.outcome is not Outcome.THRESHOLD_AT_END)

    def _with_error(self, result: Result, effort: Effort) -> Result:
        """Return the result with the standard error of its merit, for a sample of this size."""
        if not self._has_error(result):
            return result
        assert result.noise
        load = self._load(result, result.noise, effort)
        return replace(result, standard_error=self._error(result, load, effort))

    def _error(self, result: Result, load: Load, effort: Effort) -> float:
        """Return the standard error of the merit that follows from that of the load."""
        assert result.code
        if self.given == "overall_rate":
            return self._noise_error(result, load)
        if result.code.kept == 1:
            return self._whole_code_error(result, load, effort)
        return self._rate_error(result, load)

    def _noise_error(self, result: Result, load: Load) -> float:
        """Return the change of noise that moves the load by its standard error."""
        assert result.noise
        return result.noise * load.error / (load.value * max(self._slope(result), _LEAST_SLOPE))

    def _rate_error(self, result: Result, load: Load) -> float:
        """Return the change of the overall rate that moves the load by its standard error.

        On a nearly clean medium the check degree limits the rate, and not the load. The change of
        k / m would be unbounded there, so it is taken to be at most k / m itself.
        """
        assert result.code
        info_per_parity = result.code.info_per_parity
        change = min(load.error / load.info_entropy, info_per_parity)
        changed_rate = _overall_rate(result.scheme, info_per_parity + change)
        return changed_rate - _overall_rate(result.scheme, info_per_parity)

    def _whole_code_error(self, result: Result, load: Load, effort: Effort) -> float:
        """Return the error of a given code's own rate, which is 0 unless it only just decodes.

        It is half the rate that is lost at a noise two standard errors higher.
        """
        higher_noise = self.value + 2 * self._noise_error(result, load)
        higher_noise = min(higher_noise, result.scheme.medium.max_noise)
        harder = self.family.highest_rate(result.scheme, higher_noise, effort)
        return (self._merit(result) - self._merit(harder)) / 2

    def _sample_more(self, result: Result) -> Result:
        """Sample enough to bring the standard error down to half the tolerance, within a limit."""
        wanted_error = tolerance_of(self._sought, self._merit(result)) / 2
        factor = min(round((result.standard_error / wanted_error) ** 2), _MOST_EXTRA_SAMPLING)
        if factor < 2:
            return result
        effort = USUAL.times(factor)
        if self.given == "overall_rate":
            return self._step_threshold(result, effort)
        chosen_again = self.family.highest_rate(result.scheme, self.value, effort)
        return self._with_error(chosen_again, effort)

    def _step_threshold(self, result: Result, effort: Effort) -> Result:
        """Move a threshold to where a larger sample has the load that the code tolerates.

        That is one step of Newton's method in ln(noise). The code stays the same.
        """
        assert result.code
        assert result.noise
        slope = self._slope(result)
        if slope < _LEAST_SLOPE_TO_STEP:
            return result
        tolerated = self._load(result, result.noise, USUAL)
        resampled = self._load(result, result.noise, effort)
        step = math.log(tolerated.value / resampled.value) / slope
        longest = _MOST_ERRORS_STEPPED * result.standard_error / result.noise
        noise = result.noise * math.exp(min(max(step, -longest), longest))
        noise = min(float(f"{noise:.6g}"), result.scheme.medium.max_noise)
        moved = Result.at_threshold(result.scheme, result.code, noise)
        error = self._noise_error(result, resampled)
        return replace(moved, standard_error=error, notes=result.notes)

    def _load(self, result: Result, noise: float, effort: Effort) -> Load:
        assert result.code
        decoder_input = DecoderInput(result.scheme, noise, effort, self.family.llr_noise)
        return decoder_input.load(result.code.info_per_parity)

    def _slope(self, result: Result) -> float:
        """Return d ln(load) / d ln(noise) at the result's noise, by a central difference."""
        assert result.noise
        below = result.noise * math.exp(-_SLOPE_STEP)
        above = min(result.noise * math.exp(_SLOPE_STEP), result.scheme.medium.max_noise)
        ratio = self._load(result, above, USUAL).value / self._load(result, below, USUAL).value
        return math.log(ratio) / math.log(above / below)


def _writings(scheme: Scheme) -> Writings:
    return scheme.medium, scheme.info, scheme.parity


def _inverted(scheme: Scheme) -> Scheme:
    return replace(scheme, medium=scheme.medium.inverted())


def _overall_rate(scheme: Scheme, info_per_parity: float) -> float:
    return scheme.overall_rate(info_per_parity / (1 + info_per_parity))


def search_start(result: Result) -> float:
    """Return the noise at which a simulation's search for a target FER should start.

    That is a little under the result's noise. Where the medium gets easier again, it is in the
    first stretch of the range: a short code can fail at a peak that a long one passes.
    """
    profile = _profile(result)
    start = min(0.85 * profile.first_as_hard(), profile.first_peak())
    return float(f"{max(start, result.scheme.medium.max_noise / 1000):.3g}")


def harder_noise_notes(result: Result, is_threshold: bool) -> list[Note]:
    """Return a note if the medium is clearly harder at some noise under the result's.

    A code is known to decode there if the result's noise is a threshold, and not otherwise.
    """
    profile = _profile(result)
    hardest = profile.hardest_noise()
    if hardest == profile.end:
        return []
    there = DecoderInput(result.scheme, hardest).load(profile.info_per_parity)
    here = DecoderInput(result.scheme, profile.end).load(profile.info_per_parity)
    if there.value - here.value < 2 * (there.error + here.error):
        return []
    return [Note("passes_hardest_noise" if is_threshold else "harder_at_less_noise", noise=hardest)]


def _profile(result: Result) -> Profile:
    assert result.code
    assert result.noise is not None
    return Profile(result.scheme, result.code.info_per_parity, result.noise)
