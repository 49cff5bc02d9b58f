"""What a medium does to each written pattern: it flips the cell, or reads it as a noisy level."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from uep.errors import InputError
from uep.notes import Note
from uep.theory.maths.arrays import Floats, Ints, floats

MAX_WINDOW = 5
FLIP_WINDOWS = (3, 5)
"""The lengths that a pattern of flips may have: the cell, and one or two neighbours each side."""
TARGETS: dict[str, tuple[float, ...]] = {
    "pr4": (1, 0, -1),
    "epr4": (1, 1, -1, -1),
    "e2pr4": (1, 2, 0, -2, -1),
}
"""The taps of the partial-response targets (1 - D)(1 + D)^n, for n from 1 to 3."""

_MAX_SIGMA = 10.0


@dataclass(frozen=True)
class Medium:
    """A binary storage medium, in which a read depends on a window of three to five cells.

    Make one with `of_flips`, `of_error_rates` or `of_taps`. Its noise is given apart from it.

    Parameters
    ----------
    flips
        True for pattern-dependent errors: the window's middle cell is read wrong with probability
        `noise * values[pattern]`, so `noise` is the raw bit error rate of random data. False for a
        partial-response target: the read is `values[pattern]` plus Gaussian noise of sigma `noise`.
    values
        For each pattern: its weight, with a mean of 1, or its level, with a mean square of 1.

    Examples
    --------
    >>> Medium.of_flips({"101": 9}).pattern_error_rates(0.02)["101"]
    0.09
    >>> Medium.of_taps("epr4").window
    4
    """

    flips: bool
    values: tuple[float, ...]

    @classmethod
    def of_flips(cls, weights: Mapping[str, float]) -> "Medium":
        """Return the medium whose patterns fail in proportion to `weights`. Unlisted ones weigh 1.

        Raises
        ------
        InputError
            Unless all patterns have three bits, or all have five; or if every weight is zero.
        """
        names = pattern_names(_window_of(weights))
        by_pattern = floats([weights.get(name, 1.0) for name in names])
        if not by_pattern.any():
            count = "eight" if len(names) == 8 else len(names)
            raise InputError(f"the weights of all {count} windows are zero")
        return cls(True, tuple((by_pattern / by_pattern.mean()).tolist()))

    @classmethod
    def of_error_rates(cls, error_rates: Mapping[str, float]) -> tuple["Medium", float]:
        """Return the medium with these error rates, and the noise at which it has them.

        That noise is the mean of the rates. Any other noise scales them all.

        Raises
        ------
        InputError
            If a pattern is missing, a rate is no probability, or all rates are zero.
        """
        names = pattern_names(_window_of(error_rates))
        if missing := [name for name in names if name not in error_rates]:
            raise InputError(f"every pattern needs an error rate; missing: {', '.join(missing)}")
        for name, rate in error_rates.items():
            if not 0 <= rate <= 1:
                raise InputError(f"the error rate of pattern {name} is {rate:g}, not from 0 to 1")
        if not any(error_rates.values()):
            raise InputError("no pattern has an error, so the patterns cannot be compared")
        noise = math.fsum(error_rates.values()) / len(names)
        return cls.of_flips(error_rates), noise

    @classmethod
    def of_taps(cls, taps: Sequence[float] | str) -> "Medium":
        """Return the partial-response channel with these taps, scaled to unit energy.

        A zero is written as +1 and a one as -1, and the first tap multiplies the oldest cell.
        Zeros before or after the taps only delay the reads, and give the same medium.

        Parameters
        ----------
        taps
            Up to five numbers, or a name in `TARGETS`.

        Raises
        ------
        InputError
            For an unknown name, more than five taps, or taps that are all zero.
        """
        if isinstance(taps, str):
            taps = _target_named(taps)
        if len(taps) > MAX_WINDOW:
            raise InputError(
                f"a window has at most five cells, so give up to five taps, not {len(taps)}"
            )
        if not any(taps):
            raise InputError("the taps are all zero")
        aligned = _without_delay(floats(taps))
        levels = _symbols(len(aligned)) @ aligned / math.hypot(*aligned)
        return cls(False, tuple(levels.tolist()))

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> "Medium":
        """Undo `to_json`."""
        return cls(plain["flips"], tuple(plain["values"]))

    def to_json(self) -> dict[str, Any]:
        """Return the medium as values that JSON can hold."""
        return {"flips": self.flips, "values": list(self.values)}

    def inverted(self) -> "Medium":
        """Return the medium of flips as it looks if each cell is inverted on writing and reading.

        >>> Medium.of_flips({"010": 9}).inverted() == Medium.of_flips({"101": 9})
        True
        """
        return Medium(self.flips, self.values[::-1])

    @property
    def is_upside_down(self) -> bool:
        """Whether 010 fails more than 101, as where erased cells read as ones.

        Unless a medium equals its inverse, this holds for exactly one of the two.
        """
        names = pattern_names(self.window)
        middle = slice(self.window // 2 - 1, self.window // 2 + 2)

        def emphasis(values: Sequence[float]) -> tuple[float, ...]:
            pairs = zip(names, values, strict=True)
            of_101 = math.fsum(value for name, value in pairs if name[middle] == "101")
            return of_101, *values[::-1]

        return self.flips and emphasis(self.values) < emphasis(self.values[::-1])

    @property
    def window(self) -> int:
        """The number of cells that a read depends on."""
        return len(self.values).bit_length() - 1

    @cached_property
    def before(self) -> int:
        """The number of cells in a window that are written before the read's own cell.

        The own cell is the middle one on flips. On taps it is the one nearest to the centre of the
        taps' energy, so that the reads of a run of cells hold as much of their signal as can be.
        """
        return self.window // 2 if self.flips else _centre_of_energy(self._taps)

    @property
    def after(self) -> int:
        """The number of cells in a window that are written after the read's own cell."""
        return self.window - 1 - self.before

    @cached_property
    def cursor(self) -> int:
        """The place in the window of the cell that the sign of a read says most about.

        That is the own cell, unless a tap elsewhere is stronger, as on PR4, whose middle tap is 0.
        """
        if self.flips:
            return self.before
        sizes = np.abs(self._taps)
        strongest = np.flatnonzero(sizes >= sizes.max() * (1 - 1e-9))
        return int(strongest[np.abs(strongest - self.before).argmin()])

    @property
    def cursor_bits(self) -> Ints:
        """For each pattern, the bit at the cursor."""
        return (np.arange(len(self.values)) >> (self.window - 1 - self.cursor)) & 1

    @property
    def polarity(self) -> float:
        """The sign, +1 or -1, that a read has on average with a zero at the cursor."""
        return 1.0 if self.flips else math.copysign(1.0, self._taps[self.cursor])

    @property
    def _taps(self) -> Floats:
        """The taps, with unit energy, recovered from the levels."""
        return floats(self.values) @ _symbols(self.window) / len(self.values)

    @property
    def max_noise(self) -> float:
        """The end of the range of noise. On flips, the worst pattern then always fails."""
        return 1 / max(self.values) if self.flips else _MAX_SIGMA

    def check_noise(self, key: str, noise: float) -> None:
        """Raise an InputError that names the setting `key`, if `noise` is out of range."""
        if 0 <= noise <= self.max_noise * (1 + 1e-12):
            return
        meaning = "where the worst pattern is always read wrong" if self.flips else "a sigma"
        end = math.floor(self.max_noise * 1e6 + 1e-6) / 1e6
        raise InputError(
            f"{key} {noise:g} is out of range: on this medium it ends at {end:g}, {meaning}"
        )

    def error_rates(self, noise: float) -> Floats:
        """Return, for each pattern, the probability that the read's sign is not the cursor's bit.

        On taps that is Q(margin / sigma), where the margin is the level's distance from zero on the
        side of the written bit.
        """
        if self.flips:
            return np.minimum(noise * floats(self.values), 1.0)
        margins = floats(self.values) * (1 - 2 * self.cursor_bits) * self.polarity
        sigma = max(noise, 1e-9)
        return floats([math.erfc(margin / sigma / math.sqrt(2)) / 2 for margin in margins])

    def pattern_error_rates(self, noise: float) -> dict[str, float]:
        """Return `error_rates` by the name of each pattern, such as "101", in binary order."""
        return dict(zip(pattern_names(self.window), self.error_rates(noise).tolist(), strict=True))


