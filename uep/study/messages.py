"""Pydantic's findings, put in the words of a config."""

import re
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from uep.errors import ONE_VALUE, InputError
from uep.study.document import WHOLE_NUMBER_KEYS, Document, Key
from uep.study.entries import CodeEntry, DecoderEntry, Loco, Protection
from uep.study.media import MediumEntry
from uep.study.model import Axes, Config, Simulate, Sweep
from uep.theory.channels.awgn import DECIBELS

_TAGS = {"<value>", "<list>", "<range>", "[key]"}
_SHOWN = 5
_OWNERS: dict[str | int, type[BaseModel]] = {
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


def explain(error: ValidationError, document: Document) -> InputError:
    # An unknown key is often the cause of a missing one, so it comes first.
    problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    messages = []
    for problem in problems[:_SHOWN]:
        key = tuple(part for part in problem["loc"] if part not in _TAGS)
        if len(key) > 1 and key[-1] in ("rate", "name", "file") and key not in document.lines:
            key = key[:-1] if _OWNERS.keys() & key[-3:-1] else key  # an entry's short form
        messages.append(str(document.error(key, _message(problem, bool(document.source)))))
    return InputError("\n".join(messages))


def _message(problem: ErrorDetails, in_config: bool) -> str:
    kind, value, place = problem["type"], problem["input"], problem["loc"]
    if kind == "extra_forbidden":
        return "unknown key; " + _suggest(str(place[-1]), _keys_beside(place))
    if kind == "literal_error" and not in_config and re.search("[,;]", str(value)):
        return f"{_shown(value)} is unknown; {ONE_VALUE}"
    if kind == "literal_error":
        return f"{_shown(value)} is unknown; " + _suggest(
            str(value), re.findall(r"'([\w-]+)'", problem["msg"])
        )
    if kind == "value_error":
        return problem["msg"].removeprefix("Value error, ")
    if kind == "missing":
        return "this key is missing; add it"
    if kind == "too_short" or value is None:
        return "this is empty; give it a value or remove it"
    if kind in ("model_type", "dict_type"):
        return f"expected keys with values, not {_shown(value)}; check the indents and colons"
    if kind == "union_tag_invalid":
        return "expected a value or a list, such as [a, b]"
    wanted = problem["msg"].split(", unable")[0].split(", got")[0].replace("Input should", "must")
    return f"{wanted}, not {_shown(value)}{number_hint(value, place, in_config)}"


def _shown(value: Any) -> str:
    return repr(value)[:60]


def _suggest(word: str, choices: list[str]) -> str:
    close = get_close_matches(word.lower(), choices, n=1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"


def _keys_beside(place: Key) -> list[str]:
    if "<range>" in place:
        return ["from", "to", "step"]
    owner: type[BaseModel] = Config if len(place) == 1 else Sweep
    for key in place[2:-1]:
        owner = _OWNERS.get(key, owner)
    return list(owner.model_fields)


def number_hint(value: Any, place: Key, in_config: bool) -> str:
    text = str(value)
    if re.fullmatch(r"\d+,\d+", text) and not WHOLE_NUMBER_KEYS.intersection(place):
        return f"; for a decimal comma, write {text.replace(',', '.')}"
    is_rate = {"rate", "protection_rate", "overall_rate"} & {*place}
    if re.fullmatch(r"\d*\.?\d+ ?%" + r"|[1-9]\d?(\.\d+)?" * bool(is_rate), text):
        return f"; for a percentage as a fraction, write {float(text.rstrip('% ')) / 100:g}"
    if re.fullmatch(r"-?[\d.]+ ?db", text, re.IGNORECASE):
        return f"; {DECIBELS}"
    if re.fullmatch(r"\d+/[1-9]\d*", text):
        top, bottom = map(float, text.split("/"))
        return f"; write it as a decimal, {top / bottom:.10g}"
    if re.search(r"\d\s*(-|\.\.|:|,|;|\s)\s*\d", re.sub(r"(?i)e-", "e", text)):
        lists = "write a list as [a, b] and a range as {from: a, to: b, step: c}"
        return f"; {lists if in_config else ONE_VALUE}"
    return ""
