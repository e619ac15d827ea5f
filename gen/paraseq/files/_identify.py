"""`identify`: from the sequences in files back to a code."""

import itertools
import operator
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from ..families import SEED_SIZES, Identity, identify
from ..formats import ReadOptions
from ..spec import PRESETS, load
from ..support import MAX_Q, InputError, prime_radices
from ._decide import decide
from ._other_readings import as_complete_code, hints
from ._readings import Source, StrPaths

_LONGEST_PRESET = 1024


def identify_files(files: StrPaths, options: ReadOptions) -> tuple[Identity, str]:
    """Return what `identify` finds for the sequences in files, and how those were read."""
    source = Source(files, options)
    sequences, how = as_complete_code(source, complete=False) or source.read()
    values, q = sequences.values, sequences.q
    if q is None:
        return Identity(None, [None] * len(values), "its samples are no phases"), how
    found = _with_presets(identify(values, q), values, q)

    # What is not identified may have been read in the wrong way.
    if len(values) > 1:
        is_no_set = None in found.members and not decide(sequences, 1, None).cancels
        if is_no_set and (others := hints(source, sequences, None)):
            raise InputError(f"read as {how}, they are no set; {'; '.join(others)}")
    elif not found.code and "--q" in sequences.meaning:  # q was only a guess
        for other_q in _likely_moduli(values[0]):
            with_other_q = identify(values, other_q)
            if with_other_q.code:
                how = source.read(replace(source.chosen, q=other_q)).how
                return with_other_q, f"{how}; q is a guess"
    return found, how


def _with_presets(found: Identity, values: NDArray[Any], q: int) -> Identity:
    """Name each preset whose row 0 starts with these sequences, and prefer its code to a table."""
    if values.shape[1] > _LONGEST_PRESET:
        return found
    names = []
    for name in PRESETS:
        spec = load(name)
        code = spec.code
        if code.length != values.shape[1] or spec.schedule or spec.core.payload:
            continue
        ours = values[: code.size].astype(int)
        theirs = code.table()[0, : len(ours)].astype(int)
        if not (ours * code.q == theirs * q).all():  # the same angles, though q may differ
            continue
        names.append(name)
        has_a_formula = found.code and found.code.kind != "table"
        if len(ours) == len(values) and not has_a_formula:
            members = [(0, col) for col in range(len(ours))]
            found = Identity(code, members, "a member of a standard's code")
    return replace(found, presets=names)


def _likely_moduli(phases: NDArray[Any]) -> list[int]:
    """Guess the q of a single seed sequence f.

    If a and b are the place values of two digits, f(a + b) - f(a) - f(b) + f(0) is an entry of a
    Butson matrix of size N, and so is usually a small multiple of q / N.
    """
    f = phases.astype(int)
    place_values = itertools.accumulate(prime_radices(len(f))[:-1], operator.mul, initial=1)
    guesses = set()
    for a, b in itertools.combinations(place_values, 2):
        entry = int(abs(f[a + b] - f[a] - f[b] + f[0]))
        for size, multiple in itertools.product(SEED_SIZES, (1, 2, 3, 5)):
            if size * entry % multiple == 0:
                guesses.add(size * entry // multiple)
    highest_phase = int(f.max())
    return sorted(q for q in guesses if highest_phase < q <= MAX_Q)[:8]
