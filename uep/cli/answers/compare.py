"""`uep compare`: the verdict first, then the medium, then each scheme, then the caveats."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any

from uep.cli.answers.lines import Lines
from uep.present.sentences import sentence
from uep.present.sentences.schemes import SCHEME_WORDS, listed
from uep.present.words import crossing_text, distribution_text
from uep.theory.media.medium import pattern_names
from uep.theory.schemes.verdict import Verdict, frame_rate, verdict_from_thresholds, verdict_of

Row = Mapping[str, Any]

_MOST_PATTERNS_LISTED = 8
_IN_THE_ANSWER = (
    "not_worth_it",
    "gain_may_be_small",
    "undecided",
    "fails_as_measured",
    "frames_hold_less",
    "uncertain_counts",
    "extrapolated",
)
"""The notes of a verdict that must be read with it."""


def describe(rows: Sequence[Row]) -> Lines:
    """Return the lines that show the rows of `uep.compare_schemes`."""
    verdict = verdict_of(rows)
    asymptotic = verdict_from_thresholds(rows)
    lines = [("answer", _answer(rows, verdict))]
    if verdict.simulated:
        lines += _gain(rows, verdict) + _simulations(rows)
        lines.append(("asymptotically", _leaders(asymptotic)))
    lines += _figures(rows, asymptotic) + _gain(rows, asymptotic) + _limit(rows, asymptotic)
    lines += _medium(rows, asymptotic)
    reasons, shared_reason = _reasons(rows, asymptotic)
    for row, reason in zip(rows, reasons, strict=True):
        lines.append((row["scheme"], ": ".join(filter(None, [row["status"], reason]))))
        lines += _code(row) if row["rate"] else []
    if shared_reason:
        lines.append(("warning", shared_reason))
    caveats = (note for note in verdict.notes if note.code not in ("tie", *_IN_THE_ANSWER))
    return lines + [("note", sentence(note)) for note in caveats]


def _answer(rows: Sequence[Row], verdict: Verdict) -> str:
    row = rows[0]
    if row["given_noise"] is None:
        point = f"overall rate {row['given_overall_rate']:g}"
    elif row["snr_db"] is None:
        point = f"noise {row['given_noise']:g}"
    else:
        point = f"noise {row['given_noise']:.4g} (SNR {row['snr_db']:.4g} dB)"
    basis = f"simulated at FER {row['target_fer']:g}" if verdict.simulated else "asymptotically"
    remarks = [sentence(note) for note in verdict.notes if note.code in _IN_THE_ANSWER]
    return " ".join([f"at {point}, {basis}: {_choice(rows, verdict)}.", *remarks])


def _choice(rows: Sequence[Row], verdict: Verdict) -> str:
    named = verdict.recommended
    if not named:
        return "undecided" if verdict.figures else "no scheme has a code"
    if len(named) > 1:
        choice = f"a tie between {listed(named)}"
    elif named == verdict.best[:1]:
        choice = f"scheme {named[0]} is the best: {SCHEME_WORDS[named[0]]}"
    else:
        choice = SCHEME_WORDS[named[0]]
    if inverted := [row["scheme"] for row in rows if row["inverted"] and row["scheme"] in named]:
        choice += f", with the cells inverted under {listed(inverted)}"
    return choice


def _leaders(asymptotic: Verdict) -> str:
    """Say who leads by thresholds. That is no advice, where a simulation has the last word."""
    if not asymptotic.best:
        return "no scheme leads"
    outcome = "tie" if len(asymptotic.best) > 1 else "lead"
    return f"{listed(asymptotic.best)} would {outcome}, for very long codes"


def _figures(rows: Sequence[Row], verdict: Verdict) -> Lines:
    name, form = ("threshold", ".4g") if verdict.measure == "noise" else ("overall rate", ".4f")
    texts = [format(row[verdict.measure], form) if row["rate"] else "no code" for row in rows]
    pairs = (f"{row['scheme']} {text}" for row, text in zip(rows, texts, strict=True))
    return [(f"  {name}", ", ".join(pairs))]


def _gain(rows: Sequence[Row], verdict: Verdict) -> Lines:
    if not (verdict.gain_pct and verdict.worth_it and verdict.recommended):
        return []
    measure = "noise tolerated" if verdict.measure == "noise" else "overall rate"
    text = f"{verdict.best[0]} over none: {verdict.gain_pct:+.1f} % in {measure}"
    if not verdict.simulated and "threshold_at_range_end" in _leading_row(rows, verdict)["notes"]:
        text += ", where the medium's range ends"
    return [("  gain", text)]


def _limit(rows: Sequence[Row], verdict: Verdict) -> Lines:
    """Show the medium's limit at the best scheme's noise, and that scheme's distance from it."""
    row = _leading_row(rows, verdict)
    if row["limit_rate"] is None or "limit_may_be_low" in row["notes"]:
        return []
    text = f"no scheme holds much over {row['limit_rate']:.4f} at noise {row['noise']:.4g}"
    if verdict.limit_gap is not None:
        side = "under" if verdict.limit_gap >= 0 else "over"
        text += f"; {row['scheme']} is {abs(verdict.limit_gap):.4f} {side} that"
    return [("  limit", text)]


