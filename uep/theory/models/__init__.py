"""The models of decoding. Each is one module with a `build` function, listed here.

Modules are loaded by name, so a job imports, and is fingerprinted by, only the model that it runs.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Protocol, cast

from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, Floats
from uep.theory.models.base import Family, Model


@dataclass(frozen=True)
class Listing:
    """What can be said of a model without loading it."""

    seconds: dict[str, float]
    """The channels that it covers, each with the rough cost of a point with degrees up to 5."""
    one_peak: bool = True
    """Whether the merit of its codes has one peak over the check degree."""
    default_grid_step: float | None = None
    """None for a model that has no such axis."""


def degree_cost(d_v_max: Array) -> Floats:
    """The factor on a listing's `seconds` at another degree limit."""
    return 0.8 + d_v_max / 25


def _costs(erasure: float, other: float) -> dict[str, float]:
    return {name: erasure if channel.only_erases else other for name, channel in CHANNELS.items()}


MODELS = {
    "paper": Listing({"bec": 0.002, "bsc": 0.02}, one_peak=False, default_grid_step=0.01),
    "exit": Listing(_costs(erasure=0.001, other=0.025)),
    "de": Listing(_costs(erasure=0.01, other=0.15)),
}


class ModelModule(Protocol):
    def build(self, family: Family, grid_step: float) -> Model: ...


def module_of(name: str) -> str:
    return f"uep.theory.models.{name}"


def load_model(name: str) -> ModelModule:
    return cast(ModelModule, import_module(module_of(name)))


__all__ = ["MODELS", "Model", "load_model", "module_of"]
