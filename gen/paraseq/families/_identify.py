"""From sequences back to a code."""

import contextlib
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..analysis import checked_phases
from ..boolean import Gbf, Path, Stage, from_sequence, neighbours, paths
from ..codes import Code, table
from ..matrices import Matrix, as_matrix, built_in, clashing_rows, vanishing_rows
from ..support import InputError, prime_radices

_LONGEST = 1 << 22
_MOST_IN_A_TABLE = 1 << 21  # samples, whose spec file stays within its limit
_MOST_TERMS = 12  # in a description
SEED_SIZES = (2, 3, 4)

Member = tuple[int, int]  # a row and a col


@dataclass(frozen=True)
class Identity:
    """What `identify` found.

    Attributes
    ----------
    code
        A code whose member (0, 0) is the first sequence, or None if none was found.
    members
        The row and col of each sequence in the code, or None for one that is not in it.
    finding
        What the first sequence is, in words.
    negated
        The indices of the sequences that are minus their member.
    presets
        The presets whose row 0 starts with the sequences. Only the command fills this in.
    """

    code: Code | None
    members: Sequence[Member | None]
    finding: str
    negated: Sequence[int] = ()
    presets: Sequence[str] = ()


class _Flaws(NamedTuple):
    """How many of the sequences a code fails in each way, the worst way first."""

    missing: int
    negated: int
    out_of_order: int


def identify(phases: ArrayLike, q: int) -> Identity:
    """Find a code that holds the given sequences.

    It is a seed code of size 2, 3 or 4 if there is one. Otherwise it is a `table`, if the sequences
    are a Golay pair or a complete code.

    Parameters
    ----------
    phases
        One sequence as `phases[t]`, or several as `phases[member][t]`.
    q
        The number of phases.

    Examples
    --------
    >>> import paraseq
    >>> found = paraseq.identify([[0, 0, 0, 1], [0, 0, 1, 0]], q=2)
    >>> found.finding
    'a standard Golay sequence, on the path of digits 0 - 1'
    >>> found.code == paraseq.golay(q=2, m=2), found.members
    (True, [(0, 0), (0, 1)])
    """
    given = _checked_sequences(phases, q)
    found = _as_seed(given, q)
    if None in found.members and (code := _as_table(given, q)):
        members, negated = _locate(code, given)
        if members.count(None) < found.members.count(None):
            return Identity(code, members, "a member of a code with no standard form", negated)
    return found


def _checked_sequences(phases: ArrayLike, q: int) -> NDArray[Any]:
    """Return one sequence, or several, as [member, t]."""
    try:
        is_one_sequence = np.ndim(phases) == 1
    except ValueError:  # the lengths differ, and `checked_phases` says so
        is_one_sequence = False
    given = np.atleast_2d(checked_phases(phases, q, "[t]" if is_one_sequence else "[member][t]"))
    if given.shape[1] > _LONGEST:
        raise InputError(
            f"the length {given.shape[1]:,} is past the limit of {_LONGEST:,} for identify"
        )
    return given


def _as_table(given: NDArray[Any], q: int) -> Code | None:
    """Return the sequences as a complete code, or else the first two as a pair, if they are one."""
    if given.size > _MOST_IN_A_TABLE:
        return None
    size = math.isqrt(len(given))
    if size > 1 and size**2 == len(given):
        with contextlib.suppress(InputError):
            return table(q, given.reshape(size, size, -1))
    with contextlib.suppress(InputError):
        return table(q, pair=given[:2])
    return None


def _as_seed(given: NDArray[Any], q: int) -> Identity:
    """Return the seed code that starts with the first sequence, and fits the others best."""
    count, length = given.shape
    sizes = [size for size in SEED_SIZES if size ** round(math.log(length, size)) == length]
    if not sizes:
        return Identity(None, [None] * count, f"its length, {length:,}, is no power of 2 or 3")

    f = from_sequence(given[0], q, prime_radices(length))
    best = Identity(None, [None] * count, _describe_function(f))
    fewest = _Flaws(count, count, count)
    for path, code in _candidates(f, sizes, given):
        members, negated = _locate(code, given)
        out_of_order = sum(member != divmod(k, code.size) for k, member in enumerate(members))
        flaws = _Flaws(members.count(None), len(negated), out_of_order)
        starts_with_first = members[0] == (0, 0) and 0 not in negated
        if starts_with_first and flaws < fewest:
            best = Identity(code, members, _describe_path(path, code.size), negated)
            fewest = flaws
        if not any(fewest):
            break
    return best


