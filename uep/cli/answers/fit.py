"""`uep fit`: the raw bit error rate, and a table of the patterns."""

import shlex

from uep.api.fit import FitResult, PageSpread, PatternFit
from uep.cli.answers.lines import Lines, filled

_ROW = "{:>15} {:>13} {:>11}  {}"


def describe(result: FitResult) -> Lines:
    """Return the lines that show a result of `fit_medium`."""
    lines = [
        ("written dump", result["written_as"]),
        ("read dump", result["read_as"]),
        ("raw BER", "{raw_ber:.4g}: {errors:,} errors in {cells:,} cells".format(**result)),
    ]
    if result["pages"] and result["errors"]:
        lines += _pages(result["pages"])
    if result["errors"]:
        lines += _worst_pattern(result["patterns"])
    lines.append(("pattern", _ROW.format("cells", "errors", "error rate", "95 % interval")))
    lines += [(f"  {row['pattern']}", _row(row)) for row in result["patterns"]]
    if result["output"]:
        lines.append(("counts file", result["output"]))
    if result["output"] and result["errors"] and all(row["cells"] for row in result["patterns"]):
        command = f"uep compare --counts {shlex.quote(result['output'])}"
        noise = result["pages"] and result["pages"]["worst_page_noise"]
        if noise and "pages_differ" in result["notes"]:
            command += f" --noise {noise:g}"
        lines.append(("next", command))
    return lines


def _pages(pages: PageSpread) -> Lines:
    templates = {
        "  of each page": "{lowest_ber:.3g} to {highest_ber:.3g} in {count:,} pages, with the "
        "median {median_ber:.3g}",
        "  deviation": "{deviation:.2g} between pages; chance alone gives {chance_deviation:.2g}",
    }
    return filled(templates, pages)


def _worst_pattern(rows: list[PatternFit]) -> Lines:
    """Name the worst pattern, unless its interval reaches down to the error rate of the others."""
    worst = max(rows, key=lambda row: row["error_rate_low"])
    other_cells = sum(row["cells"] for row in rows) - worst["cells"]
    other_errors = sum(row["errors"] for row in rows) - worst["errors"]
    if not other_errors or worst["error_rate_low"] <= other_errors / other_cells:
        return []
    ratio = worst["errors"] / worst["cells"] / (other_errors / other_cells)
    text = f"{worst['pattern']}, whose error rate is {ratio:.3g} times that of the other patterns"
    return [("worst pattern", text)]


def _row(row: PatternFit) -> str:
    if row["error_rate"] is None:
        return _ROW.format(0, 0, "-", "never written")
    interval = f"{row['error_rate_low']:.4g} to {row['error_rate_high']:.4g}"
    error_rate = f"{row['error_rate']:.4g}"
    return _ROW.format(f"{row['cells']:,}", f"{row['errors']:,}", error_rate, interval)
