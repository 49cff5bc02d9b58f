"""The errors in each page of a dump, and whether pages differ by more than chance."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy.special import chdtri, gammainc

from uep.notes import Note
from uep.theory.maths.arrays import Array, Ints

_FALSE_ALARMS = 1e-5
"""The level of significance of each of the two tests."""
_LEAST_EXCESS = 0.1
"""By which the worst page must exceed the mean. Large dumps make any difference significant."""


@dataclass
class PageErrors:
    """The errors of the whole pages that were read so far. Its size does not grow with theirs."""

    page_bits: int
    by_errors: Counter[int] = field(default_factory=Counter)
    """How many pages have each number of errors."""
    worst: int = 0
    """The first page with the most errors, counted from 0."""
    most: int = 0
    """Its errors."""
    _in_open_page: int = 0

    def add(self, position: int, cells: int, wrong: Array) -> None:
        """Count the `cells` from `position` on. `wrong` is packed, with a 1 for each error."""
        first_page, offset = divmod(position, self.page_bits)
        page_ends = np.arange(self.page_bits - offset, cells + 1, self.page_bits)
        errors = _ones_between(wrong, np.concatenate([[0], page_ends, [cells]]))
        errors[0] += self._in_open_page
        whole, self._in_open_page = errors[:-1], int(errors[-1])
        if whole.max(initial=0) > self.most:
            self.worst, self.most = first_page + int(whole.argmax()), int(whole.max())
        values, pages = np.unique(whole, return_counts=True)
        self.by_errors.update(dict(zip(values.tolist(), pages.tolist(), strict=True)))

    @property
    def count(self) -> int:
        """The number of whole pages."""
        return self.by_errors.total()

    @property
    def mean(self) -> float:
        """The mean of the errors in a page."""
        return sum(errors * pages for errors, pages in self.by_errors.items()) / self.count

    @property
    def median(self) -> float:
        """Their median."""
        errors, pages = np.array(sorted(self.by_errors.items())).T
        middles = [(self.count - 1) // 2, self.count // 2]
        return float(errors[np.searchsorted(pages.cumsum(), middles, side="right")].mean())

    @property
    def variance(self) -> float:
        """Their sample variance."""
        mean = self.mean
        squares = sum((errors - mean) ** 2 * pages for errors, pages in self.by_errors.items())
        return squares / (self.count - 1)

    @property
    def binomial_variance(self) -> float:
        """The variance that they would have if all cells failed independently and alike."""
        return self.mean * (1 - self.mean / self.page_bits)


def _ones_between(packed: Array, places: Ints) -> Ints:
    """Return the number of ones from each of these bits up to the next. It counts 64 at a time."""
    words = np.pad(packed, (0, 8 - len(packed) % 8)).view(np.uint64)
    word, bit = np.divmod(places, 64)
    ones = np.bitwise_count(words)
    in_words = np.add.reduceat(ones, word, dtype=np.uint32)[:-1] * (np.diff(word) > 0)
    from_place_on = np.bitwise_count(words[word].view(">u8") << bit.astype(np.uint64))
    before_place = (ones[word] - from_place_on).astype(np.int64)
    return in_words + np.diff(before_place)


def page_notes(pages: PageErrors | None, cells: Ints, errors: Ints) -> list[Note]:
    """Return a note if the pages differ. `cells` and `errors` are the counts of each pattern."""
    if pages is None or pages.count < 2 or pages.most <= (1 + _LEAST_EXCESS) * pages.mean:
        return []
    # A bad pattern may overlap itself, as 101 does in 10101, so even equal pages have errors in
    # clusters. That multiplies the variance of a Poisson count by up to this much.
    clustering = 1 + 2 * (errors**2.0 / np.maximum(cells, 1)).sum() / max(errors.sum(), 1)
    if not (_spread_too_widely(pages, clustering) or _worst_stands_out(pages, clustering)):
        return []
    note = Note(
        "pages_differ",
        lowest=min(pages.by_errors) / pages.page_bits,
        highest=pages.most / pages.page_bits,
        mean=pages.mean / pages.page_bits,
        worst_page=pages.worst,
        noise=worst_page_noise(pages, cells, errors),
    )
    return [note]


def _spread_too_widely(pages: PageErrors, clustering: float) -> bool:
    """Fisher's test of dispersion: the variance over the mean, which is 1 for equal pages.

    Its chi-squared law is given the right skewness, which is large if a page has few errors.
    """
    dispersion = pages.variance / (clustering * pages.mean)
    widening = 1 + clustering / (2 * pages.mean)
    freedom = (pages.count - 1) / widening**2
    return bool(dispersion - 1 > (chdtri(freedom, _FALSE_ALARMS) / freedom - 1) / widening)


def _worst_stands_out(pages: PageErrors, clustering: float) -> bool:
    """Whether the Poisson tail at the worst page is too small for any of the pages to be in it."""
    tail = gammainc(pages.most / clustering, pages.mean / clustering)
    return bool(pages.count * tail < _FALSE_ALARMS)


def worst_page_noise(pages: PageErrors, cells: Ints, errors: Ints) -> float | None:
    """Return the mean of the patterns' error rates, scaled to the worst page, to three digits.

    It is None if the counts make no medium, or if a scaled rate would be 1 or more.
    """
    if not (cells.all() and errors.any() and pages.most):
        return None
    rates = errors / cells
    noise = float(f"{rates.mean() * pages.most / pages.mean:.3g}")
    return noise if noise * rates.max() / rates.mean() < 1 else None
