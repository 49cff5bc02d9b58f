"""The commands that answer one question: call the API, then print for people or as JSON."""

import json
from collections.abc import Callable
from typing import Any

from tqdm import tqdm

import uep
from uep.present.words import distribution_text

_PARITY_SOURCES = {
    "staircase": "the staircase",
    "option": "as given",
    "elimination": "no staircase: independent columns, from the right",
}
Lines = list[tuple[str, str]]


def answer(command: str, as_json: bool, options: dict[str, Any]) -> None:
    function, describe = _QUESTIONS[command]
    style = "{desc} {percentage:3.0f}% |{bar}| {elapsed}<{remaining}"
    # `disable=None` shows the bar in a terminal only.
    with tqdm(total=1.0, desc=command, bar_format=style, disable=None, leave=False) as bar:
        result = getattr(uep, function)(**options, progress=lambda done: bar.update(done - bar.n))
    if as_json:
        print(json.dumps(result, indent=2))
    else:
        print("\n".join(f"{name:<18}{text}".rstrip() for name, text in describe(result)))


def _design(rows: list[dict[str, Any]]) -> Lines:
    lines = []
    for row, purpose in zip(rows, ("uniform", "unequal"), strict=True):
        lines.append((f"method {row['method']}", f"designed for {purpose} noise"))
        lines.append(("  status", ": ".join(filter(None, [row["status"], row["reason"]]))))
        if row["rate"] is not None:
            templates = {
                "rate": "{rate:.4f}",
                "degrees": distribution_text(row["fractions"]),
                "uniform noise": "{uniform_noise:.5g}",
                "unequal noise": "parity {parity_noise:.5g}, info {info_noise:.5g}, "
                "average {average_noise:.5g}",
                "gain": "{gain_pct:z.1f} % (the Shannon limit's: {shannon_gain_pct:z.1f} %)",
                "rate / capacity": "{uniform_efficiency:.4f} uniform, {uep_efficiency:.4f} unequal",
            }
            lines += [(f"  {name}", text.format(**row)) for name, text in templates.items()]
    return lines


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
    ]


def _threshold(result: dict[str, Any]) -> Lines:
    limited = result["threshold"] > 0.9999 * result["stability_limit"]
    note = " (the limit of stability, or of the channel's range)" * limited
    return [*_code(result), ("threshold", f"{result['threshold']:.5g}{note}")]


def _simulation(result: dict[str, Any]) -> Lines:
    templates = {
        "noise": "parity {parity_noise:.5g}, info {info_noise:.5g}, average {average_noise:.5g}",
        "frames": "{frames}, with {frame_errors} in error",
        "FER": "{fer:.3g} (95 %: {fer_low:.3g} to {fer_high:.3g})",
        "BER": "{ber:.3g}",
    }
    return [*_code(result), *((name, text.format(**result)) for name, text in templates.items())]


_QUESTIONS: dict[str, tuple[str, Callable[[Any], Lines]]] = {
    "design": ("design_point", _design),
    "threshold": ("find_threshold", _threshold),
    "simulate": ("simulate_code", _simulation),
}
