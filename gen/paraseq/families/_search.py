"""The best sequences of a family, found in parallel.

Measuring one sequence takes milliseconds. So a search first bounds the scores of a whole batch
with one FFT, and then measures only the sequences whose bound could still win. The bounds decide
what is skipped and never a score, so the result is that of measuring every sequence.
"""

import contextlib
import functools
import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..analysis import (
    merit_factor,
    merit_factor_at_most,
    peak_sidelobe,
    peak_sidelobe_at_least,
    pmepr,
    pmepr_at_least,
    roots_of_unity,
)
from ..codes import Code
from ..support import InputError, brief, integer, suggest
from ._batches import drawn_phases, numbered_phases
from ._family import Family

_MOST_CANDIDATES = 1 << 32
_MOST_WINNERS = 1000
_LONGEST = 1 << 20
_LONGEST_BOUNDED = 1 << 12  # above this length, a bound costs about as much as the measure
_BATCH = 1 << 16  # samples that are bounded at a time
_MOST_PARTS = 4096
_FIRST_ROUND = 4  # parts
_DECIMALS = 5  # of a score, so that equal values tie on every machine


class _Measure(NamedTuple):
    function: Callable[[ArrayLike, int], float]
    sign: int  # turns a value into a score, of which the lowest is the best
    bounds: Sequence[Callable[[NDArray[Any]], NDArray[np.float64]]]  # the cheapest first


_MEASURES = {
    "pmepr": _Measure(
        pmepr,
        sign=1,
        bounds=[functools.partial(pmepr_at_least, oversampling=factor) for factor in (4, 32)],
    ),
    "sidelobe": _Measure(peak_sidelobe, sign=1, bounds=[peak_sidelobe_at_least]),
    "merit": _Measure(merit_factor, sign=-1, bounds=[merit_factor_at_most]),
}


class Found(NamedTuple):
    """One result of `search`.

    Attributes
    ----------
    value
        The PMEPR, peak sidelobe or merit factor, rounded to 5 decimals.
    code
        A code whose member (0, 0) has that value.
    """

    value: float
    code: Code


class _Scored(NamedTuple):
    """These sort by score, and then by candidate: of equal scores, the earliest wins."""

    score: float
    candidate: int
    code: Code


