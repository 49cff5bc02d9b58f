"""Checks of the API's arguments.

Most arguments are keys of a config too, and are checked by the config's models, so that both take
the same spellings and give the same messages. Values may be text, as the command line passes them.
None stands for an argument that is not given. Every function raises `InputError`, whose message
names the argument as its caller wrote it.
"""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from uep.errors import ONE_VALUE, InputError, option, options
from uep.study import separators
from uep.study.codes import default_name, resolve_code
from uep.study.entries import CodeEntry, DecoderEntry, resolve_protections
from uep.study.media import MEDIUM_KEYS
from uep.study.messages import Model, number_hint, validated
from uep.study.model import Simulate, SweepEntry
from uep.study.places import InArguments, Place
from uep.study.resolve import resolve_sweep
from uep.study.simulation import resolve_settings
from uep.study.sweep import (
    DesignedOnChannel,
    GivenCode,
    MediumSweep,
    ProtectionRate,
    Simulation,
    protection_rates_of,
    sweep_of,
)
from uep.study.values import suggestion
from uep.theory.channels import CHANNELS, NAMES, Channel
from uep.theory.channels.flash import DEFAULT_READS, MOST_READS
from uep.theory.decoders import Decoder
from uep.theory.media.medium import Medium

MAX_DEGREE = 1000


class CodeArgument(NamedTuple):
    """A code that a caller gave."""

    code: GivenCode
    content: Any
    """The bytes of its file, the caller's array or sparse matrix, or no bytes for `regular` and
    `base`."""


