"""Named tuples of any sizes, end to end in one array, in compiled code.

The kernels then take the same arguments whatever laws a building has, and compile once. A field
that is read but never used costs nothing.
"""

from typing import Any

from numba import types
from numba.extending import intrinsic


def _addresses(context: Any, builder: Any, signature: Any, values: Any, count: int) -> list[Any]:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    first = builder.gep(data, [values[1]])
    return [builder.gep(first, [context.get_constant(types.intp, i)]) for i in range(count)]


@intrinsic
def unpack(typing: Any, array: Any, start: Any, named: Any) -> Any:
    """An instance of the class `named`, from the numbers of `array` at `start` and after."""
    fields = [array.dtype] * len(named.instance_class._fields)
    result = types.BaseTuple.from_types(fields, named.instance_class)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        addresses = _addresses(context, builder, signature, values, len(fields))
        return context.make_tuple(builder, result, [builder.load(at) for at in addresses])

    return result(array, types.intp, named), generate


@intrinsic
def pack(typing: Any, array: Any, start: Any, numbers: Any) -> Any:
    """Write the tuple `numbers` into `array`, at `start` and after."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        for i, at in enumerate(_addresses(context, builder, signature, values, len(numbers))):
            number = builder.extract_value(values[2], i)
            builder.store(context.cast(builder, number, numbers[i], array.dtype), at)

    return types.void(array, types.intp, numbers), generate
