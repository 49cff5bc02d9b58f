"""Counts files as people keep them: each gives the clean file's result, or says what is wrong."""

import pytest

from uep import InputError
from uep.measurement.counts import counts_file, parse_counts
from uep.theory.media.medium import pattern_names

CELLS = dict.fromkeys(pattern_names(3), 1_250_000) | {"000": 2_000_000, "111": 500_000}
ERRORS = dict(zip(CELLS, [1000, 2500, 5000, 125, 12_500, 50_000, 1250, 0], strict=True))
RATES = {pattern: ERRORS[pattern] / CELLS[pattern] for pattern in CELLS}


def counted(header="pattern,cells,errors", row="{p},{c},{e}", cells=CELLS, errors=ERRORS):
    rows = [
        row.format(
            p=p, n=int(p), c=c, e=errors[p], r=errors[p] / max(c, 1), pc=100 * errors[p] / max(c, 1)
        )
        for p, c in cells.items()
    ]
    return "\n".join([header, *rows, ""])


def parsed(text):
    return parse_counts("chip.csv", text if isinstance(text, bytes) else text.encode())


CLEAN = counted()
HEADER, *ROWS = CLEAN.splitlines()
SPELLINGS = {
    "ours": counts_file(CELLS, ERRORS),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned by spaces": counted("pattern  cells   errors", "  {p} {c:10} {e:8}"),
    "markdown": counted("| pattern | cells | errors |\n|---|--:|--:|", "| {p} | {c} | {e} |"),
    "quoted": counted('"Pattern","Cells","Errors"', '"{p}", "{c:,}", "{e:,}"'),
    "upper case": CLEAN.upper(),
    "rows reversed": "\n".join([HEADER, *ROWS[::-1]]),
    "columns reordered": counted("errors,note,pattern,cells", "{e},x,{p},{c}"),
    "zeros dropped": counted(row="{n},{c},{e}"),
    "all as decimals": counted(row="{n}.0,{c}.0,{e}.0"),
    "three decimals": counted(row="{p},{c}.000,{e}.000"),
    "exponents": counted(row="{p},{c:.2E},{e:.2e}"),
    "excel text": counted(row='="{p}",{c},{e}'),
    "apostrophes": counted(row="'{p},{c},{e}"),
    "german": counted("pattern;cells;errors", "{n};{c:,};{e:,}").replace(",", "."),
    "french": counted("pattern;cells;errors", "{n};{c:,};{e:,}").replace(",", "\u202f"),
    "swiss": counted("pattern;cells;errors", "{n};{c:,};{e:,}").replace(",", "'"),
    "groups and decimals": counted("pattern;cells;errors", "{p};{c:,.2f};{e:,.2f}"),
    "titles and totals": f"sep=,\nErrors by pattern, chip 7\n,,\n{CLEAN},,\nTotal,1,2\n# end\n",
    "trailing separators": CLEAN.replace("\n", ",,\r\n"),
    "pandas index": counted(",pattern,cells,errors", "{n},{p},{c},{e}"),
    "numpy header": counted("# pattern cells errors", "{p} {c} {e}"),
    "with rates": counted("pattern,cells,errors,error rate", "{p},{c},{e},{r:.3f}"),
    "utf-16": CLEAN.encode("utf-16"),
    "byte order mark": CLEAN.encode("utf-8-sig"),
}
RATE_SPELLINGS = {
    "clean": counted("pattern,error_rate", "{p},{r}"),
    "decimal commas": counted("Pattern;Error Rate", "{n};{r}").replace(".", ","),
    "quoted commas": counted("pattern|error-rate", '{p}|"{r}"').replace(".", ",").replace("|", ","),
    "per cent signs": counted("pattern,error_rate", "{p},{pc:.4f}%"),
    "per cent in the header": counted("pattern,Error rate (%)", "{p},{pc:.4f}"),
    "per cent in both": counted("pattern\terrors [%]", "{p}\t{pc:.2f} %").replace(".", ","),
    "per cent in a row of units": counted("pattern,error_rate\n,[%]", "{p},{pc:.4f}"),
    "spaces": counted("pattern error rate %", "{p} {pc:.2f} %"),
    "exponents": counted("pattern,ERROR_RATE", "{p},{r:.3E}"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_counts_in_any_spelling(name):
    counts = parsed(SPELLINGS[name])
    assert (counts.cells, counts.errors, counts.error_rates) == (CELLS, ERRORS, RATES)
    assert list(counts.error_rates) == pattern_names(3)
    assert [note.code for note in counts.notes] == ["few_errors", "not_scrambled"]


@pytest.mark.parametrize("name", RATE_SPELLINGS)
def test_error_rates_in_any_spelling(name):
    counts = parsed(RATE_SPELLINGS[name])
    assert (counts.error_rates, counts.cells, counts.notes) == (RATES, None, [])


@pytest.mark.parametrize("row", ["{p};{c};{e}", "{n};{c};{e}", "{n:,};{c};{e}"])
def test_patterns_of_five_bits(row):
    cells = dict.fromkeys(pattern_names(5), 9000)
    errors = {pattern: 40 + int(pattern, 2) for pattern in cells}
    counts = parsed(counted("pattern;cells;errors", row, cells, errors))
    assert (counts.errors, counts.notes) == (errors, [])


ROUND = dict.fromkeys(CELLS, 100), dict.fromkeys(CELLS, 2)
FOUR = dict.fromkeys(pattern_names(4), 1)
BAD = {
    "chip.csv is empty": " \n",
    "has a header, but no rows": HEADER,
    "no header that names.*starts with '000,2000000,1000'": "\n".join(ROWS),
    "no header that names": counted("pattern,cells,wrong"),
    "two columns are named errors": counted("pattern,cells,errors,errors", "{p},{c},{e},1"),
    "row is missing for 010; every pattern of 3 bits": CLEAN.replace(ROWS[2], ""),
    "line 10, column pattern: '1' repeats the pattern 001": CLEAN + "1,5,5",
    "line 2, column errors: '9' is more errors than the 5 cells": CLEAN.replace(ROWS[0], "0,5,9"),
    "leaves pattern 000 without an error rate": CLEAN.replace(ROWS[0], "000,0,0"),
    "'-1' is not a count": CLEAN.replace(ROWS[0], "000,5,-1"),
    "'' is not a count": CLEAN.replace(ROWS[0], "000,5"),
    "'0.25' is not a whole number": CLEAN.replace(ROWS[0], "000,5,0.25"),
    "'1e99' is too large": CLEAN.replace(ROWS[0], "000,1e99,1"),
    "'2' is not a pattern of bits": CLEAN.replace("\n010", "\n2"),
    "has 4 bits; a pattern has three or five": counted(cells=FOUR, errors=FOUR),
    "'ppm' is neither a value nor a known unit": counted("pattern,error_rate\n,ppm", "{p},{r}"),
    "has 7 bits": CLEAN + "1010101,5,5",
    "no pattern has an error": counted(row="{p},{c},0"),
    "may have thousands or three decimals": counted(HEADER, "{p},{c}.000,{e}.000", *ROUND),
    "line 2: the row has more fields": RATE_SPELLINGS["clean"].replace(".", ","),
    "above 1; if it is in per cent, add the % sign": counted("pattern,error_rate", "{p},{pc}"),
    "may or may not be in per cent": RATE_SPELLINGS["clean"].replace("0.04", "4%"),
    "'nan' is not an error rate": RATE_SPELLINGS["clean"].replace("0.04", "nan"),
    "'0.500' is not errors / cells, which is 0.04": SPELLINGS["with rates"].replace(
        "0.040", "0.500"
    ),
    "not a text file": b"PK\3\4\0\0\xff",
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_is_refused_by_its_cause(message):
    with pytest.raises(InputError, match=message):
        parsed(BAD[message])


LONG_RUNS = {
    "blanks in the header": CLEAN.replace(",", " ").replace(" ", " " * 900_000, 1),
    "blanks in a title": f"pattern{' ' * 900_000}x\n{CLEAN}",
    "blanks in rates": counted("pattern,error_rate", "{p},{pc:.4f}" + "\u2003" * 40_000 + "%"),
}


@pytest.mark.parametrize("name", LONG_RUNS)
def test_long_runs_of_blanks_are_read(name):
    assert parsed(LONG_RUNS[name]).error_rates == RATES


def test_rows_are_not_filled_up_to_a_very_wide_header():
    with pytest.raises(InputError, match="repeats the pattern 000"):
        parsed(HEADER + "," * 100_000 + "\n0" * 50_000)
