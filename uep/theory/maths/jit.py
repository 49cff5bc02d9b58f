"""Compile numerical kernels with numba, and cache them where that is safe.

Numba's own cache sits beside the source, which may be read-only, goes by modification times, and
keeps one index for all processors, which the unlike nodes of a cluster can corrupt between them.
Here each source text and processor gets its own folder, and each kernel is compiled for one
signature, so concurrent jobs can only write the same bytes. Without a writable folder, kernels are
compiled in memory.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding, ir
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])


def helper(function: Function) -> Function:
    """A function that is compiled into the kernels of its own file."""
    return cast(Function, numba.njit(error_model="numpy")(function))


def kernel(function: Function) -> Function:
    """A cached, compiled function that releases the GIL. Always call it with the same types."""
    folder = _cache_folder(inspect.getfile(function))
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, folder or ""
    try:
        compiler = numba.njit(cache=folder is not None, nogil=True, error_model="numpy")
        return cast(Function, compiler(function))
    finally:
        config.CACHE_DIR = previous


def _prefetch(_context: Any, address: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(function, [builder.inttoptr(arguments[0], pointer), flag(0), flag(3), flag(1)])

    return numba.void(address), generate


prefetch: Callable[[int], None] = intrinsic(_prefetch)
"""In a kernel: ask the processor to fetch the cache line at an address."""


@cache
def _cache_folder(source: str) -> str | None:
    processor = binding.get_host_cpu_name() + binding.get_host_cpu_features().flatten()
    texts = (Path(source).read_bytes(), Path(__file__).read_bytes())
    key = hashlib.sha256(b"".join(texts) + (processor + numba.__version__).encode()).hexdigest()
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or home, "uep", key[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)
