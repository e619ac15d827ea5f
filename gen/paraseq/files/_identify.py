"""From files back to a code."""

import itertools
import operator
import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from ..families import SEED_SIZES, Identity, identify
from ..support import MAX_Q, prime_radices
from ._check import settled
from ._readings import Hints, Source


def identify_files(files: Iterable[str | os.PathLike[str]], hints: Hints) -> tuple[Identity, str]:
    """`identify` for sequences in files, and how those were read."""
    source = Source(files, hints)
    reading = source.read(source.likely)
    count = len(reading.sequences.values)
    if count > 1:
        reading = settled(source, None, complete=False)[0]
    values, q = reading.sequences.values, reading.sequences.q
    if q is None:
        return Identity(None, [None] * len(values), "its samples are no phases"), reading.how
    found = identify(values, q)
    if found.code is None and count == 1 and not hints.q and source.likely.values == "phases":
        for other in _likely_moduli(values[0]):
            if (second := identify(values, other)).code:
                return second, source.read(replace(source.likely, q=other)).how
    return found, reading.how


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
