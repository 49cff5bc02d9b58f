"""What the report says of the papers' tables, and of each sweep, in sentences."""

import pandas as pd

from uep.present.follow_up import excess_pct
from uep.present.results import Sweep
from uep.present.slices import groups
from uep.present.verdicts.decoders import best_decoders
from uep.present.words import AT_STABILITY_LIMIT, channel_name, span
from uep.stages.base import counted
from uep.theory.status import Outcome

_FOLLOW_UP = {
    "gallager-a": "",
    "three-level": " The paper states neither the weight of the received value nor the parity "
    "noises that it searched. We take the weight that gives each message the most capacity.",
    "sum-product": " Ours agree with the accepted thresholds of regular codes, such as 0.076 for "
    "(4,8), so the printed ones are on the safe side. The gains are there all the same.",
}


def failures(counts: pd.DataFrame) -> list[str]:
    """From `status_counts`. Later files repeat the failures of earlier ones, so each is named."""
    failed = counts[counts["status"] == Outcome.FAILED.status].groupby("file")["rows"].sum()
    places = ", ".join(f"{counted(int(rows), 'row')} of {file}" for file, rows in failed.items())
    return [f"Failed numerically, with the status failed: {places}."] if places else []


def paper_line(rows: pd.DataFrame) -> str:
    same = (rows["differs"] == "").sum()
    return (
        f"{same} of the {len(rows)} rows in this run agree with the paper to every printed digit."
    )


def paper_findings(rows: pd.DataFrame) -> list[str]:
    findings = []
    for (channel,), own in groups(rows.dropna(subset="gain_pct_true"), "channel"):
        excess = 100 * (own["uniform_noise_printed"].astype(float) / own["uniform_noise_true"] - 1)
        findings.append(
            f"On the {channel_name(channel)}, printed uniform thresholds are "
            f"{span(excess, '+z.1f')} % off the true ones. The printed gains are "
            f"{span(map(float, own['gain_pct_printed']))} %, and "
            f"the true gains {span(own['gain_pct_true'])} %, before the price."
        )
    if beyond := (rows["status"] == "above_capacity").sum():
        findings.append(f"Rows whose thresholds lie beyond the Shannon limit: {beyond}.")
    return findings


def follow_up_findings(rows: pd.DataFrame) -> list[str]:
    findings = []
    for (decoder,), own in groups(rows, "decoder"):
        excess = pd.Series(excess_pct(own).to_numpy().ravel()).dropna()
        text = f"Under {decoder}, {(excess == 0).sum()} of {len(excess)} values agree as printed."
        if len(others := excess[excess != 0]):
            text += f" The others differ by {span(others, '+.1f')} %.{_FOLLOW_UP[decoder]}"
        findings.append(text)
    return findings


def sweep_cautions(sweep: Sweep) -> list[str]:
    """What a reader must know before quoting this sweep."""
    codes, runs = sweep.best if len(sweep.best) else sweep.gains, sweep.simulation
    found = []
    if limited := codes["at_stability_limit"].eq(True).sum():
        which = "best codes" if len(sweep.best) else "codes"
        found.append(f"At the stability limit: {limited} of the {codes['rate'].count()} {which}.")
    flagged = pd.concat(
        [r[["at_range_end", "shannon_gain_is_bound"]] for r in (sweep.gains, sweep.given)]
    )
    if count := flagged.eq(True).any(axis=1).sum():
        found.append(
            f"In {counted(count, 'row')}, the code or the Shannon limit reaches the end of the "
            "channel's range. Tables mark them, and figures leave out what would mislead."
        )
    if short := sorted(set(runs.loc[runs["four_cycles"] > 0, "code_file"])):
        found.append(f"These matrices have 4-cycles: {', '.join(short)}.")
    found += best_decoders(sweep)[:4]
    if sweep.thinned:
        found.append("Figures and tables show evenly spaced values; answers and counts use all.")
    return found


def glossary(sweeps: list[Sweep]) -> dict[str, str]:
    terms = {
        "none, parity, all": "The bits that pass through a constrained code. With parity, the "
        "information bits are stored as they are, fewer bits are constrained, and a code that is "
        "fixed in hardware can take it on.",
        "Overall rate": "Data bits per cell of the medium, with both codes counted.",
        "Break-even rate": "The protection's rate at which a protected code holds as much data as "
        "the best uniformly protected code that decodes the same raw noise.",
        "Net gain": "How much more data the medium holds under scheme parity than under none. "
        "Scheme all may hold more than both.",
        "Gain": "The paper's gain in average noise. It is no verdict: it leaves out the price, and "
        "can be negative for a code that bears more raw noise with protection.",
        "Fair gain": "The average noise that the best unequal design bears, over that of the best "
        "uniform design of the same rate.",
        "Method 1": "A code designed for uniform noise, whose parity bits are then protected.",
        "Method 2": "A code designed for unequal noise. Its gain is against itself under uniform "
        "noise, where it can be poor, so a large figure is no reason to build it.",
    }
    limited = any(sweep.gains["at_stability_limit"].eq(True).any() for sweep in sweeps)
    return terms | ({"Stability limit": AT_STABILITY_LIMIT} if limited else {})
