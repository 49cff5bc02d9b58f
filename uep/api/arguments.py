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
from uep.theory.channels import CHANNELS, NAMES, Channel
from uep.theory.channels.flash import DEFAULT_READS, MOST_READS
from uep.theory.decoders import Decoder
from uep.theory.media.medium import Medium

MAX_DEGREE = 1000


def channel_named(name: str, reads: Any) -> Channel:
    if (key := str(name).strip().lower()) not in NAMES:
        hint = ONE_VALUE if "," in key else f"choose from {', '.join(NAMES)}"
        raise InputError(f"channel {name!r} is unknown; {hint}")
    if key in CHANNELS and reads is not None:
        raise InputError(f"reads go with the channel flash, and not with the {key}")
    reads = whole_number("reads", DEFAULT_READS if reads is None else reads, 1, MOST_READS)
    return CHANNELS.get(key) or CHANNELS[f"{key}{reads}"]


def read_levels(channel: Channel, info: float | None, parity: float | None) -> dict[str, Any]:
    """For a result, on a channel that has them. Each class of bits has its own."""
    if not channel.reads:
        return {}
    noises = {"read_levels": info or None, "parity_read_levels": parity}
    levels = {key: None if x is None else channel.read_levels(x) for key, x in noises.items()}
    return {"reads": channel.reads} | levels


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


def decoder_of(given: Mapping[str, Any], channel: Channel | Medium, simulated: bool) -> Decoder:
    single_values(settings := picked(given, DecoderEntry))
    try:
        (decoder,) = checked(DecoderEntry, name=given["decoder"], **settings).decoders()
    except InputError as error:
        raise InputError(re.sub("^name:", "decoder:", str(error))) from None
    decoder.check_covers(channel, simulated)
    return decoder
