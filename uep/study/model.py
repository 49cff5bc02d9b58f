"""The keys of a config and the values that each may take. The JSON schema comes from here.

These models check each value by itself. `uep.study.resolve` checks how keys go together.
"""

# Functions make the types below, which a type checker cannot follow. None stands for a key
# that is not given.
# mypy: disable-error-code="valid-type, assignment"

import re
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field

from uep.study.entries import Codes, Columns, Decoders, ProtectionRates
from uep.study.media import Constraints, Detectors, Media
from uep.study.sweep import DEFAULT_DETECTIONS, PROTECTIONS
from uep.study.values import AlsoGivenAs, Strict, axis, count, count_or, real, selection, word
from uep.theory.channels import NAMES
from uep.theory.channels.flash import MOST_READS
from uep.theory.maths.degrees import MAX_D_C
from uep.theory.models import MODELS
from uep.theory.schemes.scheme import SCHEMES

MAX_D_V = 100
MIN_LENGTH = 20
MAX_LENGTH = 1_000_000
_MAX_NAME_BYTES = 100


def _check_sweep_name(name: str) -> str:
    is_plain = re.fullmatch(r"[^\W_]([\w .-]*\w)?", name)
    if not is_plain or len(name.encode()) > _MAX_NAME_BYTES:
        suggestion = re.sub(r"\W+", "_", name).strip("_")[:25] or "my_sweep"
        raise ValueError(
            f"a sweep's name goes into file names, so it takes up to {_MAX_NAME_BYTES} letters, "
            "digits, spaces, '_', '-' and '.', and starts and ends with a letter or digit; "
            f"try {suggestion}"
        )
    return name


def _check_folder(folder: str) -> str:
    if re.search(r"[{}\x00-\x1f]", folder):
        raise ValueError(
            "Snakemake cannot use a folder with braces or control characters; rename it"
        )
    return folder


def _true_or_false(value: Any) -> Any:
    """Read `simulate: true` as the default settings, and `false` as no simulation."""
    return {"true": {}, "false": None}.get(str(value).lower(), value)


Channels: TypeAlias = axis(word(NAMES))
Reads: TypeAlias = axis(count(1, MOST_READS), "Reads")
Models: TypeAlias = axis(word(MODELS))
CheckDegrees: TypeAlias = axis(count_or("best", 3, MAX_D_C), "CheckDegree", count(3, MAX_D_C))
DegreeLimits: TypeAlias = axis(count(2, MAX_D_V), "DegreeLimit")
GridSteps: TypeAlias = axis(real(ge=1e-4, le=0.25), "GridStep")
Rates: TypeAlias = axis(real(gt=0, lt=1), "Rate")
Noises: TypeAlias = axis(real(ge=0), "Noise")
Decibels: TypeAlias = axis(real(ge=-20, le=100), "Decibel")
Lengths: TypeAlias = axis(count(MIN_LENGTH, MAX_LENGTH), "Length")
Lifting: TypeAlias = count(1, MAX_LENGTH)
Methods: TypeAlias = axis(count(1, 2))
TargetFers: TypeAlias = axis(real(ge=1e-12, le=0.5))
Tolerance: TypeAlias = real(ge=0.001, le=0.5)
Minutes: TypeAlias = real(ge=0.001, le=100_000)
Iterations: TypeAlias = count(1, 100_000)
Count: TypeAlias = count(1, 10**12)
Seed: TypeAlias = count(0, 2**53)
Schemes: TypeAlias = selection(list(SCHEMES))
Protections: TypeAlias = selection(PROTECTIONS)
SweepName: TypeAlias = Annotated[str, AfterValidator(_check_sweep_name)]
Folder: TypeAlias = Annotated[str, Field(min_length=1), AfterValidator(_check_folder)]


class Axes(Strict):
    """A grid: every combination of the values of these keys is a point."""

    channel: Channels = Field(None, description="The memoryless channel that all bits cross.")
    reads: Reads = Field(
        None, description="On flash, the number of read levels of a cell. Default: 3."
    )
    model: Models = Field(
        None,
        description="How decoding is modelled in the design: the paper's EXIT approximation, "
        "EXIT charts, or density evolution. Default: exit.",
    )
    d_c: CheckDegrees = Field(
        None, description="The check-node degree, or best to search for it. Default: best."
    )
    d_v_min: DegreeLimits = Field(
        None, description="The lowest degree of an information node. Default: 2."
    )
    d_v_max: DegreeLimits = Field(
        None, description="The highest degree of an information node. Default: 5."
    )
    grid_step: GridSteps = Field(
        None,
        description="For model paper, the step of the grid on which the linear program keeps the "
        "EXIT tunnel open. Default: 0.01.",
    )
    parity_noise: Noises = Field(
        None,
        description="The channel noise that the protected (constrained-coded) parity bits are "
        "assumed to see. Default: 0.001, and 0.32 on awgn.",
    )
    rate: Rates = Field(
        None, description="Each method designs the code of this rate with the highest threshold."
    )
    noise: Noises = Field(
        None,
        description="Method 1 maximises the rate at this uniform channel noise. On a medium, each "
        "scheme maximises its overall rate at this RBER or, with taps, this sigma.",
    )
    info_noise: Noises = Field(
        None, description="Method 2 maximises the rate at this noise of the information bits."
    )
    overall_rate: Rates = Field(
        None,
        description="On a medium, the data bits per cell at which each scheme finds its threshold.",
    )
    snr_db: Decibels = Field(
        None, description="On a medium with taps, in place of noise: 10 log10(1 / sigma^2)."
    )


