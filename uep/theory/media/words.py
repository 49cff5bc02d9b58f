"""Writing and reading a constrained code with x = 1, by enumeration.

Message b is the word of lexicographic index b + 1. That index is the sum, over the word's ones, of
the number of words that agree up to there and have a zero. Such numbers are kept in limbs of 62
bits, the lowest first. A state is the two bits before a place, with zeros before the word.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from uep.theory.maths.arrays import Array, Ints
from uep.theory.maths.jit import kernel, leaf
from uep.theory.media.constraint import Constraint

_LIMB = 62
_MASK = 2**_LIMB - 1


class Book(NamedTuple):
    zeros: Ints
    """`[place, state]`: how many words go on with a zero."""
    allowed: Array
    """`[place, window]`: whether the window that ends there may occur."""
    last: Array
    """The word of the highest message."""
    bits: int
    repeats: bool
    """Whether a bridge repeats the word's last bit. Otherwise it is 1 only between two ones."""


@cache
def book_of(constraint: Constraint) -> Book:
    m, is_loco = constraint.m, constraint.kind == "loco"
    allowed = np.ones((m, 8), np.bool_)
    allowed[2:, [0b101, 0b010] if is_loco else [0b101]] = False
    ways, zeros = [1] * 4, np.zeros((m, 4, (constraint.bits + 2) // _LIMB + 1), np.int64)
    for place in reversed(range(m)):
        onward = [ways[window % 4] * bool(allowed[place, window]) for window in range(8)]
        ways = [onward[2 * state] + onward[2 * state + 1] for state in range(4)]
        for state, limb in np.ndindex(zeros.shape[1:]):
            zeros[place, state, limb] = onward[2 * state] >> _LIMB * limb & _MASK
    book = Book(zeros, allowed, np.zeros(m, np.uint8), constraint.bits, is_loco)
    return book._replace(last=write(book, np.ones((1, book.bits), np.uint8))[0, :m].copy())


def write(book: Book, messages: Array, following: Array | None = None) -> Array:
    """For each row of whole messages, their words and bridges. `following` are the next cells."""
    count = messages.shape[1] // book.bits
    cells = np.zeros((len(messages), count, len(book.last) + 1), np.uint8)
    _write(
        book,
        np.ascontiguousarray(messages).reshape(-1, book.bits),
        cells.reshape(-1, cells.shape[2]),
    )
    cells[..., -1] = cells[..., -2]
    if not book.repeats and count:
        cells[:, :-1, -1] &= cells[:, 1:, 0]
        cells[:, -1, -1] &= 0 if following is None else following
    return cells.reshape(len(messages), count * cells.shape[2])


def likeliest(book: Book, log_likelihoods: Array) -> Array:
    """The messages, each from its own m reads, with the bridges beside it that fit it best."""
    words = log_likelihoods.reshape(-1, len(book.last) + 1, 8)
    messages = np.empty((len(words), book.bits), np.uint8)
    _likeliest(book, words, messages)
    return messages.reshape(len(log_likelihoods), -1)


@leaf
def _add(index: Ints, number: Ints, factor: int, carry: int) -> int:
    """Add a multiple of a number. Returns the carry, which is -1 if the sum is negative."""
    for limb in range(len(index)):
        total = index[limb] + factor * number[limb] + carry
        index[limb], carry = total & _MASK, total >> _LIMB
    return carry


@kernel
def _write(book: Book, messages: Array, words: Array) -> None:
    index = np.empty(book.zeros.shape[2], np.int64)
    for row in range(len(words)):
        index[:], state = 0, 0
        for bit in range(book.bits):
            index[bit // _LIMB] |= np.int64(messages[row, book.bits - 1 - bit]) << bit % _LIMB
        _add(index, index, 0, 1)
        for place in range(len(book.last)):
            is_zero = -_add(index, book.zeros[place, state], -1, 0)
            _add(index, book.zeros[place, state], is_zero, 0)
            words[row, place], state = 1 - is_zero, (2 * state + 1 - is_zero) & 3


@leaf
def _gains(book: Book, reads: Array, gains: Array, best: Array) -> None:
    """`gains[place, window]`: the log-likelihood that choosing the bit at a place settles, which is
    that of the read before it. `best[place, state]`: the most that can follow from a place on."""
    m = len(book.last)
    for state in range(4):
        repeated, cleared = reads[m - 1, 2 * state + (state & 1)], reads[m - 1, 2 * state]
        best[m, state] = repeated if book.repeats else max(repeated, cleared)
    for place in range(m - 1, -1, -1):
        for window in range(8):
            gain = reads[place - 1, window] if place else 0.0
            if place == 1 and (book.repeats or window & 2):
                gain = max(gain, reads[0, window | 4])
            gains[place, window] = gain if book.allowed[place, window] else -np.inf
        for state in range(4):
            zero = gains[place, 2 * state] + best[place + 1, 2 * state & 3]
            best[place, state] = max(
                zero, gains[place, 2 * state + 1] + best[place + 1, (2 * state + 1) & 3]
            )


@leaf
def _turn(book: Book, gains: Array, best: Array) -> tuple[int, bool]:
    """Messages' words lie above the zero word and up to `last`. So each follows one of those two
    and then turns inward. Returns where the likeliest does, and whether it followed `last`."""
    m, state, has_one = len(book.last), 0, False
    on_zeros, on_last, most, turn, upper = 0.0, 0.0, -np.inf, m, True
    for place in range(m):
        if has_one and on_zeros + gains[place, 1] + best[place + 1, 1] > most:
            most, turn, upper = on_zeros + gains[place, 1] + best[place + 1, 1], place, False
        lower = on_last + gains[place, 2 * state] + best[place + 1, 2 * state & 3]
        if has_one and book.last[place] and lower > most:
            most, turn, upper = lower, place, True
        window = 2 * state + book.last[place]
        on_zeros, on_last = on_zeros + gains[place, 0], on_last + gains[place, window]
        state, has_one = window & 3, has_one or book.last[place] > 0
    return (m, True) if on_last + best[m, state] > most else (turn, upper)


@kernel
def _likeliest(book: Book, reads: Array, messages: Array) -> None:
    m, index = len(book.last), np.empty(book.zeros.shape[2], np.int64)
    gains, best = np.empty((m, 8)), np.empty((m + 1, 4))
    for row in range(len(reads)):
        _gains(book, reads[row], gains, best)
        (turn, upper), state = _turn(book, gains, best), 0
        index[:] = 0
        for place in range(m):
            bit = int(gains[place, 2 * state] + best[place + 1, 2 * state & 3] < best[place, state])
            if place <= turn:
                bit = int(upper and book.last[place] > 0) ^ int(place == turn)
            _add(index, book.zeros[place, state], bit, 0)
            state = (2 * state + bit) & 3
        _add(index, index, 0, -1)
        for bit in range(book.bits):
            messages[row, book.bits - 1 - bit] = index[bit // _LIMB] >> bit % _LIMB & 1
