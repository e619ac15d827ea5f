"""A code as a product of sparse polynomial matrices, from which its matched filter is made."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ..matrices import Matrix


class Tap(NamedTuple):
    """A term of entry (source, target). Its time counts back from the end, as a filter's delay."""

    source: int
    target: int
    delay: int
    phase: int


Factor = list[Tap]


class Place(NamedTuple):
    """A digit of t: its radix, its weight, and the linear coefficient on it."""

    radix: int
    weight: int
    coefficient: int = 0


def digit_values(z: Sequence[Place]) -> list[tuple[int, int]]:
    """The delay and the phase for each value of these digits, lowest digit fastest."""
    values = [(0, 0)]
    for radix, weight, coefficient in z:
        steps = [((radix - 1 - x) * weight, coefficient * x) for x in range(radix)]
        values = [(d + delay, p + phase) for delay, phase in steps for d, p in values]
    return values


def constant_factor(matrix: Matrix) -> Factor:
    return [Tap(i, j, 0, phase) for i, row in enumerate(matrix) for j, phase in enumerate(row)]


def delay_factor(z: Sequence[Place]) -> Factor:
    """The paper's D(z)."""
    return [Tap(y, y, *value) for y, value in enumerate(digit_values(z))]


def side_by_side(
    blocks: Sequence[Sequence[Factor]], indices: Sequence[Sequence[int]]
) -> list[Factor]:
    """Products that act apart, each on its own rows and columns."""
    factors = []
    for step in itertools.zip_longest(*blocks):
        factor = []
        for block, index in zip(step, indices):
            taps = block or [Tap(y, y, 0, 0) for y in range(len(index))]
            factor += [Tap(index[i], index[j], delay, phase) for i, j, delay, phase in taps]
        factors.append(factor)
    return factors
