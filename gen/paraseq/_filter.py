"""A row's matched filter: the code's own product of matrices, with time reversed and conjugated."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._code import Code
from ._errors import InputError, integer
from ._kinds import Staged
from ._tables import prime_radices


class Stage(NamedTuple):
    """Branch y is delayed by `delays[y]`; then branch j sums each, turned by `phases[y][j]`."""

    delays: list[int]
    phases: NDArray[np.int64]


def staged(code: Code, job: str) -> Staged:
    if not isinstance(code, Staged):
        kind = getattr(code, "kind", type(code).__name__)
        raise InputError(f"{job} needs a code of kind seed, golay or recursion, not {kind}")
    return code


def filter_stages(code: Code, row: int) -> tuple[NDArray[np.int64], list[Stage]]:
    """The phase that turns the input on each branch, and the stages that follow."""
    code = staged(code, "a correlator")
    first, *matrices = map(np.array, code._matrices())
    radices, path = prime_radices(code.size), code._path()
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
