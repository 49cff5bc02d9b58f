"""Unequal error protection for LDPC codes.

How much does a repeat-accumulate code gain when its parity bits see a better channel than its
information bits, and which bits should a constrained code protect on a storage medium?

The names in `__all__` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from uep.errors import InputError

if TYPE_CHECKING:
    from uep.api.build import build_code
    from uep.api.compare import compare_schemes
    from uep.api.design import design_point
    from uep.api.fit import fit_medium
    from uep.api.results import read_provenance, read_results
    from uep.api.simulate import simulate_code
    from uep.api.threshold import find_threshold
    from uep.api.workflow import snakefile

__version__ = "0.5.0"
__all__ = [
    "InputError",
    "__version__",
    "build_code",
    "compare_schemes",
    "design_point",
    "find_threshold",
    "fit_medium",
    "read_provenance",
    "read_results",
    "simulate_code",
    "snakefile",
]

_MODULES = {
    "build_code": "build",
    "compare_schemes": "compare",
    "design_point": "design",
    "find_threshold": "threshold",
    "fit_medium": "fit",
    "read_provenance": "results",
    "read_results": "results",
    "simulate_code": "simulate",
    "snakefile": "workflow",
}
"""The module of `uep.api` that defines each function."""


def __getattr__(name: str) -> Any:
    """Import a function on first use, so that each of the workflow's many jobs starts fast."""
    if name not in _MODULES:
        raise AttributeError(f"module 'uep' has no attribute {name!r}")
    return getattr(import_module(f"uep.api.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
