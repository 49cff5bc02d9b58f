"""Reading a medium, and detecting unconstrained bits. Arrays have a row for each frame."""

from typing import Any

import numpy as np

from uep.theory.maths.arrays import Array, Floats, floats
from uep.theory.maths.jit import kernel
from uep.theory.maths.streams import STEP, bits_of, fill_bits, fill_normal, fraction_of, stream_of
from uep.theory.media.medium import Medium

SUREST = 60.0
"""The largest LLR, and the most by which one window's log-likelihood lies under another's."""


def random_bits(frames: int, count: int, first: int, key: Any) -> Array:
    words = np.empty((frames, count // 64 + 1), np.uint64)
    _fill(words, first, key)
    return np.unpackbits(words.view(np.uint8), axis=1, count=count)


def read(medium: Medium, noise: float, cells: Array, first: int, key: Any) -> Array:
    """All cells but the first and the last of each row. A flip's read is ±1, and positive for 0."""
    reads = np.empty((len(cells), cells.shape[1] - 2), np.float32)
    values = medium.chances(noise) if medium.flips else floats(medium.values)
    _read(medium.flips, values, float(noise), cells, reads, first, key)
    return reads


def log_likelihoods(medium: Medium, noise: float, reads: Array) -> Array:
    """Of each read under each window, along a new last axis, less the highest."""
    found, flat = np.empty((*reads.shape, 8), np.float32), np.ascontiguousarray(reads).reshape(-1)
    if not medium.flips:
        scale = np.float32(0.5 / max(noise, 1e-5) ** 2)
        _distances(flat, np.array(medium.values, np.float32), scale, found.reshape(-1, 8))
        return found
    chances, ones = medium.chances(noise), np.arange(8) >> 1 & 1
    table = np.where(ones == np.array([[0], [1]]), 1 - chances, chances)
    table = np.log(np.maximum(table / (table.max(axis=1, keepdims=True) + 1e-300), np.exp(-SUREST)))
    return table.astype(np.float32).take(reads < 0, axis=0, out=found, mode="clip")


def detected(medium: Medium, detector: str, noise: float, reads: Array) -> Array:
    """Each bit's LLR, for random data."""
    if detector == "plain":
        return np.copysign(np.float32(1), reads) * np.float32(
            medium.polarity * plain_llr(medium, noise)
        )
    likelihoods = log_likelihoods(medium, noise, reads)
    return bcjr(np.exp(likelihoods, out=likelihoods))[0]


def plain_llr(medium: Medium, noise: float) -> float:
    return llr_of(float(medium.chances(noise).mean()))


def llr_of(error_rate: float) -> float:
    return float(
        np.clip(np.log(max(1 - error_rate, 1e-300) / max(error_rate, 1e-300)), -SUREST, SUREST)
    )


def bcjr(likelihoods: Array) -> tuple[Array, Array]:
    """Each bit's LLR from all reads, and each read's likelihood from the earlier ones.

    Before the first bit and after the last, any bit may stand.
    """
    ratios, predicted = np.empty((2, *likelihoods.shape[:2]), np.float32)
    _bcjr(likelihoods, ratios, predicted)
    return np.log(ratios, out=ratios), predicted


@kernel
def _fill(words: Array, first: int, key: Any) -> None:
    for frame in range(len(words)):
        fill_bits(words[frame], stream_of(key, first + frame))


@kernel
def _read(
    flips: bool, values: Floats, sigma: float, cells: Array, reads: Array, first: int, key: Any
) -> None:
    for frame in range(len(reads)):
        state, written, own = stream_of(key, first + frame), cells[frame], reads[frame]
        if not flips:
            fill_normal(own, 0.0, sigma, state)
        for i in range(len(own)):
            value = values[4 * written[i] + 2 * written[i + 1] + written[i + 2]]
            if flips:
                flipped = fraction_of(bits_of(state + np.uint64(i + 1) * STEP)) < value
                own[i] = 1 - 2 * (np.int64(written[i + 1]) ^ flipped)
            else:
                own[i] += value


@kernel
def _distances(reads: Array, levels: Array, scale: Any, found: Array) -> None:
    for i in range(len(reads)):
        least = np.float32(np.inf)
        for window in range(8):
            least = min(least, abs(reads[i] - levels[window]))
        for window in range(8):
            gap = reads[i] - levels[window]
            found[i, window] = max((least * least - gap * gap) * scale, np.float32(-SUREST))


@kernel
def _bcjr(likelihoods: Array, ratios: Array, predicted: Array) -> None:
    """A state is two neighbouring bits: window w leads from state w // 2 to state w % 4."""
    forward, low, high = np.empty((likelihoods.shape[1], 4)), np.exp(-SUREST), np.exp(SUREST)
    for frame in range(len(likelihoods)):
        own = likelihoods[frame]
        a = b = c = d = 0.25
        for i in range(len(own)):
            w = own[i]
            forward[i, 0], forward[i, 1], forward[i, 2], forward[i, 3] = a, b, c, d
            a, b, c, d = (
                a * w[0] + c * w[4],
                a * w[1] + c * w[5],
                b * w[2] + d * w[6],
                b * w[3] + d * w[7],
            )
            total = (a + b) + (c + d)
            predicted[frame, i], scale = total / 2, 1 / total
            a, b, c, d = a * scale, b * scale, c * scale, d * scale
        a = b = c = d = 1.0
        for i in range(len(own) - 1, -1, -1):
            w, before, scale = own[i], forward[i], 1 / ((a + b) + (c + d))
            a, b, c, d = (
                w[0] * a + w[1] * b,
                w[2] * c + w[3] * d,
                w[4] * a + w[5] * b,
                w[6] * c + w[7] * d,
            )
            ratio = (before[0] * a + before[2] * c) / (before[1] * b + before[3] * d)
            ratios[frame, i] = min(max(ratio, low), high)
            a, b, c, d = a * scale, b * scale, c * scale, d * scale