class Simulate(Strict):
    """Finite-length simulation: build each code, decode frames and count errors."""

    length: Lengths = Field(
        2000, description="The length of a codeword in bits or, on a medium, of a frame in cells."
    )
    lifting: Lifting = Field(
        None, description="Makes designed codes quasi-cyclic, with circulants of this size."
    )
    method: Methods = Field([1, 2], description="The paper's methods whose codes are simulated.")
    protections: Protections = Field(
        None,
        description="On a channel: uniform noise, protected parity bits (uep), and a given code "
        "shortened to the overall rate of the protected one. Default: uniform and uep.",
    )
    noise: Noises = Field(
        None,
        description="Noise levels, averaged over a frame. Default: levels around the thresholds.",
    )
    info_noise: Noises = Field(
        None, description="In place of noise: the noise levels of the information bits."
    )
    snr_db: Decibels = Field(
        None, description="On a medium with taps, in place of noise: 10 log10(1 / sigma^2)."
    )
    target_fer: TargetFers = Field(
        None, description="Search for the noise at which the frame error rate is this."
    )
    noise_tolerance: Tolerance = Field(
        None,
        description="The search ends when half of its 95 % interval is at most this share of the "
        "noise. Default: 0.03.",
    )
    iterations: Iterations = Field(100, description="The most decoder iterations for one frame.")
    detections: Iterations = Field(
        None,
        description="Under detector turbo, the passes of the detector among which the iterations "
        f"are shared. Default: {DEFAULT_DETECTIONS}.",
    )
    frame_errors: Count = Field(100, description="A noise level ends at this many frame errors.")
    max_frames: Count = Field(
        None,
        description="A noise level also ends at this many frames. Default: 10000, and "
        "20000 / target_fer in a search.",
    )
    seed: Seed = Field(1, description="Fixes the matrices, the data and the noise.")


class SweepEntry(Axes):
    """Codes, designed or given, on a channel or a medium, and what to compute for them."""

    points: list[Axes] = Field(
        default_factory=lambda: [Axes.model_construct()],
        min_length=1,
        description="Several grids. Each takes the sweep's axes, and may replace some of them.",
    )
    code: Codes = Field(None, description="Your own codes, in place of designed ones.")
    shortened_columns: Columns = Field(
        None,
        description="The information columns of a given code that shortening gives up first, "
        "counted from 1. Default: evenly spread.",
    )
    medium: Media = Field(
        None, description="In place of a channel: errors that depend on the written pattern."
    )
    detector: Detectors = Field(
        None, description="How a medium's reads become LLRs for the decoder. Default: bcjr."
    )
    constraint: Constraints = Field(
        None,
        description="The constrained code on a medium. Default: a-loco:16,1, and loco:18,1 if "
        "every medium has taps.",
    )
    schemes: Schemes = Field(
        None,
        description="The schemes to compare on a medium, or every. Default: none, parity and all.",
    )
    decoder: Decoders = Field(
        None, description="The decoders of thresholds and simulations. Default: sum-product."
    )
    protection_rate: ProtectionRates = Field(
        None,
        description="The rate of the constrained code over the parity bits. Adds the net gain, "
        "after that rate loss.",
    )
    verify: bool = Field(
        False, description="Find each designed code's thresholds again, by density evolution."
    )
    simulate: Annotated[Simulate | None, BeforeValidator(_true_or_false), AlsoGivenAs(bool)] = (
        Field(None, description="true, or the settings of finite-length simulation.")
    )


class Config(Strict):
    """A study of unequal error protection."""

    output: Folder = Field("results", description="The folder for the results.")
    shard_size: Count = Field(
        None, description="The most points in one job. Default: by their estimated cost."
    )
    job_minutes: Minutes = Field(20.0, description="About the longest that a simulation job runs.")
    sweeps: dict[SweepName, SweepEntry] = Field(min_length=1, description="The sweeps, by name.")


def json_schema() -> dict[str, Any]:
    """Return the config's JSON schema, for completion and checks in an editor."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Config.model_json_schema()}
