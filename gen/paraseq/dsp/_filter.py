"""A row's matched filter: the code's own product of matrices, with time reversed and conjugated."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..codes import Code, stages_of
from ..support import integer, prime_radices


class Stage(NamedTuple):
    """Branch y is delayed by `delays[y]`; then branch j sums each, rotated by `phases[y][j]`."""

    delays: list[int]
    phases: NDArray[np.int64]


def filter_stages(code: Code, row: int) -> tuple[NDArray[np.int64], list[Stage]]:
    """The phase that rotates the input on each branch, and the stages that follow."""
    seed = stages_of(code, "a correlator")
    first, *matrices = map(np.array, seed.matrices)
    radices, path = prime_radices(code.size), seed.path
    digits = np.indices(radices[::-1]).reshape(len(radices), code.size)[::-1]  # [digit, y]
    linear, stages = code.linear or [0] * len(path), []
    for k, matrix in enumerate(matrices):
        reads = path[k * len(radices) :][: len(radices)]
        times = np.array([math.prod(code.radices[:p]) for p in reads], int) @ digits
        terms = np.array([linear[p] for p in reads], int) @ digits
        stages.append(Stage((times.max() - times).tolist(), -(matrix + terms[:, None]) % code.q))
    return -(first[integer(row, "row", 0, code.size - 1)] + code.constant) % code.q, stages


def delayed(signal: NDArray[Any], delay: int) -> NDArray[Any]:
    if not delay:
        return signal
    late = np.zeros_like(signal)
    late[delay:] = signal[: max(len(signal) - delay, 0)]
    return late
