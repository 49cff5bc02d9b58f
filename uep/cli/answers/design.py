"""What `uep design` prints: the answer first, then each method's code, then the caveats."""

from collections.abc import Mapping, Sequence
from typing import Any

from uep.cli.answers.lines import NOISES, PROTECT, Lines, levels_of
from uep.present.words import (
    APPROXIMATE,
    ASSUMPTION,
    AT_STABILITY_LIMIT,
    distribution_text,
    window_text,
)
from uep.theory.channels.awgn import decibel_hint

Row = Mapping[str, Any]
"""A `uep.api.design.DesignRow`."""

_MERITS_OF_PARITY = (
    "It still has other merits: it stores the information bits as they are, constrains fewer "
    "bits, and suits a code that is fixed in hardware."
)
_RATE_LOSS = (
    "The paper's gain sets a code's threshold, as the noise averaged over a codeword, against the "
    "same code's uniform threshold. All gains are asymptotic, and leave out the rate loss of the "
    "constrained code that protects the parity bits"
)


def describe(rows: Sequence[Row]) -> Lines:
    """Return the lines for the two rows of `design_point`."""
    first, second = rows
    has_rate_loss = "protection" in second
    lines = _best_scheme(first, second) if has_rate_loss else _gains(first, second)
    for row, purpose in ((first, "uniform noise"), (second, "protected parity bits")):
        lines.append((f"method {row['method']}", f"designed for {purpose}"))
        lines += [(f"  {label}", text) for label, text in _method(row)]
    if second.get("fair_gain_pct") is not None:
        lines.append(("fair gain", _fair_gain(second)))
    if first["rate"] or second["rate"]:
        lines += _caveats(first, second, has_rate_loss)
    return lines


def _gains(first: Row, second: Row) -> Lines:
    """The answer without a protection rate: each method's gain, and the two thresholds."""
    rate = first["rate"] or second["rate"]
    if not rate:
        return [("answer", f"no code: {_why_no_code(first)}")]
    sound = [row for row in (first, second) if row["status"] == "ok" and not row["at_range_end"]]
    if not sound:
        return [("answer", f"At rate {rate:.4g}, neither method has a sound gain; see why below.")]
    gains = " and ".join(map(_gain_in_words, sound))
    text = f"At rate {rate:.4g}, before their rate loss, protected parity bits gain {gains}."
    if first in sound:
        text += f" Without protection, the best threshold is {first['uniform_noise']:.5g}."
    if second in sound:
        text += (
            f" With parity noise {second['parity_noise']:g}, the information bits tolerate "
            f"{second['info_noise']:.5g}."
        )
    return [("answer", text)]


def _gain_in_words(row: Row) -> str:
    """Method 2's gain flatters a code that is poor under uniform noise; the fair gain does not."""
    if row["method"] == 1:
        return f"{row['gain_pct']:z.1f} % with a code designed for uniform noise"
    if row.get("fair_gain_pct") is not None:
        return f"{row['fair_gain_pct']:z.1f} % with a code designed for them (the fair gain)"
    return f"{row['gain_pct']:z.1f} % with a code designed for them, over its own uniform threshold"


def _why_no_code(row: Row) -> str:
    noise = row["given_noise"] or row["given_info_noise"] or 0.0
    may_be_decibels = row["channel"] == "awgn" and noise > 1
    return f"{row['reason']}; {decibel_hint()}" if may_be_decibels else str(row["reason"])


