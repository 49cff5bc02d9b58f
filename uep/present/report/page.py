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
from uep.present.report.findings import (
    failures,
    follow_up_findings,
    glossary,
    paper_findings,
    paper_line,
    sweep_cautions,
)
from uep.present.results import Results, Sweep
from uep.present.slices import groups
from uep.present.tables.paper import comparison_table, follow_up_table
from uep.present.tables.status import status_counts, status_table
from uep.present.tables.sweeps import sweep_tables
from uep.present.verdicts.cases import cases_of
from uep.present.verdicts.screen import Screen, as_text, block_of, first_screen
from uep.stages.base import Work, counted
from uep.store.atomic import write_bytes
from uep.store.publish import published
from uep.theory.gains.schemes import SCHEMES

_MOST_ROWS = 100
_TABLES = {
    "schemes": "The codes of the three schemes",
    "operating_points": "Operating points",
    "codes": "The matrices",
    "net": "The price",
    "best": "The best code per rate",
    "given": "Thresholds and gains",
    "decoders": "Gains by decoder",
    "points": "The codes",
}


def collect(work: Work) -> None:
    results = Results(work.output)
    sweeps, counts, paper = list(results.sweeps()), status_counts(results), paper_rows(results)
    screen = first_screen(sweeps)
    screen.notes.extend([*failures(counts), *([paper_line(paper)] if len(paper) else [])])
    files = [file for file in published(work.output / str(FIGURES.folder)) if file.suffix == ".png"]
    images = sorted(map(_image, files), key=lambda x: list(FIGURE_CAPTIONS).index(x["kind"]))
    follow_up = follow_up_rows(results)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string(Path(__file__).with_suffix(".html").read_text("utf-8")).render(
        points=int(counts.loc[counts["file"] == "gains.parquet", "rows"].sum()) // 2,
        counted=counted,
        screen=screen,
        schemes=SCHEMES,
        paper=len(paper) and (paper_findings(paper), comparison_table(paper)),
        paper_images=[image for image in images if not image["sweep"]],
        follow_up=len(follow_up) and (follow_up_findings(follow_up), follow_up_table(follow_up)),
        sweeps=[_section(sweep, results, images) for sweep in sweeps],
        glossary=glossary(sweeps),
        statuses=status_table(counts),
        provenance=results.provenance,
        config=json.dumps(results.provenance["config"], ensure_ascii=False),
    )
    write_bytes(work.output / REPORT.files[0], page.encode())
    (work.scratch / SUMMARY).write_text(_summary(counts, screen), encoding="utf-8")


def _summary(counts: pd.DataFrame, screen: Screen) -> str:
    totals = counts.groupby(["file", "status"], sort=False)["rows"].sum().reset_index()
    lines = [
        f"{file}: " + ", ".join(map("{:,} {}".format, own["rows"], own["status"]))
        for (file,), own in groups(totals, "file")
    ]
    return "\n".join([*lines, "", as_text(screen), ""])


def _section(sweep: Sweep, results: Results, images: list[dict[str, Any]]) -> dict[str, Any]:
    tables = sweep_tables(sweep, results, _MOST_ROWS, _TABLES)
    blocks = [block_of(sweep.name, own, _MOST_ROWS) for own in cases_of(sweep) if len(own.rows)]
    return {
        "name": sweep.name,
        "cautions": sweep_cautions(sweep),
        "blocks": blocks,
        "images": [image for image in images if image["sweep"] == sweep.name],
        "tables": {_TABLES[table.name.rpartition("-")[2]]: table for table in tables},
    }


def _image(file: Path) -> dict[str, Any]:
    (sweep, kind), data = split_name(file.stem), file.read_bytes()
    title, caption = FIGURE_CAPTIONS[kind]
    width = int.from_bytes(data[16:20])  # from the PNG header
    image = {"sweep": sweep, "kind": kind, "name": file.stem, "title": title, "caption": caption}
    return image | {"width": width * 5 // 8, "data": b64encode(data).decode()}
