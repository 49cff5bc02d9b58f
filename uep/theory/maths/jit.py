"""Compile numerical kernels with numba, and cache them where that is safe.

Numba's own cache sits beside the source, which may be read-only, goes by modification times, and
keeps one index for all processors, which the unlike nodes of a cluster can corrupt between them.
Nor does it see an edit to a module that a kernel imports. Here each module's fingerprint and each
processor gets its own folder, and each kernel is compiled for one signature, so concurrent jobs can
only write the same bytes. Without a sound folder, kernels are compiled in memory.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding
from numba.core.caching import FunctionCache

from uep.caches import cache_home, make_writable
from uep.sources import digest, fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])


class _Optional(FunctionCache):  # type: ignore[misc]
    """A cache that is damaged or full costs a compilation, and no more."""

    def load_overload(self, *key: Any) -> Any:
        try:
            return super().load_overload(*key)
        except Exception:  # a damaged pickle can surface as nearly any error
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *entry: Any) -> None:
        with suppress(Exception):
            super().save_overload(*entry)


def helper(function: Function) -> Function:
    """A function that is compiled into the kernels that call it."""
    return cast(Function, numba.njit(error_model="numpy")(function))


def leaf(function: Function) -> Function:
    """A helper for short, hot loops: it may fuse multiply and add, and makes no arrays.

    That spares it the reference counts of its arguments, which can cost more than the loops.
    """
    compiler: Any = numba.njit
    return cast(
        Function, compiler(error_model="numpy", fastmath={"contract"}, _nrt=False)(function)
    )


def template(function: Function) -> Function:
    """A helper that takes other helpers as arguments. It is inlined, so that it can be cached."""
    return cast(Function, numba.njit(error_model="numpy", inline="always")(function))


def kernel(function: Function) -> Function:
    """A cached, compiled function that releases the GIL. Always call it with the same types."""
    folder = _cache_folder(function.__module__)
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, folder or ""
    try:
        compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
        with suppress(OSError, RuntimeError):
            compiled._cache = _Optional(function) if folder else compiled._cache
        return cast(Function, compiled)
    finally:
        config.CACHE_DIR = previous


def kernel_by_type(function: Function) -> Callable[[Any], Function]:
    """A kernel for each dtype that is asked for, each with a cache of its own."""

    @cache
    def of(dtype: Any) -> Function:
        twin = FunctionType(function.__code__, function.__globals__)
        twin.__qualname__ = f"{function.__name__}_{dtype}"
        return kernel(cast(Function, twin))

    return of


@cache
def _cache_folder(module: str) -> str | None:
    processor = binding.get_host_cpu_name() + binding.get_host_cpu_features().flatten()
    key = digest(fingerprint(module), processor, numba.__version__)
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_home(), "uep", key)
    return str(folder) if make_writable(folder) else None
