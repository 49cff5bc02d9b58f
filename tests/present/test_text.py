"""A user's name stays text, as the programs that read each format see it."""

import random
import shutil
import string
import subprocess

import pandas as pd
import pytest
from markdown_it import MarkdownIt
from matplotlib.cbook import is_math_text

from uep.present.figures.style import plain
from uep.present.tables.formats import latex, markdown, save_table
from uep.present.tables.table import table_of

CHOSEN = ["chip*", "*chip*", "$x^2$", "a$b", r"\$a$", "hard_code", "d_c", "_a_", "a__b__", "[1]"]
CHOSEN += ["a--b", "!`", "=1+1", "-x", "a|b", "<b>", "&amp;", "~~a~~", "Größe 符", "a\\"]


def random_names(count):
    generator = random.Random(1)
    return ["".join(generator.choices(string.punctuation + "ab1", k=6)) for _ in range(count)]


NAMES = [*CHOSEN, *random_names(200)]
TABLE = table_of("t", "50 % of $a_b$*", pd.DataFrame({"medium": NAMES, "gain_pct": -1.0}))


def test_a_markdown_parser_reads_each_name_back_as_plain_text():
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(markdown(TABLE))
    caption, _, _, *cells = (token.children for token in tokens if token.type == "inline")
    assert {part.type for cell in (caption, *cells) for part in cell} == {"text"}
    assert ["".join(part.content for part in cell) for cell in cells[::2]] == NAMES
    assert "$" not in markdown(TABLE).replace(r"\$", "")  # GitHub would read a formula


def test_only_a_mark_makes_a_cell_bold():
    frame = pd.DataFrame({"medium": ["chip*", "hard_code"], "d_c": [6, 7]})
    table = table_of("t", "", frame, marks={"d_c": [False, True]})
    assert "| chip\\* | 6 |\n| hard_code | **7\\*** |" in markdown(table)
    assert "chip{*} & 6 \\\\\nhard\\_code & \\textbf{7*} \\\\" in latex(table)
    assert "medium & $d_c$" in latex(table)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_alone_and_as_input_whatever_the_names(tmp_path):
    save_table(TABLE, tmp_path)
    document = r"\documentclass{article}\begin{document}\input{t}\end{document}"
    (tmp_path / "paper.tex").write_text(document)
    for name in ("t", "paper"):
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", name]
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_a_spreadsheet_finds_no_formula(tmp_path):
    save_table(TABLE, tmp_path)
    stored = pd.read_csv(tmp_path / "t.csv", keep_default_na=False)
    expected = [f"'{name}" if name[0] in "-=+@" else name for name in NAMES]
    assert stored["medium"].tolist() == expected
    assert (stored["gain_pct"] == -1).all()


def test_matplotlib_finds_no_formula_and_hides_no_legend_entry():
    for name in NAMES:
        label = plain(name, 40)
        assert not is_math_text(f"{label}, {label}")
        assert not label.startswith("_")
        assert label.replace(r"\$", "$").strip() == name.replace("符", "(U+7B26)")
