"""A study's sweeps, typed by where their codes come from and by what those codes meet.

                       on a channel          on a medium
    designed codes     DesignedOnChannel     DesignedOnMedium
    given codes        GivenOnChannel        GivenOnMedium

Each is built from its *resolved* form: plain data with every default filled in and every axis
sorted, which is itself a valid sweep of a config. That form is what jobs are handed and what the
parquet files record, so its keys are a stored format. Only this package reads them.

Every job imports this module, so it imports neither pydantic nor the YAML reader.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import Any, NamedTuple, TypeAlias, TypeVar

from uep.finite.codes.options import Options
from uep.measurement.counts import count_notes
from uep.notes import Note
from uep.study.axes import Axis, ResolvedAxis
from uep.study.points import DesignGrid, channel_of, points_of
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Array
from uep.theory.maths.degrees import BEST
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium, sigma_of_snr_db, weight_notes
from uep.theory.schemes.scheme import RELEASED_SCHEMES

Resolved: TypeAlias = Mapping[str, Any]
"""A part of a resolved config."""

PROTECTIONS = ("uniform", "uep", "shortened")
DEFAULT_PROTECTIONS = ("uniform", "uep")
DEFAULT_DETECTIONS = 10


def sigma_at(snr_db: float) -> float:
    """Return the noise at which a signal of unit power has this SNR = 10 log10(1 / sigma^2).

    The result goes into public ids, so it is rounded: a power's last digit depends on the system.

    >>> sigma_at(20)
    0.1
    """
    return float(f"{sigma_of_snr_db(snr_db):.12g}")


def _values(resolved: Resolved, key: str) -> tuple[float, ...]:
    """Return the values of an axis, or none if the key is not there."""
    return tuple(Axis(resolved.get(key, [])).values().tolist())


@dataclass(frozen=True)
class GivenCode:
    """A code that the user supplies: as a `file`, a `base`, `regular` degrees or inline shifts."""

    name: str
    file: str | None
    sha256: str | None
    """The hash of the file's content, and its key in `Study.files`; or the hash of an array."""
    base: list[list[int]] | None
    """A protograph: the number of edges in each row and column."""
    regular: list[int] | None
    """The variable degree and the check degree."""
    ensemble: str | None
    """`protograph` or `degrees`, if the user chose which ensemble stands for the code."""
    options: Options
    entry: Resolved
    """All of the above as the resolved config has it, for ids and for a job's batch."""

    @classmethod
    def of(cls, entry: Resolved) -> "GivenCode":
        """Read one entry of a resolved sweep's `code`."""
        return cls(
            name=entry["name"],
            file=entry.get("file"),
            sha256=entry.get("sha256"),
            base=entry.get("base"),
            regular=entry.get("regular"),
            ensemble=entry.get("ensemble"),
            options=Options.of(entry),
            entry=entry,
        )


@dataclass(frozen=True)
class NamedMedium:
    """A medium with the name that it has in the results."""

    name: str
    medium: Medium
    measured_noise: float | None
    """The raw bit error rate at which it was measured, if it comes from measured error rates."""
    entry: Resolved
    """Its `flips`, `taps` or `error_rates` as they were typed, before any scaling."""

    @classmethod
    def of(cls, entry: Resolved) -> "NamedMedium":
        """Read one entry of a resolved sweep's `medium`."""
        if "taps" in entry:
            return cls(entry["name"], Medium.of_taps(entry["taps"]), None, entry)
        if "flips" in entry:
            return cls(entry["name"], Medium.of_flips(entry["flips"]), None, entry)
        medium, measured_noise = Medium.of_error_rates(entry["error_rates"])
        return cls(entry["name"], medium, measured_noise, entry)

    @property
    def notes(self) -> list[Note]:
        """The doubts about how the medium was given, which every result on it should carry."""
        if "flips" in self.entry:
            return weight_notes(self.entry["flips"])
        if "cells" not in self.entry:
            return []
        cells = self.entry["cells"]
        rates = self.entry["error_rates"]
        errors = {pattern: round(rates[pattern] * cells[pattern]) for pattern in cells}
        return count_notes(cells, errors)


def constraint_of(entry: Resolved) -> Constraint:
    """Read a constrained code of a resolved config.

    >>> constraint_of({"loco": {"m": 18, "x": 1}}).label
    'LOCO (18, 1)'
    """
    ((kind, sizes),) = entry.items()
    return Constraint(kind, sizes["m"], sizes["x"])


class ProtectionRate(NamedTuple):
    """The rate of the code that protects the parity bits, and its label in the results."""

    rate: float
    label: str


def protection_rates_of(axis: ResolvedAxis) -> tuple[ProtectionRate, ...]:
    """Read a resolved sweep's `protection_rate`. The lowest rate comes first."""
    rates = []
    for value in axis if isinstance(axis, list) else Axis(axis).values().tolist():
        if isinstance(value, dict):
            constraint = constraint_of(value)
            rates.append(ProtectionRate(constraint.rate, constraint.label))
        else:
            rates.append(ProtectionRate(value, f"rate {value:.10g}"))
    return tuple(sorted(rates))


