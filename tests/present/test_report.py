"""The report and the tables of a made-up study."""

import re
import shutil
import subprocess
from html import unescape

import pandas as pd
import pytest

from tests.present.synthetic import ODD
from uep.present.captions import FIGURE_CAPTIONS, TABLE_TITLES, name_pattern
from uep.present.report.page import report_page
from uep.present.report.sections import Picture
from uep.present.report.summary import Summary
from uep.present.tables.catalogue import all_tables
from uep.present.tables.formats import save_table

HOUSE_WORDS = r"\b(bears?|borne|vouch\w*|priced?|rivals?|real frames|raw noise)\b"


@pytest.fixture(scope="module")
def page(results):
    pictures = [
        Picture(f"rates-{kind}", "rates", kind, caption, 800, "AAAA")
        for kind, caption in reversed(FIGURE_CAPTIONS.items())
    ]
    return report_page(Summary.of(results), pictures)


@pytest.fixture(scope="module")
def tables(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    for table in all_tables(results):
        save_table(table, folder)
    return folder


def text_of(html):
    return unescape(re.sub(r"<style>.*?</style>|<pre>.*?</pre>|<[^>]*>", " ", html, flags=re.S))


def test_the_report_has_contents_then_gains_the_paper_and_storage(page):
    anchors = re.findall(r'<section id="(\w+)"', page)
    assert anchors[:4] == ["gains", "paper", "storage", "simulation"]
    assert page.index("Contents") < page.index("<section")
    assert set(re.findall(r'href="#([\w-]+)"', page)) <= set(re.findall(r'id="([\w-]+)"', page))
    assert re.findall(r"File: (\S+?)\.", page)[:2] == [
        "figures/rates-gain_by_rate",
        "tables/gain_ranges",
    ]


def test_only_long_tables_are_folded_and_each_figure_has_its_caption(page):
    folded = re.findall(r"<details>.*?</details>", page, flags=re.S)
    assert all(part.count("<tr>") > 17 for part in folded[:-1])
    assert "The resolved config" in folded[-1]
    unfolded = text_of(re.sub(r"<details>.*?</details>", "", page, flags=re.S))
    assert all(caption.text in unfolded for caption in FIGURE_CAPTIONS.values())


def test_the_report_loads_nothing_and_shows_no_null(page):
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert not re.search(r"\b(nan|None|NA)\b", text_of(page))


def test_a_users_name_stays_text_and_unmarked_in_the_report(page):
    assert "<b>" not in page
    assert ODD in text_of(page)
    assert not re.search(r"<mark>[^<]*x\^2", page)


def test_the_words_are_the_fields(page, tables):
    texts = [text_of(page), *(file.read_text() for file in tables.glob("*.md"))]
    without_names = (re.sub(r"File: \S+", "", text) for text in texts)
    assert not [word for text in without_names for word in re.findall(HOUSE_WORDS, text, re.I)]


def test_every_kind_of_table_is_written_under_a_name_that_the_run_may_write(tables, results):
    names = [file.name for file in tables.iterdir()]
    pattern = name_pattern(results.sweeps, TABLE_TITLES) + r"\.(csv|md|tex)"
    assert all(re.fullmatch(pattern, name) for name in names)
    kinds = {re.sub(r".*-|(_\d)?\.\w+$", "", name) for name in names}
    assert kinds == set(TABLE_TITLES)


def test_differences_from_the_paper_are_marked(tables, page):
    assert r"**10.6\*** | 10.5" in (tables / "paper_table_1.md").read_text()
    assert r"\textbf{10.6*} & 10.5" in (tables / "paper_table_1.tex").read_text()
    assert "**" not in (tables / "paper_table_2.md").read_text()
    assert "Of 4 rows of the paper, 3 match" in page


def test_csv_files_have_the_numbers_of_the_parquet(tables, results):
    best = results.whole("best").query("sweep == 'rates'")
    assert pd.read_csv(tables / "rates-best.csv")["gain_pct"].tolist() == best["gain_pct"].tolist()
    gains = results.whole("gains").query("sweep == 'rates' and method == 2")["gain_pct"]
    ranges = pd.read_csv(tables / "gain_ranges.csv").set_index(["sweep", "kind"]).sort_index()
    ends = ranges.loc[("rates", "method 2"), ["lowest_pct", "highest_pct"]]
    assert ends.to_numpy().ravel().tolist() == [gains.min(), gains.max()]


def test_the_table_of_schemes_shows_each_patterns_error_rate(tables):
    assert "100:0.01 101:0.4 110:0.01" in (tables / "flash-schemes.md").read_text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_all_tables_compile_in_one_document(tables, tmp_path):
    inputs = "".join(rf"\input{{{file}}}\clearpage" for file in sorted(tables.glob("*.tex")))
    document = rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
    (tmp_path / "all.tex").write_text(document)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "all"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
