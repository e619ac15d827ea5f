"""A code as a product of sparse polynomial matrices, from which its matched filter is made."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ..matrices import Matrix


class Tap(NamedTuple):
    """One term of the polynomial in entry (source, target) of a matrix.

    A matched filter is a sequence reversed, so `delay` counts back from the sequence's end.
    """

    source: int
    target: int
    delay: int
    phase: int


Factor = list[Tap]  # a sparse matrix


class Place(NamedTuple):
    """A digit of t: its radix, its weight, and the linear coefficient on it."""

    radix: int
    weight: int
    coefficient: int = 0


def digit_values(z: Sequence[Place]) -> list[tuple[int, int]]:
    """Return the delay and the phase for each value of these digits, lowest digit fastest."""
    values = [(0, 0)]
    for radix, weight, coefficient in z:
        lower_digits = values
        values = []
        for x in range(radix):
            for delay, phase in lower_digits:
                values.append((delay + (radix - 1 - x) * weight, phase + coefficient * x))
    return values


def constant_factor(matrix: Matrix) -> Factor:
    """Return a matrix of phases as a factor with no delays."""
    return [Tap(i, j, 0, phase) for i, row in enumerate(matrix) for j, phase in enumerate(row)]


def delay_factor(z: Sequence[Place]) -> Factor:
    """Return the paper's D(z): a diagonal matrix, with one delay for each value of the digits."""
    return [Tap(y, y, delay, phase) for y, (delay, phase) in enumerate(digit_values(z))]


def side_by_side(
    blocks: Sequence[Sequence[Factor]], indices: Sequence[Sequence[int]]
) -> list[Factor]:
    """Return one product in which `blocks[k]` acts on the rows and columns `indices[k]` alone."""
    factors = []
    for step in itertools.zip_longest(*blocks):
        factor = []
        for taps, index in zip(step, indices):
            if taps is None:  # this block has run out of factors, so it gets the identity
                taps = [Tap(y, y, 0, 0) for y in range(len(index))]
            factor += [Tap(index[i], index[j], delay, phase) for i, j, delay, phase in taps]
        factors.append(factor)
    return factors
