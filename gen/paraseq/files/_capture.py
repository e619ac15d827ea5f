"""Reading files as the samples in which `compare` and `detect` look for a waveform.

`Source` goes by the files and the flags alone. Here the spec is known too, and it decides some of
what those leave open: whether words are beats, what the numbers are, and how a table is laid out.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis import rounding_units
from ..formats import Block, ReadOptions
from ..spec import Spec, angle_steps, has_plain_chips
from ..support import MAX_SIZE, InputError
from ..waveforms import nearest_phases, points_of
from ._iq import with_iq_joined
from ._members import are_members
from ._readings import Source, StrPaths, arranged
from ._values import from_phases, looks_like_phases
from ._words import decoded, idles_at_mid_scale, look_like_pins, split_beats

_MOST_SEQUENCES = MAX_SIZE**2


class Wanted(NamedTuple):
    """What is sought in the files, as far as that decides how they are read."""

    spec: Spec  # as `table_spec` gives it
    lanes: int  # of the core
    length: int  # in samples: of the waveform, or of each member of a table
    table: int  # the number of samples that the files have if they are the spec's table
    analog: bool  # `compare --analog`
    whole: bool  # `compare --whole`

    @property
    def q(self) -> int:
        return self.spec.code.q

    @property
    def sample_bits(self) -> int:
        """The width of one lane of the core's tdata."""
        core = self.spec.core
        if core.output == "pulser":
            return 2
        if core.output == "real":
            return _in_whole_bytes(core.iq_bits)
        return 2 * _in_whole_bytes(core.iq_bits)

    @property
    def beat_bits(self) -> int:
        """The width of the core's tdata, without its padding."""
        return self.lanes * self.sample_bits


class Capture(NamedTuple):
    """The samples of some files. The three lists have one entry for each sequence."""

    sequences: list[NDArray[Any]]  # a waveform never runs from one into the next
    firsts: list[int]  # the index of its first sample, as its file counts them
    files: list[str]  # the name of its file
    phases: bool  # whether the files hold phases
    how: str  # how the files were read, for the report
    pins: bool = False  # whether the files hold a pulser's pins

    @property
    def size(self) -> int:
        return sum(map(len, self.sequences))


def read_capture(files: StrPaths, options: ReadOptions, wanted: Wanted) -> Capture:
    """Read files as sequences of real or complex samples. Phases become points on a circle."""
    options = _with_defaults(options, wanted)
    source = _open(files, options, wanted)
    modulus = _modulus(source, wanted)
    chosen = _with_values(source, modulus, wanted)
    if options.layout or options.length:
        per_block = [chosen] * len(source.blocks)
    else:
        layouts = [_layout(block, chosen, wanted) for block in source.blocks]
        per_block = [replace(chosen, layout=layout, length=None) for layout in layouts]
        chosen = per_block[0]
    if not options.encoding and not wanted.analog and chosen.values != "phases":
        _refuse_offset_binary(source, chosen)

    arrays = [arranged(block, own) for block, own in zip(source.blocks, per_block)]
    count = sum(map(len, arrays))
    if count > _MOST_SEQUENCES:
        raise InputError(f"it holds {count:,} sequences; give --layout joined, or --column")

    sequences, firsts, names = [], [], []
    meaning = ""
    samples_so_far: Counter[str] = Counter()  # in each file
    for file, array, own in zip(source.files, arrays, per_block):
        samples, meaning = _as_samples(array, chosen.values, modulus, wanted.q)
        for sequence in samples:
            sequences.append(sequence)
            firsts.append(samples_so_far[file])
            names.append(file)
            if own.layout != "columns":  # columns run side by side, from the same first row
                samples_so_far[file] += len(sequence)
    if source.are_pins:
        meaning = "a pulser's pins"
    how = source.describe(chosen, arrays, meaning)
    return Capture(sequences, firsts, names, chosen.values == "phases", how, source.are_pins)


def _with_defaults(options: ReadOptions, wanted: Wanted) -> ReadOptions:
    """Fill in the flags that the readers need before they start, and that the spec implies."""
    is_a_pulser = wanted.spec.core.output == "pulser"
    if options.packed and not options.q:
        holds_pins = is_a_pulser or options.values == "pulser"
        options = replace(options, q=4 if holds_pins else wanted.q)  # two pins take two bits
    if len(options.column) == 2 and not is_a_pulser:
        options = replace(options, values=options.values or "iq")
    if _may_be_beats(options, wanted) and wanted.beat_bits > 64:
        options = replace(options, wide_beats=(wanted.lanes, wanted.sample_bits))
    return options


def _may_be_beats(options: ReadOptions, wanted: Wanted) -> bool:
    return not has_plain_chips(wanted.spec) and not wanted.whole and not options.packed


def _open(files: StrPaths, options: ReadOptions, wanted: Wanted) -> Source:
    """Read the files, and bring their blocks into the form and order of the spec's output."""
    source = Source(files, options)
    if not has_plain_chips(wanted.spec) and not source.are_pins:
        are_beats = _may_be_beats(options, wanted) and _are_beats(source.blocks, wanted)
        if are_beats:
            source.blocks = [
                split_beats(block, wanted.lanes, wanted.sample_bits) for block in source.blocks
            ]
        if not options.values:
            _read_as_the_output(source, wanted, are_beats)
    if wanted.whole and not options.variable and are_members(source.blocks):
        source.blocks.sort(key=lambda block: block.label.lower())  # `ga` first, wherever it stands
    return source