def _best_scheme(first: Row, second: Row) -> Lines:
    """The answer with a protection rate. It rests on method 2's code, or else on method 1's."""
    if "parity_above_threshold" in first["notes"] and not second["rate"]:
        why = "the parity noise is above the threshold of a code of this rate"
        return [("answer", f"{PROTECT['none']}: {why}")]
    without_caveat = [row for row in (second, first) if not row["notes"] and not row["net_notes"]]
    if not without_caveat:
        why = second["net_reason"] or second["reason"] or first["net_reason"]
        return [("answer", f"no verdict: {why}")]
    row = without_caveat[0]
    answer = (
        f"{PROTECT[row['best_scheme']]} at channel noise {row['true_info_noise']:.5g}, if the "
        f"constrained code ({row['protection']}) lowers that to {row['given_parity_noise']:g}"
    )
    highest = max(row["overall_rate"], row["all_rate"] or 0)
    if row["best_scheme"] == "none" and highest > row["rival_rate"]:
        answer += ". Protection gains too little: it must surely gain 1 %"
    parity_alone = f"wins {window_text(row['break_even_rate'], row['parity_wins_below'])}."
    if row["best_scheme"] != "parity":
        parity_alone += f" {_MERITS_OF_PARITY}"
    return [
        ("answer", answer),
        ("  overall rate", _overall_rates(row)),
        ("  parity alone", parity_alone),
        ("  assumption", ASSUMPTION),
    ]


def _overall_rates(row: Row) -> str:
    rates = {"none": row["rival_rate"], "parity": row["overall_rate"], "all": row["all_rate"]}
    return ", ".join(
        f"{scheme} {rate:.4f}" if rate else f"{scheme} no code" for scheme, rate in rates.items()
    )


def _method(row: Row) -> Lines:
    status = f"{row['status']}: {row['reason']}" if row["reason"] else row["status"]
    lines = [("status", status)]
    if row["rate"] is not None:
        lines += _code_and_thresholds(row) + levels_of(row)
        if "protection" in row:
            lines += _after_rate_loss(row)
    return lines


def _code_and_thresholds(row: Row) -> Lines:
    lines = [("rate", f"{row['rate']:.4f}")]
    if "fair_gain_pct" in row:  # the check degree was chosen, not given
        lines.append(("d_c", str(row["d_c"])))
    degrees = distribution_text(row["fractions"])
    if row["at_stability_limit"]:
        degrees += " (at the stability limit)"
    gain = (
        f"{row['gain_pct']:z.1f} % in average noise "
        f"(the Shannon limit's: {row['shannon_gain_pct']:z.1f} %)"
    )
    efficiency = f"{row['uniform_efficiency']:.4f} uniform, {row['uep_efficiency']:.4f} unequal"
    lines += [
        ("degrees", degrees),
        ("uniform noise", f"{row['uniform_noise']:.5g}"),
        ("unequal noise", NOISES.format(**row)),
        ("paper's gain", gain),
        ("rate / capacity", efficiency),
    ]
    if row["energy_gain_db"] is not None:
        lines.append(("energy gain", f"{row['energy_gain_db']:+z.2f} dB"))
    return lines


def _after_rate_loss(row: Row) -> Lines:
    lines = []
    if row["net_reason"]:
        lines.append(("net gain", f"{row['net_status']}: {row['net_reason']}"))
    if row["best_scheme"]:
        where = f"at channel noise {row['true_info_noise']:.5g}"
        lines.append(("overall rate", f"{_overall_rates(row)} {where}: take {row['best_scheme']}"))
    if row["break_even_rate"]:
        text = f"parity beats none at protection rates above {row['break_even_rate']:.3f}"
        if row["break_even_rate"] >= 1:
            text = "parity beats none at no protection rate"
        lines.append(("break-even", text))
    return lines


def _fair_gain(second: Row) -> str:
    text = (
        f"{second['fair_gain_pct']:z.1f} %: method 2's average noise over method 1's uniform "
        "threshold"
    )
    if second["at_range_end"]:
        text += ", an artefact of the end of the channel's range"
    if second["fair_energy_gain_db"] is not None:
        text += f"; {second['fair_energy_gain_db']:+z.2f} dB in energy"
    return text


def _caveats(first: Row, second: Row, has_rate_loss: bool) -> Lines:
    counted_by = "the overall rates include" if has_rate_loss else "--protection-rate counts"
    lines = [("gains", f"{_RATE_LOSS}; {counted_by} it.")]
    if caveat := APPROXIMATE.get(second["model"]):
        if has_rate_loss:
            caveat += " The overall rates come from density evolution."
        lines.append(("model", caveat))
    if first["at_stability_limit"] or second["at_stability_limit"]:
        lines.append(("stability", AT_STABILITY_LIMIT))
    return lines
