"""Checks of the API's arguments."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from uep.errors import ONE_VALUE, InputError
from uep.study.entries import DecoderEntry
from uep.study.messages import number_hint
from uep.study.resolve import checked
from uep.theory.channels import CHANNELS, Channel
from uep.theory.decoders import Decoder

MAX_DEGREE = 1000


def channel_named(name: str) -> Channel:
    if (key := str(name).strip().lower()) not in CHANNELS:
        hint = ONE_VALUE if "," in key else f"choose from {', '.join(CHANNELS)}"
        raise InputError(f"channel {name!r} is unknown; {hint}")
    return CHANNELS[key]


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    try:
        result = float(value)
    except (TypeError, ValueError):
        hint = number_hint(value, (name,), in_config=False)
        hint = "; give the number alone" if name == "ebn0" and "db" in str(value).lower() else hint
        raise InputError(f"{name} must be a number, not {value!r}{hint}") from None
    if not (math.isfinite(result) and low <= result <= high):
        bounds = f"from {low:g} to {high:g}" if math.isfinite(high) else "finite"
        raise InputError(f"{name} must be {bounds}, not {value}")
    return result


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    if (result := number(name, value, low, high)) % 1:
        raise InputError(f"{name} must be a whole number, not {value}")
    return int(result)


def noise_level(name: str, value: Any, channel: Channel) -> float:
    channel.check_noise(name, result := number(name, value))
    return result


def picked(given: Mapping[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    """The arguments that are keys of a config's entry."""
    return {key: given[key] for key in model.model_fields if key in given}


def single_values(given: Mapping[str, Any]) -> None:
    for key, value in given.items():
        if isinstance(value, list | tuple) or (isinstance(value, dict) and "from" in value):
            raise InputError(f"{key}: {ONE_VALUE}")


def decoder_of(given: Mapping[str, Any], channel: str, simulated: bool) -> Decoder:
    single_values(settings := picked(given, DecoderEntry))
    try:
        (decoder,) = checked(DecoderEntry, name=given["decoder"], **settings).decoders()
    except InputError as error:
        raise InputError(re.sub("^name:", "decoder:", str(error))) from None
    decoder.check_covers(channel, simulated)
    return decoder
