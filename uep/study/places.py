"""Where a user wrote a value, so that an error about it can point there."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from uep.errors import InputError, option
from uep.study import separators

Key: TypeAlias = tuple[str | int, ...]
"""The path to a value: keys of mappings, and indices into lists."""

_LONGEST_PATH = 200


@dataclass(frozen=True, kw_only=True)
class Place:
    """A value's path, within a config or within the arguments of one call."""

    key: Key = ()

    def at(self, *parts: str | int) -> "Place":
        """Return the place of a value inside this one."""
        return replace(self, key=(*self.key, *parts))

    def error(self, message: str) -> InputError:
        """Return an error whose message starts by saying where the value is."""
        return InputError(": ".join([*self._where(), message]))

    def warn(self, message: str) -> None:
        """Warn the user, with a message that starts in the same way."""
        separators.warn(": ".join([*self._where(), message]))

    def _where(self) -> list[str]:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class InConfig(Place):
    """A place in a config.

    >>> place = InConfig(source="a.yaml", lines={("sweeps", "s"): 2})
    >>> print(place.at("sweeps", "s", "d_c", 0).error("too low"))
    a.yaml, line 2: sweeps.s.d_c[1]: too low
    """

    source: str
    lines: Mapping[Key, int] = field(default_factory=dict)
    """The line of each key that the file has. A missing key is shown at its parent's line."""

    def _where(self) -> list[str]:
        parents = (self.key[:length] for length in range(len(self.key), -1, -1))
        line = next((self.lines[key] for key in parents if key in self.lines), None)
        source = self.source if line is None else f"{self.source}, line {line}"
        steps = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in self.key)
        path = "".join(steps).removeprefix(".")[:_LONGEST_PATH]
        return [source, path] if path else [source]


@dataclass(frozen=True, kw_only=True)
class InArguments(Place):
    """A place in the arguments of an API function or a command, which are checked as a config.

    >>> place = InArguments(keywords={"flips": "flips"})
    >>> print(place.at("medium", "flips", "101").error("too low"))
    flips: too low
    """

    keywords: Mapping[str, str]
    """The caller's keyword for each config key that stands for one."""

    def _where(self) -> list[str]:
        named = [self.keywords[str(part)] for part in self.key if part in self.keywords]
        return [option(named[0])] if named else []
