"""The rows of net.parquet."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.failures import FAILED
from uep.stages.gains.codes import sweep_rows
from uep.stages.price.protections import protections_of
from uep.stages.price.schema import NET
from uep.stages.price.stage import PRICE
from uep.stages.price.tasks import rival_tasks, shortened_tasks
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.study.points import Axis, designed
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.gains.figures_of_merit import DIGITS, gain_pct
from uep.theory.gains.price import break_even_rate
from uep.theory.gains.schemes import best_scheme, overall_rate, parity_wins_below
from uep.theory.maths.arrays import floats, significant
from uep.theory.maths.degrees import MAX_D_C
from uep.theory.status import Outcome

Row = dict[str, Any]
_OF_THE_PAIR = {"parity_noise", "info_noise", "shannon_break_even_rate"}
_CAPPED = (
    f"scheme all is held back by the limit of {MAX_D_C} on the check degree, and might be the "
    "best without it"
)


def collect(work: Work) -> None:
    sweeps = PRICE.sweeps(work.sweeps)
    gains = sweep_rows(work.output / "gains.parquet", designed(sweeps))
    given = sweep_rows(work.output / "given.parquet", sweeps.keys() - gains.keys())
    each = (
        net_rows(gains[name], sweep["protection_rate"], work.shards)
        if name in gains
        else _given_rows(given[name], sweep, work.shards)
        for name, sweep in sweeps.items()
    )
    parts = (pa.Table.from_pylist(list(rows), NET) for rows in each)
    write_parquet(work.output / "net.parquet", NET, parts, work.sweeps)


def net_rows(gains: pa.Table, axis: Axis, shards: Shards) -> Iterator[Row]:
    """A row for each of `gains` and protection. One without a code keeps its status."""
    found = shards.take(rival_tasks(gains)["id"].ravel(), ["noise", "rate", "d_c", "fractions"])
    rivals = (dict(zip(found, own, strict=True)) for own in zip(*found.values(), strict=True))
    for design in gains.to_pylist():
        row = {name: None if name in _OF_THE_PAIR else design.get(name) for name in NET.names}
        row |= {"parity_noise": design["given_parity_noise"], "decoder": Decoder().label}
        raw, clean = (next(rivals), next(rivals)) if design["design_id"] else ({}, {})
        row |= _against(row, raw, clean) if raw else {}
        for rate, label in protections_of(axis):
            yield row | {"protection": label, "protection_rate": rate} | _priced(row, rate, clean)


def _against(row: Row, raw: Row, clean: Row) -> Row:
    """What does not depend on the protection. `raw` and `clean` are the rivals at both noises."""
    channel, rate, noise = CHANNELS[row["channel"]], row["rate"], float(raw["noise"])
    if FAILED in (raw["rate"], clean["rate"]):
        return Outcome.FAILED.columns
    if not noise or noise < row["parity_noise"]:
        return Outcome.PARITY_TOO_NOISY.columns
    limit = float(break_even_rate(rate, channel.capacity(noise), rate))
    found = {"info_noise": noise, "shannon_break_even_rate": None if np.isnan(limit) else limit}
    if channel.is_at_end(noise):
        return found | Outcome.UNPRICED_AT_END.columns
    if clean["rate"] > 0:
        found["parity_wins_below"] = parity_wins_below(rate, float(clean["rate"]))
    if np.isnan(raw["rate"]):
        return found | Outcome.NO_RIVAL.columns
    found |= {"rival_rate": float(raw["rate"]), "rival_d_c": int(raw["d_c"])}
    found["rival_fractions"] = raw["fractions"][: row["d_v_max"] - 1].tolist()
    found["break_even_rate"] = float(break_even_rate(rate, raw["rate"], rate))
    return found | Outcome.OK.columns


def _priced(row: Row, protection: float, clean: Row) -> Row:
    if not clean:
        return {}
    held = {"none": row["rival_rate"], "parity": overall_rate("parity", row["rate"], protection)}
    if clean["rate"] > 0:
        held["all"] = overall_rate("all", float(clean["rate"]), protection)
    found = {"overall_rate": held["parity"], "all_rate": held.get("all")}
    if row["status"] in (Outcome.OK.status, Outcome.NO_RIVAL.status):
        found["best_scheme"] = best_scheme(held)
    if row["rival_rate"]:
        found["net_gain_pct"] = float(gain_pct(held["parity"], row["rival_rate"]))
        most = protection * CHANNELS[row["channel"]].capacity(row["parity_noise"])
        if clean["d_c"] == MAX_D_C and found["best_scheme"] == "parity" and most > held["parity"]:
            found["reason"] = _CAPPED
    return found


def _given_rows(given: pa.Table, sweep: Mapping[str, Any], shards: Shards) -> Iterator[Row]:
    """The code is fixed: it is protected, or shortened to the same overall rate."""
    found = shards.take(shortened_tasks(sweep)["id"].ravel(), ["threshold", "facts"])
    rivals = zip(significant(found["threshold"], DIGITS).tolist(), found["facts"], strict=True)
    for code in given.to_pylist():
        for rate, label in protections_of(sweep["protection_rate"]):
            row = {name: code.get(name) for name in NET.names}
            row |= {"given_parity_noise": code["parity_noise"]}
            row |= {"protection": label, "protection_rate": rate}
            noise, facts = next(rivals)
            yield row | _shortened(code, rate, noise, json.loads(facts)["notes"])


def _shortened(code: Row, protection: float, noise: float, notes: list[str]) -> Row:
    if noise == FAILED:
        return Outcome.FAILED.columns
    if np.isnan(noise):
        return {}
    rate, reason = code["rate"], code["reason"] or ""
    remarks = [f"Shortened: {note}" for note in notes if note not in reason]
    found = {
        "reason": " ".join([reason, *remarks]).strip() or None,
        "overall_rate": overall_rate("parity", rate, protection, code["info_share"]),
        "shortened_noise": noise or None,
    }
    if (code["uniform_noise"] or -1) >= code["parity_noise"]:
        found["all_rate"] = overall_rate("all", rate, protection)
    if code["at_range_end"] or CHANNELS[code["channel"]].is_at_end(noise):
        return found | Outcome.UNPRICED_AT_END.columns
    borne = code["info_noise"] if code["average_noise"] else None
    if borne and noise:
        found["shortened_gain_pct"] = float(gain_pct(floats(borne), floats(noise)))
    if code["status"] not in (Outcome.ABOVE_CAPACITY.status, Outcome.FAILED.status):
        found["best_scheme"] = best_scheme({"none": noise, "parity": borne})
    return found
