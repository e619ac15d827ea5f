"""From sequences back to a code."""

import contextlib
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..analysis import checked_phases
from ..boolean import Gbf, Path, Stage, from_sequence, neighbours, paths
from ..codes import Code, table
from ..matrices import Matrix, as_matrix, built_in, clashing_rows, vanishing_rows
from ..support import InputError, prime_radices

_LONGEST = 1 << 22
_MOST_IN_A_TABLE = 1 << 21  # samples, whose spec file stays within its limit
SEED_SIZES = (2, 3, 4)


@dataclass(frozen=True)
class Identity:
    """What `identify` found."""

    code: Code | None  # its member (0, 0) is the first sequence
    members: Sequence[tuple[int, int] | None]  # where each sequence lies in the code, if it does
    finding: str
    negated: Sequence[int] = ()  # the sequences that are minus their member
    presets: Sequence[str] = ()  # the command's: those whose row 0 starts with the sequences


def identify(phases: ArrayLike, q: int) -> Identity:
    """Find a code that holds `phases[t]`, or the set `phases[member][t]`.

    It is a seed code of size 2, 3 or 4 if one does; or else, for a pair or a complete code, a
    `table`.
    """
    try:
        given = checked_phases(phases, q, "[t]")[np.newaxis]
    except InputError:
        given = checked_phases(phases, q, "[member][t]")
    if given.shape[1] > _LONGEST:
        raise InputError(f"the length {given.shape[1]:,} is past the limit of {_LONGEST:,}")
    found = _as_seed(given, q)
    if None in found.members and (code := _as_table(given, q)):
        members, negated = _places(code, given)
        if members.count(None) < found.members.count(None):
            return Identity(code, members, "a member of a code with no standard form", negated)
    return found


def _as_table(given: NDArray[Any], q: int) -> Code | None:
    size = math.isqrt(len(given))
    if given.size <= _MOST_IN_A_TABLE:
        if size > 1 and size**2 == len(given):
            with contextlib.suppress(InputError):
                return table(q, given.reshape(size, size, -1))
        with contextlib.suppress(InputError):
            return table(q, pair=given[:2])
    return None


def _as_seed(given: NDArray[Any], q: int) -> Identity:
    count, length = given.shape
    sizes = [n for n in SEED_SIZES if n ** round(math.log(length, n)) == length]
    if not sizes:
        return Identity(None, [None] * count, f"its length, {length:,}, is no power of 2 or 3")

    f = from_sequence(given[0], q, prime_radices(length))
    best = Identity(None, [None] * count, _described(f))
    least = (count, count, count)
    for size in (n for n in sizes if built_in(q, n)):
        for path in paths(f, size):
            for code in _codes(path, size, given, f.radices):
                members, negated = _places(code, given)
                flaws = _flaws(members, negated, size)
                if members[0] == (0, 0) and 0 not in negated and flaws < least:
                    kind = (
                        "standard Golay sequence" if size == 2 else f"seed sequence of size {size}"
                    )
                    best = Identity(code, members, f"a {kind}, on the path {_route(path)}", negated)
                    least = flaws
                if not any(least):
                    return best
    return best


def _flaws(
    members: Sequence[tuple[int, int] | None], negated: Sequence[int], size: int
) -> tuple[int, int, int]:
    """How many sequences a code misses, holds negated, and holds out of row-major order."""
    disordered = sum(place != divmod(k, size) for k, place in enumerate(members))
    return members.count(None), len(negated), disordered


def _codes(path: Path, size: int, given: NDArray[Any], radices: Sequence[int]) -> Iterator[Code]:
    """Codes around the path, whose outer matrices are taken from the other sequences."""
    plain = built_in(path.q, size)[0]
    yield path.golay() if size == 2 else path.seed(plain, plain)
    if not path.stages:
        return
    differences = (given.astype(int) - given[0]) % path.q
    ends: list[Matrix] = []
    for stage in (path.stages[-1], path.stages[0]):
        rows, times = [(0,) * size], _times(stage, radices)
        index = _stage_index(stage, radices)
        for k, difference in enumerate(differences):
            row = tuple(difference[times].tolist())
            fits = len(rows) < size and (difference == difference[times][index]).all()
            if fits and not clashing_rows((*rows, row), path.q):
                rows.append(row)
                differences[k] = 0
        ends.append(_completed(tuple(rows), path.q) or plain)
    yield path.seed(ends[1], np.transpose(ends[0]))


def _completed(rows: Matrix, q: int) -> Matrix | None:
    if len(rows) == len(rows[0]):
        return rows
    options = vanishing_rows(q, len(rows[0]))
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    apart = abs(roots[options] @ roots[np.array(rows)].conj().T).max(axis=1) < 1e-9
    grown = (_completed((*rows, row), q) for row in as_matrix(options[apart]))
    return next(filter(None, grown), None)


def _times(stage: Stage, radices: Sequence[int]) -> list[int]:
    """The t for each value of a stage's index, with all other digits 0."""
    steps = [np.arange(radices[k]) * math.prod(radices[:k]) for k in reversed(stage)]
    return [int(sum(parts)) for parts in itertools.product(*steps)]


def _stage_index(stage: Stage, radices: Sequence[int]) -> NDArray[Any]:
    t = np.arange(math.prod(radices))
    index = np.zeros_like(t)
    for k in reversed(stage):
        index = index * radices[k] + t // math.prod(radices[:k]) % radices[k]
    return np.asarray(index)


def _places(code: Code, given: NDArray[Any]) -> tuple[list[tuple[int, int] | None], list[int]]:
    """Each sequence's member, found sample by sample; and the sequences that are negated."""
    members: dict[bytes, tuple[int, int]] = {}
    for row, col in np.ndindex(code.size, code.size):
        members.setdefault(code.member(row, col).astype(np.uint16).tobytes(), (row, col))
    places, negated = [], []
    for k, sequence in enumerate(given.astype(np.uint16)):
        place = members.get(sequence.tobytes())
        if place is None and code.q % 2 == 0:
            place = members.get(((sequence + code.q // 2) % code.q).tobytes())
            negated += [k] if place else []
        places.append(place)
    return places, negated


def _route(path: Path) -> str:
    names = [", ".join(map(str, stage)) for stage in path.stages]
    return f"of digits {' - '.join(f'({name})' if ',' in name else name for name in names)}"


def _described(f: Gbf) -> str:
    degree = max((len(monomial) for monomial, _ in f.terms), default=0)
    text = str(Gbf(f.q, f.radices, f.terms[:12])) + (" + ..." if len(f.terms) > 12 else "")
    graph = ""
    if degree <= 4:
        degrees = sorted(map(len, neighbours(f)), reverse=True)
        graph = f"; its digits have {degrees} neighbours, and form no path of Hadamard matrices"
    return (
        f"over Z_{f.q} its normal form has {len(f.terms):,} terms of up to {degree} digits{graph}: "
        f"{text}"
    )
