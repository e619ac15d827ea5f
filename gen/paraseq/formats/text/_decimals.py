"""Decimal numbers from text, taken a piece at a time."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import UNKNOWN_BITS, Block, Numbers, check_count, is_unknown, parse_word


class DecimalList:
    """The counterpart of `WordList`, for real and complex numbers."""

    def __init__(self) -> None:
        self.count = 0
        self._pieces: list[NDArray[Any]] = []

    def add(self, tokens: Sequence[str], where: Callable[[str], str]) -> None:
        """Add a piece's numbers. `where` starts the message about one that cannot be read."""
        self.count += len(tokens)
        check_count(self.count)
        values = plain_reals(tokens)
        self._pieces.append(_any_numbers(tokens, where) if values is None else values)

    def block(self, name: str) -> Block:
        self._pieces = [np.concatenate(self._pieces)]  # the pieces are not kept beside the whole
        return Block(name, self._pieces[0])


def plain_reals(tokens: Sequence[str]) -> NDArray[np.float64] | None:
    """Parse the usual case quickly. Return None if the tokens need a closer look."""
    joined = "\n".join(tokens)
    if "," in joined:
        tokens = joined.replace(",", ".").split("\n")
    with contextlib.suppress(ValueError):
        values = np.fromiter(map(float, tokens), float, len(tokens))
        if np.isfinite(values).all() and "_" not in joined:
            return values
    return None


def _any_numbers(tokens: Sequence[str], where: Callable[[str], str]) -> NDArray[np.complex128]:
    numbers = Numbers()
    values = {}
    for token in dict.fromkeys(tokens):
        written = token.replace(",", ".")
        if written.endswith(("j", "i", "j)")):  # (1+2j) from Python, 1 + 2i from MATLAB
            written = written.strip("()").replace(" ", "")
        values[token] = numbers[written]
        if values[token] is None:
            raise InputError(where(token) + _why_not_a_number(token))
    return np.array([values[token] for token in tokens])


def _why_not_a_number(token: str) -> str:
    if not token:
        return "a cell is empty; fill it, or remove its row"
    if is_unknown(token):
        return f"{brief(token)} {UNKNOWN_BITS}"
    fix = "; if it is hex, give --radix 16" if parse_word(token, 16) else ""
    return f"{brief(token)} is not a number{fix}"
