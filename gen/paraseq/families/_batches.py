"""The phases of many sequences of a family at once, straight from Theorem 3's form.

Making a `Code` takes a millisecond or more, which is a hundred times a short sequence's FFT.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..boolean import Path
from ._family import Family


def numbered_phases(family: Family, numbers: range) -> NDArray[np.int64]:
    """Return the phases of the sequences with the indices q x `numbers`, as [sequence, t].

    Those are the sequences whose constant is 0. Within a coset they differ only in their linear
    terms, whose coefficients are the lowest digits of the number, in base q.
    """
    q, size = family.q, family.size
    y = _stage_values(family)
    terms = family.m * (size - 1)
    coset_size = q**terms
    cosets, within_coset = np.divmod(np.array(numbers), coset_size)
    coefficients = within_coset[:, np.newaxis] // q ** np.arange(terms) % q

    phases = np.empty((len(numbers), size**family.m), np.int64)
    for coset in np.unique(cosets).tolist():
        leader = family._path(coset * coset_size * q)  # which has no linear terms
        indicators = [y[stage] == value for stage in leader.stages for value in range(1, size)]
        basis = np.reshape(indicators, (terms, phases.shape[1]))
        in_coset = cosets == coset
        phases[in_coset] = _evaluate(leader, y) + coefficients[in_coset] @ basis
    return phases % q


def drawn_phases(family: Family, seeds: Iterable[int]) -> NDArray[np.int64]:
    """Return the phases of the sequence that `Family.random` draws for each seed."""
    y = _stage_values(family)
    phases = [_evaluate(family._random_path(seed), y) for seed in seeds]
    return np.reshape(phases, (-1, family.size**family.m)) % family.q


def _stage_values(family: Family) -> dict[tuple[int, ...], NDArray[np.int64]]:
    """Return each stage's value y at every t: that is a digit of t, in base N."""
    t = np.arange(family.size**family.m)
    return {stage: t // family.size**k % family.size for k, stage in enumerate(family._stages)}


def _evaluate(path: Path, y: dict[tuple[int, ...], NDArray[np.int64]]) -> NDArray[np.int64]:
    """Return f = sum of h_k(y_(k-1), y_k) + sum of l_k(y_k) + constant, not yet reduced mod q."""
    f = np.array([path.constant])
    for h, before, after in zip(path.quadratic, path.stages, path.stages[1:]):
        f = f + np.array(h)[y[before], y[after]]
    for terms, stage in zip(path.linear, path.stages):
        f = f + np.array(terms)[y[stage]]
    return f
