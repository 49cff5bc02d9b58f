"""From Snakemake's command line to a plan."""

import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from uep.errors import InputError
from uep.pipeline import CONFIG_VARIABLE
from uep.pipeline.plan import Plan
from uep.study.resolve import load_study


def start(configfiles: Sequence[Path], overrides: Mapping[str, Any], dry_run: bool) -> Plan:
    """Plan the run and say how large it is, or end it with the reason."""
    try:
        if len(configfiles) > 1:
            raise InputError("give one config file: configs are not merged")
        path = configfiles[0] if configfiles else os.environ.get(CONFIG_VARIABLE, "config.yaml")
        plan = Plan(load_study(Path(path), overrides))
    except InputError as error:
        print(f"uep: {error}", file=sys.stderr, flush=True)
        raise SystemExit(2) from None
    for job in [] if dry_run else plan.lost_files():
        shutil.rmtree(plan.stamps[job])
    print(plan.summary(), file=sys.stderr)
    return plan
