"""Checks of the paper's parameters. None stands for the identity, or for zeros."""

from collections.abc import Iterable, Sequence

from ..codes import Code, Integers
from ..support import InputError, brief, integers, items


def checked_permutation(pi: Integers, n: int) -> tuple[int, ...]:
    order = tuple(range(n)) if pi is None else integers(pi, "pi")
    if sorted(order) != list(range(n)):
        raise InputError(f"{brief(list(order))} must hold each of 0 to {n - 1} once", "pi")
    return order


def checked_coefficients(values: Integers, n: int, key: str) -> Sequence[int]:
    given = (0,) * n if values is None else integers(values, key)
    if len(given) != n:
        raise InputError(f"{brief(list(given))} has {len(given)} entries; give {n}", key)
    return given


def checked_codes(values: Iterable[Code], key: str) -> list[Code]:
    codes = items(values, key)
    if not codes or not all(isinstance(code, Code) for code in codes):
        raise InputError("give codes, such as those of construction_1", key)
    return codes


def check_code(value: Code, key: str) -> None:
    if not isinstance(value, Code):
        raise InputError(f"{brief(value)} is not a code; give one, such as construction_1's", key)