def number(keyword: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Return a finite number from `low` to `high`.

    In place of a `keyword`, a phrase such as "a degree" may name the value.
    """
    return _number(keyword, value, low, high, whole=False)


def whole_number(keyword: str, value: Any, low: int, high: int) -> int:
    """Return a whole number from `low` to `high`. See `number`."""
    if isinstance(value, str) and (doubt := separators.doubt_about_count(value, high)):
        separators.warn(f"{_named(keyword)}: {doubt}")
    result = _number(keyword, value, low, high, whole=True)
    if result % 1:
        hint = number_hint(value, (keyword,), whole=True)
        raise InputError(f"{_named(keyword)} must be a whole number, not {value}{hint}")
    return int(result)


def noise_level(keyword: str, value: Any, channel: Channel | Medium) -> float:
    """Return a noise level within the range of a channel or medium."""
    noise = number(keyword, value)
    channel.check_noise(_named(keyword), noise)
    return noise


def channel_named(name: str, reads: Any) -> Channel:
    """Return the channel for the arguments `channel` and `reads`."""
    key = str(name).strip().lower()
    if key not in NAMES:
        hint = ONE_VALUE if "," in key else suggestion(key, NAMES)
        raise InputError(f"{option('channel')}: {name!r} is unknown; {hint}")
    if key in CHANNELS:
        if reads is not None:
            raise InputError(f"{option('reads')} goes only with {option('channel', 'flash')}")
        return CHANNELS[key]
    levels = whole_number("reads", DEFAULT_READS if reads is None else reads, 1, MOST_READS)
    return CHANNELS[f"{key}{levels}"]


def checked_decoder(decoder: Any, **settings: Any) -> Decoder:
    """Return the decoder of this name. `settings` are the other keys of a config's decoder."""
    _refuse_several({"decoder": decoder, **settings})
    place = InArguments(keywords={"name": "decoder"} | {key: key for key in settings})
    (result,) = validated(DecoderEntry, _given(name=decoder, **settings), place).decoders()
    return result


def checked_code(alist: Any, **keys: Any) -> CodeArgument | None:
    """Return the caller's code, or None if there is none. A file is read, but not yet parsed.

    `alist` is a path, an array or a sparse matrix. `keys` are those of a config's code: `regular`,
    `base`, and the options, such as `variable`. Without a code the options are not looked at, since
    `length` and `lifting` then have other uses.
    """
    sources = _given(alist=alist, regular=keys.get("regular"), base=keys.get("base"))
    if not sources:
        return None
    if len(sources) > 1:
        raise InputError(f"give exactly one of {options('alist', 'regular', 'base')}")
    if isinstance(alist, str | os.PathLike):
        keys["file"] = os.fspath(alist)
    entry = _checked(CodeEntry, **keys)
    if alist is not None and "file" not in keys:
        from uep.finite.codes.formats.arrays import sha256_of  # scipy.sparse is slow to import

        stated = entry.model_dump(exclude_none=True) | {"sha256": sha256_of("the array", alist)}
        name = default_name({"file": "the array", **stated})
        return CodeArgument(GivenCode.of({"name": name, **stated}), alist)
    files: dict[str, bytes] = {}
    code = GivenCode.of(resolve_code(entry, Path(), files))
    return CodeArgument(code, files[code.sha256] if code.sha256 else b"")


def checked_columns(keyword: str, value: Any) -> str | None:
    """Return columns as text such as `1-3,7`, in the order given."""
    if value is None:
        return None
    place = InArguments(keywords={"punctured": keyword})  # any key that takes columns will do
    return validated(CodeEntry, {"punctured": value}, place).punctured


def checked_protection_rate(value: Any) -> ProtectionRate | None:
    """Return the argument `protection_rate`, which is a rate or a constrained code."""
    if value is None:
        return None
    _refuse_several({"protection_rate": value})
    entry = _checked(SweepEntry, protection_rate=value).protection_rate
    (result,) = protection_rates_of(resolve_protections(entry))
    return result


def checked_simulation(*, detector: str | None = None, **settings: Any) -> Simulation:
    """Return the settings of a simulation, which are keys of a config's `simulate`.

    `detector` says whether `detections` may be given. A `length` that is not given has the default
    of a config.
    """
    _refuse_several(settings)
    entry = _checked(Simulate, **settings)
    detectors = [str(detector).lower()]
    return Simulation.of(resolve_settings(entry, detectors, _place_of(settings)))


def checked_design_point(**keys: Any) -> DesignedOnChannel:
    """Return the sweep of one point with these keys: its axes, and perhaps a `protection_rate`."""
    _refuse_several(keys)
    sweep = sweep_of(resolve_sweep(_checked(SweepEntry, **keys), Path(), _place_of(keys)))
    assert isinstance(sweep, DesignedOnChannel)
    return sweep


def checked_medium_point(
    *,
    code: GivenCode | None = None,
    schemes: Any = None,
    shortened_columns: Any = None,
    **keys: Any,
) -> MediumSweep:
    """Return the sweep of one point on one medium.

    `keys` hold one of `MEDIUM_KEYS`, and the sweep's `detector`, `constraint` and axes. With a
    `code` from `checked_code`, the result is a `GivenOnMedium`.
    """
    medium = _given(**{key: keys.pop(key, None) for key in MEDIUM_KEYS})
    if len(medium) != 1:
        raise InputError(f"give exactly one of {options(*MEDIUM_KEYS)}")
    if isinstance(medium.get("counts"), os.PathLike):
        medium["counts"] = os.fspath(medium["counts"])
    _refuse_several(keys)
    keys |= {"schemes": schemes, "shortened_columns": shortened_columns}
    (medium_keyword,) = medium
    place = InArguments(keywords={"medium": medium_keyword} | {key: key for key in keys})
    # Resolving a sweep asks only whether it has a code, and leaves reading it to the caller.
    data = _given(medium=medium, code=code and {"name": "given"}, **keys)
    resolved = resolve_sweep(validated(SweepEntry, data, place), Path(), place)
    if code:
        resolved["code"] = [code.entry]
    sweep = sweep_of(resolved)
    assert isinstance(sweep, MediumSweep)
    return sweep


def read_levels(channel: Channel, info: float | None, parity: float | None) -> dict[str, Any]:
    """Return a result's keys for a channel with read levels, at the noise of each class of bits."""
    if not channel.reads:
        return {}
    return {
        "reads": channel.reads,
        "read_levels": channel.read_levels(info) if info else None,
        "parity_read_levels": None if parity is None else channel.read_levels(parity),
    }


def _number(keyword: str, value: Any, low: float, high: float, whole: bool) -> float:
    try:
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        hint = number_hint(value, (keyword,), whole)
        raise InputError(f"{_named(keyword)} must be a number, not {value!r:.60}{hint}") from None
    if not (math.isfinite(result) and low <= result <= high):
        bounds = f"from {low:g} to {high:g}" if math.isfinite(high) else "finite"
        raise InputError(f"{_named(keyword)} must be {bounds}, not {value}")
    return result


def _named(keyword: str) -> str:
    return option(keyword) if keyword.isidentifier() else keyword


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _place_of(arguments: Mapping[str, Any]) -> Place:
    return InArguments(keywords={key: key for key in arguments})


def _checked(model: type[Model], /, **arguments: Any) -> Model:
    """Return arguments as the config's model that has them as keys."""
    return validated(model, _given(**arguments), _place_of(arguments))


def _refuse_several(arguments: Mapping[str, Any]) -> None:
    """A config takes lists and ranges for these keys, but a call computes one point."""
    for keyword, value in arguments.items():
        is_range = isinstance(value, dict) and "from" in value
        if is_range or isinstance(value, list | tuple):
            raise InputError(f"{option(keyword)}: {ONE_VALUE}")
