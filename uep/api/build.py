"""A parity-check matrix for a rate and a length."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, NotRequired, TypedDict, cast

from uep.api.arguments import channel_named, read_levels, whole_number
from uep.api.design import DesignRow, design_point
from uep.api.output_files import checked_output
from uep.errors import InputError, option
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import ensemble_of
from uep.finite.codes.formats.alist import format_alist
from uep.finite.codes.formats.tables import format_qc
from uep.finite.construction.build import build, facts_of
from uep.finite.construction.design import Design
from uep.finite.construction.shapes import RATE_TOLERANCE, Shape
from uep.notes import Note
from uep.present.sentences import warning_keys
from uep.store.atomic import write_bytes
from uep.study.model import MAX_LENGTH, MIN_LENGTH
from uep.theory.evolution.sum_product import SumProduct
from uep.theory.gains.figures_of_merit import DIGITS
from uep.theory.maths.arrays import Watch, floats, significant
from uep.theory.maths.degrees import MAX_D_C
from uep.theory.status import Outcome


class BuildResult(TypedDict):
    """What `build_code` returns."""

    n: int
    k: int
    rate: float
    lifting: int | None
    degree_counts: str
    """The information bits of each degree, as `degree:count`, separated by blanks."""
    parity_columns: str | None
    """As ranges counted from 1: in blocks if there is a lifting, unless the file is an alist."""
    girth: int | None
    four_cycles: int
    threshold: float
    """Of the built matrix's ensemble under sum-product, at `parity_noise` if there is one."""
    design_threshold: float
    """What the design's model gave, before the degrees were rounded to whole columns."""
    parity_noise: float | None
    """None for method 1, which designs for uniform noise."""
    ensemble: str
    """`protograph` or `degrees`: the long codes that `threshold` belongs to."""
    output: str | None
    """The file that was written."""
    design: DesignRow
    warnings: list[str]
    notes: list[str]
    """The codes of the warnings, for programs."""
    reads: NotRequired[int]
    """On the channel `flash`: the number of reads, and their levels for each class of bits."""
    read_levels: NotRequired[list[float] | None]
    parity_read_levels: NotRequired[list[float] | None]


class _Plan(NamedTuple):
    """A design, and the size at which to build it."""

    row: dict[str, Any]
    size: int | Shape
    notes: list[Note]
    """Where the two are not what was asked for."""


def build_code(
    channel: str,
    *,
    reads: int | None = None,
    length: int | None = None,
    lifting: int | None = None,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    method: int = 1,
    seed: int = 1,
    d_c: int | str | None = "best",
    model: str = "de",
    d_v_min: int = 3,
    d_v_max: int = 5,
    rate: float | None = None,
    noise: float | None = None,
    info_noise: float | None = None,
    parity_noise: float | None = None,
    grid_step: float | None = None,
    protection_rate: float | str | Mapping[str, Any] | None = None,
    progress: Watch | None = None,
) -> BuildResult:
    """Design a repeat-accumulate code as `design_point` does, and build its parity-check matrix.

    Edges are placed by progressive edge growth, with a cycle cost akin to ACE. Give `length`, and
    exactly one of `rate`, `noise` and `info_noise`.

    Parameters
    ----------
    channel
        `bec`, `bsc`, `awgn` or `flash`.
    reads
        On `flash`, the number of reads of each cell.
    length
        The bits of a codeword. With a lifting, it is rounded to whole blocks.
    lifting
        The circulant size of a quasi-cyclic matrix, whose last columns are a dual diagonal. Without
        it, the matrix has no blocks, and its first columns are a staircase.
    output
        The file to write, ending in `.alist` or, with a lifting, `.qc`. By default there is none.
    force
        Replace that file if it exists.
    method
        1 designs for uniform noise, and 2 for parity bits at `parity_noise`.
    seed
        Decides the matrix.
    d_c
        The check degree, or `"best"`.
    model
        How the design judges a code: `de` (density evolution), `exit` or `paper`.
    d_v_min, d_v_max
        The lowest and the highest degree of the information bits.
    rate
        The code's rate.
    noise
        The uniform noise that method 1's code must decode. It sets the rate.
    info_noise
        The information bits' noise that method 2's code must decode. It sets the rate.
    parity_noise
        The noise on protected parity bits. Each channel has a default.
    grid_step
        The spacing of the points at which a design is checked, for a model that has such a grid.
    protection_rate
        The rate of the constrained code on the parity bits, or a code such as `"loco:18,1"`. The
        result's `design` then has the net gain.
    progress
        Called with the share of the work that is done, from 0 to 1.

    Returns
    -------
    BuildResult
        The matrix's size, degrees, girth and threshold, and the design that it came from.

    Raises
    ------
    InputError
        If an argument cannot be used, if no code of that rate and size can be built, or if the
        output exists or cannot be written.

    Examples
    --------
    >>> built = build_code("bec", rate=0.5, length=240, lifting=20)
    >>> built["n"], built["k"], built["four_cycles"], built["parity_columns"]
    (240, 120, 0, '7-12')
    """
    if length is None:
        raise InputError(f"give {option('length')}, the number of bits in a codeword")
    length = whole_number("length", length, MIN_LENGTH, MAX_LENGTH)
    seed = whole_number("seed", seed, 0, 2**53)
    method = whole_number("method", method, 1, 2)
    if lifting is not None:
        lifting = whole_number("lifting", lifting, 1, MAX_LENGTH)
    path = None if output is None else _checked_path(output, bool(lifting), force)
    on_channel = channel_named(channel, reads)
    report = progress or (lambda done: None)

    point = {
        "channel": channel,
        "reads": reads,
        "d_c": d_c,
        "model": model,
        "d_v_min": d_v_min,
        "d_v_max": d_v_max,
        "rate": rate,
        "noise": noise,
        "info_noise": info_noise,
        "parity_noise": parity_noise,
        "grid_step": grid_step,
        "protection_rate": protection_rate,
    }
    plan = _plan(point, method, length, lifting)
    report(0.2)
    design = Design.of(plan.row | {"channel": on_channel.key}, _chose_d_c(plan.row))
    code = build(design, plan.size, seed)
    report(0.8)

    facts = facts_of(code, by_blocks=bool(lifting) and not (path and _is_alist(path)))
    cycles = [Note("four_cycles", count=facts["four_cycles"])] if facts["four_cycles"] else []
    ensemble = ensemble_of(code, unequal=design.parity_noise is not None)
    threshold = SumProduct(ensemble.ensemble, on_channel, design.parity_noise).threshold()
    if path:
        _write(code, path, force)
    result = {
        **facts,
        "rate": code.rate,
        "threshold": float(significant(floats(threshold), DIGITS)),
        "design_threshold": plan.row["uniform_noise" if method == 1 else "info_noise"],
        "parity_noise": design.parity_noise,
        "ensemble": ensemble.kind,
        "output": str(path) if path else None,
        "design": plan.row,
        **warning_keys([*plan.notes, *cycles]),
        **read_levels(on_channel, threshold, design.parity_noise),
    }
    return cast(BuildResult, result)


