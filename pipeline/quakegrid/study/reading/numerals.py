"""Numbers that remember how they were typed, for the keys that take a text: `007`, `3.10`."""

from typing import Any


class TypedInteger(int):
    text: str

    def __str__(self) -> str:
        return self.text


class TypedReal(float):
    text: str

    def __str__(self) -> str:
        return self.text


def numeral(value: int | float, text: str) -> int | float:
    """The plain number, where that is written as it was typed."""
    if str(value) == text:
        return value
    typed = TypedInteger(value) if isinstance(value, int) else TypedReal(value)
    typed.text = text
    return typed


def plain_numbers(value: Any) -> Any:
    """At any depth."""
    if isinstance(value, dict):
        return {key: plain_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain_numbers(item) for item in value]
    if isinstance(value, TypedInteger):
        return int(value)
    return float(value) if isinstance(value, TypedReal) else value
