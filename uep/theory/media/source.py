"""Binary Markov sources: the statistics of the cells that are written."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.entropy import binary_entropy
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import pattern_names

_STRENGTHS = 2000
"""The steps between random data and a source, among which `weakened` chooses."""


@dataclass(frozen=True)
class MarkovSource:
    """A stationary source of bits, in which each bit depends on the `memory` bits before it.

    A *state* is the last `memory` bits as a binary number, with the newest bit lowest. A *branch*
    is a state and the next bit: branch 2 s + b leaves state s with the bit b.

    Parameters
    ----------
    ones
        For each state, the probability that the next bit is a one. There are 2, 4, 8... of them.

    Examples
    --------
    >>> source = MarkovSource.of_constraint(Constraint("a_loco", 16))
    >>> round(source.entropy_rate, 4), source.ones[0b10]
    (0.8114, 0.0)
    """

    ones: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "ones", tuple(map(float, self.ones)))
        states = len(self.ones)
        if states < 2 or states & (states - 1):
            raise ValueError(f"a source has 2, 4, 8... states, and not {states}")
        if not all(0 <= probability <= 1 for probability in self.ones):
            raise ValueError(f"the probabilities of a source lie from 0 to 1: {self.ones}")

    @classmethod
    def of_branch_weights(cls, weights: Floats) -> "MarkovSource":
        """Return the source that maximises its entropy rate plus the mean of log2(weight).

        With A the matrix of the weights from state to state, and v its Perron eigenvector, the
        branch from s to t has a probability in proportion to A[s, t] v[t]. For weights of 0 and 1
        that is Shannon's source of most entropy under a constraint.

        Parameters
        ----------
        weights
            Shape (branches,), not negative. The branches of positive weight must lead from every
            state into one set of states that all reach each other.
        """
        matrix = _state_matrix(weights / weights.max())
        eigenvector = _high_power(matrix).sum(axis=1)
        next_states = np.arange(len(weights)) % len(matrix)
        onward = (weights * eigenvector[next_states]).reshape(-1, 2)
        # The last digits depend on the processor.
        return cls(tuple(np.round(onward[:, 1] / onward.sum(axis=1), 12)))

    @classmethod
    def of_constraint(cls, constraint: Constraint) -> "MarkovSource":
        """Return the source of most entropy that never writes a forbidden pattern.

        Its entropy rate is the constraint's capacity, whatever the length of the words.
        """
        forbidden = tuple(constraint.forbidden)
        allowed = [not branch.endswith(forbidden) for branch in pattern_names(constraint.x + 2)]
        return cls.of_branch_weights(floats(allowed))

    @property
    def memory(self) -> int:
        """The number of earlier bits that the next one depends on."""
        return len(self.ones).bit_length() - 1

    @property
    def is_random(self) -> bool:
        """Whether the bits are independent and uniform, as scrambled data is."""
        return all(probability == 0.5 for probability in self.ones)

    @property
    def transitions(self) -> Floats:
        """For each branch, the probability of its bit given its state."""
        ones = floats(self.ones)
        return np.column_stack([1 - ones, ones]).ravel()

    @cached_property
    def stationary(self) -> Floats:
        """For each state, the share of the time that the source spends in it.

        Where that depends on the first state, it is the mean over all first states.
        """
        shares = _high_power(_state_matrix(self.transitions)).sum(axis=0)
        return shares / shares.sum()

    @cached_property
    def entropy_rate(self) -> float:
        """The data that a cell holds, in bits: the sum over states s of P(s) h(ones[s])."""
        return float(self.stationary @ binary_entropy(self.ones))

    @property
    def share_of_ones(self) -> float:
        """The probability that a cell holds a one."""
        return float(self.stationary @ floats(self.ones))

    def with_memory(self, memory: int) -> "MarkovSource":
        """Return the same source, described with at least this memory.

        >>> MarkovSource((0.1, 0.7)).with_memory(2).ones
        (0.1, 0.7, 0.1, 0.7)
        """
        return MarkovSource(self.ones * 2 ** max(memory - self.memory, 0))

    def inverted(self) -> "MarkovSource":
        """Return the source that writes the inverse of each bit.

        >>> MarkovSource((0.4, 0.0)).inverted().ones
        (1.0, 0.6)
        """
        return MarkovSource(tuple(np.round(1 - floats(self.ones)[::-1], 12)))

    def weakened(self, entropy_rate: float) -> "MarkovSource":
        """Return the source moved toward random data, until it has at least this entropy rate.

        >>> round(MarkovSource((0.4, 0.0)).weakened(0.9).entropy_rate, 3)
        0.9
        """

        def at_strength(steps: int) -> MarkovSource:
            ones = 0.5 + steps / _STRENGTHS * (floats(self.ones) - 0.5)
            return MarkovSource(tuple(np.round(ones, 12)))

        def is_too_strong(steps: int) -> bool:
            return at_strength(steps).entropy_rate < entropy_rate

        too_strong = bisect_left(range(_STRENGTHS + 1), True, key=is_too_strong)
        return at_strength(max(too_strong - 1, 0))

    def pattern_shares(self, window: int) -> Floats:
        """Return the probability of each pattern of `window` neighbouring cells."""
        longer = self.with_memory(window - 1)
        branch_shares = np.repeat(longer.stationary, 2) * longer.transitions
        return branch_shares.reshape(-1, 2**window).sum(axis=0)


RANDOM = MarkovSource((0.5,) * 4)
"""Independent, uniform bits."""


def _state_matrix(by_branch: Floats) -> Floats:
    """Arrange a value for each branch as a matrix from state to next state."""
    states = len(by_branch) // 2
    branches = np.arange(len(by_branch))
    matrix = np.zeros((states, states))
    matrix[branches // 2, branches % states] = by_branch
    return matrix


def _high_power(matrix: Floats) -> Floats:
    """Return a multiple of a high power of matrix + I: power iteration, by repeated squaring.

    Its columns are the right Perron eigenvector and its rows the left one. Adding I changes neither
    of them, and keeps a periodic chain from oscillating.
    """
    power = matrix + np.eye(len(matrix))
    for _ in range(40):
        square = power @ power
        square /= square.max()
        if np.abs(square - power).max() < 1e-15:
            break
        power = square
    return square
