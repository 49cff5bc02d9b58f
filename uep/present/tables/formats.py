"""Tables as CSV, Markdown and LaTeX."""

import re
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from uep.present.tables.table import Table
from uep.store.channels import with_names
from uep.theory.maths.arrays import chunks

_ROWS_PER_PAGE = 40
_LATEX_WORDS = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum"}
_LATEX_WORDS |= {"<": "textless", ">": "textgreater", "|": "textbar"}
_LATEX_START = r"""% This file compiles by itself, and can be \input into a document.
\expandafter\ifx\csname @nodocument\endcsname\relax\def\uepfinish{}\else
\documentclass{article}
\usepackage[paperwidth=42cm,paperheight=25cm,margin=1cm]{geometry}
\pagestyle{empty}\def\uepfinish{\end{document}}
\begin{document}
\fi
"""


def save_table(table: Table, folder: Path) -> None:
    with (folder / f"{table.name}.csv").open("wb") as file:
        for index, part in enumerate(table.data):
            csv.write_csv(
                _without_formulas(with_names(part)),
                file,
                csv.WriteOptions(include_header=index == 0),
            )
    (folder / f"{table.name}.md").write_text(markdown(table), encoding="utf-8")
    (folder / f"{table.name}.tex").write_text(latex(table), encoding="utf-8")


def _without_formulas(part: pa.Table) -> pa.Table:
    """A spreadsheet would run a user's name that starts like a formula, unless it is quoted."""
    for name in {"code", "medium", "variable"}.intersection(part.column_names):
        safe = pc.replace_substring_regex(part[name].cast(pa.string()), r"^(\s*[-=+@])", r"'\1")
        part = part.set_column(part.column_names.index(name), name, safe)
    return part


def markdown(table: Table) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*|<>\[\]&~]|(?<!\w)_|_(?!\w))", r"\\\1", text)

    def line(cells: list[str]) -> str:
        marked = (f"**{escape(c)}**" if c.endswith("*") else escape(c) for c in cells)
        return f"| {' | '.join(marked)} |\n"

    rows = [table.header, ["---:"] * len(table.header), *table.cells]
    return f"{escape(table.caption)}\n\n{''.join(map(line, rows))}"


def latex(table: Table) -> str:
    """Plain LaTeX that needs no package, in floats that each fit a page."""

    def line(cells: list[str]) -> str:
        marked = (rf"\textbf{{{_tex(c)}}}" if c.endswith("*") else _tex(c) for c in cells)
        return " & ".join(marked) + " \\\\\n"

    pages = [
        "\\begin{table*}\n\\centering\\footnotesize\n"
        f"\\caption{{{'Continued.' if part.start else _tex(table.caption)}}}\n"
        f"\\begin{{tabular}}{{{'r' * len(table.header)}}}\n\\hline\n{line(table.header)}\\hline\n"
        f"{''.join(map(line, table.cells[part]))}\\hline\n\\end{{tabular}}\n\\end{{table*}}\n"
        for part in chunks(len(table.cells), _ROWS_PER_PAGE)
    ]
    return _LATEX_START + "".join(pages) + "\\uepfinish\n"


def _tex(text: str) -> str:
    def escape(match: re.Match[str]) -> str:
        return f"\\{_LATEX_WORDS[match[0]]}{{}}" if match[0] in _LATEX_WORDS else f"\\{match[0]}"

    text = re.sub(r"[\\~^<>|&%$#_{}]", escape, text)
    # Brackets and stars would be read as options of a line's end, and plain LaTeX has few letters.
    text = re.sub(r"[^ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ý]", lambda match: f"(U+{ord(match[0]):04X})", text)
    text = re.sub(r"^[\[*]", r"{\g<0>}", text).replace(r"d\_v\_min", r"$d_{v,\min}$")
    text = text.replace(r"d\_v\_max", r"$d_{v,\max}$").replace(r"d\_c", "$d_c$")
    return re.sub(r"^-(?=\d)", "$-$", text)
