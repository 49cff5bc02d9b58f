"""Design by density evolution: repeated LPs along the current code's own messages."""

from dataclasses import dataclass

import numpy as np

from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.quantiser import Quantiser
from uep.theory.evolution.stability import accumulator_growth
from uep.theory.evolution.sum_product import SumProduct
from uep.theory.maths.arrays import Floats, floats
from uep.theory.models import programs
from uep.theory.models.base import Family
from uep.theory.models.tunnel import tunnel_grid

_LEVELS = 96
_MAX_STEPS = 40
_MARGIN = 2e-4
"""How far under 1 the stability factor stays: at 1 itself, errors die out ever more slowly."""


@dataclass(frozen=True)
class _Trial:
    shares: Floats
    noise: float
    loads: Floats
    slope: Floats
    """How fast the code's loads grow with the logarithm of the noise."""


class Trajectory:
    """Designs one code. `parity` is None for uniform noise.

    At each of a ladder of message entropies, density evolution gives the shape that messages have
    there. With the shapes frozen, the next entropy is linear in the shares, as in an EXIT chart.
    The shapes move with the code, so each LP may only move the shares within a trust region.
    """

    def __init__(self, family: Family, parity: float | None) -> None:
        self._channel, self._d_c, self._parity = family.channel, family.d_c, parity
        self._lowest = family.d_v_min
        self._levels = -np.expm1(-np.logaddexp(0, -tunnel_grid(_LEVELS, 7.0)) / (family.d_c - 2))
        self._states = np.ones((_LEVELS, 2, Quantiser.of(family.channel, family.d_c).size))

    def most_noise(self, start: Floats, noise: float, per_edge: float) -> Floats:
        """Improve the threshold of `start`, near `noise`, at a fixed rate.

        Each LP minimises t with loads @ s <= 1 - (1 - t) slope: in first order, the new code bears
        2 - t times the noise. A step that gains nothing shrinks the trust region.
        """
        self._trial(start, noise, rounds=12)
        best, radius = self._at_threshold(start, noise), 0.3
        for _ in range(_MAX_STEPS):
            if radius < 2e-3 or best.noise >= self._channel.max_noise:
                break
            loads, limits, slope = _within(best, radius, 1 - best.slope)
            found, t = programs.least_excess(self._lowest, loads, limits, slope, floats([per_edge]))
            if not t[0] < 1 - 2e-5:
                break
            trial = self._at_threshold(found[0].clip(0), best.noise * (1 + (1 - t[0]) / 2))
            if trial.noise > best.noise:
                best = trial
            else:
                radius = np.abs(trial.shares - best.shares).max() / 3
        return best.shares

    def highest_rate(self, start: Floats, noise: float) -> Floats:
        """The code of highest rate found that full density evolution decodes; NaN if none."""
        trial, radius = self._trial(start, noise, rounds=12), 0.3
        for _ in range(_MAX_STEPS):
            previous = trial.shares
            trial = self._trial(self._rate_step(trial, radius, 0.0), noise, rounds=5)
            radius *= 0.85
            if np.abs(trial.shares - previous).max() < 1e-4:
                break
        for margin in 1e-4 * 2.0 ** np.arange(8):
            shares = self._rate_step(trial, 0.01 + 10 * margin, margin)
            ensemble = Ensemble.accumulator(self._d_c, shares)
            if SumProduct(ensemble, self._channel, self._parity).threshold() >= noise:
                return shares
            trial = self._trial(shares, noise, rounds=5)
        return np.full_like(start, np.nan)

    def _rate_step(self, trial: _Trial, radius: float, margin: float) -> Floats:
        """The highest rate nearby or, if nothing nearby decodes, the code that comes closest."""
        loads, limits, slope = _within(trial, radius, 1 - margin * trial.slope)
        shares = programs.highest_rate(self._lowest, loads, limits)
        if np.isnan(shares).any():
            shares, _ = programs.least_excess(self._lowest, loads, limits, slope, None)
        return floats(shares[0].clip(0))

    def _at_threshold(self, shares: Floats, noise: float) -> _Trial:
        """Newton's method, ln noise += min((1 - load) / slope), while the shapes settle."""
        for attempt in range(30):
            trial = self._trial(shares, min(noise, self._channel.max_noise), rounds=3)
            step = np.clip(((1 - trial.loads @ shares) / trial.slope).min(), -0.3, 0.3)
            if attempt and (abs(step) < 1e-5 or (step > 0 and noise >= self._channel.max_noise)):
                break
            noise = trial.noise * (1 + step)
        return trial

    def _trial(self, shares: Floats, noise: float, rounds: int) -> _Trial:
        ensemble = Ensemble.accumulator(self._d_c, shares)
        evolution = SumProduct(ensemble, self._channel, self._parity)
        states = self._states.copy()
        lower = self._loads(evolution, states, noise * 0.99, len(shares), rounds)
        loads = self._loads(evolution, self._states, noise, len(shares), rounds)
        return _Trial(shares, noise, loads, np.maximum((loads - lower) @ shares / 0.01, 0.01))

    def _loads(
        self, evolution: SumProduct, states: Floats, noise: float, width: int, rounds: int
    ) -> Floats:
        """`[level, i - 2]`: H(channel x reply^(i-1)) / level, what degree i sends over what came.

        Spectra multiply at a bit, and H is linear in a spectrum. A last row is the stability
        condition, on which only degree 2 weighs.
        """
        channels = evolution.channels(noise)
        replies = evolution.replies_at(self._levels, states, channels, rounds)
        weights = channels[1] * evolution.quantiser.tables.entropy
        powers = np.cumprod(np.broadcast_to(replies, (width, *replies.shape)), axis=0)
        limit = accumulator_growth(self._d_c, *channels[:, 0])
        stability = np.eye(width)[0] * limit / (1 - _MARGIN)
        return np.vstack([(powers @ weights / self._levels).T, stability])


def _within(trial: _Trial, radius: float, limits: Floats) -> tuple[Floats, Floats, Floats]:
    """As a stack of one LP: loads @ s <= limits, and -radius <= s - the trial's s <= radius."""
    identity = np.eye(len(trial.shares))
    loads = np.vstack([trial.loads, identity, -identity])
    box = np.concatenate([limits, trial.shares + radius, radius - trial.shares])
    return loads[None], box[None], np.pad(trial.slope, (0, 2 * len(identity)))[None]
