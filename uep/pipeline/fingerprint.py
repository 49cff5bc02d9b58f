"""Hashes of the code that a stage runs, so that an edit reruns what it touches and nothing else."""

import ast
import hashlib
from functools import cache
from pathlib import Path

from uep.theory.models import module_of

_ROOT = Path(__file__).resolve().parents[2]


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:12]


@cache
def job_fingerprint(job: str, *models: str) -> str:
    """Covers a job's module, these models, and all that they import from this package.

    Comments and layout do not count. Templates and data count with the module that they are named
    after.
    """
    seen: dict[str, str] = {}
    waiting = [f"uep.jobs.{job}", *map(module_of, models)]
    while waiting:
        module = waiting.pop()
        if module not in seen and module.startswith("uep."):
            seen[module], imports = _read(module)
            waiting += [*imports, module.rpartition(".")[0]]
    return digest(*(name + text for name, text in sorted(seen.items()) if text))


@cache
def _read(module: str) -> tuple[str, list[str]]:
    """The hash of a module, and the names that it imports; nothing if it is not a module."""
    base = _ROOT.joinpath(*module.split("."))
    path = base / "__init__.py" if base.is_dir() else base.with_suffix(".py")
    if not path.is_file():
        return "", []
    tree = ast.parse(path.read_bytes(), path)
    data = [file.read_text("utf-8") for file in sorted(path.parent.glob(f"{path.stem}.[!p]*[!~]"))]
    return digest(ast.dump(tree), *data), _imports(tree)


def _imports(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    statements = (child for child in ast.iter_child_nodes(node) if not isinstance(child, ast.expr))
    return [name for child in statements for name in _imports(child)]
