"""The tables of one sweep."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uep.present.results import GIVEN, KEY, SETTINGS, Results, Sweep, spaced
from uep.present.tables.table import MOST_ROWS, Table, cell, table_of
from uep.present.words import distribution_text

_PLACE = ["channel", "model", *SETTINGS]
_NOISES = ["uniform_noise", "parity_noise", "info_noise", "average_noise", "gain_pct"]
_EFFICIENCIES = ["uniform_efficiency", "uep_efficiency"]


def best_table(sweep: Sweep, results: Results, most: int = MOST_ROWS) -> Table:
    columns = [*_PLACE, "given_rate", "method", "status", "d_c", "uniform_noise", "parity_noise"]
    columns += ["info_noise", "gain_pct", "fair_gain_pct", "shannon_gain_pct"]
    rates = spaced(len(sweep.best) // 2, most // 2)
    rows = sweep.best.iloc[(2 * rates[:, None] + [0, 1]).ravel()]
    caption = (
        "The best check degree per rate. Method 1 designs for uniform noise and method 2 for "
        "unequal noise; the fair gain compares the two."
    )
    if len(rows) < len(sweep.best) or sweep.thinned:
        caption += " These are evenly spaced rates; the CSV file has all."
    edge = rows["d_c_at_edge"].eq(True)
    caption += " A star marks a d_c at an end of those swept: one beyond may be better." * bool(
        edge.any()
    )
    rows = rows.assign(
        d_c=[cell("d_c", d_c) + "*" * at for d_c, at in zip(rows["d_c"], edge, strict=True)]
    )
    table = table_of(f"{sweep.name}-best", caption, _with_distribution(rows, columns))
    parts = (part for part in results.parts("best") if part["sweep"][0].as_py() == sweep.name)
    return replace(table, data=map(_lists_as_text, parts))


def sweep_tables(sweep: Sweep, results: Results) -> Iterator[Table]:
    if len(sweep.best):
        yield best_table(sweep, results)
    if len(ranked := sweep.best[sweep.best["status"] == "ok"]):
        yield _efficiency(sweep, ranked)
    if len(points := sweep.gains[sweep.gains["given_rate"].isna()]):
        yield _points(sweep, points)
    if sweep.gains["grid_step"].nunique() > 1:
        yield _grid_steps(sweep)
    if len(sweep.verified):
        yield _verified(sweep)
    if len(sweep.simulation):
        columns = [
            "channel",
            "design_id",
            "method",
            "length",
            "protection",
            "status",
            *_NOISES[1:4],
        ]
        columns += ["frames", "frame_errors", "fer", "fer_low", "fer_high", "ber", "four_cycles"]
        caption = "Simulated error rates of the information bits, with 95 % intervals."
        yield table_of(f"{sweep.name}-simulation", caption, sweep.simulation[columns])


def _efficiency(sweep: Sweep, ranked: pd.DataFrame) -> Table:
    rows = ranked.assign(
        uniform_efficiency=ranked["uniform_efficiency"].where(ranked["method"] == 1),
        uep_efficiency=ranked["uep_efficiency"].where(ranked["method"] == 2),
        shannon_gain_pct=ranked["shannon_gain_pct"].where(ranked["method"] == 2),
    )
    groups = rows.groupby([*_PLACE, "given_rate"], dropna=False, sort=False)
    frame = groups[[*_EFFICIENCIES, "fair_gain_pct", "shannon_gain_pct"]].max().reset_index()
    caption = (
        "Rate over capacity (R/C) of the best uniform and the best unequal design, by each "
        "model's own thresholds, and the fair gain beside the gain of the Shannon limit."
    )
    return table_of(f"{sweep.name}-efficiency", caption + _sampled(sweep), frame)


def _points(sweep: Sweep, rows: pd.DataFrame) -> Table:
    columns = [*_PLACE, "d_c", *GIVEN[1:], "method", "status", "rate", *_NOISES]
    caption = "Both methods at each point that is given by its noise." + _sampled(sweep)
    return table_of(f"{sweep.name}-points", caption, _with_distribution(rows, columns))


def _grid_steps(sweep: Sweep) -> Table:
    inputs = ["channel", "d_c", "d_v_max", *GIVEN, "given_parity_noise", "grid_step"]
    rows = sweep.gains[sweep.gains["grid_step"].notna() & (sweep.gains["method"] == 1)]
    rows = rows.sort_values(inputs)[[*inputs, "status", "rate", *_NOISES, *_EFFICIENCIES]]
    caption = "How method 1 of model paper moves with the step of its grid." + _sampled(sweep)
    return table_of(f"{sweep.name}-grid_step", caption, rows)


def _verified(sweep: Sweep) -> Table:
    rows = sweep.gains.merge(sweep.verified, on=KEY, suffixes=("", "_true"))
    both = [
        name + side
        for name in ("uniform_noise", "info_noise", "gain_pct")
        for side in ("", "_true")
    ]
    columns = [
        "channel",
        "model",
        "d_c",
        "d_v_max",
        "method",
        "status",
        "rate",
        "parity_noise",
        *both,
    ]
    columns += [f"{name}_true" for name in _EFFICIENCIES]
    caption = "Each model's thresholds beside the true ones, by density evolution." + _sampled(
        sweep
    )
    return table_of(f"{sweep.name}-verified", caption, rows[columns])


def _sampled(sweep: Sweep) -> str:
    return " The sweep is large, so this is a sample; the parquet has all." * sweep.thinned


def _with_distribution(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    texts = [
        None if fractions is None else distribution_text(fractions)
        for fractions in rows["fractions"]
    ]
    return rows[columns].assign(distribution=pd.array(texts, dtype="string"))


def _lists_as_text(part: pa.Table) -> pa.Table:
    for name in ("degrees", "fractions"):
        text = pc.binary_join(part[name].cast(pa.list_(pa.string())), " ")
        part = part.set_column(part.schema.get_field_index(name), name, text)
    return part
