"""Code ensembles with two edge types: parity and information."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uep.theory.maths.arrays import Floats, Ints, floats


@dataclass(frozen=True)
class Ensemble:
    """An ordinary (lambda, rho) ensemble is one without parity edges.

    `parity` and `info` are the variable nodes' lambda polynomials, lowest power first, over the
    edges of that type. A row of `checks` is a kind of check node, as its numbers of parity and
    information edges, in order of the latter; `check_weights` say how common each kind is.
    """

    parity: Floats
    info: Floats
    checks: Ints
    check_weights: Floats

    @classmethod
    def accumulator(cls, d_c: int, shares: Floats) -> "Ensemble":
        """Parity nodes of degree 2, and exactly two parity edges at each check."""
        info = np.append(0.0, np.trim_zeros(shares, "b"))
        return cls(floats([0, 1]), info, np.array([[2, d_c - 2]]), np.ones(1))

    @classmethod
    def of(
        cls,
        parity: Mapping[int, float],
        info: Mapping[int, float],
        checks: Mapping[tuple[int, int], float],
    ) -> "Ensemble":
        """From amounts of edges by variable degree, and of check nodes by kind."""
        kinds = sorted(checks, key=lambda kind: kind[::-1])
        weights = floats([checks[kind] for kind in kinds])
        return cls(_polynomial(parity), _polynomial(info), np.array(kinds), weights / weights.sum())

    @property
    def rate(self) -> float:
        edges = self.check_weights @ self.checks
        nodes = [(side / np.arange(1, len(side) + 1)).sum() for side in (self.parity, self.info)]
        return float(1 - 1 / (edges @ nodes))

    @cached_property
    def edge_weights(self) -> Floats:
        """`[type, kind]`: the part of the parity (0) or information (1) edges at each kind."""
        edges = np.ascontiguousarray(self.checks.T) * self.check_weights
        return edges / np.maximum(edges.sum(axis=1, keepdims=True), 1e-300)

    @cached_property
    def coupling(self) -> Floats:
        """`[a, b]`: the mean number of other edges of type b at the check of an edge of type a."""
        return np.maximum(self.edge_weights @ self.checks - np.eye(2), 0.0)

    def growth(self, parity: Floats, info: Floats) -> Floats:
        """The factor by which an iteration multiplies rare errors, given Bhattacharyya parameters.

        Decoding is stable below 1.
        """
        (a, b), (c, d) = self.coupling
        first, second = parity * self.parity[1], info * self.info[1]
        half_gap = (a * first - d * second) / 2
        return floats((a * first + d * second) / 2 + np.sqrt(half_gap**2 + b * c * first * second))


def accumulator_growth(d_c: int, parity: Floats, info: Floats) -> Floats:
    """B2 (k - 1 + 2 k B1 / (1 - B1)), with k = d_c - 2 and Bhattacharyya parameters B1 and B2.

    The accumulator is stable if this, times the share of degree 2, is below 1.
    """
    return info * (d_c - 3 + 2 * (d_c - 2) * parity / np.maximum(1 - parity, 1e-9))


def _polynomial(edges: Mapping[int, float]) -> Floats:
    coefficients = np.zeros(max(2, *edges) if edges else 2)
    for degree, amount in edges.items():
        coefficients[degree - 1] = amount / sum(edges.values())
    return coefficients
