"""Writing report.html, and the summary that `uep run` ends with."""

import json
from base64 import b64encode
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined

from uep.present.captions import FIGURE_CAPTIONS, split_name
from uep.present.catalogue import FIGURES, REPORT, SUMMARY
from uep.present.follow_up import follow_up_rows
from uep.present.paper_rows import paper_rows
from uep.present.report.findings import follow_up_findings, glossary, paper_findings, sweep_cautions
from uep.present.report.headline import Answer, answers, footnote
from uep.present.results import Results
from uep.present.slices import groups
from uep.present.tables.paper import comparison_table, follow_up_table
from uep.present.tables.status import status_counts, status_table
from uep.present.tables.sweeps import sweep_tables
from uep.stages.base import Work, counted
from uep.store.atomic import write_bytes
from uep.store.publish import published

_MOST_ROWS = 100
_TABLES = {
    "net": "The price",
    "best": "The best code per rate",
    "given": "Thresholds and gains",
    "decoders": "Gains by decoder",
    "points": "The codes",
}


def collect(work: Work) -> None:
    results = Results(work.output)
    found, counts = answers(results), status_counts(results)
    files = [file for file in published(work.output / str(FIGURES.folder)) if file.suffix == ".png"]
    write_bytes(work.output / REPORT.files[0], _page(results, found, counts, files).encode())
    totals = counts.groupby(["file", "status"], sort=False)["rows"].sum().reset_index()
    lines = [
        f"{file}: " + ", ".join(map("{:,} {}".format, own["rows"], own["status"]))
        for (file,), own in groups(totals, "file")
    ]
    lines += ["", *(f"{answer.channel}: {answer.text}" for answer in found), footnote(found), ""]
    (work.scratch / SUMMARY).write_text("\n".join(lines), encoding="utf-8")


def _page(results: Results, found: list[Answer], counts: pd.DataFrame, files: list[Path]) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_suffix(".html").read_text("utf-8"))
    paper = paper_rows(results)
    follow_up = follow_up_rows(results)
    sweeps = list(results.sweeps())
    images = sorted(
        map(_image, files), key=lambda image: list(FIGURE_CAPTIONS).index(image["kind"])
    )
    ranked = sorted(found, key=lambda answer: answer.figure != "break_even")
    leading = [
        i
        for a in ranked
        for i in images
        if i["sweep"] == a.sweep and i["kind"].startswith(a.figure)
    ][:1]
    sections = [
        {
            "name": sweep.name,
            "cautions": sweep_cautions(sweep),
            "images": [
                image for image in images if image["sweep"] == sweep.name and image not in leading
            ],
            "tables": {
                _TABLES[kind]: table
                for table in sweep_tables(sweep, results, _MOST_ROWS)
                if (kind := table.name.rpartition("-")[2]) in _TABLES
            },
        }
        for sweep in sweeps
    ]
    return template.render(
        points=int(counts.loc[counts["file"] == "gains.parquet", "rows"].sum()) // 2,
        counted=counted,
        answers=found,
        footnote=footnote(found),
        leading=leading,
        paper=len(paper) and (paper_findings(paper), comparison_table(paper)),
        paper_images=[image for image in images if not image["sweep"]],
        follow_up=len(follow_up) and (follow_up_findings(follow_up), follow_up_table(follow_up)),
        sweeps=sections,
        glossary=glossary(sweeps),
        statuses=status_table(counts),
        provenance=results.provenance,
        config=json.dumps(results.provenance["config"], ensure_ascii=False),
    )


def _image(file: Path) -> dict[str, Any]:
    (sweep, kind), data = split_name(file.stem), file.read_bytes()
    title, caption = FIGURE_CAPTIONS[kind]
    width = int.from_bytes(data[16:20])  # from the PNG header
    image = {"sweep": sweep, "kind": kind, "name": file.stem, "title": title, "caption": caption}
    return image | {"width": width * 5 // 8, "data": b64encode(data).decode()}