def pattern_names(window: int) -> list[str]:
    """Return all patterns of `window` cells as text, in binary order.

    >>> pattern_names(2)
    ['00', '01', '10', '11']
    """
    return [f"{pattern:0{window}b}" for pattern in range(2**window)]


def sigma_of_snr_db(snr_db: float) -> float:
    """Return the sigma at which taps of unit energy have the SNR 10 log10(1 / sigma^2).

    >>> sigma_of_snr_db(20)
    0.1
    """
    return 10 ** (-snr_db / 20)


def snr_db_of_sigma(sigma: float) -> float:
    """Undo `sigma_of_snr_db`. Without noise the SNR is infinite."""
    return -20 * math.log10(sigma) + 0.0 if sigma else math.inf


def weight_notes(weights: Mapping[str, float]) -> list[Note]:
    """Return a note if the weights of flips, as a user gave them, look like error rates.

    A weight between 0 and 1 makes its pattern better than the unlisted ones, which weigh 1. Where
    no listed weight is above 1, the user may have meant the opposite. Where all patterns are
    listed, only their ratios count, which is harmless.

    >>> [note.code for note in weight_notes({"101": 0.04})]
    ['weights_look_like_probabilities']
    >>> weight_notes({"101": 40, "000": 0.5})
    []
    """
    fractional = {name: weight for name, weight in weights.items() if 0 < weight < 1}
    all_listed = len(weights) == 2 ** _window_of(weights)
    if not fractional or all_listed or max(weights.values()) > 1:
        return []
    pattern = max(fractional, key=fractional.__getitem__)
    return [Note("weights_look_like_probabilities", pattern=pattern, weight=fractional[pattern])]


