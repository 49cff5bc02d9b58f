"""What `tests.forked` does once for all commands: the imports and fingerprints of `uep run`."""

import gc
from importlib import import_module

from uep.api.workflow import HOME
from uep.sources import fingerprint

for module in ("pytest", "smart_open", "snakemake.api", "yaml", "yte", "uep.cli.running.command"):
    import_module(module)
for path in (HOME / "uep").glob("[ps]*/*/*.py"):  # the stages, and what presents their results
    module = ".".join(path.relative_to(HOME).with_suffix("").parts)
    fingerprint(module)
    if path.stem == "tasks":
        import_module(module)
gc.freeze()
