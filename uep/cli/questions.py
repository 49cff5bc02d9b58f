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
from uep.cli.answers import design
from uep.cli.answers.lines import NOISES, Lines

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


def _code(result: dict[str, Any]) -> Lines:
    if "n" not in result:
        return [("rate", f"{result['rate']:.5g}")]
    columns = result["parity_columns"]
    columns = (
        columns if len(columns) < 50 else f"{columns[:40].rpartition(',')[0]},... (all in --json)"
    )
    return [
        *[("variable", result["variable"])] * bool(result["variable"]),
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
        "noise": NOISES,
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
    "design": ("design_point", design.describe),
    "threshold": ("find_threshold", _threshold),
    "simulate": ("simulate_code", _simulation),
}
