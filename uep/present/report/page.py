"""Filling in page.html."""

import json
from base64 import b64encode
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined

from uep.present.captions import FIGURE_CAPTIONS, split_name
from uep.present.paper_rows import paper_rows
from uep.present.report.headline import answers
from uep.present.results import Results
from uep.present.tables.paper import comparison_table
from uep.present.tables.status import status_counts
from uep.present.tables.sweeps import best_table
from uep.present.tables.table import table_of

_BEST_ROWS = 100


def render_page(results: Results, figures: list[Path]) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_suffix(".html").read_text("utf-8"))
    counts, paper, runs = status_counts(results), paper_rows(results), results.whole("simulation")
    sweeps = sorted(results.sweeps(), key=lambda sweep: -sweep.gains["rate"].nunique())
    best = {s.name: best_table(s, results, _BEST_ROWS) for s in sweeps if len(s.best)}
    return template.render(
        points=int(counts["method_1"].sum()),
        answers=list(answers(results)),
        paper=comparison_table(paper) if len(paper) else None,
        paper_findings=_paper_findings(paper) if len(paper) else [],
        figures=_figures(figures, [sweep.name for sweep in sweeps]),
        thinned=list(results.kept),
        best=best,
        statuses=table_of("", "The number of points in each status, by method.", counts),
        short_codes=sorted(set(runs.loc[runs["four_cycles"] > 0, "code_file"])),
        provenance=results.provenance,
        config=json.dumps(results.provenance["config"], ensure_ascii=False),
    )


def _paper_findings(rows: pd.DataFrame) -> list[str]:
    same = (rows["differs"] == "").sum()
    findings = [
        f"{same} of the {len(rows)} rows in this run agree with the paper to every printed digit."
    ]
    for channel, own in rows.dropna(subset="gain_pct_true").groupby("channel"):
        excess = 100 * (own["uniform_noise_printed"].astype(float) / own["uniform_noise_true"] - 1)
        printed, true = own["gain_pct_printed"].astype(float), own["gain_pct_true"]
        findings.append(
            f"On the {str(channel).upper()}, printed uniform thresholds are {excess.min():+.1f} "
            f"to {excess.max():+.1f} % off the true ones. The printed gains run from "
            f"{printed.min():.1f} to {printed.max():.1f} %, and the true gains from "
            f"{true.min():.1f} to {true.max():.1f} %."
        )
    if beyond := (rows["status"] == "above_capacity").sum():
        findings.append(f"Rows whose thresholds lie beyond the Shannon limit: {beyond}.")
    return findings


def _figures(files: list[Path], sweeps: list[str]) -> list[dict[str, Any]]:
    """The figures by kind. Within a kind, the paper's come first, then `sweeps` in order."""
    rank = {name: index for index, name in enumerate(["", *sweeps])}
    files = sorted(
        files, key=lambda f: (not f.stem.endswith("_paper"), rank[split_name(f.stem)[0]])
    )
    images: dict[str, list[dict[str, str]]] = {kind: [] for kind in FIGURE_CAPTIONS}
    for file in files:
        sweep, kind = split_name(file.stem)
        data = file.read_bytes()
        width = int.from_bytes(data[16:20])  # from the PNG header
        image = {"sweep": sweep, "name": file.stem, "width": str(width * 5 // 8)}
        images[kind].append(image | {"data": b64encode(data).decode()})
    return [
        {"title": title, "caption": caption, "images": images[kind]}
        for kind, (title, caption) in FIGURE_CAPTIONS.items()
        if images[kind]
    ]
