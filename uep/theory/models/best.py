"""Designs with a given check degree, or with the best one."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Array, Floats, Ints, chunks
from uep.theory.maths.degrees import BEST, MAX_D_C, check_degrees, nodes_per_edge, rate_of
from uep.theory.models import MODELS, Model, load_model
from uep.theory.models.base import Family
from uep.theory.models.check_degree import Chosen, Climb, choose, climb, sweep


@dataclass(frozen=True)
class Goal:
    """For each of some points: the most noise at a `rate`, or the highest rate at a `noise`.

    `parity` is the given parity noise. A design for uniform noise does not use it.
    """

    unequal: bool
    parity: Floats
    rate: Floats | None = None
    noise: Floats | None = None

    def __getitem__(self, rows: Ints | slice) -> "Goal":
        rate, noise = (None if axis is None else axis[rows] for axis in (self.rate, self.noise))
        return Goal(self.unequal, self.parity[rows], rate, noise)

    @property
    def design_parity(self) -> Floats | None:
        return self.parity if self.unequal else None


@dataclass(frozen=True)
class Designer:
    """A model with all its settings but the check degree."""

    name: str
    channel: Channel
    d_v_min: int
    d_v_max: int
    grid_step: float = 0.0

    def model(self, d_c: int) -> Model:
        return _model(self, d_c)

    def parts(self, count: int) -> list[slice]:
        """Stretches of points that a model can take in one call without much memory."""
        return list(chunks(count, max(8, 1600 // self.d_v_max)))

    def design(self, d_c: int, goal: Goal) -> tuple[Ints, Floats]:
        """Each point's check degree and shares, which are NaN if it has no code."""
        if d_c == BEST:
            best = self._best(goal)
            return best.d_c, best.shares
        shares = np.full((len(goal.parity), self.d_v_max - 1), np.nan)
        for part in self.parts(len(shares)):
            shares[part] = self._shares(self.model(d_c), goal[part])
        return np.full(len(shares), d_c), shares

    def _shares(self, model: Model, goal: Goal) -> Floats:
        if goal.noise is not None:
            return model.highest_rate(goal.design_parity, goal.noise)
        assert goal.rate is not None
        per_edge = nodes_per_edge(goal.rate, model.d_c, self.d_v_min, self.d_v_max)
        rows = np.flatnonzero(per_edge > 0)
        shares = np.full((len(per_edge), model.width), np.nan)
        shares[rows] = model.most_noise(per_edge[rows], goal[rows].design_parity)
        return shares

    def _best(self, goal: Goal) -> Chosen:
        """Climb to the best d_c. Where that code claims more than capacity, try every d_c."""
        low, high = self._range(goal)
        if not MODELS[self.name].one_peak:
            return self._choose(goal, list(map(sweep, low, high)), ranked=True)
        ends = np.column_stack([low, high, self._first_guess(goal)]).tolist()
        best = self._choose(goal, [climb(*each) for each in ends], ranked=False)
        doubtful = np.zeros(len(low), dtype=bool)
        for d_c in np.unique(best.d_c[best.d_c > 0]).tolist():
            rows = np.flatnonzero(best.d_c == d_c)
            for own in (rows[part] for part in self.parts(len(rows))):
                doubtful[own] = ~self._credible(d_c, best.shares[own], goal[own])
        rows = np.flatnonzero(doubtful)
        again = self._choose(goal[rows], list(map(sweep, low[rows], high[rows])), ranked=True)
        best.d_c[rows], best.shares[rows] = again.d_c, again.shares
        return best

    def _range(self, goal: Goal) -> tuple[Ints, Ints]:
        """The check degrees that can give the rate, or any rate up to the capacity at the noise."""
        if goal.rate is not None:
            return check_degrees(goal.rate, self.d_v_min, self.d_v_max)
        assert goal.noise is not None
        rate = self._capacity_rate(goal)
        high = np.clip(check_degrees(rate, self.d_v_min, self.d_v_max)[1] + 1, 3, MAX_D_C)
        return np.full_like(high, 3), high

    def _capacity_rate(self, goal: Goal) -> Floats:
        """The rate R at which R = (1 - R) C(parity) + R C(noise)."""
        assert goal.noise is not None
        info = self.channel.capacity(goal.noise)
        parity = self.channel.parity_side.capacity(goal.parity) if goal.unequal else info
        return np.clip(parity / np.maximum(1 + parity - info, 1e-9), 1e-9, 1 - 1e-9)

    def _first_guess(self, goal: Goal) -> Ints:
        """A power law for the mean information degree, fitted to full sweeps on all channels.

        B and H are the Bhattacharyya parameter and the entropy of the noise at the Shannon limit.
        Only the time that a climb takes depends on it.
        """
        channel = self.channel
        rate = 0.97 * self._capacity_rate(goal) if goal.rate is None else goal.rate
        noise = goal.noise
        if noise is None:
            unequal = channel.shannon_info_noise(rate, goal.parity, rate)
            noise = np.nan_to_num(unequal) if goal.unequal else channel.shannon_limit(rate)
        b, h = np.maximum([channel.bhattacharyya(noise), 1 - channel.capacity(noise)], 1e-9)
        odds = rate / (1 - rate)
        degree = 2.18 * np.log(self.d_v_max) ** 0.67 * (b / h) ** 0.38 * rate**0.26
        degree = np.maximum(degree / (h * odds) ** 0.65, self.d_v_min)
        return np.round(np.minimum(2 + odds * degree, MAX_D_C)).astype(np.int64)

    def _choose(self, goal: Goal, climbs: list[Climb], ranked: bool) -> Chosen:
        def design(d_c: int, rows: Ints) -> tuple[Floats, Floats]:
            shares, merit = self.design(d_c, goal[rows])[1], np.full(len(rows), np.nan)
            found = np.flatnonzero(~np.isnan(shares[:, 0]))
            for own in (found[part] for part in self.parts(len(found))):
                merit[own] = self._merit(d_c, shares[own], goal[rows[own]])
                if ranked:  # a code beyond capacity wins only if all are
                    merit[own[~self._credible(d_c, shares[own], goal[rows[own]])]] *= 1e-12
            return shares, merit

        return choose(climbs, design, self.d_v_max - 1)

    def _merit(self, d_c: int, shares: Floats, goal: Goal) -> Floats:
        """The threshold or else the odds of the rate, which still move at a rate near 1."""
        if goal.rate is not None:
            return self.model(d_c).threshold(shares, goal.design_parity)
        rate = rate_of(shares, d_c)
        return rate / (1 - rate)

    def _credible(self, d_c: int, shares: Floats, goal: Goal) -> Array:
        return self.model(d_c).within_capacity(shares, goal.parity, goal.unequal)


@lru_cache(maxsize=8)
def _model(designer: Designer, d_c: int) -> Model:
    family = Family(designer.channel, d_c, designer.d_v_min, designer.d_v_max)
    return load_model(designer.name).build(family, designer.grid_step)
