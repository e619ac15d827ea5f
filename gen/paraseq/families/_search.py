"""The best sequences of a family, found in parallel."""

import contextlib
import heapq
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from typing import NamedTuple

from ..analysis import merit_factor, peak_sidelobe, pmepr
from ..codes import Code
from ..support import InputError, brief, integer, suggest
from ._family import Family

# Each measure, and the sign that makes lower better.
_MEASURES = {"pmepr": (pmepr, 1), "sidelobe": (peak_sidelobe, 1), "merit": (merit_factor, -1)}
_MOST_CANDIDATES = 1 << 32
_LONGEST = 1 << 20
_MOST_PARTS = 4096


class Found(NamedTuple):
    value: float
    code: Code


class _Scored(NamedTuple):
    score: float
    candidate: int
    code: Code


@dataclass(frozen=True)
class Plan:
    """What each worker needs. Its result depends on nothing else, so any executor agrees."""

    family: Family
    by: str
    top: int
    samples: int | None
    seed: int

    def candidates(self) -> int:
        family = self.family
        if self.by not in _MEASURES:
            raise InputError(f"{brief(self.by)} is no measure; {suggest(self.by, _MEASURES)}", "by")
        integer(self.top, "top", 1, 1000)
        if family.random(self.seed).length > _LONGEST:
            raise InputError(f"the length is past the limit of {_LONGEST:,} for a search", "m")
        if self.samples is not None:
            return integer(self.samples, "samples", 1, _MOST_CANDIDATES)
        try:
            count = family.count // family.q  # no measure sees the constant
        except InputError as error:
            raise InputError(f"{error}; or search a number of samples") from None
        if count > _MOST_CANDIDATES:
            raise InputError(
                f"{brief(count)} sequences are past the limit of {_MOST_CANDIDATES:,} for a full "
                "search; give a number of samples"
            )
        return count

    def best_of(self, part: range) -> list[_Scored]:
        (measure, sign), family, best = _MEASURES[self.by], self.family, list[_Scored]()
        for n in part:
            if self.samples is None:
                code = family.code(n * family.q)
            else:
                code = family.random(self.seed * _MOST_CANDIDATES + n)
            # Rounded, so that equal values tie on every machine and the earliest wins.
            score = round(sign * measure(code.member(0, 0), family.q), 5)
            if len(best) < self.top or score < best[-1].score:
                best = self.merged(best, [_Scored(score, n, code)])
        return best

    def merged(self, a: list[_Scored], b: list[_Scored]) -> list[_Scored]:
        distinct: dict[Code, _Scored] = {}  # samples may repeat
        for entry in heapq.merge(a, b):
            distinct.setdefault(entry.code, entry)
        return list(distinct.values())[: self.top]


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
    """The `top` sequences by lowest "pmepr", lowest peak "sidelobe" or highest "merit" factor.

    It tries every sequence whose constant is 0, or else `samples` random ones. The range is split
    over `executor`, by default one local process a core. `progress` is told of each part's size.
    """
    plan = Plan(family, by, top, samples, seed)
    count, best = plan.candidates(), list[_Scored]()
    step = max(-(-count // _MOST_PARTS), min(256, _LONGEST // family.size**family.m))
    with contextlib.ExitStack() as stack:
        pool = executor or stack.enter_context(ProcessPoolExecutor())
        parts = (range(count)[start : start + step] for start in range(0, count, step))
        futures = {pool.submit(plan.best_of, part): len(part) for part in parts}
        stack.callback(lambda: [future.cancel() for future in futures])
        for future in as_completed(futures):
            best = plan.merged(best, future.result())
            if progress:
                progress(futures[future])
    return [Found(abs(entry.score), entry.code) for entry in best]
