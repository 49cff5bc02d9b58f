"""Writing report.html from the template of the same name, and the closing screen."""

import json
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from uep.present.report.screen import closing_screen
from uep.present.report.sections import Picture, Sections
from uep.present.report.summary import Summary
from uep.present.report.terms import TERMS
from uep.present.results import Results
from uep.stages.base import Work
from uep.store.atomic import write_bytes


def collect(work: Work) -> None:
    """Write the report and the closing screen."""
    summary = Summary.of(Results(work.inputs))
    pictures = [Picture.read(file) for file in work.inputs.values() if file.suffix == ".png"]
    write_bytes(work.outputs["report.html"], report_page(summary, pictures).encode())
    write_bytes(work.outputs["summary.txt"], closing_screen(summary).encode())


def report_page(summary: Summary, pictures: list[Picture]) -> str:
    """Return the report as one HTML page that loads nothing else."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_suffix(".html").read_text("utf-8"))
    provenance = summary.results.provenance
    return template.render(
        sections=Sections(summary, pictures).all(),
        terms=TERMS,
        provenance=provenance,
        config=json.dumps(provenance["config"], ensure_ascii=False),
    )
