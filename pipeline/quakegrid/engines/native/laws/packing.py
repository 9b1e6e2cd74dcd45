"""Named tuples of any sizes, which may hold others, end to end in one array.

The kernels then take the same arguments whatever laws a building has. A field that is read but
never used costs nothing.
"""

from collections.abc import Iterator
from itertools import count
from typing import Any, get_type_hints

from numba import types
from numba.extending import intrinsic


def flattened(numbers: tuple[Any, ...]) -> Iterator[float]:
    """In the order in which they are packed."""
    for number in numbers:
        if isinstance(number, tuple):
            yield from flattened(number)
        else:
            yield number


def _type_of(named: Any, number: Any) -> Any:
    hints = get_type_hints(named)
    fields = [
        _type_of(hints[name], number) if issubclass(hints[name], tuple) else number
        for name in named._fields
    ]
    return types.BaseTuple.from_types(fields, named)


def _addresses(context: Any, builder: Any, values: Any) -> Iterator[Any]:
    first = builder.gep(values[0], [values[1]])
    return (builder.gep(first, [context.get_constant(types.intp, i)]) for i in count())


@intrinsic
def unpack(typing: Any, array: Any, start: Any, named: Any) -> Any:
    """An instance of the class `named`, from the numbers of `array` at `start` and after."""
    result = _type_of(named.instance_class, array.dtype)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        addresses = _addresses(context, builder, values)

        def read(kind: Any) -> Any:
            if isinstance(kind, types.BaseTuple):
                return context.make_tuple(builder, kind, [read(field) for field in kind])
            return builder.load(next(addresses))

        return read(result)

    return result(array, types.intp, named), generate


@intrinsic
def pack(typing: Any, array: Any, start: Any, numbers: Any) -> Any:
    """Write the tuple `numbers` into `array`, at `start` and after."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        addresses = _addresses(context, builder, values)

        def write(kind: Any, value: Any) -> None:
            if not isinstance(kind, types.BaseTuple):
                builder.store(context.cast(builder, value, kind, array.dtype), next(addresses))
                return
            for index, field in enumerate(kind):
                write(field, builder.extract_value(value, index))

        write(numbers, values[2])

    return types.void(array, types.intp, numbers), generate
