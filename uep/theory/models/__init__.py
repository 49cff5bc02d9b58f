"""The models of decoding. Each is one module with a `build` function, listed here.

Modules are loaded by name, so a job imports, and is fingerprinted by, only the model that it runs.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Protocol, cast

from uep.theory.channels import CHANNELS, Channel
from uep.theory.models.base import Model


@dataclass(frozen=True)
class Listing:
    """What can be said of a model without loading it."""

    shard_sizes: dict[str, int]
    """The channels that it covers, each with the number of points worth one job."""
    default_grid_step: float | None = None
    """None for a model that has no such axis."""


def _sizes(erasure: int, other: int) -> dict[str, int]:
    return {name: erasure if channel.only_erases else other for name, channel in CHANNELS.items()}


MODELS = {
    "paper": Listing({"bec": 2000, "bsc": 500}, default_grid_step=0.01),
    "exit": Listing(_sizes(erasure=20_000, other=2000)),
    "de": Listing(_sizes(erasure=2000, other=12)),
}


class ModelModule(Protocol):
    def build(self, channel: Channel, d_c: int, d_v_max: int, grid_step: float) -> Model: ...


def module_of(name: str) -> str:
    return f"uep.theory.models.{name}"


def load_model(name: str) -> ModelModule:
    return cast(ModelModule, import_module(module_of(name)))


__all__ = ["MODELS", "Model", "load_model", "module_of"]