def _window_of(patterns: Collection[str]) -> int:
    """Return the length that these patterns of flips share: 3 if there are none."""
    for pattern in patterns:
        if len(pattern) not in FLIP_WINDOWS or not re.fullmatch("[01]+", pattern):
            raise InputError(
                f"the pattern {pattern[:20]!r} is not three bits or five, such as 101 or 10101"
            )
    lengths = {len(pattern) for pattern in patterns}
    if len(lengths) > 1:
        short, long = min(patterns, key=len), max(patterns, key=len)
        spelt_out = " ".join(f"{first}{short}{last}" for first in "01" for last in "01")
        raise InputError(
            f"the patterns {short} and {long} differ in length; in five bits, {short} is "
            f"the four patterns {spelt_out}"
        )
    return max(lengths, default=FLIP_WINDOWS[0])


def _target_named(name: str) -> tuple[float, ...]:
    if name.lower() not in TARGETS:
        raise InputError(
            f"unknown partial-response target {name[:20]!r}; choose {', '.join(TARGETS)}, "
            "or give up to five taps as numbers"
        )
    return TARGETS[name.lower()]


def _without_delay(taps: Floats) -> Floats:
    """Drop the zeros at both ends. Then pad to three taps, with the energy in the middle."""
    trimmed = np.trim_zeros(taps)
    if len(trimmed) >= 3:
        return trimmed
    zeros_before = 1 - _centre_of_energy(trimmed)
    return np.pad(trimmed, (zeros_before, 3 - len(trimmed) - zeros_before))


def _centre_of_energy(taps: Floats) -> int:
    """Return the place nearest to the mean place of the squared taps; of two, the earlier."""
    energies = (taps / np.abs(taps).max()) ** 2
    centre = np.arange(len(taps)) @ energies / energies.sum()
    return math.ceil(centre - 0.5 - 1e-9)


def _symbols(window: int) -> Ints:
    """Return the cells of each pattern as +1 for a zero and -1 for a one: (patterns, window)."""
    bits = (np.arange(2**window)[:, None] >> np.arange(window)[::-1]) & 1
    return 1 - 2 * bits