def search(
    family: Family,
    by: str = "pmepr",
    *,
    top: int = 1,
    samples: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[Found]:
    """Return the best sequences of a family, best first.

    Values are compared to 5 decimals, and of equal ones the earliest wins. So the result is the
    same on any executor.

    Parameters
    ----------
    family
        The sequences to choose from.
    by
        "pmepr" for the lowest PMEPR, "sidelobe" for the lowest peak sidelobe, or "merit" for the
        highest merit factor.
    top
        How many to return, from 1 to 1,000.
    samples
        Try this many at random. By default, try every sequence whose constant is 0, since a
        constant changes no measure.
    seed
        The same seed gives the same samples.
    executor
        Where the work runs. The default is one local process for each core.
    progress
        Called with the number of sequences in each part of the work, as it is done.

    Returns
    -------
    list[Found]
        Each has a `value`, and a `code` whose member (0, 0) is the sequence.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> import paraseq
    >>> family = paraseq.Family(q=2, size=2, m=2)
    >>> [best] = paraseq.search(family, by="merit", executor=ThreadPoolExecutor())
    >>> best.value, best.code.member(0, 0).tolist()
    (4.0, [0, 0, 0, 1])
    """
    plan = Plan(family, by, top, samples, seed)
    count = plan.candidates()
    best: list[_Scored] = []
    with contextlib.ExitStack() as stack:
        pool = executor or stack.enter_context(ProcessPoolExecutor())
        for parts in _rounds(count, plan.batch_size):
            futures = {pool.submit(plan.best_of, part, plan.cutoff(best)): part for part in parts}
            try:
                for future in as_completed(futures):
                    best = plan.merged(best, future.result())
                    if progress:
                        progress(len(futures[future]))
            finally:  # after an error or Ctrl-C, the parts that wait must not run
                for future in futures:
                    future.cancel()
    return [Found(abs(entry.score), entry.code) for entry in best]


def _rounds(count: int, batch_size: int) -> Iterator[list[range]]:
    """Split the candidates into parts, and yield twice as many parts in each round as in the last.

    A round knows the best scores of those before it, and so measures only what beats them.
    """
    parts = _pieces(range(count), max(batch_size, math.ceil(count / _MOST_PARTS)))
    in_round = _FIRST_ROUND
    while parts:
        yield parts[:in_round]
        parts = parts[in_round:]
        in_round *= 2


def _pieces(candidates: range, size: int) -> list[range]:
    return [candidates[start : start + size] for start in range(0, len(candidates), size)]


@dataclass(frozen=True)
class Plan:
    """The arguments of `search` that a worker needs, and the work that it does with them.

    Candidates are numbered from 0, whether they are the whole family or samples of it.
    """

    family: Family
    by: str
    top: int
    samples: int | None
    seed: int

    def candidates(self) -> int:
        """Check the arguments, and return how many sequences the search tries."""
        if self.by not in _MEASURES:
            raise InputError(f"{brief(self.by)} is no measure; {suggest(self.by, _MEASURES)}", "by")
        integer(self.top, "top", 1, _MOST_WINNERS)
        length = self.family.random(self.seed).length  # this also checks the seed and the family
        if length > _LONGEST:
            raise InputError(
                f"the length {length:,} is past the limit of {_LONGEST:,} for a search; lower m",
                "m",
            )
        if self.samples is not None:
            return integer(self.samples, "samples", 1, _MOST_CANDIDATES)
        try:
            count = self.family.count // self.family.q  # no measure sees the constant
        except InputError as error:
            raise InputError(f"{error}; or search a number of samples") from None
        if count > _MOST_CANDIDATES:
            raise InputError(
                f"{brief(count)} sequences are past the limit of {_MOST_CANDIDATES:,} for a full "
                "search; give a number of samples (--samples)"
            )
        return count

    @property
    def batch_size(self) -> int:
        """How many candidates are bounded at a time."""
        return max(_BATCH // self._length, 1)

    def cutoff(self, best: list[_Scored]) -> float:
        """Return the score that a later candidate must beat to join `best`. A tie loses."""
        return best[-1].score if len(best) == self.top else math.inf

    def best_of(self, part: range, cutoff: float) -> list[_Scored]:
        """Return the best candidates in `part` whose score is below `cutoff`, best first."""
        best: list[_Scored] = []
        for batch in _pieces(part, self.batch_size):
            for bound, candidate in self._contenders(batch, min(cutoff, self.cutoff(best))):
                if len(best) == self.top and (bound, candidate) > best[-1][:2]:
                    break  # it cannot win, and neither can those after it
                entry = self._measured(candidate)
                if entry.score < cutoff:
                    best = self.merged(best, [entry])
        return best

    def merged(self, a: list[_Scored], b: list[_Scored]) -> list[_Scored]:
        """Return the `top` of two sorted lists. A code that was drawn twice counts once."""
        distinct: dict[Code, _Scored] = {}
        for entry in heapq.merge(a, b):
            distinct.setdefault(entry.code, entry)
        return list(distinct.values())[: self.top]

    @property
    def _length(self) -> int:
        return int(self.family.size**self.family.m)

    def _contenders(self, batch: range, cutoff: float) -> list[tuple[float, int]]:
        """Return (lowest possible score, candidate) for each that may beat `cutoff`, sorted."""
        if self._length > _LONGEST_BOUNDED:
            return [(-math.inf, candidate) for candidate in batch]
        measure = _MEASURES[self.by]
        candidates = np.array(batch)
        samples = roots_of_unity(self.family.q)[self._phases(batch)]
        for bound in measure.bounds:
            scores = np.round(measure.sign * bound(samples), _DECIMALS)
            may_win = scores < cutoff
            candidates = candidates[may_win]
            samples = samples[may_win]
        return sorted(zip(scores[may_win].tolist(), candidates.tolist()))

    def _phases(self, batch: range) -> NDArray[np.int64]:
        if self.samples is None:
            return numbered_phases(self.family, batch)
        return drawn_phases(self.family, map(self._seed_of, batch))

    def _measured(self, candidate: int) -> _Scored:
        if self.samples is None:
            code = self.family.code(candidate * self.family.q)
        else:
            code = self.family.random(self._seed_of(candidate))
        measure = _MEASURES[self.by]
        value = measure.function(code.member(0, 0), code.q)
        return _Scored(round(measure.sign * value, _DECIMALS), candidate, code)

    def _seed_of(self, candidate: int) -> int:
        return self.seed * _MOST_CANDIDATES + candidate
