"""In kernels: a row of `LANES` numbers as one value, which the processor holds in registers.

The compiler turns loops over lanes into vector code too, but keeps their running values in memory
and widens 8-bit integers on the way.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

LANES = 64


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype, self.whole = dtype, isinstance(dtype, types.Integer)
        super().__init__(name=f"Vector({dtype})")


@register_model(_Vector)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Vector) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, LANES))


def _operation(result: Callable[..., Any]) -> Callable[[Callable[..., Any]], Any]:
    """Make an intrinsic of a function that writes LLVM code. `result` gives its type."""

    def decorate(write: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return write(context, builder, signature.args, *values)

        typers = {
            2: lambda _, a, b: (result(a)(a, b), generate),
            3: lambda _, a, b, c: (result(a)(a, b, c), generate),
            4: lambda _, a, b, c, d: (result(a)(a, b, c, d), generate),
        }
        return intrinsic(typers[write.__code__.co_argcount - 3])

    return decorate


def _address(context: Any, builder: Any, kinds: Any, table: Any, row: Any) -> Any:
    data = context.make_array(kinds[0])(context, builder, table).data
    rows = builder.bitcast(data, context.get_value_type(_Vector(kinds[0].dtype)).as_pointer())
    return builder.gep(rows, [context.cast(builder, row, kinds[1], types.intp)])


def _spread(builder: Any, value: Any) -> Any:
    index = ir.IntType(32)
    one = builder.insert_element(ir.VectorType(value.type, LANES)(None), value, index(0))
    return builder.shuffle_vector(one, one, ir.VectorType(index, LANES)(None))


@_operation(lambda table: _Vector(table.dtype))
def load(context: Any, builder: Any, kinds: Any, table: Any, row: Any) -> Any:
    """`table[row]`, of a contiguous table with `LANES` columns."""
    return builder.load(_address(context, builder, kinds, table, row), align=1)


@_operation(lambda _: types.void)
def store(context: Any, builder: Any, kinds: Any, table: Any, row: Any, vector: Any) -> Any:
    builder.store(vector, _address(context, builder, kinds, table, row), align=1)
    return context.get_dummy_value()


@_operation(lambda _: types.void)
def fetch(context: Any, builder: Any, kinds: Any, table: Any, row: Any) -> Any:
    """Ask the processor to bring a row into its cache."""
    pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [pointer, flag, flag, flag])
    prefetch = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
    start = builder.bitcast(_address(context, builder, kinds, table, row), pointer)
    for offset in range(0, LANES * kinds[0].dtype.bitwidth // 8, 64):
        builder.call(prefetch, [builder.gep(start, [flag(offset)]), flag(0), flag(3), flag(1)])
    return context.get_dummy_value()


@_operation(lambda table: _Vector(table.dtype))
def constant(context: Any, builder: Any, kinds: Any, _table: Any, value: Any) -> Any:
    """`value` in every lane, in the type of a table's entries."""
    return _spread(builder, context.cast(builder, value, kinds[1], kinds[0].dtype))


@_operation(lambda vector: vector)
def if_less(_context: Any, builder: Any, kinds: Any, a: Any, b: Any, then: Any, other: Any) -> Any:
    """Lane by lane, `then if a < b else other`."""
    compare = builder.icmp_signed if kinds[0].whole else builder.fcmp_ordered
    return builder.select(compare("<", a, b), then, other)


@_operation(lambda vector: vector)
def ramp(_context: Any, builder: Any, kinds: Any, vector: Any, scale: Any, shift: Any) -> Any:
    """max(scale x vector + shift, 0) in float32, rounded down if the vector holds integers."""
    reals = ir.VectorType(ir.FloatType(), LANES)
    values = builder.sitofp(vector, reals) if kinds[0].whole else vector
    values = builder.fadd(builder.fmul(values, _spread(builder, scale)), _spread(builder, shift))
    values = builder.select(builder.fcmp_ordered(">", values, reals(None)), values, reals(None))
    return builder.fptosi(values, vector.type) if kinds[0].whole else values


def _arithmetic(symbol: Any, name: str) -> None:
    @_operation(lambda vector: vector)
    def apply(_context: Any, builder: Any, kinds: Any, a: Any, b: Any) -> Any:
        return getattr(builder, name if kinds[0].whole else f"f{name}")(a, b)

    overload(symbol)(lambda a, b: (lambda a, b: apply(a, b)) if isinstance(a, _Vector) else None)


_arithmetic(operator.add, "add")
_arithmetic(operator.sub, "sub")
