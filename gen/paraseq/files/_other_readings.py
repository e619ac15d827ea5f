"""Trying other readings of the files than the chosen one.

`as_complete_code` and `with_the_q_of_a_code` find a reading that is exactly a complete code, which
then replaces the chosen one. `hints` only names the flags under which a failure would be a pass.
"""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..analysis import is_complete_code, is_whole
from ..formats import LAYOUTS, VALUES, ReadOptions
from ..support import MAX_Q, MAX_SIZE, InputError
from ._decide import coarse_bits, decide, rounding_may_explain, square_size
from ._fixed_point import ends_cancel, ends_of
from ._readings import Reading, Source, is_table
from ._values import Sequences

_FEWEST_SAMPLES = 64  # below this, a list could be a complete code by chance
_MOST_HINTS = 3
_MOST_RECUT = 1 << 14  # samples, for which a cut is tried with a hold or a q
_MOST_REREAD = 1 << 20  # samples

Flags = dict[str, Any]  # fields of ReadOptions


class _Trial(NamedTuple):
    """Flags to try in place of the chosen ones."""

    flags: Flags
    # Whether to start again from the files: for flags that the readers act on, or on which the
    # other choices depend.
    reread: bool = False

    def read(self, source: Source) -> Reading:
        if self.reread:
            return Source(source.paths, replace(source.given, **self.flags), source.streams).read()
        return source.read(replace(source.chosen, **self.flags))

    def __str__(self) -> str:
        return " ".join(f"--{key.replace('_', '-')} {value}" for key, value in self.flags.items())


def as_complete_code(source: Source, complete: bool) -> Reading | None:
    """Return the reading that is exactly a complete code, if the files can be cut into one.

    `table` writes codes as a flat list or a tall table, and users keep them as one file a row.
    """
    arrays = source.arrays(source.chosen)
    total = sum(array.size for array in arrays)
    if source.chosen.length or (total < _FEWEST_SAMPLES and not complete):
        return None
    is_flat = len(arrays) == 1 and len(arrays[0]) == 1
    for options in _cuts_into_a_code(source, total, is_flat):
        with contextlib.suppress(InputError):
            size = square_size(sum(map(len, source.arrays(options))))
            # The lines or words of several files are one code only if each file is a row.
            if size and (complete or len(arrays) in (1, size)):
                reading = source.read(options)
                if _is_a_code(reading.sequences, reading.sequences.q):
                    return reading
                if other := with_the_q_of_a_code(source, options, reading.sequences):
                    return other
    return None


