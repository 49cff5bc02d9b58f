"""A user's alist file as a code."""

from pathlib import Path
from typing import Any

from uep.errors import InputError
from uep.finite.code import Code
from uep.finite.formats.alist import read_alist


def load_code(alist: str | Path, parity_columns: str | None, unequal: bool) -> Code:
    code = Code.of(read_alist(alist), parity_columns)
    if unequal and code.parity_source == "elimination":
        raise InputError(
            f"{alist} has no staircase at either end, so a parity noise needs --parity-columns: "
            "first, last, or ranges such as 1-288"
        )
    return code


def describe(code: Code) -> dict[str, Any]:
    return {
        name: getattr(code, name) for name in ("n", "k", "rate", "parity_columns", "parity_source")
    }
