"""Delay lines, in flip-flops and in RAM, that read as zero until they have filled.

Their words have no reset, so that they can be shift registers or block RAM. Only the words that are
read are masked.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Shape, Signal, Value
from amaranth.lib.memory import Memory
from amaranth.utils import ceil_log2

from ._signals import constant, indexed, named, register

_LEAST_IN_RAM = 9  # beats between two taps; fewer stay in flip-flops


class Line(NamedTuple):
    """One signal to delay."""

    name: str
    shape: Shape
    inputs: Sequence[Value]  # one for each lane
    delays: Collection[int]  # in samples, of the taps that are read


Taps = dict[int, list[Signal]]  # the lanes, for each delay


class _Run(NamedTuple):
    """The part of a line that is in flip-flops, between two RAMs.

    A sample's age is the number of samples that have come in after it.
    """

    start: int  # the least age
    stop: int


def delay_lines(
    m: Module, lines: Sequence[Line], shift: Value, name: str, *, resets_taps: bool = False
) -> list[Taps]:
    """Return the taps of each line. All take a beat on `shift`, and a delay of 0 is one register.

    Samples from before the reset are zero. With `resets_taps`, so is each tap until the first beat.
    """
    lanes = len(lines[0].inputs)
    plans = [_runs(line.delays, lanes) for line in lines]
    words = [_words(line, runs, resets_taps) for line, runs in zip(lines, plans)]
    filled = _fill_flags(m, plans, shift, name, lanes)
    from_ram = _rams(m, plans, words, shift, filled, name, lanes)

    taps = []
    for line, by_age in zip(lines, words):
        tapped = _tapped_ages(line.delays, lanes)
        with m.If(shift):
            for age, word in by_age.items():
                if age < lanes:
                    value = line.inputs[lanes - 1 - age]
                elif age - lanes in by_age:
                    value = by_age[age - lanes]
                else:
                    value = from_ram[id(word)]
                if age >= lanes and age in tapped:
                    value = Mux(filled[age // lanes], value, 0)
                m.d.sync += word.eq(value)
        # Lane 0 has the earliest sample of a beat, which is the oldest.
        oldest_first = range(lanes - 1, -1, -1)
        taps.append({delay: [by_age[delay + k] for k in oldest_first] for delay in line.delays})
    return taps


def _rams(
    m: Module,
    plans: Sequence[Sequence[_Run]],
    words: Sequence[Mapping[int, Signal]],
    shift: Value,
    filled: Mapping[int, Value],
    name: str,
    lanes: int,
) -> dict[int, Value]:
    """Put a RAM between each two runs. Return what each register after a RAM loads, by its id.

    Lines whose RAMs would span the same beats share one, and its counter.
    """
    spans: dict[tuple[int, int], list[tuple[Signal, Signal]]] = defaultdict(list)
    for runs, by_age in zip(plans, words):
        for before, after in itertools.pairwise(runs):
            for k in range(lanes):
                writer = by_age[before.stop - 1 - k]
                reader = by_age[after.start + lanes - 1 - k]
                spans[before.stop // lanes, after.start // lanes].append((writer, reader))

    from_ram = {}
    for (first, last), pairs in spans.items():
        title = f"{name}_ram{first}to{last}" if len(spans) > 1 else f"{name}_ram"
        written = Cat(writer for writer, _ in pairs)
        word = _ram(m, written, last - first, shift, filled[first], filled[last], title)
        for writer, reader in pairs:
            from_ram[id(reader)] = word[: len(writer)].as_signed()
            word = word[len(writer) :]
    return from_ram


def _tapped_ages(delays: Collection[int], lanes: int) -> set[int]:
    return {delay + lane for delay in delays for lane in range(lanes)}


def _runs(delays: Collection[int], lanes: int) -> list[_Run]:
    """Return the parts of a line that are in flip-flops: around each tap, and between near ones."""
    runs = [_Run(0, 0)]
    for delay in sorted(delays):
        start, stop = runs.pop()
        if delay - stop >= _LEAST_IN_RAM * lanes:
            # The way to a RAM and back is long, so it has a register on either side.
            runs.append(_Run(start, stop + lanes + (delay - stop) % lanes))
            start = delay
        runs.append(_Run(start, delay + lanes))
    return runs


def _words(line: Line, runs: Sequence[_Run], resets_taps: bool) -> dict[int, Signal]:
    """Return the register of each age. Each run is an array, whose entry 0 is the oldest."""
    lanes = len(line.inputs)
    words = {}
    tapped = _tapped_ages(line.delays, lanes)
    for run in runs:
        name = f"{line.name}_late{run.start}" if run.start else line.name
        size = run.stop - run.start
        comment = "a delay line; entry 0 is the oldest" if size > lanes else ""
        for k, age in enumerate(reversed(range(run.start, run.stop))):
            reset = 0 if resets_taps and age in tapped else None
            words[age] = register(line.shape, indexed(name, k, size), comment, reset=reset)
    return words


def _fill_flags(
    m: Module, plans: Sequence[Sequence[_Run]], shift: Value, name: str, lanes: int
) -> dict[int, Value]:
    """Return flags, of which entry k says that k beats have come in since the reset.

    Within a run they are a shift register. The one that starts a run is driven by the RAM before.
    """
    spans: dict[int, int] = defaultdict(int)
    for runs in plans:
        for run in runs:
            # The oldest word needs a flag, and so does the RAM that follows it.
            oldest = run.stop - 1 if run == runs[-1] else run.stop
            first = run.start // lanes
            spans[first] = max(spans[first], oldest // lanes - first)
    filled: dict[int, Value] = {0: Const(1)}
    for first in spans.keys() - {0}:
        comment = f"{first} beats since reset"
        filled[first] = register(1, f"{name}_has{first}", comment, reset=0)
    for first, span in spans.items():
        title = f"{name}_filled" + (f"_from{first}" if first else "")
        beats = f"{first} + k" if first else "k"
        comment = f"bit k: more than {beats} beats since reset"
        flags = register(span, title, comment, reset=0)
        with m.If(shift):
            m.d.sync += flags.eq(Cat(filled[first], flags))
        for k, flag in enumerate(flags, first + 1):
            filled.setdefault(k, flag)
    return filled


def _ram(
    m: Module, word: Value, depth: int, shift: Value, starts: Value, filled: Value, name: str
) -> Value:
    """Return `word`, `depth` shifts later.

    The address starts to count once `starts` is high, and sets `filled` when it first wraps.
    """
    bits = ceil_log2(depth)
    position = register(bits, f"{name}_position", reset=0)
    last = constant(f"{name}_last".upper(), depth - 1, bits)
    wraps = named(m, position == last, f"{name}_wraps")
    following = named(m, Mux(wraps, 0, position + 1)[:bits], f"{name}_following")
    with m.If(shift & starts):
        m.d.sync += [position.eq(following), filled.eq(filled | wraps)]

    # No word is read as it is written, so it does not matter what a RAM would then do.
    m.submodules[name] = ram = Memory(shape=len(word), depth=depth, init=[])
    write = ram.write_port()
    read = ram.read_port()
    m.d.comb += [write.addr.eq(position), write.data.eq(word), write.en.eq(shift)]
    m.d.comb += [read.addr.eq(following), read.en.eq(shift)]
    return read.data
