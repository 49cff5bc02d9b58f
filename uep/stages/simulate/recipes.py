"""How a simulation gets its matrix. The first job builds it, and later ones read that job's shard:
built again on another processor, it might come out otherwise."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from uep.stages.given.sources import code_id
from uep.theory.maths import ids
from uep.theory.maths.arrays import Columns

if TYPE_CHECKING:
    from uep.finite.code import Code
    from uep.finite.matrix import Matrix


@dataclass(frozen=True)
class Recipe:
    length: int
    seed: int
    entry: Mapping[str, Any] | None = None
    """A given code."""
    design: Mapping[str, Any] | None = None
    """Or a designed one: its `design_id`, `d_c` and `fractions`."""

    @cached_property
    def code(self) -> int:
        return code_id(self.entry) if self.entry else int((self.design or {})["design_id"], 16)

    @cached_property
    def id(self) -> int:
        return int(ids.extend(np.array([self.code], np.uint64), self.length, self.seed)[0])

    @property
    def file(self) -> str:
        return f"{self.code:016x}-n{self.length}-seed{self.seed}.alist"


def code_columns(recipe: Recipe, code: "Code", facts: Mapping[str, Any]) -> Columns:
    """What the first shard says of its matrix. Every shard has the checksum `matrix`."""
    edges = np.stack(code.matrix.nonzero()).astype(np.int32)
    return {
        **problem_columns(recipe, facts),
        "matrix": np.array(hashlib.sha256(b"%d" % recipe.id + edges.tobytes()).hexdigest()),
        "edges": edges,
        "shape": np.array(code.matrix.shape),
        "roles": np.stack([code.is_parity, code.punctured]),
    }


def problem_columns(recipe: Recipe, facts: Mapping[str, Any]) -> Columns:
    found = {"recipe": np.array(recipe.id, np.uint64), "facts": np.array(json.dumps(facts))}
    return found | {"matrix": np.array("")}


def facts_in(shard: Columns) -> dict[str, Any]:
    return dict(json.loads(str(shard["facts"])))


def matrix_in(shard: Columns) -> "Matrix":
    from uep.finite.matrix import from_edges  # scipy.sparse is slow to import

    (checks, bits), (m, n) = shard["edges"], shard["shape"].tolist()
    return from_edges(checks, bits, (m, n))


def with_matrix(shards: Iterable[tuple[str, Columns]], first: Columns) -> list[tuple[str, Columns]]:
    return [(name, shard) for name, shard in shards if shard["matrix"] == first["matrix"]]
