"""The keys of a config and the values that each may take. The JSON schema comes from here."""

# Functions make the types below, which a type checker cannot follow.
# mypy: disable-error-code="valid-type"

import re
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field

from uep.study.entries import Codes, Decoders, Protections
from uep.study.media import Constraints, Detectors, Media
from uep.study.values import AlsoGivenAs, Strict, axis, count, count_or, real, word
from uep.theory.channels import NAMES
from uep.theory.channels.flash import MOST_READS
from uep.theory.maths.degrees import MAX_D_C
from uep.theory.models import MODELS

MAX_D_V = 100
MAX_LENGTH = 1_000_000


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


Channels: TypeAlias = axis(word(NAMES))
Reads: TypeAlias = axis(count(1, MOST_READS), "Reads")
Models: TypeAlias = axis(word(MODELS))
CheckDegrees: TypeAlias = axis(count_or("best", 3, MAX_D_C), "CheckDegree", count(3, MAX_D_C))
DegreeLimits: TypeAlias = axis(count(2, MAX_D_V), "DegreeLimit")
GridSteps: TypeAlias = axis(real(ge=1e-4, le=0.25), "GridStep")
Rates: TypeAlias = axis(real(gt=0, lt=1), "Rate")
Noises: TypeAlias = axis(real(ge=0), "Noise")
Lengths: TypeAlias = axis(count(20, MAX_LENGTH), "Length")
Lifting: TypeAlias = count(1, MAX_LENGTH)
Methods: TypeAlias = axis(count(1, 2))
Targets: TypeAlias = axis(real(ge=1e-12, le=0.5))
Tolerance: TypeAlias = real(ge=0.001, le=0.5)
Minutes: TypeAlias = real(ge=0.001, le=100_000)
Iterations: TypeAlias = count(1, 100_000)
Count: TypeAlias = count(1, 10**12)
Seed: TypeAlias = count(0, 2**53)


class Axes(Strict):
    """Axes are crossed with each other. Give exactly one of rate, noise and info_noise."""

    channel: Channels = Field(None, description="The channel of all bits.")
    reads: Reads = Field(
        None, description="On flash, the levels at which a cell is read; 3 by default."
    )
    model: Models = Field(None, description="The theory of decoding; exit by default.")
    d_c: CheckDegrees = Field(None, description="The check degree; best by default.")
    d_v_min: DegreeLimits = Field(None, description="The lowest information degree; 2 by default.")
    d_v_max: DegreeLimits = Field(None, description="The highest information degree; 5 by default.")
    grid_step: GridSteps = Field(None, description="The grid of model paper; 0.01 by default.")
    parity_noise: Noises = Field(None, description="0.001 by default, and 0.32 on awgn.")
    rate: Rates = Field(None, description="Each method finds its best code of this rate.")
    noise: Noises = Field(None, description="Method 1 maximises the rate at this uniform noise.")
    info_noise: Noises = Field(None, description="Method 2 maximises the rate at this noise.")
    overall_rate: Rates = Field(None, description="On a medium: each scheme finds its most noise.")


class Simulate(Strict):
    """Build each code and measure its error rates."""

    length: Lengths = Field(2000, description="Codeword lengths.")
    lifting: Lifting = Field(None, description="Designed codes get blocks of this size.")
    method: Methods = Field([1, 2], description="The methods whose codes are simulated.")
    noise: Noises = Field(None, description="Average noises; by default, around the thresholds.")
    info_noise: Noises = Field(None, description="Or: raw noises, those of the information bits.")
    target_fer: Targets = Field(None, description="Find the raw noise with this frame error rate.")
    noise_tolerance: Tolerance = Field(None, description="The most for half of its interval.")
    iterations: Iterations = Field(100, description="The most iterations for a frame.")
    frame_errors: Count = Field(100, description="Stop after this many frame errors.")
    max_frames: Count = Field(
        None, description="Or after this many frames; 10000 without a target."
    )
    seed: Seed = Field(1, description="Fixes the matrices and the noise.")


def _switch(value: Any) -> Any:
    """`simulate: true` means the defaults, and `false` no simulation."""
    return {"true": {}, "false": None}.get(str(value).lower(), value)


class Sweep(Axes):
    """A grid of points, and the stages to run on them."""

    points: list[Axes] = Field(default_factory=lambda: [Axes.model_construct()], min_length=1)
    code: Codes = Field(None, description="Given codes, in place of designed ones.")
    medium: Media = Field(None, description="In place of a channel: how each pattern fails.")
    detector: Detectors = Field(
        None, description="Of a medium's unconstrained bits; bcjr by default."
    )
    constraint: Constraints = Field(None, description="The constrained code on a medium.")
    decoder: Decoders = Field(None, description="For verify and simulate; sum-product by default.")
    protection_rate: Protections = Field(None, description="Prices the protection; implies verify.")
    verify: bool = Field(False, description="Measure the codes again by density evolution.")
    simulate: Annotated[Simulate | None, BeforeValidator(_switch), AlsoGivenAs(bool)] = None


class Config(Strict):
    """A study of unequal error protection."""

    output: Annotated[str, Field(min_length=1), AfterValidator(_check_folder)] = "results"
    shard_size: Count = Field(None, description="The most points in one job.")
    job_minutes: Minutes = Field(20.0, description="About the longest that a job runs.")
    sweeps: dict[Annotated[str, AfterValidator(_check_name)], Sweep] = Field(min_length=1)


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Config.model_json_schema()}
