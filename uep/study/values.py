"""The kinds of value in a config, as pydantic types.

Values arrive as text from a config or the command line, and as numbers or text from Python.
"""

# Functions make the types below, which a type checker cannot follow.
# mypy: disable-error-code="valid-type"

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    PlainValidator,
    Tag,
    TypeAdapter,
    ValidationInfo,
    WrapValidator,
    model_validator,
)

from uep.study import separators

T = TypeVar("T")

EVERY = "every"
"""Selects all choices. It is not `all`, which is the name of a scheme."""

VALUE_TAG = "<value>"
LIST_TAG = "<list>"
RANGE_TAG = "<range>"
"""The three forms of an axis. Pydantic puts these tags into the location of an error."""


class Strict(BaseModel):
    """A mapping that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", defer_build=True)


class Range(Strict, Generic[T]):
    """From one value to another, both included."""

    start: T = Field(alias="from")
    to: T
    step: float | None = Field(None, gt=0, allow_inf_nan=False)

    @model_validator(mode="after")
    def _check(self: "Range[Any]") -> "Range[Any]":
        is_whole = isinstance(self.start, int)
        if self.start > self.to:
            raise ValueError(f"the range runs backward; write from: {self.to}, to: {self.start}")
        if self.step is None and not is_whole:
            raise ValueError("the range needs a step, such as step: 0.01")
        if is_whole and self.step and self.step % 1:
            raise ValueError(f"the step must be a whole number here, not {self.step}")
        return self


@dataclass(frozen=True)
class AlsoGivenAs:
    """Adds to a type's JSON schema a plain form that a validator turns into that type.

    Before pydantic 2.13, `json_schema_input_type` loses the definitions of models.
    """

    form: Any

    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(core), TypeAdapter(self.form).json_schema()]}


def listed(value: Any) -> list[Any]:
    """Return the values of a key that takes one value or a list."""
    return value if isinstance(value, list) else [value]


def suggestion(unknown: str, choices: Sequence[str]) -> str:
    """Return what to write in place of an unknown word.

    >>> suggestion("bsk", ["bec", "bsc"]), suggestion("qam", ["bec", "bsc"])
    ('did you mean bsc?', 'choose from bec, bsc')
    """
    close = get_close_matches(unknown.lower(), choices, n=1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"


def record_doubt(info: ValidationInfo, text: str, doubt: str | None) -> None:
    """Keep a doubt about how a text was read, if there is one, for `validated` to warn of."""
    if doubt and info.context is not None:
        info.context[text] = doubt


def count(low: int, high: int) -> Any:
    """Return the type of a whole number from `low` to `high`, which may be written as `1e4`."""

    def read(value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, str):
            return value
        doubt = separators.doubt_about_count(value, high)
        if doubt and float(value) < low:
            thousands = separators.without_thousands(value)
            raise ValueError(f"{value} is under {low}; write {thousands}, without a separator")
        record_doubt(info, value, doubt)
        is_float = re.fullmatch(r"[\d.]+[eE][-+]?\d+|\d+\.", value)
        return float(value) if is_float else value

    return Annotated[int, Field(ge=low, le=high), BeforeValidator(read)]


def count_or(special: str, low: int, high: int) -> Any:
    """Return the type of a `count` that may also be one special word."""

    def check(value: Any, as_count: Callable[[Any], int]) -> Any:
        return special if _lower(value) == special else as_count(value)

    either = Literal[special] | count(low, high)
    return Annotated[count(low, high), WrapValidator(check, json_schema_input_type=either)]


def real(**bounds: Any) -> Any:
    """Return the type of a finite number within pydantic's bounds `gt`, `ge`, `lt` and `le`."""
    return Annotated[float, Field(allow_inf_nan=False, **bounds), AfterValidator(_unsigned_zero)]


def word(choices: Iterable[str]) -> Any:
    """Return the type of one of these words, in any letter case."""
    return Annotated[Literal[tuple(choices)], BeforeValidator(_lower)]


def selection(choices: Sequence[str]) -> Any:
    """Return the type of some of these words: a list, text with commas, or `every`.

    Its value is a list in the order of `choices`.
    """

    def select(given: Any) -> list[str]:
        words = _words_in(given)
        if not words:
            raise ValueError("this is empty; give it a value or remove it")
        for unknown in (each for each in words if each not in (*choices, EVERY)):
            raise ValueError(
                f"{unknown[:60]!r} is unknown; {suggestion(unknown, [*choices, EVERY])}"
            )
        return [choice for choice in choices if choice in words or EVERY in words]

    one: Any = Literal[tuple(choices)]
    forms = Literal[EVERY] | one | list[one]
    return Annotated[Any, PlainValidator(select, json_schema_input_type=forms)]


def entry(model: Any, key: str, short: Any) -> Any:
    """Return the type of a mapping that may be cut short to the value of its main `key`.

    `short` is the type of that value, for the JSON schema.
    """

    def spell_out(value: Any) -> Any:
        return value if isinstance(value, dict) else {key: value}

    return Annotated[model, BeforeValidator(spell_out), AlsoGivenAs(short)]


def axis(value: Any, title: str | None = None, end: Any = None, mappings: bool = False) -> Any:
    """Return the type of one value, a list of values or, given a `title`, a `Range`.

    Parameters
    ----------
    value
        The type of one value.
    title
        The name of the range in the JSON schema. Without it, the axis takes no range.
    end
        The type of a range's ends, where that is not `value`.
    mappings
        Whether one value can be a mapping, so that only `from` or `to` marks a range.
    """

    def form_of(given: Any) -> str:
        if isinstance(given, list):
            return LIST_TAG
        if isinstance(given, dict) and not mappings:
            return RANGE_TAG
        if isinstance(given, dict) and title and given.keys() & {"from", "to"}:
            return RANGE_TAG
        return RANGE_TAG if isinstance(given, Range) else VALUE_TAG

    forms: Any = Annotated[value, Tag(VALUE_TAG)]
    forms = forms | Annotated[list[value], Field(min_length=1), Tag(LIST_TAG)]
    if title:
        ranges: Any = Range[end or value]  # type: ignore[misc]
        forms = forms | Annotated[type(f"{title}Range", (ranges,), {}), Tag(RANGE_TAG)]
    return Annotated[forms, Discriminator(form_of)]


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _unsigned_zero(number: float) -> float:
    """Turn -0.0 into 0.0, so that both give one id."""
    return number + 0.0


def _words_in(given: Any) -> list[str]:
    """Return the words of a list, or of text that separates them by commas or spaces."""
    if given is None:
        return []
    parts = given if isinstance(given, list | tuple | set) else [given]
    return re.findall(r"[^\s,;\[\]'\"]+", " ".join(str(part) for part in parts).lower())
