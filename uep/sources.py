"""Hashes of this package's code, for caches that must follow what a module does."""

import ast
import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_DATA = (".csv", ".html")


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:12]


@cache
def fingerprint(*modules: str) -> str:
    """Covers these modules and all that they import from this package.

    Comments, docstrings, layout and the version of Python do not count. A template or table counts
    with the module that it is named after.
    """
    seen: dict[str, str] = {}
    waiting = list(modules)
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
    files = [file for suffix in _DATA if (file := path.with_suffix(suffix)).is_file()]
    data = [file.read_text("latin-1") for file in files]
    return digest(_meaning(tree), *data), _imports(tree)


def _meaning(node: object) -> str:
    """Like `ast.dump`, without the empty fields and strings in which versions of Python differ."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return ""
    if isinstance(node, ast.JoinedStr):
        return "f" + _meaning([part for part in node.values if getattr(part, "value", 0) != ""])
    if isinstance(node, list):
        return f"[{','.join(filter(None, map(_meaning, node)))}]"
    if isinstance(node, ast.AST):
        fields = ((name, _meaning(value)) for name, value in ast.iter_fields(node) if value)
        return f"{type(node).__name__}({','.join(f'{k}={v}' for k, v in fields if v != '[]')})"
    return ascii(node)


def _imports(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    statements = (child for child in ast.iter_child_nodes(node) if not isinstance(child, ast.expr))
    return [name for child in statements for name in _imports(child)]