def _candidates(f: Gbf, sizes: list[int], given: NDArray[Any]) -> Iterator[tuple[Path, Code]]:
    """Yield the codes whose member (0, 0) may be `f`, the plainest of each path first."""
    for size in sizes:
        known = built_in(f.q, size)
        if not known:
            continue
        usual = known[0]
        for path in paths(f, size):
            yield path, path.golay() if size == 2 else path.seed(usual, usual)
            if path.stages:
                yield path, _fitted_code(path, given, f.radices, usual)


def _fitted_code(path: Path, given: NDArray[Any], radices: Sequence[int], usual: Matrix) -> Code:
    """Return the code around `path` whose first and last matrices come from the other sequences.

    Another col differs from member (0, 0) by a function of the last stage alone, which is a column
    of the last matrix. In the same way, another row gives a row of the first matrix.
    """
    differences = (given.astype(int) - given[0]) % path.q
    last_columns = _take_rows(differences, path.stages[-1], radices, path.q)
    first_rows = _take_rows(differences, path.stages[0], radices, path.q)
    first = _completed(first_rows, path.q) or usual
    last = np.transpose(_completed(last_columns, path.q) or usual)
    return path.seed(first, last)


def _take_rows(differences: NDArray[Any], stage: Stage, radices: Sequence[int], q: int) -> Matrix:
    """Return a row of zeros, and the differences that are orthogonal functions of this stage alone.

    Each one that is taken is set to zero in `differences`, so that it is used once.
    """
    times = _times(stage, radices)
    y = _stage_values(stage, radices)
    size = len(times)
    rows = [(0,) * size]
    for difference in differences:
        if len(rows) == size:
            break
        row = tuple(difference[times].tolist())
        depends_only_on_stage = (difference == difference[times][y]).all()
        if depends_only_on_stage and not clashing_rows((*rows, row), q):
            rows.append(row)
            difference[:] = 0
    return tuple(rows)


def _completed(rows: Matrix, q: int) -> Matrix | None:
    """Return a Butson matrix that starts with these rows, if there is one."""
    if len(rows) == len(rows[0]):
        return rows
    options = vanishing_rows(q, len(rows[0]))
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    is_orthogonal = abs(roots[options] @ roots[np.array(rows)].conj().T).max(axis=1) < 1e-9
    for row in as_matrix(options[is_orthogonal]):
        if matrix := _completed((*rows, row), q):
            return matrix
    return None


def _times(stage: Stage, radices: Sequence[int]) -> list[int]:
    """Return the t for each value of a stage's y, with all other digits 0."""
    steps = [np.arange(radices[k]) * math.prod(radices[:k]) for k in reversed(stage)]
    return [int(sum(parts)) for parts in itertools.product(*steps)]


def _stage_values(stage: Stage, radices: Sequence[int]) -> NDArray[Any]:
    """Return the stage's y at every t."""
    t = np.arange(math.prod(radices))
    y = np.zeros_like(t)
    for k in reversed(stage):
        digit = t // math.prod(radices[:k]) % radices[k]
        y = y * radices[k] + digit
    return np.asarray(y)


def _locate(code: Code, given: NDArray[Any]) -> tuple[list[Member | None], list[int]]:
    """Return the member that each sequence is, and the indices of those that are negated."""
    by_content: dict[bytes, Member] = {}
    for row, col in np.ndindex(code.size, code.size):
        by_content.setdefault(code.member(row, col).astype(np.uint16).tobytes(), (row, col))
    members = []
    negated = []
    for k, sequence in enumerate(given.astype(np.uint16)):
        member = by_content.get(sequence.tobytes())
        if member is None and code.q % 2 == 0:
            member = by_content.get(((sequence + code.q // 2) % code.q).tobytes())
            if member is not None:
                negated.append(k)
        members.append(member)
    return members, negated


def _describe_path(path: Path, size: int) -> str:
    kind = "standard Golay sequence" if size == 2 else f"seed sequence of size {size}"
    stages = [str(stage[0]) if len(stage) == 1 else str(tuple(stage)) for stage in path.stages]
    return f"a {kind}, on the path of digits {' - '.join(stages)}"


def _describe_function(f: Gbf) -> str:
    """Describe a function that is no seed sequence."""
    degree = max((len(monomial) for monomial, _ in f.terms), default=0)
    text = f"over Z_{f.q} its normal form has {len(f.terms):,} terms of up to {degree} digits"
    if degree <= 4:  # two stages of two digits each
        counts = sorted(map(len, neighbours(f)), reverse=True)
        text += f"; its digits have {counts} neighbours, and form no path of Hadamard matrices"
    text += f": {Gbf(f.q, f.radices, f.terms[:_MOST_TERMS])}"
    if len(f.terms) > _MOST_TERMS:
        text += " + ..."
    return text
