"""Pydantic's findings, in the words of a config or of a call, each with a hint that mends it."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from uep.errors import ONE_VALUE, Caller, InputError, current_caller, option
from uep.study import separators
from uep.study.entries import CodeEntry, DecoderEntry, Loco, Protection
from uep.study.media import MediumEntry
from uep.study.model import Axes, Config, Simulate, SweepEntry
from uep.study.places import InConfig, Key, Place
from uep.study.values import LIST_TAG, RANGE_TAG, VALUE_TAG, suggestion

Model = TypeVar("Model", bound=BaseModel)

_MOST_PROBLEMS_SHOWN = 5
_NOT_KEYS = {VALUE_TAG, LIST_TAG, RANGE_TAG, "[key]"}
"""What pydantic puts into a location beside the keys."""
_MODEL_UNDER: dict[str | int, type[BaseModel]] = {
    "points": Axes,
    "simulate": Simulate,
    "code": CodeEntry,
    "decoder": DecoderEntry,
    "protection_rate": Protection,
    "loco": Loco,
    "a_loco": Loco,
    "constraint": Protection,
    "medium": MediumEntry,
}
_MAIN_KEYS = ("rate", "name", "file", "taps")
"""The keys that an entry's short form, such as `decoder: min-sum`, stands for."""
_TAKE_A_RANGE = {*Axes.model_fields, "length", "protection_rate"}
_TAKE_A_LIST = {*_TAKE_A_RANGE, *DecoderEntry.model_fields, "target_fer", "method"}
_RATE_KEYS = {"rate", "protection_rate", "overall_rate"}


def validated(model: type[Model], data: Any, place: Place) -> Model:
    """Check data against a model, and raise an `InputError` that names its first few problems.

    Warn of each text that was accepted, but has a second reading.
    """
    doubts: dict[str, str] = {}
    try:
        checked = model.model_validate(data, context=doubts)
    except ValidationError as error:
        raise _first_problems(error, place) from None
    if doubts:
        _warn_where_written(doubts, data, place)
    return checked


def _warn_where_written(doubts: Mapping[str, str], data: Any, place: Place) -> None:
    """Find each doubtful text in the data, since a validator does not know its own place."""
    if isinstance(data, str) and data in doubts:
        place.warn(doubts[data])
    elif isinstance(data, dict | list | tuple):
        for part, value in data.items() if isinstance(data, dict) else enumerate(data):
            _warn_where_written(doubts, value, place.at(part))


def _first_problems(error: ValidationError, place: Place) -> InputError:
    problems = error.errors()
    # An unknown key is often the cause of a missing one, so it comes first.
    problems.sort(key=lambda problem: problem["type"] != "extra_forbidden")
    messages = [
        str(place.at(*_key_as_written(problem, place)).error(_message(problem)))
        for problem in problems[:_MOST_PROBLEMS_SHOWN]
    ]
    return InputError("\n".join(dict.fromkeys(messages)))


def number_hint(value: Any, key: Key, whole: bool = False) -> str:
    """Return how to write a value that is not the number wanted, as "; write ...", or else "".

    Parameters
    ----------
    value
        What the user wrote.
    key
        Where: the value's path in a config, or its keyword alone.
    whole
        Whether a whole number is wanted.

    Examples
    --------
    >>> number_hint("65", ("rate",))
    '; for a percentage as a fraction, write 0.65'
    """
    text = str(value).strip()
    if "\u2212" in text:
        return "; write its minus sign as a hyphen, -"
    hint = _hint_for_whole(text) if whole else _hint_for_real(text, key)
    if not hint and _looks_like_several(text):
        hint = _several_values_hint(key)
    return f"; {hint}" if hint else ""


def _hint_for_whole(text: str) -> str | None:
    thousands = separators.without_thousands(text)
    return f"write {thousands}, without a thousands separator" if thousands else None


def _hint_for_real(text: str, key: Key) -> str | None:
    if separators.is_decimal_comma(text):
        return f"for one number, {separators.readings_of_real(text)}"
    percentage = re.fullmatch(r"(\d*[.,]?\d+) ?%", text)
    if _RATE_KEYS.intersection(key):
        percentage = percentage or re.fullmatch(r"((?:[2-9]|[1-9]\d)(?:\.\d+)?)", text)
    if percentage and "flips" in key:
        return f"weights are ratios. Measured rates go into {option('error_rates')}, as fractions"
    if percentage:
        fraction = float(percentage[1].replace(",", ".")) / 100
        return f"for a percentage as a fraction, write {fraction:g}"
    if re.fullmatch(r"-?[\d.]+ ?db", text, re.IGNORECASE):
        return _decibel_hint(key)
    if power := re.fullmatch(r"(?:([\d.]+) ?[x\u00d7*] ?)?10 ?(?:\^|\*\*) ?\(?(-\d+)\)?", text):
        return f"write it as {power[1] or 1}e{power[2]}"
    if ratio := re.fullmatch(r"(\d+)/([1-9]\d*)", text):
        return f"write it as a decimal, {float(ratio[1]) / float(ratio[2]):.10g}"
    return None