def _leading_row(rows: Sequence[Row], verdict: Verdict) -> Row:
    return next((row for row in rows if (row["scheme"],) == verdict.best[:1]), rows[0])


def _simulations(rows: Sequence[Row]) -> Lines:
    lines = [("simulation", f"the noise at FER {rows[0]['target_fer']:g}; {rows[0]['decoder']}")]
    for row in rows:
        if row["cells"]:
            frame = f"{row['data_bits']} data bits in {row['cells']} cells: {frame_rate(row):.4f}"
            lines.append(
                (f"  {row['scheme']}", f"{crossing_text(row, 'simulated_noise')}; {frame}")
            )
    return lines


def _medium(rows: Sequence[Row], verdict: Verdict) -> Lines:
    """Describe the medium at the given noise, or else at the best scheme's threshold."""
    row = _leading_row(rows, verdict)
    lines = [("medium", "{medium}; detector {detector}; constraint {constraint}".format(**row))]
    if row["noise"] is not None:
        if rates := row["pattern_error_rates"]:
            lines.append(("  error rates", f"at noise {row['noise']:.4g}: {_by_pattern(rates)}"))
        templates = {
            "  unconstrained": (
                "BER {raw_ber:.3g} after detection; capacity {capacity:.4f} ± {capacity_error:.4f}"
                ", or {information_rate:.4f} with feedback to the detector"
            ),
            "  constrained": "BER {protected_ber:.3g} ± {protected_ber_error:.1g} after reading",
        }
        lines += [(name, text.format(**row)) for name, text in templates.items()]
    if row["code"]:
        lines.append(("code", "{code}; decoder {decoder}".format(**row)))
    return lines


def _by_pattern(values: Sequence[float], form: str = ".3g") -> str:
    """List a value for each pattern. Of many patterns, those with the commonest value are one.

    >>> _by_pattern([0.5, 0.25])
    '0:0.5, 1:0.25'
    >>> _by_pattern([0.01] * 21 + [0.09] + [0.01] * 10)
    '10101:0.09, others:0.01'
    """
    names = pattern_names(len(values).bit_length() - 1)
    texts = [format(value, form) for value in values]
    commonest, count = Counter(texts).most_common(1)[0]
    pairs = list(zip(names, texts, strict=True))
    if count > _MOST_PATTERNS_LISTED:
        pairs = [pair for pair in pairs if pair[1] != commonest]
        pairs.append(("others" if pairs else "all", commonest))
    return ", ".join(f"{name}:{text}" for name, text in pairs)


def _reasons(rows: Sequence[Row], verdict: Verdict) -> tuple[list[str], str]:
    """Return what each row's `reason` says of its own, and the sentences that all of them end in.

    The tie is left out, since the answer states it.
    """
    ties = [sentence(note) for note in verdict.notes if note.code == "tie"]
    reasons = [(row["reason"] or "").removesuffix("".join(ties)).rstrip(". ") for row in rows]
    from_the_end = zip(*(reversed(reason.split(". ")) for reason in reasons), strict=False)
    agreeing = [texts[0] for texts in takewhile(lambda texts: len(set(texts)) == 1, from_the_end)]
    shared = ". ".join(reversed(agreeing)) if len(rows) > 1 else ""
    return [reason.removesuffix(shared).rstrip(". ") for reason in reasons], shared


def _code(row: Row) -> Lines:
    lines = []
    if row["noise_error"]:
        lines.append(("  threshold", "{noise:.4g} ± {noise_error:.1g}".format(**row)))
    if row["source"]:
        ones = _by_pattern(row["source"], ".2f")
        lines.append(("  source", f"rate {row['protection_rate']:.4f}; P(one) after {ones}"))
    elif row["scheme"] != "none":
        lines.append(("  constraint", f"rate {row['protection_rate']:.4f}"))
    if row["inverted"]:
        lines.append(("  polarity", "inverted: the constraint is applied to the inverted cells"))
    if row["design_id"]:
        degrees = distribution_text(row["fractions"])
        lines.append(
            ("  LDPC code", f"rate {row['rate']:.4f}, d_c {row['d_c']}, degrees {degrees}")
        )
    else:
        shortened = f"{100 * row['shortened_share']:.1f} % of its information bits shortened"
        lines.append(("  LDPC code", f"rate {row['rate']:.4f}, with {shortened}"))
    if row.get("simulated_status"):
        size = f"n {row['n']}, k {row['k']}" if row["n"] else None
        parts = [size, row["simulated_status"], row["simulated_reason"]]
        lines.append(("  simulated", ": ".join(filter(None, parts))))
    return lines
