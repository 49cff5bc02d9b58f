"""The commands that answer one question: call the API, then print for people or as JSON."""

import json
import sys
import textwrap
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from rich.console import Console
from rich.progress import Progress

import uep
from uep.present.words import (
    APPROXIMATE,
    ASSUMPTION,
    AT_STABILITY_LIMIT,
    distribution_text,
    pays_if,
)

_PARITY_SOURCES = {
    "staircase": "the staircase",
    "dual-diagonal": "the dual diagonal",
    "regular": "d_v edges at each check",
    "option": "as given",
    "elimination": "a guess: independent columns, from the right",
}
_ENSEMBLES = {
    "protograph": "long lifts of the code's protograph",
    "degrees": "long random codes with these degrees",
}
_NOISES = "parity {parity_noise:.5g}, info {info_noise:.5g}, average {average_noise:.5g}"
Lines = list[tuple[str, str]]


def answer(command: str, as_json: bool, options: dict[str, Any]) -> None:
    function, describe = _QUESTIONS[command]
    console = Console(stderr=True)
    bar = Progress(console=console, transient=True)
    with bar if console.is_terminal else nullcontext():
        task = bar.add_task(command, total=1.0)
        result = getattr(uep, function)(**options, progress=lambda x: bar.update(task, completed=x))
    for warning in result["warnings"] if isinstance(result, dict) else []:
        print(f"uep: warning: {warning}", file=sys.stderr)
    if as_json:
        print(json.dumps(result, indent=2))
        return
    for name, text in describe(result):
        first, indent = f"{name:<17} ", " " * 18
        print(
            textwrap.fill(
                text, 100, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
            )
        )


def _design(rows: list[dict[str, Any]]) -> Lines:
    lines = []
    for row, purpose in zip(rows, ("uniform", "unequal"), strict=True):
        lines.append((f"method {row['method']}", f"designed for {purpose} noise"))
        lines.append(("  status", ": ".join(filter(None, [row["status"], row["reason"]]))))
        if row["rate"] is not None:
            lines += [(f"  {name}", text) for name, text in [*_figures(row), *_price(row)]]
    second = rows[1]
    if second.get("fair_gain_pct") is not None:
        text = "{fair_gain_pct:z.1f} % (the Shannon limit's: {shannon_gain_pct:z.1f} %)"
        text += ", an artefact of the end of the channel's range" * second["at_range_end"]
        text += "; {fair_energy_gain_db:+z.2f} dB in energy" * (
            second["fair_energy_gain_db"] is not None
        )
        lines.append(("fair gain", text.format(**second)))
    if second["model"] in APPROXIMATE and any(row["rate"] for row in rows):
        true = " The price is by true thresholds." * ("protection" in second)
        lines.append(("model", APPROXIMATE[second["model"]] + true))
    if any(row["at_stability_limit"] for row in rows):
        lines.append(("stability", AT_STABILITY_LIMIT))
    if "protection" in second:
        return [*lines, ("price", ASSUMPTION)]
    unpriced = "gains are before the price of protection; --protection-rate counts it"
    return lines + [("price", unpriced)] * any(row["rate"] for row in rows)


def _figures(row: dict[str, Any]) -> Lines:
    templates = {
        "rate": "{rate:.4f}",
        **({"d_c": "{d_c}"} if "fair_gain_pct" in row else {}),
        "degrees": distribution_text(row["fractions"])
        + " (at the stability limit)" * row["at_stability_limit"],
        "uniform noise": "{uniform_noise:.5g}",
        "unequal noise": _NOISES,
        "gain": "{gain_pct:z.1f} % (the Shannon limit's: {shannon_gain_pct:z.1f} %)",
        "rate / capacity": "{uniform_efficiency:.4f} uniform, {uep_efficiency:.4f} unequal",
    }
    if row["energy_gain_db"] is not None:
        templates["energy gain"] = "{energy_gain_db:+z.2f} dB"
    return [(name, text.format(**row)) for name, text in templates.items()]


def _price(row: dict[str, Any]) -> Lines:
    if "protection" not in row:
        return []
    if row["rival_rate"] is None:
        return [("rival", f"{row['net_status']}: {row['net_reason']}")]
    templates = {
        "rival": "rate {rival_rate:.4f} with d_c {rival_d_c}, at true noise {true_info_noise:.5g}",
        "break-even": pays_if(row["break_even_rate"]),
        "net gain": "{net_gain_pct:+z.1f} % with {protection}, at overall rate {overall_rate:.4f}",
    }
    return [(name, text.format(**row)) for name, text in templates.items()]


def _code(result: dict[str, Any]) -> Lines:
    if "n" not in result:
        return [("rate", f"{result['rate']:.5g}")]
    columns = result["parity_columns"]
    columns = (
        columns if len(columns) < 50 else f"{columns[:40].rpartition(',')[0]},... (all in --json)"
    )
    return [
        ("code", "n {n}, k {k}, rate {rate:.5g}".format(**result)),
        ("parity columns", f"{columns} ({_PARITY_SOURCES[result['parity_source']]})"),
        *[("punctured", result["punctured"])] * bool(result["punctured"]),
    ]


def _threshold(result: dict[str, Any]) -> Lines:
    threshold = result["threshold"]
    text = f"{threshold:.5g}" if threshold else "none"
    if result.get("ebn0_db") is not None:
        text += f" ({_decibels(result['ebn0_db'], result['frame_ebn0_db'])})"
    if threshold > 0.9999 * result["stability_limit"]:
        text += " (the limit of stability, or of the channel's range)"
    text += " (beyond the Shannon limit)" * (result["status"] == "above_capacity")
    kind = [("ensemble", f"{result['ensemble']}: {_ENSEMBLES[result['ensemble']]}")]
    return [*_code(result), *kind * ("n" in result), *_decoder(result), ("threshold", text)]


def _decibels(own: float, frame: float | None) -> str:
    if frame == own:
        return f"sigma; Eb/N0 {own:.3f} dB"
    whole = "noiseless parity bits cost infinite energy"
    whole = whole if frame is None else f"{frame:.3f} dB with the parity bits' energy"
    return f"sigma; Eb/N0 {own:.3f} dB on the information bits alone; {whole}"


def _decoder(result: dict[str, Any]) -> Lines:
    return [("decoder", result["decoder"])] * (result["decoder"] != "sum-product")


def _simulation(result: dict[str, Any]) -> Lines:
    templates = {
        "noise": _NOISES,
        "frames": "{frames}, with {frame_errors} in error",
        "FER": "{fer:.3g} (95 %: {fer_low:.3g} to {fer_high:.3g})",
        "BER": "{ber:.3g}",
        "iterations": "{mean_iterations:.1f} on average",
    }
    return [
        *_code(result),
        *_decoder(result),
        *((name, text.format(**result)) for name, text in templates.items()),
    ]


_QUESTIONS: dict[str, tuple[str, Callable[[Any], Lines]]] = {
    "design": ("design_point", _design),
    "threshold": ("find_threshold", _threshold),
    "simulate": ("simulate_code", _simulation),
}