@dataclass(frozen=True)
class Simulation:
    """The settings of finite-length simulation. An axis that was not given is empty."""

    lengths: tuple[int, ...]
    """In bits of a codeword or, on a medium, in cells."""
    lifting: int | None
    """The circulant size of designed codes."""
    methods: tuple[int, ...]
    """The paper's methods whose designed codes are simulated. Empty on a medium."""
    protections: tuple[str, ...]
    """Which of `PROTECTIONS` are simulated on a channel, in that order."""
    noises: tuple[float, ...]
    """Noise levels averaged over a frame or, on a medium, the medium's noise."""
    info_noises: tuple[float, ...]
    """Noise levels of the information bits."""
    target_fers: tuple[float, ...]
    noise_tolerance: float | None
    """The widest half interval of the noise at a target FER, relative to that noise."""
    iterations: int
    detections: int
    """Under the turbo detector, the passes of the detector that share the iterations."""
    frame_errors: int
    max_frames: int | None
    """None leaves the limit to `default_frames`, which depends on the target FER."""
    seed: int

    @classmethod
    def of(cls, settings: Resolved) -> "Simulation":
        """Read a resolved sweep's `simulate`."""
        from_decibels = sorted(sigma_at(snr_db) for snr_db in _values(settings, "snr_db"))
        return cls(
            lengths=tuple(int(length) for length in _values(settings, "length")),
            lifting=settings.get("lifting"),
            methods=tuple(settings.get("method", ())),
            protections=tuple(settings.get("protections", DEFAULT_PROTECTIONS)),
            noises=_values(settings, "noise") or tuple(from_decibels),
            info_noises=_values(settings, "info_noise"),
            target_fers=_values(settings, "target_fer"),
            noise_tolerance=settings.get("noise_tolerance"),
            iterations=settings["iterations"],
            detections=settings.get("detections", DEFAULT_DETECTIONS),
            frame_errors=settings["frame_errors"],
            max_frames=settings.get("max_frames"),
            seed=settings["seed"],
        )

    @property
    def has_levels(self) -> bool:
        """Whether the user chose noise levels or targets. If not, levels follow the thresholds."""
        return bool(self.noises or self.info_noises or self.target_fers)


class ChannelGrid(NamedTuple):
    """A channel that given codes meet, with the noise levels of their protected parity bits."""

    channel: Channel
    parity_noise: Axis


class MediumPoint(NamedTuple):
    """One comparison of schemes on a medium. Points sort in the order of the results."""

    d_v_max: int | None
    """None for a given code, as is `d_v_min`."""
    d_v_min: int | None
    given: str
    """`noise` or `overall_rate`: what `value` is. Each scheme maximises the other."""
    value: float
    snr_db: float | None = None
    """The noise as it was typed, if that was in decibels."""


@dataclass(frozen=True)
class Sweep:
    """What all four kinds of sweep have."""

    resolved: Resolved = field(repr=False)
    given_codes: tuple[GivenCode, ...]
    """Empty if the codes are designed."""
    shortened_columns: str | None
    """The information columns of a given code that shortening gives up first, in that order."""
    decoders: tuple[Decoder, ...]
    """Empty if the sweep only designs."""
    simulation: Simulation | None

    @property
    def point_count(self) -> int:
        """The points, times the given codes, media, detectors and constraints."""
        return count_points(self.resolved)


@dataclass(frozen=True)
class ChannelSweep(Sweep):
    """A sweep on memoryless channels, where protection lowers the noise of the parity bits."""

    protection_rates: tuple[ProtectionRate, ...]
    """Empty if the sweep leaves out the rate loss of the protection."""


@dataclass(frozen=True)
class DesignedOnChannel(ChannelSweep):
    """The paper's sweep: at each point, both methods design a repeat-accumulate code."""

    grids: tuple[DesignGrid, ...]
    verify: bool
    """Whether density evolution measures each design again."""

    def points(self) -> Array:
        """Return each point once, as `uep.study.points.POINT`, in the order of the results."""
        return points_of(self.grids)

    @property
    def chooses_d_c(self) -> bool:
        """Whether the check degree is `best` at some points."""
        return any(BEST in grid.d_c.values() for grid in self.grids)

    @property
    def always_chooses_d_c(self) -> bool:
        """Whether the check degree is `best` at all points."""
        return all(grid.d_c.values().tolist() == [BEST] for grid in self.grids)


@dataclass(frozen=True)
class GivenOnChannel(ChannelSweep):
    """Thresholds of the user's codes, with uniform noise and with protected parity bits."""

    grids: tuple[ChannelGrid, ...]


