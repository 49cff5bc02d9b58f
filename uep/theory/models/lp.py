"""Stacks of small, similar linear programs, solved by HiGHS.

Neighbouring points of a sweep mostly share their optimal basis, and checking a basis costs a
fiftieth of a solve. A basis is reused only where it is strictly feasible and strictly optimal, so
that it is the only one HiGHS could return, and the solution is computed from the basis by the same
arithmetic either way. HiGHS itself always starts cold. No result depends on its neighbours.
"""

import threading
from dataclasses import dataclass

import highspy
import numpy as np

from uep.theory.maths.arrays import Array, Floats, Ints

_local = threading.local()
_STRICT = 1e-8
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "small_matrix_value": 1e-12,
}
_ATTEMPTS = ((1, 0, 1e-10), (4, 2, 1e-10), (1, 2, 1e-8), (4, 0, 1e-7), (1, 4, 1e-6))
"""Strategy, scaling and tolerance. The dual simplex can stall on a barely infeasible program."""


@dataclass(frozen=True)
class Programs:
    """Minimise `cost @ x` with `x >= 0` and `rows[p] @ x <= limits[p]`, for each program p.

    The first `equalities` rows hold with equality. Among tied optima, the one with the lowest
    `tie_cost @ x` is taken.
    """

    cost: Floats
    tie_cost: Floats
    rows: Floats
    limits: Floats
    equalities: int


def solve(programs: Programs) -> Floats:
    """The optimum of each program, as a row; NaN where it is infeasible."""
    solutions = np.full((len(programs.rows), len(programs.cost)), np.nan)
    done = 0
    while done < len(solutions):
        if not _run(programs.cost, programs.rows[done], programs.limits[done], programs.equalities):
            done += 1
            continue
        reused = _follow_basis(programs, done, solutions)
        if not reused:
            solutions[done] = _break_tie(programs, done)
        done += max(reused, 1)
    return solutions


def _follow_basis(programs: Programs, first: int, solutions: Floats) -> int:
    """Fill in and count solutions from `first` on, while HiGHS's last basis is their optimum."""
    status, variables = _highs().getBasicVariables()  # type: ignore[attr-defined]
    if status == highspy.HighsStatus.kError:
        return 0
    basic = np.asarray(variables)
    columns = np.sort(basic[basic >= 0])
    tight = np.ones(len(basic), dtype=bool)
    tight[-1 - basic[basic < 0]] = False
    if not tight[: programs.equalities].all():
        return 0
    done, window = first, 8
    while done < len(solutions):
        part = slice(done, done + window)
        vertices, proven = _certify(programs, part, columns, tight)
        count = len(proven) if proven.all() else int(proven.argmin())
        solutions[done : done + count] = vertices[:count]
        done += count
        if count < window:
            break
        window *= 2
    return done - first


def _certify(programs: Programs, part: slice, columns: Ints, tight: Array) -> tuple[Floats, Array]:
    """The vertex of a basis in each program, and whether that is strictly its only optimum.

    A basis is a square matrix B: the `columns` of the `tight` rows. Its vertex solves B x = b, and
    its prices solve B' y = c. The vertex is the only optimum if all of these are positive: its own
    entries x, the slack b - A x of the other rows, the reduced costs c - A' y of the other columns,
    and -y for the tight rows that are no equalities.
    """
    rows, limits = programs.rows[part], programs.limits[part]
    active = rows[:, tight]
    basis = active[:, :, columns]
    regular = np.linalg.det(basis) != 0
    basis[~regular] = np.eye(len(columns))
    vertices = np.zeros((len(rows), len(programs.cost)))
    vertices[:, columns] = np.linalg.solve(basis, limits[:, tight, None])[..., 0]
    prices = np.linalg.solve(basis.transpose(0, 2, 1), programs.cost[columns])
    by_column = programs.cost - (prices[:, None, :] @ active)[:, 0]  # c - A' y
    by_column[:, columns] = vertices[:, columns]
    by_row = limits - (rows @ vertices[..., None])[..., 0]  # b - A x
    by_row[:, tight] = -prices
    by_row[:, : programs.equalities] = np.inf
    least = np.minimum(by_column.min(axis=1), by_row.min(axis=1))
    return vertices, regular & (least > _STRICT)


def _break_tie(programs: Programs, index: int) -> Floats:
    """Among the optima of the program that HiGHS has just solved, the cheapest by `tie_cost`."""
    optimum = np.array(_highs().getSolution().col_value)
    rows = np.vstack([programs.rows[index], programs.cost])
    limits = np.append(programs.limits[index], programs.cost @ optimum)
    try:
        if _run(programs.tie_cost, rows, limits, programs.equalities):
            return np.array(_highs().getSolution().col_value)
    except ArithmeticError:
        pass  # the optima are a single point, too thin for the solver to find a second time
    return optimum


def _highs() -> highspy.Highs:
    """This thread's solver."""
    if not hasattr(_local, "highs"):
        _local.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            _set(option, value)
        if _local.highs.run() == highspy.HighsStatus.kError:
            _set("threads", 0)  # the caller has started HiGHS with more
    return _local.highs


def _set(option: str, value: bool | int | float | str) -> None:
    _check(_local.highs.setOptionValue(option, value), f"the option {option}")


def _check(status: highspy.HighsStatus, what: str) -> None:
    """After an error, HiGHS would go on with the model or the setting that it had before."""
    if status == highspy.HighsStatus.kError:
        raise ArithmeticError(f"HiGHS refused {what}")


def _run(cost: Floats, rows: Floats, limits: Floats, equalities: int) -> bool:
    """Solve one program from scratch, and say whether it is feasible."""
    if not (np.isfinite(rows).all() and np.isfinite(limits).all()):
        raise ArithmeticError("a design LP has coefficients that are not finite")
    height, width = rows.shape
    lower = np.where(np.arange(height) < equalities, limits, -np.inf)
    starts = np.arange(width, dtype=np.int32) * height
    indices = np.tile(np.arange(height, dtype=np.int32), width)
    highs, status = _highs(), highspy.HighsModelStatus
    for strategy, scaling, tolerance in _ATTEMPTS:
        _set("primal_feasibility_tolerance", tolerance)
        _set("dual_feasibility_tolerance", tolerance)
        _set("simplex_strategy", strategy)
        _set("simplex_scale_strategy", scaling)
        passed = highs.passModel(
            *(width, height, rows.size, 1, 1, 0.0),
            *(cost, np.zeros(width), np.full(width, np.inf), lower, limits),
            *(starts, indices, rows.T.ravel(), np.zeros(width, dtype=np.int32)),
        )
        _check(passed, "a design LP")
        solved = highs.run() != highspy.HighsStatus.kError
        if solved and highs.getModelStatus() in (status.kOptimal, status.kInfeasible):
            return bool(highs.getModelStatus() == status.kOptimal)
    raise ArithmeticError(f"HiGHS could not solve a design LP: {highs.getModelStatus().name}")
