"""`uep build`, `uep threshold` and `uep simulate`."""

from typing import Any

from uep.cli.answers.lines import NOISES, Lines, filled, levels_of
from uep.present.words import crossing_text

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


def built(result: dict[str, Any]) -> Lines:
    design, lifting = result["design"], result["lifting"]
    shape = "the dual diagonal" if lifting else "the staircase"
    unit = ", in blocks" * bool(lifting and not (result["output"] or "").lower().endswith(".alist"))
    at = f" at parity noise {result['parity_noise'] or 0:g}" * (result["parity_noise"] is not None)
    templates = {
        "code": "n {n}, k {k}, rate {rate:.5g}" + ", lifting {lifting}" * bool(lifting),
        "degrees": "{degree_counts} (degree:information bits)",
        "parity columns": f"{{parity_columns}} ({shape}{unit})",
        "girth": "{girth}, with {four_cycles} 4-cycles",
        "threshold": f"{{threshold:.5g}}{at}, for {_ENSEMBLES[result['ensemble']]}",
        "the design's": "{design_threshold:.5g}, by model {design[model]} with d_c {design[d_c]}",
    }
    if design.get("best_scheme"):
        templates["best scheme"] = (
            f"{design['best_scheme']}, for the design with {design['protection']}"
        )
    return [
        *filled(templates, result),
        *levels_of(result),
        ("file", result["output"] or "none: --output writes one"),
    ]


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


def threshold(result: dict[str, Any]) -> Lines:
    noise = result["threshold"]
    text = f"{noise:.5g}" if noise else "none"
    if result.get("ebn0_db") is not None:
        text += f" ({_decibels(result['ebn0_db'], result['frame_ebn0_db'])})"
    if noise > 0.9999 * result["stability_limit"]:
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
    named = [("decoder", result["decoder"])] * (result["decoder"] != "sum-product")
    return [*named, *levels_of(result)]


def simulation(result: dict[str, Any]) -> Lines:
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
        *(_crossing(result) if "target_fer" in result else filled(templates, result)),
    ]


def _crossing(result: dict[str, Any]) -> Lines:
    parity = [("parity noise", f"{result['parity_noise'] or 0:g}")] * (
        result["parity_noise"] is not None
    )
    return [
        *parity,
        ("frames", f"{result['frames']:,} at {len(result['levels'])} levels"),
        ("status", ": ".join(filter(None, [result["status"], result["reason"]]))),
        ("raw noise", f"{crossing_text(result, 'info_noise')} at FER {result['target_fer']:g}"),
    ]
