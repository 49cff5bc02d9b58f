"""The kinds of value in a config, as pydantic types."""

# Functions make the types below, which a type checker cannot follow.
# mypy: disable-error-code="valid-type"

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    TypeAdapter,
    WrapValidator,
    model_validator,
)

T = TypeVar("T")


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _whole(value: Any) -> Any:
    """Let `1e4` pass as a whole number."""
    scientific = isinstance(value, str) and re.fullmatch(r"[\d.]+[eE]\+?\d\d?", value)
    return float(value) if scientific else value


def count(low: int, high: int) -> Any:
    return Annotated[int, Field(ge=low, le=high), BeforeValidator(_whole)]


def real(**bounds: Any) -> Any:
    return Annotated[float, Field(allow_inf_nan=False, **bounds), AfterValidator(lambda x: x + 0.0)]


def word(choices: Any) -> Any:
    return Annotated[Literal[tuple(choices)], BeforeValidator(_lower)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Range(Strict, Generic[T]):
    """From one value to another, both included."""

    start: T = Field(alias="from")
    to: T
    step: float | None = Field(None, gt=0, allow_inf_nan=False)

    @model_validator(mode="after")
    def _check(self: "Range[Any]") -> "Range[Any]":
        whole = isinstance(self.start, int)
        if self.start > self.to:
            raise ValueError(f"the range runs backward; write from: {self.to}, to: {self.start}")
        if self.step is None and not whole:
            raise ValueError("the range needs a step, such as step: 0.01")
        if whole and self.step and self.step % 1:
            raise ValueError(f"the step must be a whole number here, not {self.step}")
        return self


def count_or(word: str, low: int, high: int) -> Any:
    def check(value: Any, number: Callable[[Any], int]) -> Any:
        return word if _lower(value) == word else number(value)

    either = Literal[word] | count(low, high)
    return Annotated[count(low, high), WrapValidator(check, json_schema_input_type=either)]


@dataclass(frozen=True)
class AlsoGivenAs:
    """Adds to a type's JSON schema a plain form that a validator turns into that type.

    Before pydantic 2.13, `json_schema_input_type` loses the definitions of models.
    """

    form: Any

    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(core), TypeAdapter(self.form).json_schema()]}


def entry(model: Any, key: str, short: Any) -> Any:
    """A mapping, or just the value of its main `key`."""

    def spell_out(value: Any) -> Any:
        return value if isinstance(value, dict) else {key: value}

    return Annotated[model, BeforeValidator(spell_out), AlsoGivenAs(short)]


def axis(value: Any, title: str | None = None, end: Any = None, mappings: bool = False) -> Any:
    """One value or a list. With a `title` for its schema, also a range between two `end`s.

    `mappings` says that a value can be a mapping too.
    """

    def shape(given: Any) -> str:
        if isinstance(given, list):
            return "<list>"
        if isinstance(given, dict) and (not mappings or (title and given.keys() & {"from", "to"})):
            return "<range>"
        return "<range>" if isinstance(given, Range) else "<value>"

    forms: Any = Annotated[value, Tag("<value>")]
    forms = forms | Annotated[list[value], Field(min_length=1), Tag("<list>")]
    if title:
        ends: Any = Range[end or value]  # type: ignore[misc]
        forms = forms | Annotated[type(f"{title}Range", (ends,), {}), Tag("<range>")]
    return Annotated[forms, Discriminator(shape)]
