"""Random numbers in kernels. Each frame has a stream of its own, which can start anywhere.

The generator is SplitMix64, whose state only counts. A frame owns 2^24 steps of it, so the streams
of one key do not meet within 2^40 frames.
"""

import math
from typing import Any

import numpy as np

from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats
from uep.theory.maths.jit import leaf

STEP = np.uint64(0x9E3779B97F4A7C15)
_LAYERS, _EDGE, _AREA = 256, 3.654152885361009, 0.004928673233974655
"""Marsaglia and Tsang's ziggurat: layers of equal area under the bell, the lowest with its tail."""


def key_of(purpose: str, *numbers: float) -> np.uint64:
    """Numbers count to seven digits, since the last ones may differ between processors."""
    return np.uint64(
        ids.extend(ids.text_id(purpose), *(float(f"{x:.7g}") if x % 1 else x for x in numbers))[0]
    )


@leaf
def stream_of(key: Any, frame: int) -> Any:
    return key + (np.uint64(frame) << np.uint64(24)) * STEP


@leaf
def bits_of(state: Any) -> Any:
    """`ids.scramble`, for one state."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@leaf
def fraction_of(bits: Any) -> float:
    """The upper 53 bits, as a number in [0, 1)."""
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@leaf
def fill_bits(words: Array, state: Any) -> Any:
    """Here and below, the result is the state to go on from."""
    for index in range(len(words)):
        words[index] = bits_of(state + np.uint64(index + 1) * STEP)
    return state + np.uint64(len(words)) * STEP


def _ziggurat() -> Floats:
    widths = [_AREA / math.exp(-(_EDGE**2) / 2), _EDGE]
    for _ in range(_LAYERS - 2):
        widths.append(
            math.sqrt(-2 * math.log(_AREA / widths[-1] + math.exp(-(widths[-1] ** 2) / 2)))
        )
    return floats([*widths, 0.0])


_WIDTHS = _ziggurat()
_HEIGHTS = np.exp(-(_WIDTHS**2) / 2)


@leaf
def _in_layer(bits: Any) -> tuple[float, bool]:
    """A point in a random layer, and whether the layer above covers it, as is nearly certain."""
    layer = bits & np.uint64(_LAYERS - 1)
    value = float(np.int64(bits) >> 11) * 2.0**-52 * _WIDTHS[layer]
    return value, abs(value) < _WIDTHS[layer + np.uint64(1)]


@leaf
def _settled(bits: Any, state: Any) -> tuple[float, Any]:
    """A normal number, from a first try that may have to be rejected."""
    while True:
        (value, covered), layer = _in_layer(bits), bits & np.uint64(_LAYERS - 1)
        if covered:
            return value, state
        while not layer:  # the tail
            beyond = -math.log1p(-fraction_of(bits_of(state + STEP))) / _EDGE
            state += STEP + STEP
            if beyond * beyond < -2 * math.log1p(-fraction_of(bits_of(state))):
                return math.copysign(_EDGE + beyond, value), state
        low, high = _HEIGHTS[layer], _HEIGHTS[layer + np.uint64(1)]
        height = low + fraction_of(bits_of(state + STEP)) * (high - low)
        state += STEP + STEP
        if height < math.exp(-value * value / 2):
            return value, state
        bits = bits_of(state)


@leaf
def fill_normal(values: Array, mean: float, deviation: float, state: Any) -> Any:
    """A first pass without branches leaves NaN where a second has to settle."""
    later = state + np.uint64(len(values)) * STEP
    for index in range(len(values)):
        value, covered = _in_layer(bits_of(state + np.uint64(index + 1) * STEP))
        values[index] = mean + deviation * value if covered else np.nan
    for index in range(len(values)):
        if np.isnan(values[index]):
            value, later = _settled(bits_of(state + np.uint64(index + 1) * STEP), later)
            values[index] = mean + deviation * value
    return later