def _plan(point: dict[str, Any], method: int, length: int, lifting: int | None) -> _Plan:
    """Design the code. Where whole blocks change its rate or limit its degrees, design it again."""
    row = _design(point, method)
    wanted_rate = row["rate"] if point["rate"] is None else float(point["rate"])
    if not lifting:
        is_off = abs(row["rate"] - wanted_rate) > RATE_TOLERANCE
        notes = [Note("nearest_rate", wanted=wanted_rate, rate=row["rate"])] if is_off else []
        return _Plan(row, length, notes)
    shape = Shape.nearest(length, wanted_rate, lifting, row["d_v_min"])
    notes = shape.notes(length, wanted_rate, row["d_v_max"])
    if notes and _chose_d_c(row):
        for_shape = {
            "rate": shape.rate,
            "noise": None,
            "info_noise": None,
            "d_v_max": min(row["d_v_max"], shape.rows),
        }
        row = _design(point | for_shape, method)
    return _Plan(row, shape, notes)


def _design(point: dict[str, Any], method: int) -> dict[str, Any]:
    """Return one method's row of `design_point`, at the nearest rate that the degrees can give."""
    row: dict[str, Any] = dict(design_point(**point)[method - 1])
    if row["status"] == Outcome.RATE_UNREACHABLE.status and _chose_d_c(row):
        rate = _nearest_regular_rate(row["given_rate"], (row["d_v_min"], row["d_v_max"]))
        at_that_rate: dict[str, Any] = {**point, "rate": rate}
        row = dict(design_point(**at_that_rate)[method - 1])
    if not row["design_id"]:
        raise InputError(f"method {method} has no code here: {row['reason']}")
    return row


def _nearest_regular_rate(rate: float, degrees: tuple[int, int]) -> float:
    """Return the nearest rate of a code whose information bits all have one of these degrees.

    With degree d_v, and a = d_c - 2 information edges at each check, the rate is a / (a + d_v).
    """
    rates = []
    for degree in degrees:
        edges = round(degree * rate / (1 - rate))
        if 0 < edges <= MAX_D_C - 2:
            rates.append(edges / (edges + degree))
    return min(rates, key=lambda other: abs(other - rate), default=rate)


def _chose_d_c(row: Mapping[str, Any]) -> bool:
    """Whether the check degree was left to the design: only such rows have a fair gain."""
    return "fair_gain_pct" in row


def _is_alist(path: Path) -> bool:
    return path.suffix.lower() == ".alist"


def _checked_path(output: str | os.PathLike[str], is_lifted: bool, force: bool) -> Path:
    suffix = Path(output).suffix.lower()
    if suffix not in (".qc", ".alist"):
        raise InputError(f"the output {os.fspath(output)} must end in .qc or .alist")
    if suffix == ".qc" and not is_lifted:
        raise InputError(f"a .qc file needs {option('lifting')}; without one, write an .alist")
    return checked_output(output, force, advice=f", or add {option('force', True)}")


def _write(code: Code, path: Path, replace: bool) -> None:
    lifting = code.blueprint.block_size
    text = format_alist(code.matrix) if _is_alist(path) else format_qc(code.matrix, lifting)
    write_bytes(path, text.encode(), replace=replace)
