"""A sweep's cases, by each kind of evidence that it has. No row with a warning becomes a case."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from uep.present.results import KEY, Sweep
from uep.present.slices import TRUST
from uep.present.words import APPROXIMATE, ASSUMPTION, FIXED_CODE, UNPRICED
from uep.theory.gains.schemes import SCHEMES

HOLDS, BEARS = "overall rate", "raw noise borne"
_DESIGN = {
    "channel": "{}",
    "model": "model {}",
    "d_v_min": "d_v_min {}",
    "d_v_max": "d_v_max {}",
    "grid_step": "step {:g}",
    "given_parity_noise": "parity noise {:g}",
    "given_rate": "code rate {:g}",
    "given_noise": "designed for {:g}",
}
_CODE = {"code": "{}", "channel": "{}", "decoder": "{}", "parity_noise": "parity noise {:g}"}


@dataclass(frozen=True)
class Cases:
    """Cases that are alike in what is compared, and in how it is known."""

    rank: int
    """Better evidence comes first."""
    measure: str
    known: str
    forms: dict[str, str]
    """The columns that describe a case, each with its wording."""
    rows: pd.DataFrame
    """With those columns, one for each scheme, and `best`."""
    warned: int
    """How many more cases have a warning, or no result."""
    notes: tuple[str, ...]


def cases_of(sweep: Sweep) -> Iterator[Cases]:
    if len(sweep.net):
        yield _priced_given(sweep) if len(sweep.given) else _priced_designs(sweep)
    elif len(sweep.given):
        yield _unpriced_given(sweep)
    elif len(sweep.gains):
        yield _unpriced_designs(sweep)


def _plain(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[(rows["status"] == "ok") & rows["reason"].isna()]


def _with(rows: pd.DataFrame, best: str | None, *columns: str | None) -> pd.DataFrame:
    named = zip((*SCHEMES, "best"), (*columns, best), strict=True)
    return rows.assign(**{name: rows[column] if column else None for name, column in named})


def _priced_designs(sweep: Sweep) -> Cases:
    """Method 2's code is the one made for protected parity bits; method 1's stands in for it."""
    own = ["point_id", "protection"]
    net = sweep.net.merge(sweep.gains[[*KEY, "grid_step"]])
    rows = _plain(net).merge(_plain(sweep.gains)[KEY]).drop_duplicates(own, keep="last")
    forms = _DESIGN | {"info_noise": "raw noise {:.3g}", "protection": "protection {}"}
    return Cases(
        4 + min(map(TRUST.index, sweep.net["model"].unique())),
        HOLDS,
        "vouched for",
        forms,
        _with(rows, "best_scheme", "rival_rate", "overall_rate", "all_rate"),
        len(net.drop_duplicates(own)) - len(rows),
        (ASSUMPTION,),
    )


def _priced_given(sweep: Sweep) -> Cases:
    forms = _CODE | {"protection": "protection {}", "overall_rate": "overall rate {:.4g}"}
    rows = _with(_plain(sweep.net), "best_scheme", "shortened_noise", "info_noise", None)
    warned = len(sweep.net) - len(rows)
    return Cases(3, BEARS, "vouched for", forms, rows, warned, (ASSUMPTION, FIXED_CODE))


def _unpriced_given(sweep: Sweep) -> Cases:
    rows = _with(_plain(sweep.given), None, "uniform_noise", "info_noise", None)
    return Cases(8, BEARS, "not priced", _CODE, rows, len(sweep.given) - len(rows), (UNPRICED,))


def _unpriced_designs(sweep: Sweep) -> Cases:
    """The code made for uniform noise beside the one made for protected parity bits."""
    by_noise = sweep.gains[sweep.gains["given_rate"].isna()]
    parts = [part for part in (sweep.best[by_noise.columns], by_noise) if len(part)]
    both = pd.concat(parts, ignore_index=True)
    first, second = (both[both["method"] == method].reset_index(drop=True) for method in (1, 2))
    rows = _plain(second.assign(uniform_noise=_plain(first)["uniform_noise"]))
    rows = _with(rows.dropna(subset="uniform_noise"), None, "uniform_noise", "info_noise", None)
    caveats = (APPROXIMATE[model] for model in rows["model"].unique() if model in APPROXIMATE)
    forms = {name: form for name, form in _DESIGN.items() if name != "given_rate"}
    forms["rate"] = "code rate {:.4g}"
    return Cases(9, BEARS, "not priced", forms, rows, len(first) - len(rows), (UNPRICED, *caveats))
