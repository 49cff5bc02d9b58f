"""`uep compare`: the answer first, then each scheme."""

from typing import Any

from uep.cli.answers.lines import PROTECT, Lines, filled
from uep.present.words import LONG_CODES, best_on_frames, crossing_text, distribution_text

Row = dict[str, Any]


def describe(rows: list[Row]) -> Lines:
    first, best = rows[0], next((row for row in rows if row["is_best"]), None)
    by_noise = first["given_noise"] is not None
    at = "noise {given_noise:g}" if by_noise else "overall rate {given_overall_rate:g}"
    name, key, form = (
        ("overall rate", "overall_rate", ".4f") if by_noise else ("noise borne", "noise", ".4g")
    )
    verdict = PROTECT[best["scheme"]] if best else "no scheme has a code"
    figures = (
        f"{row['scheme']} {format(row[key], form) if row['rate'] else 'no code'}" for row in rows
    )
    lines = [("answer", f"{verdict} at {at.format(**first)}"), (f"  {name}", ", ".join(figures))]
    if "simulated_noise" in first:
        lines = _with_real_frames(rows, lines, by_noise)
    lines.append(
        (
            "medium",
            "{medium}; detector {detector}; {constraint}, of rate {protection_rate:.4f}".format(
                **first
            ),
        )
    )
    lines += _medium(first) if by_noise and first["noise"] is not None else []
    for row in rows:
        lines.append((row["scheme"], ": ".join(filter(None, [row["status"], row["reason"]]))))
        if row["rate"]:
            lines += [
                (f"  {name}", text)
                for name, text in [*([] if by_noise else _medium(row)), *_code(row)]
            ]
    return lines + [("length", LONG_CODES)] * ("simulated_noise" not in first)


def _with_real_frames(rows: list[Row], long_codes: Lines, by_noise: bool) -> Lines:
    """At one overall rate, real frames have the last word."""
    rows = [row for row in rows if row["rate"]]
    each = "; ".join(f"{row['scheme']} {crossing_text(row, 'simulated_noise')}" for row in rows)
    at = "at FER {target_fer:g} in {length} cells".format(**rows[0]) if rows else ""
    found = {
        row["scheme"]: tuple(row[f"simulated_noise{x}"] for x in ("", "_low", "_high"))
        for row in rows
    }
    if by_noise or not rows or not all(map(all, found.values())):
        return [
            *long_codes,
            (
                "real frames",
                f"noise borne {at}{', each at its own overall rate' * by_noise}: {each}",
            ),
        ]
    best = " or ".join(PROTECT[name] for name in best_on_frames(found).split(" or "))
    answer = f"{best} at overall rate {rows[0]['given_overall_rate']:g}, on real frames {at}"
    return [
        ("answer", answer),
        ("  noise borne", each),
        ("very long codes", long_codes[0][1]),
        *long_codes[1:],
    ]


def _medium(row: Row) -> Lines:
    templates = {
        "unprotected": "BER {raw_ber:.3g}, capacity {capacity:.4f} ± {capacity_error:.4f}",
        "protected": "BER {protected_ber:.3g} ± {protected_ber_error:.1g}",
    }
    return filled(templates, row)


def _code(row: Row) -> Lines:
    templates = {
        "LDPC code": "rate {rate:.4f}, d_c {d_c}",
        "degrees": distribution_text(row["fractions"]),
    }
    if row.get("n"):
        templates["built"] = "n {n}, k {k}: {simulated_status}" + ": {simulated_reason}" * bool(
            row["simulated_reason"]
        )
    return filled(templates, row)
