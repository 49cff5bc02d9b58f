"""The keys of a config and the values that each may take. The JSON schema comes from here."""

# Functions make the types below, which a type checker cannot follow.
# mypy: disable-error-code="valid-type"

import re
from typing import Annotated, Any, Generic, Literal, TypeAlias, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from uep.theory.channels import CHANNELS
from uep.theory.models import MODELS

MAX_D_C = 500
MAX_D_V = 100
MAX_LENGTH = 1_000_000

T = TypeVar("T")


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _whole(value: Any) -> Any:
    """Let `1e4` pass as a whole number."""
    scientific = isinstance(value, str) and re.fullmatch(r"[\d.]+[eE]\+?\d\d?", value)
    return float(value) if scientific else value


def _check_name(name: str) -> str:
    if not re.fullmatch(r"[^\W_]([\w .-]*\w)?", name) or len(name.encode()) > 100:
        suggestion = re.sub(r"\W+", "_", name).strip("_")[:25] or "my_sweep"
        raise ValueError(
            "a sweep's name goes into file names, so it takes up to 100 letters, digits, spaces, "
            f"'_', '-' and '.', and starts with a letter or digit; try {suggestion}"
        )
    return name


def _check_folder(folder: str) -> str:
    if re.search(r"[{}\x00-\x1f]", folder):
        raise ValueError(
            "Snakemake cannot use a folder with braces or control characters; rename it"
        )
    return folder


def _count(low: int, high: int) -> Any:
    return Annotated[int, Field(ge=low, le=high), BeforeValidator(_whole)]


def _real(**bounds: Any) -> Any:
    return Annotated[float, Field(allow_inf_nan=False, **bounds), AfterValidator(lambda x: x + 0.0)]


def _word(choices: Any) -> Any:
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


def _shape(value: Any) -> str:
    if isinstance(value, list):
        return "<list>"
    return "<range>" if isinstance(value, dict | Range) else "<value>"


def _axis(value: Any, title: str | None = None) -> Any:
    """One value or a list. With a `title` for its schema, a range too."""
    forms: Any = Annotated[value, Tag("<value>")]
    forms = forms | Annotated[list[value], Field(min_length=1), Tag("<list>")]
    if title:
        forms = forms | Annotated[type(f"{title}Range", (Range[value],), {}), Tag("<range>")]
    return Annotated[forms, Discriminator(_shape)]


Channels: TypeAlias = _axis(_word(CHANNELS))
Models: TypeAlias = _axis(_word(MODELS))
CheckDegrees: TypeAlias = _axis(_count(3, MAX_D_C), "CheckDegree")
DegreeLimits: TypeAlias = _axis(_count(2, MAX_D_V), "DegreeLimit")
GridSteps: TypeAlias = _axis(_real(ge=1e-4, le=0.25), "GridStep")
Rates: TypeAlias = _axis(_real(gt=0, lt=1), "Rate")
Noises: TypeAlias = _axis(_real(ge=0), "Noise")
Lengths: TypeAlias = _axis(_count(20, MAX_LENGTH), "Length")
Methods: TypeAlias = _axis(_count(1, 2))
Iterations: TypeAlias = _count(1, 100_000)
Count: TypeAlias = _count(1, 10**12)
Seed: TypeAlias = _count(0, 2**53)


class Axes(Strict):
    """Axes are crossed with each other. Give exactly one of rate, noise and info_noise."""

    channel: Channels = Field(None, description="The channel of all bits.")
    model: Models = Field(None, description="The theory of decoding; exit by default.")
    d_c: CheckDegrees = Field(None, description="The degree of the check nodes.")
    d_v_max: DegreeLimits = Field(None, description="The highest information degree; 5 by default.")
    grid_step: GridSteps = Field(None, description="The grid of model paper; 0.01 by default.")
    parity_noise: Noises = Field(None, description="0.001 by default, and 0.32 on awgn.")
    rate: Rates = Field(None, description="Each method finds its best code of this rate.")
    noise: Noises = Field(None, description="Method 1 maximises the rate at this uniform noise.")
    info_noise: Noises = Field(None, description="Method 2 maximises the rate at this noise.")


class Simulate(Strict):
    """Build each code and measure its error rates."""

    length: Lengths = Field(2000, description="Codeword lengths.")
    method: Methods = Field([1, 2], description="The methods whose codes are simulated.")
    noise: Noises = Field(None, description="Average noises; by default, around the thresholds.")
    iterations: Iterations = Field(100, description="The most iterations for a frame.")
    frame_errors: Count = Field(100, description="Stop after this many frame errors.")
    max_frames: Count = Field(10_000, description="Stop after this many frames.")
    seed: Seed = Field(1, description="Fixes the matrices and the noise.")


def _switch(value: Any) -> Any:
    """`simulate: true` means the defaults, and `false` no simulation."""
    return {"true": {}, "false": None}.get(str(value).lower(), value)


class Sweep(Axes):
    """A grid of points, and the stages to run on them."""

    points: list[Axes] = Field([Axes.model_construct()], min_length=1)
    verify: bool = Field(False, description="Measure the codes again by density evolution.")
    simulate: Annotated[
        Simulate | None, BeforeValidator(_switch, json_schema_input_type=Simulate | bool | None)
    ] = None


class Config(Strict):
    """A study of unequal error protection."""

    output: Annotated[str, Field(min_length=1), AfterValidator(_check_folder)] = "results"
    shard_size: Count = Field(None, description="The most points in one job.")
    sweeps: dict[Annotated[str, AfterValidator(_check_name)], Sweep] = Field(min_length=1)


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Config.model_json_schema()}