def _decibel_hint(key: Key) -> str:
    if {"ebn0", "snr_db"}.intersection(key):
        return "give the number alone"
    hint = f"noise is never in dB. On a medium with taps, {option('snr_db')} takes an SNR in dB"
    if current_caller() is Caller.CONFIG:
        return hint
    return f"{hint}; in a simulation on awgn, {option('ebn0')} takes Eb/N0"


def _looks_like_several(text: str) -> bool:
    """Return whether text such as `6-10`, `0.1 0.2` or `[1, 2]` is meant as a list or a range."""
    without_exponents = re.sub(r"(?i)e-", "e", text)
    return bool(re.search(r"\d\s*(-|\.\.|:|,|;|\s)\s*\d", without_exponents))


def _several_values_hint(key: Key) -> str:
    """Return advice for several values in one, as far as the key takes them in a config."""
    name = next((part for part in reversed(key) if part not in _NOT_KEYS), "")
    if name not in _TAKE_A_LIST or "code" in key or RANGE_TAG in key:
        return "give one value"
    if current_caller() is not Caller.CONFIG:
        return ONE_VALUE
    if name in _TAKE_A_RANGE:
        return "write a list as [a, b] and a range as {from: a, to: b, step: c}"
    return "write a list as [a, b]"


def _key_as_written(problem: ErrorDetails, place: Place) -> Key:
    """Return a problem's path without the key that the short form of an entry leaves out."""
    key = tuple(part for part in problem["loc"] if part not in _NOT_KEYS)
    if not isinstance(place, InConfig) or key in place.lines:
        return key
    is_short_form = key and key[-1] in _MAIN_KEYS and _MODEL_UNDER.keys() & key[-3:-1]
    return key[:-1] if is_short_form else key


def _message(problem: ErrorDetails) -> str:
    kind = problem["type"]
    value = problem["input"]
    shown = repr(value)[:60]
    if kind == "extra_forbidden":
        return _unknown_key(problem["loc"])
    if kind == "value_error":
        return problem["msg"].removeprefix("Value error, ")
    if kind == "missing":
        return "this key is missing; add it"
    if value is None or (kind == "too_short" and not value):
        return "this is empty; give it a value or remove it"
    if kind == "literal_error":
        return f"{shown} is unknown; {_unknown_word_hint(problem)}"
    if kind in ("too_short", "too_long") and "regular" in problem["loc"]:
        return "give two degrees, d_v and d_c, as in 3,6"
    if kind in ("model_type", "dict_type"):
        return f"expected keys with values, not {shown}; check the indents and colons"
    if kind == "union_tag_invalid":
        return "takes one value or a list such as [a, b], but no range or other keys"
    if isinstance(value, list | dict) and kind in ("int_type", "float_type", "string_type"):
        return f"takes one value, not {shown}"
    wanted = problem["msg"].split(", unable")[0].split(", got")[0].replace("Input should", "must")
    hint = number_hint(value, problem["loc"], whole=kind.startswith("int_"))
    return f"{wanted}, not {shown}{hint}"


def _unknown_word_hint(problem: ErrorDetails) -> str:
    text = str(problem["input"])
    if not re.search("[,;]", text):
        return suggestion(text, re.findall(r"'([\w-]+)'", problem["msg"]))
    return "write a list as [a, b]" if current_caller() is Caller.CONFIG else ONE_VALUE


def _unknown_key(location: Key) -> str:
    """Name where a key belongs if it is known elsewhere, and else the nearest key of its place."""
    name = str(location[-1])
    if RANGE_TAG in location:
        return f"unknown key; {suggestion(name, ['from', 'to', 'step'])}"
    model: type[BaseModel] = Config if len(location) == 1 else SweepEntry
    for key in location[2:-1]:
        model = _MODEL_UNDER.get(key, model)
    homes: dict[str, type[BaseModel]] = {
        "in a sweep": SweepEntry,
        "under the sweep's simulate": Simulate,
        "under the sweep's decoder": DecoderEntry,
        "under the sweep's medium": MediumEntry,
        "under the sweep's code": CodeEntry,
        "at the top level": Config,
    }
    if belongs := [where for where, home in homes.items() if name in home.model_fields]:
        return f"unknown key here; it belongs {' or '.join(belongs)}"
    return f"unknown key; {suggestion(name, list(model.model_fields))}"
