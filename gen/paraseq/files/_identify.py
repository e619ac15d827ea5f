"""From files back to a code."""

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
    """`identify` for sequences in files, and how those were read."""
    source = Source(files, options)
    sequences, how = as_complete_code(source, complete=False) or source.read()
    values, q = sequences.values, sequences.q
    if q is None:
        return Identity(None, [None] * len(values), "its samples are no phases"), how
    found = _with_presets(identify(values, q), values, q)
    if len(values) > 1 and None in found.members and not decide(sequences, 1, None).cancels:
        if others := hints(source, sequences, None):
            raise InputError(f"read as {how}, they are no set; {'; '.join(others)}")
    elif not found.code and len(values) == 1 and "--q" in sequences.meaning:
        for other in _likely_moduli(values[0]):
            if (second := identify(values, other)).code:
                return second, source.read(replace(source.chosen, q=other)).how + "; q is a guess"
    return found, how


def _with_presets(found: Identity, values: NDArray[Any], q: int) -> Identity:
    """Names each preset whose row 0 starts with these sequences, and prefers it to a table."""
    if values.shape[1] > _LONGEST_PRESET:
        return found
    names = []
    for name in PRESETS:
        spec = load(name)
        code, rows = spec.code, values[: spec.code.size].astype(int)
        if code.length != values.shape[1] or spec.schedule or spec.core.payload:
            continue
        if (code.table()[0, : len(rows)].astype(int) * q == rows * code.q).all():
            names.append(name)
            if len(rows) == len(values) and (not found.code or found.code.kind == "table"):
                members = [(0, col) for col in range(len(rows))]
                found = Identity(code, members, "a member of a standard's code")
    return replace(found, presets=names)


def _likely_moduli(phases: NDArray[Any]) -> list[int]:
    """Guesses at the q of one sequence, whose mixed differences are multiples of q / N."""
    top, wide = int(phases.max()), phases.astype(int)
    places = itertools.accumulate(prime_radices(len(phases))[:-1], operator.mul, initial=1)
    mixed = {
        abs(wide[a + b] - wide[a] - wide[b] + wide[0]) for a, b in itertools.combinations(places, 2)
    }
    moduli = {
        n * int(d) // k for d in mixed for n in SEED_SIZES for k in (1, 2, 3, 5) if n * d % k == 0
    }
    return sorted(q for q in moduli if top < q <= MAX_Q)[:8]
