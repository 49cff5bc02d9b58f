"""The detector and the constrained codes, against brute force."""

from itertools import product

import numpy as np
import pytest
from scipy.special import logsumexp

from uep.theory.maths.streams import key_of
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.media.reading import detected, log_likelihoods, read
from uep.theory.media.words import book_of, likeliest, write

FORBIDDEN = {"loco": ("010", "101"), "a_loco": ("101",)}
WEIGHTS, TAPS = {"101": 30, "011": 4}, np.array([0.5, 2, 1])
MEDIA = {"flips": (Medium.of_flips(WEIGHTS), 0.08), "taps": (Medium.of_taps(TAPS), 0.6)}


def spelt(bits):
    return "".join(map(str, bits))


def listed(kind, m):
    return [w for w in product((0, 1), repeat=m) if not any(x in spelt(w) for x in FORBIDDEN[kind])]


def binary(numbers, bits):
    return np.array([[x >> i & 1 for i in reversed(range(bits))] for x in numbers], np.uint8)


def log_chance(name, cells, reads):
    """From the definition of each medium."""
    noise, total = MEDIA[name][1], 0.0
    for i, value in enumerate(reads):
        window = cells[i : i + 3]
        if name == "taps":
            level = (1 - 2 * np.array(window)) @ TAPS / np.linalg.norm(TAPS)
            total -= (value - level) ** 2 / (2 * noise**2)
        else:
            chance = noise * WEIGHTS.get(spelt(window), 1) / (40 / 8)
            total += np.log(chance if (value < 0) != window[1] else 1 - chance)
    return total


@pytest.mark.parametrize("name", MEDIA)
def test_the_detector_gives_each_bits_exact_llr(name):
    (medium, noise), words = MEDIA[name], list(product((0, 1), repeat=8))
    cells = np.random.default_rng(1).integers(0, 2, (6, 8), np.uint8)
    reads = read(medium, noise, cells, 0, key_of("test"))
    for own, llrs in zip(reads, detected(medium, "bcjr", noise, reads), strict=True):
        each = np.array([log_chance(name, word, own) for word in words])
        ones = np.array(words, bool).T[1:-1]
        exact = [logsumexp(each[~one]) - logsumexp(each[one]) for one in ones]
        assert llrs == pytest.approx(exact, abs=1e-3)


def test_windows_fail_as_often_as_their_weights_say():
    cells = np.random.default_rng(1).integers(0, 2, (1, 400_000), np.uint8)
    wrong = (read(*MEDIA["flips"], cells, 0, key_of("test")) < 0) != cells[:, 1:-1]
    windows = 4 * cells[:, :-2] + 2 * cells[:, 1:-1] + cells[:, 2:]
    rates = [wrong[windows == window].mean() for window in range(8)]
    assert rates == pytest.approx(0.016 * np.array([1, 1, 1, 4, 1, 30, 1, 1]), rel=0.12)


@pytest.mark.parametrize("kind", FORBIDDEN)
@pytest.mark.parametrize("m", [2, 3, 5, 8, 12])
def test_message_b_is_the_word_of_index_b_plus_one(kind, m):
    constraint, words = Constraint(kind, m), listed(kind, m)
    assert constraint.words == len(words)
    assert 2**constraint.bits <= len(words) - 2 < 2 ** (constraint.bits + 1)
    written = write(book_of(constraint), binary(range(2**constraint.bits), constraint.bits))
    assert list(map(tuple, written[:, :m])) == words[1 : 1 + len(written)]


@pytest.mark.parametrize("kind", FORBIDDEN)
@pytest.mark.parametrize("name", MEDIA)
def test_the_reader_takes_the_likeliest_word(kind, name):
    (medium, noise), book = MEDIA[name], book_of(Constraint(kind, 7))
    words = listed(kind, 7)[1 : 1 + 2**book.bits]
    cells = np.random.default_rng(2).integers(0, 2, (30, 10), np.uint8)
    reads = read(medium, noise, cells, 0, key_of("test"))
    for own, message in zip(
        reads, likeliest(book, log_likelihoods(medium, noise, reads)), strict=True
    ):
        each = []
        for word in words:
            before = (0, 1) if kind == "loco" else (0, word[0])
            after = (word[-1],) if kind == "loco" else (0, word[-1])
            each.append(
                max(log_chance(name, (a, *word, b), own[:7]) for a in before for b in after)
            )
        assert each[int(spelt(message), 2)] == pytest.approx(max(each), abs=1e-3)


@pytest.mark.parametrize("kind", FORBIDDEN)
@pytest.mark.parametrize("m", [16, 76, 100, 300])
def test_long_words_keep_the_constraint_and_come_back(kind, m):
    book, medium = book_of(Constraint(kind, m)), Medium.of_flips({})
    messages = np.random.default_rng(m).integers(0, 2, (4, 20 * book.bits), np.uint8)
    messages[0], messages[1] = 0, 1
    cells = write(book, messages)
    pieces = cells if kind == "a_loco" else cells.reshape(-1, m + 1)
    assert not [x for piece in pieces for x in FORBIDDEN[kind] if x in spelt(piece)]
    reads = (1 - 2 * cells.astype(np.float32)).copy()
    assert (likeliest(book, log_likelihoods(medium, 0.01, reads)) == messages).all()


def test_published_rates():
    assert Constraint("a_loco", 16).rate == 13 / 17
    assert np.log2(
        Constraint("a_loco", 61).words / Constraint("a_loco", 60).words
    ) == pytest.approx(0.8114, abs=1e-4)
