"""Sentences about channels, decoders and density evolution."""

from uep.errors import option
from uep.present.sentences.template import Template
from uep.theory.channels.awgn import decibel_hint

_DEGREE_TWO = "a bit of degree 2 only repeats its other check's message, and so corrects nothing"
_WHY_IT_FLOODS = {
    "only_degrees": "degrees alone do not give the order of the checks",
    "no_block_rows": "the matrix shows no block rows, or its parity columns cut across its blocks",
    "too_many_types": "the block rows have too many kinds of edge to follow",
    "feedback": "density evolution follows no layers under feedback to the detector",
}


def _floor_cause(low_degrees: bool) -> str:
    return " Bits of degree 2 or less raise that floor." if low_degrees else ""


def _floor_above_target(decoder: str, target: float, low_degrees: bool) -> str:
    return (
        f"There is no useful threshold: the error floor of {decoder} stays above BER {target:g} "
        f"until the channel is nearly that good by itself.{_floor_cause(low_degrees)}"
    )


def _threshold_on_floor(decoder: str, target: float, low_degrees: bool) -> str:
    return (
        f"The threshold is where the error floor of {decoder} passes BER {target:g}. It is not a "
        f"waterfall, so it moves with {option('target_ber')}.{_floor_cause(low_degrees)}"
    )


def _noise_may_be_decibels(noise: float) -> str:
    return f"No code of this rate decodes {noise:g}: {decibel_hint()}."


def _setting_rounds_away(name: str, value: float, step: float) -> str:
    return (
        f"The {name} {value:g} rounds to nothing in steps of {step:g}, so the decoder has none; "
        f"a smaller {option('llr_step')} would keep it."
    )


def _more_noise_decodes(low: float, high: float) -> str:
    return (
        f"The code fails just above the threshold, but decodes again from {low:.4g} to {high:.4g}, "
        f"where the channel's LLR rounds to another step. {option('llr_noise')} fixes the LLRs, as "
        "a controller does."
    )


def _threshold_for_flooding(cause: str) -> str:
    return (
        "The threshold is for the flooding schedule, not the layered one, because "
        f"{_WHY_IT_FLOODS[cause]}. Layered min-sum can tolerate less noise; a simulation shows "
        "whether it does."
    )


def _layered_loses(
    scale: float | None, thresholds: dict[str, float] | None = None, more_pct: float = 0.0
) -> str:
    """On a channel the `thresholds` are known. On a medium, one higher noise was tried."""
    if thresholds:
        loss = (
            f"The layered schedule lowers min-sum's threshold to {thresholds['layered']:.4g}, from "
            f"{thresholds['flooding']:.4g} with {option('schedule', 'flooding')}."
        )
        outcome = f"has the threshold {thresholds['scaled']:.4g}"
    else:
        loss = (
            f"The layered schedule holds min-sum back: with {option('schedule', 'flooding')}, the "
            f"same code tolerates at least {more_pct:.0f} % more noise."
        )
        outcome = "tolerates that too"
    if scale is None:
        return loss
    return f"{loss} With {option('scale', scale)} and no offset, the layered decoder {outcome}."


SENTENCES: dict[str, Template] = {
    "noise_may_be_decibels": _noise_may_be_decibels,
    "messages_all_zero": (
        "Every message is 0: scale and offset reduce even the largest magnitude, {largest:g}, to 0."
    ),
    "messages_zero_at_noise": (
        "Every message is 0 at this noise: the channel's LLRs round to 0, or scale and offset "
        "reduce them to 0."
    ),
    "setting_rounds_away": _setting_rounds_away,
    "errors_never_vanish": (
        "Bits of weight 1 leave errors that never vanish, so there is no threshold."
    ),
    "decoding_cannot_start": (
        "Decoding fails at any information noise: too many bits are punctured, or the parity bits "
        "are too noisy."
    ),
    "floor_above_target": _floor_above_target,
    "threshold_on_floor": _threshold_on_floor,
    "more_noise_decodes": _more_noise_decodes,
    "threshold_for_flooding": _threshold_for_flooding,
    "layered_loses": _layered_loses,
    "min_sum_needs_rounding": (
        "Without a scale or an offset, every message of min-sum is a multiple of this channel's "
        "one LLR, which can stall decoding. The threshold is for exact arithmetic. Above it, "
        "rounding errors let a simulation decode at some noises and not at others. A scale such "
        "as 0.8 avoids both."
    ),
    "gallager_a_weak": f"Gallager A suits this code poorly: {_DEGREE_TWO}.",
    "gallager_a_degree_two": f"Gallager A has no threshold here: {_DEGREE_TWO}.",
    "gallager_a_degree_one": (
        "Gallager A has no threshold here: a bit of degree 1 sends its errors for ever."
    ),
    "gallager_a_punctured": (
        "Gallager A has no threshold here: a punctured bit has no received value to send."
    ),
    "gallager_a_noisy_parity": "Gallager A has no threshold here: the parity bits are too noisy.",
}
