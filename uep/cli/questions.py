"""The commands that answer one question: call the API, then print for people or as JSON."""

import json
import sys
import textwrap
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from rich.console import Console
from rich.progress import Progress

import uep
from uep.cli.answers import codes, compare, design
from uep.cli.answers.lines import Lines


def answer(command: str, as_json: bool, options: dict[str, Any]) -> None:
    function, describe = _QUESTIONS[command]
    console = Console(stderr=True)
    bar = Progress(console=console, transient=True)
    with bar if console.is_terminal else nullcontext():
        task = bar.add_task(command, total=1.0)
        result = getattr(uep, function)(**options, progress=lambda x: bar.update(task, completed=x))
    for warning in result["warnings"] if isinstance(result, dict) else []:
        print(f"uep: warning: {warning}", file=sys.stderr)
    if as_json:
        print(json.dumps(result, indent=2))
        return
    for name, text in describe(result):
        first, indent = f"{name:<17} ", " " * 18
        print(
            textwrap.fill(
                text, 100, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
            )
        )


_QUESTIONS: dict[str, tuple[str, Callable[[Any], Lines]]] = {
    "design": ("design_point", design.describe),
    "build": ("build_code", codes.built),
    "compare": ("compare_schemes", compare.describe),
    "threshold": ("find_threshold", codes.threshold),
    "simulate": ("simulate_code", codes.simulation),
}