@dataclass(frozen=True)
class MediumSweep(Sweep):
    """A comparison of schemes on media whose errors depend on the written pattern."""

    media: tuple[NamedMedium, ...]
    detectors: tuple[str, ...]
    constraints: tuple[Constraint, ...]
    schemes: tuple[str, ...]
    """In the order of the results."""

    def points_on(self, medium: NamedMedium) -> list[MediumPoint]:
        """Return each point once, in the order of the results.

        They depend on the medium only where a measured one is taken at its own noise.
        """
        points = {
            (point.d_v_max, point.d_v_min, point.given, point.value): point
            for grid in self.resolved["points"]
            for point in _medium_points(grid, medium)
        }
        return [points[key] for key in sorted(points)]


@dataclass(frozen=True)
class DesignedOnMedium(MediumSweep):
    """Each scheme gets a code designed for it."""


@dataclass(frozen=True)
class GivenOnMedium(MediumSweep):
    """Each scheme shortens the user's code as far as it must."""


Sweeps: TypeAlias = Mapping[str, Sweep]
"""Sweeps by name, in the order of the results."""
Kind = TypeVar("Kind", bound=Sweep)


@dataclass(frozen=True)
class Study:
    """A checked config."""

    output: str
    shard_size: int | None
    job_minutes: float
    sweeps: dict[str, Sweep]
    files: dict[str, bytes]
    """The content of the given codes' files, by its SHA-256."""


def of_kind(sweeps: Sweeps, kind: type[Kind]) -> dict[str, Kind]:
    """Return the sweeps of one kind, such as `GivenOnChannel`, or of two, such as `MediumSweep`."""
    return {name: sweep for name, sweep in sweeps.items() if isinstance(sweep, kind)}


def resolved_config(sweeps: Sweeps) -> dict[str, Resolved]:
    """Return the sweeps as plain data that JSON can hold."""
    return {name: sweep.resolved for name, sweep in sweeps.items()}


def sweeps_of(resolved: Mapping[str, Resolved]) -> dict[str, Sweep]:
    """Undo `resolved_config`."""
    return {name: sweep_of(sweep) for name, sweep in resolved.items()}


def sweep_of(resolved: Resolved) -> Sweep:
    """Build the typed sweep of the right kind from its resolved form."""
    given_codes = tuple(GivenCode.of(entry) for entry in resolved.get("code", []))
    shared: dict[str, Any] = {
        "resolved": resolved,
        "given_codes": given_codes,
        "shortened_columns": resolved.get("shortened_columns"),
        "decoders": tuple(Decoder(**settings) for settings in resolved.get("decoder", [])),
        "simulation": Simulation.of(resolved["simulate"]) if resolved["simulate"] else None,
    }
    if "medium" in resolved:
        kind = GivenOnMedium if given_codes else DesignedOnMedium
        return kind(
            **shared,
            media=tuple(NamedMedium.of(entry) for entry in resolved["medium"]),
            detectors=tuple(resolved["detector"]),
            constraints=tuple(constraint_of(entry) for entry in resolved["constraint"]),
            schemes=tuple(resolved.get("schemes", RELEASED_SCHEMES)),
        )
    shared["protection_rates"] = protection_rates_of(resolved.get("protection_rate", []))
    grids = resolved["points"]
    if given_codes:
        channels = (ChannelGrid(channel_of(grid), Axis(grid["parity_noise"])) for grid in grids)
        return GivenOnChannel(**shared, grids=tuple(channels))
    designs = (DesignGrid.of(grid) for grid in grids)
    return DesignedOnChannel(**shared, grids=tuple(designs), verify=resolved["verify"])


def axes_of(grid: Resolved) -> dict[str, Axis]:
    """Return the axes of a resolved grid, which are all of its keys but the channel and model."""
    return {key: Axis(axis) for key, axis in grid.items() if isinstance(axis, list | dict)}


def count_points(resolved: Resolved) -> int:
    """Count a resolved sweep's points from the sizes of its axes, without making them.

    A point that two grids share counts twice.
    """
    in_grids = sum(
        prod(axis.size for axis in axes_of(grid).values()) for grid in resolved["points"]
    )
    lists = [
        resolved[key] for key in ("code", "medium", "detector", "constraint") if key in resolved
    ]
    return in_grids * prod(len(entries) for entries in lists)


def _degrees(grid: Resolved, key: str) -> list[int | None]:
    """Return the values of a degree limit. A given code has no such axis, and gets one None."""
    return [int(degree) for degree in _values(grid, key)] if key in grid else [None]


def _medium_points(grid: Resolved, medium: NamedMedium) -> Iterator[MediumPoint]:
    """Yield the points of one resolved grid on a medium."""
    for d_v_max, d_v_min in product(_degrees(grid, "d_v_max"), _degrees(grid, "d_v_min")):
        for given in ("noise", "overall_rate"):
            for value in _values(grid, given):
                yield MediumPoint(d_v_max, d_v_min, given, value)
        for snr_db in _values(grid, "snr_db"):
            yield MediumPoint(d_v_max, d_v_min, "noise", sigma_at(snr_db), snr_db)
        if grid.keys().isdisjoint({"noise", "overall_rate", "snr_db"}):
            assert medium.measured_noise is not None
            yield MediumPoint(d_v_max, d_v_min, "noise", medium.measured_noise)