def _read_as_the_output(source: Source, wanted: Wanted, are_beats: bool) -> None:
    """Read the numbers as the spec's output gives them, unless the files say what they are."""
    core = wanted.spec.core
    first = source.blocks[0]
    if core.output == "pulser" and look_like_pins(source.blocks):
        source.take_as_pins()
    elif core.output == "pulser" and len(source.given.column) == 2:
        source.blocks = with_iq_joined(source.blocks, replace(source.given, values="iq"))
    elif first.kind:
        return
    elif first.word_bits:
        if are_beats or (core.cycles and not wanted.analog):
            is_iq = core.output == "iq" and first.word_bits % 16 == 0
            source.chosen = replace(source.chosen, values="iq" if is_iq else "samples")
    elif core.output != "iq" and source.chosen.values == "iq" and first.values.shape[-1] > 2:
        # A real carrier's samples can pair up on a circle, as I and Q do.
        source.chosen = replace(source.chosen, values="samples")


def _are_beats(blocks: list[Block], wanted: Wanted) -> bool:
    """Return whether the words are as wide as a tdata of several lanes, and its padding is zero."""
    tdata_bits = _in_whole_bytes(wanted.beat_bits)
    if wanted.lanes == 1 or tdata_bits > 64:  # the readers have split wider beats already
        return False
    for block in blocks:
        if block.kind or block.word_bits != tdata_bits:
            return False
        if int(block.values.max()).bit_length() > wanted.beat_bits:
            return False
    return True


def _in_whole_bytes(bits: int) -> int:
    return 8 * math.ceil(bits / 8)


def _modulus(source: Source, wanted: Wanted) -> int:
    """Return the q of the files' phases. It may be 2 for a code that uses only +1 and -1."""
    if stated := source.given.q or source.blocks[0].q:
        return stated
    is_table = sum(block.values.size for block in source.blocks) == wanted.table
    may_be_bits = wanted.analog or (wanted.q > 4 and not is_table)
    if source.chosen.values == "phases" and may_be_bits and _largest_value(source) <= 1:
        return 2
    return wanted.q


def _largest_value(source: Source) -> float:
    return float(max(abs(block.values).max() for block in source.blocks))


def _with_values(source: Source, modulus: int, wanted: Wanted) -> ReadOptions:
    """Return `source.chosen`, with its guess at `values` corrected by what the spec tells."""
    chosen = source.chosen
    if source.given.values or source.blocks[0].kind:
        return chosen
    if chosen.values == "phases" and _largest_value(source) >= modulus:
        chosen = replace(chosen, values="samples")
    shapes = [block.values.shape for block in source.blocks]
    are_two_columns = all(shape[1:] == (2,) and shape[0] > 2 for shape in shapes)
    # If the members have two chips, the two columns are those.
    look_like_iq = are_two_columns and wanted.length > 2 and not source.given.layout
    is_complex = angle_steps(wanted.spec) > 2 and wanted.spec.core.output == "iq"
    if chosen.values == "samples" and look_like_iq and (is_complex or wanted.analog):
        chosen = replace(chosen, values="iq")
    return chosen


def _layout(block: Block, chosen: ReadOptions, wanted: Wanted) -> str:
    """Return "rows" or "columns" if one of those can hold the waveform, and otherwise "joined"."""
    if block.values.ndim == 1:
        return "joined"
    shape = decoded(block, chosen).shape
    members_in_rows = shape[1:] == (wanted.length,) and math.prod(shape) == wanted.table
    if members_in_rows and not block.layout:
        return "rows"
    if block.layout:
        prefers_columns = block.layout == "columns"
    else:
        prefers_columns = len(shape) == 2 and shape[0] > shape[1]
    if prefers_columns and shape[0] >= wanted.length:
        return "columns"
    if shape[-1] >= wanted.length and not block.ragged:
        return "rows"
    return "joined"


def _refuse_offset_binary(source: Source, chosen: ReadOptions) -> None:
    """Ask for --encoding if the words may be offset binary.

    Read as two's complement, such words are upside down, so a negated waveform would pass.
    """
    for block in source.blocks:
        if block.word_bits and block.mentions_offset_binary:
            evidence = "it mentions offset binary"
        elif idles_at_mid_scale(block, chosen):
            evidence = "its words idle at half their range, as in offset binary"
        else:
            continue
        raise InputError(f"{block.name}: {evidence}; give --encoding offset, or --encoding twos")


def _as_samples(
    numbers: NDArray[Any], values: str | None, modulus: int, q: int
) -> tuple[NDArray[Any], str]:
    """Return the samples that the numbers stand for, and a description for the report."""
    if values == "radians":
        samples = np.exp(1j * numbers.real.astype(float))
        # An angle that is one of the q phases but for its rounding becomes that phase exactly.
        roots = points_of(nearest_phases(samples, q), q)
        unit = min(rounding_units(numbers).max(), 0.1)
        return np.where(abs(samples - roots) <= unit, roots, samples), "angles in radians"
    if values == "phases":
        if not looks_like_phases(numbers):
            raise InputError(
                "phases are whole numbers from 0 to q - 1, and these are not; "
                "if they are samples, give --values samples"
            )
        meaning = from_phases(numbers, modulus).meaning
        return points_of(numbers.astype(np.int16), modulus), meaning
    if numbers.dtype.kind not in "fc":
        numbers = numbers.astype(float)
    return numbers, "samples"