def _cuts_into_a_code(source: Source, total: int, is_flat: bool) -> list[ReadOptions]:
    chosen = source.chosen
    if is_flat:
        sizes = [size for size in range(2, MAX_SIZE + 1) if total % size**2 == 0]
        return [replace(chosen, length=total // size**2) for size in sizes]
    is_a_guess = not source.given.layout and source.blocks[0].layout != "columns"
    if is_a_guess and chosen.layout != "rows":
        return [replace(chosen, layout="rows")]
    return []


def with_the_q_of_a_code(source: Source, options: ReadOptions, found: Sequences) -> Reading | None:
    """Return the reading with another q, if the phases are exactly a complete code under that.

    A file of phases does not show its q, so the first guess may be too small.
    """
    if not square_size(len(found.values)) or found.values.size < _FEWEST_SAMPLES:
        return None
    if source.blocks[0].q or found.values.max() < 4:  # so few phases are meant as they seem
        return None
    for q in _other_moduli(options, found):
        if _is_a_code(found, q):
            sequences, how = source.read(replace(options, q=q))
            return Reading(sequences, f"{how}; q is the one that makes them a complete code")
    return None


def _is_a_code(sequences: Sequences, q: int | None) -> bool:
    if not q:
        return False
    size = math.isqrt(len(sequences.values))
    return is_complete_code(sequences.values.reshape(size, size, -1), q)


def hints(source: Source, found: Sequences, tolerance: float | None) -> list[str]:
    """Describe a few other readings under which the files would not fail, each with its flags."""
    described = []
    for trial in _trials(source, found):
        with contextlib.suppress(InputError):
            if outcome := _outcome(trial.read(source).sequences, tolerance):
                described.append(f"with {trial}, {outcome}")
        if len(described) == _MOST_HINTS:
            break
    return described


def _outcome(sequences: Sequences, tolerance: float | None) -> str:
    """Say what the sequences are, if that is worth a hint. Otherwise return ""."""
    count, length = sequences.values.shape
    size = square_size(count)
    # Many short sequences cancel by chance, so only a complete code is a hint there.
    are_few = count <= min(2 * length, MAX_SIZE)
    if min(count, length) < 2 or not (are_few or size):
        return ""
    if not _could_cancel(sequences) and not coarse_bits(sequences):
        return ""
    if size and decide(sequences, size, tolerance).cancels:
        return f"{count} of length {length:,} are a complete code"
    if are_few and decide(sequences, 1, tolerance).cancels:
        return f"{count} of length {length:,} are a complementary set"
    if tolerance is None and rounding_may_explain(sequences):
        return "the bits of I and Q are too few to decide"
    return ""


def _could_cancel(sequences: Sequences) -> bool:
    """Return whether the last shift roughly cancels. This spares most of the full checks."""
    ends = replace(sequences, values=sequences.values[:, [0, -1]]).samples()
    products = ends[:, 0] * ends[:, 1].conj()
    allowed = 1e-6 if sequences.q else 0.2
    return bool(abs(products.sum()) <= allowed * abs(products).sum())


def _trials(source: Source, found: Sequences) -> Iterator[_Trial]:
    """Yield the other readings that are worth a try, the most likely first."""
    given = source.given
    is_one_complex_sequence = np.iscomplexobj(source.blocks[0].values) and len(found.values) == 1
    if is_one_complex_sequence and not given.values and not given.split_iq:
        # Two sequences that are named as I and Q may be a real pair.
        yield _Trial({"values": "samples"}, reread=True)
    yield from map(_Trial, _other_cuts(source, found))
    yield from map(_Trial, _holds_and_moduli(source.chosen, found))
    if found.values.size <= _MOST_RECUT:
        for cut in _other_cuts(source, found):
            options = replace(source.chosen, **cut)
            with contextlib.suppress(InputError):
                for flags in _holds_and_moduli(options, source.read(options).sequences):
                    yield _Trial(cut | flags)
    for flags in _other_meanings(source):
        if found.values.size <= _MOST_REREAD:
            yield _Trial(flags, reread=True)
        elif flags.get("values") in ("phases", "samples", "iq", "radians"):
            yield _Trial(flags)


def _other_cuts(source: Source, found: Sequences) -> Iterator[Flags]:
    """Yield the flags under which the same numbers are cut into other sequences."""
    chosen, blocks = source.chosen, source.blocks
    count, length = found.values.shape
    if chosen.length:
        return
    if not source.given.layout and any(is_table(block.values) for block in blocks):
        for layout in LAYOUTS:
            if layout != chosen.layout:
                yield {"layout": layout}
    if blocks[0].run:
        yield {"length": blocks[0].run}
    if count == 1:
        set_sizes = set(range(2, MAX_SIZE + 1))
        code_sizes = {size**2 for size in set_sizes}
        for members in sorted(set_sizes | code_sizes):
            if length % members == 0:
                yield {"length": length // members * (chosen.hold or 1)}


def _holds_and_moduli(options: ReadOptions, found: Sequences) -> Iterator[Flags]:
    """Yield the hold that the samples seem to have, and then each likely q together with it."""
    flags: Flags = {}
    values = found.values
    changes = np.flatnonzero((values[:, 1:] != values[:, :-1]).any(axis=0)) + 1
    hold = math.gcd(values.shape[1], int(np.gcd.reduce(changes)))
    if hold > 1 and not options.hold:
        flags = {"hold": hold}
        found = replace(found, values=values[:, ::hold])
        yield flags
    for q in _other_moduli(options, found):
        yield flags | {"q": q}


def _other_moduli(options: ReadOptions, found: Sequences) -> list[int]:
    """Return each other q under which the last few shifts cancel, unless q was given."""
    if options.q or options.values != "phases" or min(found.values.shape) < 2:
        return []
    ends = ends_of(found.values[: MAX_SIZE**2])
    lowest = max(int(found.values.max()) + 1, 2)
    moduli = {q for q in range(lowest, MAX_Q + 1) if ends_cancel(ends, q)}
    if "+1 and -1" in found.meaning:
        moduli |= {4, 6, 8}  # -1 is another phase under another q, which `ends` does not show
    return sorted(moduli - {found.q})


def _other_meanings(source: Source) -> Iterator[Flags]:
    """Yield the flags under which the numbers, or the words, stand for something else."""
    given = source.given
    first = source.blocks[0]
    arrays = [block.values for block in source.blocks]
    are_real = all(map(np.isrealobj, arrays))
    if are_real and not given.values:
        may_be_angles = all(abs(array).max() < 7 and not is_whole(array) for array in arrays)
        for values in VALUES:
            if values != source.chosen.values and (values != "radians" or may_be_angles):
                yield {"values": values}
    if first.word_bits and not given.encoding:
        yield {"encoding": "offset"}

    may_be_words = are_real and not any(array.min() < 0 for array in arrays)
    if not may_be_words or given.word_bits or given.packed:
        return
    largest = int(max(array.max() for array in arrays))
    if largest > 1:
        yield {"word_bits": largest.bit_length()}
    if first.word_bits:
        yield {"packed": "msb", "layout": "joined"}
        yield {"packed": "msb"}
        yield {"radix": 16}
    elif largest == 1 and first.lines and is_table(first.values):
        yield {"radix": 2, "word_bits": first.values.shape[1]}
