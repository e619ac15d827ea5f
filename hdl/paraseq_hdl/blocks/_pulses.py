# amaranth: UnusedElaboratable=no
"""Pulse trains: the silence after each pulse, the count of pulses, and each one's col."""

from collections.abc import Mapping

from amaranth import Const, Module, Mux, Value
from amaranth.utils import ceil_log2

from paraseq import Pulses, Spec
from paraseq.codes import Digit, digits_of
from paraseq.spec import pulse_cols, pulses_of, waveform_length

from ._counter import Counter, digit_wires
from ._logic import add_mod, chunks, is_power_of_two
from ._lookups import Lookups
from ._ports import extended
from ._signals import constant, named, register
from ._time import counter_radices


def pulse_radices(pulses: Pulses, size: int) -> list[int]:
    """Return the radices in which the pulses are counted: N as often as it divides their count.

    What is left is one more digit. So 12 pulses with N = 2 are counted in [2, 2, 3].
    """
    radices = []
    rest = pulses.count
    while size > 1 and rest % size == 0:
        radices.append(size)
        rest //= size
    if rest > 1:
        radices.append(rest)
    return radices


def gap_beats(spec: Spec) -> int:
    """Return the number of silent beats after each pulse."""
    return (pulses_of(spec).period - waveform_length(spec)) // spec.core.lanes


def count_pulses(m: Module, spec: Spec, step: Value, clear: Value) -> tuple[Value, Value]:
    """Add a counter of pulses. Return the pulse's col, and whether it is the burst's last.

    `step` must be high on the clock that ends a period.
    """
    pulses = pulses_of(spec)
    digits = digits_of("pulse", pulse_radices(pulses, spec.code.size))
    radices = counter_radices(digit.radix for digit in digits)
    title = "Pulse counter: the pulse within the burst."
    m.submodules.pulses = counter = Counter(radices, spec.core.target, "pulse", title)
    m.d.comb += [
        counter.advance.eq(named(m, step, "next_pulse")),
        counter.run.eq(1),
        counter.clear.eq(clear),
    ]
    return _col(m, digit_wires(counter.count, digits), pulses, spec.code.size), counter.last


def _col(m: Module, digits: Mapping[Digit, Value], pulses: Pulses, size: int) -> Value:
    """Return a pulse's col, from the digits of its number.

    In the cyclic order that is the lowest digit in base N. In the Thue-Morse order it is the sum
    of all those digits, mod N.
    """
    bits = ceil_log2(size)
    if size == 1 or not digits:
        return Const(0, bits)
    terms = []
    for digit, wire in digits.items():
        if digit.radix == size or is_power_of_two(size):  # its fields are digits in base N
            terms += [extended(field, bits) for field in chunks(wire, bits)]
        else:
            cols = pulse_cols(pulses.model_copy(update={"count": digit.radix}), size)
            terms.append(Lookups(m).read(cols, [wire], bits, "upper_digit_sum"))
    col = terms[0]
    if pulses.order != "cyclic":
        for k in range(1, len(terms)):
            col = add_mod(m, [col, terms[k]], size, f"digit_sum{k}")
    return col


def gap_timer(m: Module, beats: int, advance: Value, pulse_ends: Value) -> tuple[Value, Value]:
    """Time the `beats` of silence after each pulse.

    Return whether a beat is silent, and whether it is the last silent one before the next pulse.
    """
    bits = ceil_log2(beats) + 1
    silent = register(1, "silent", reset=0)
    gap = register(bits, "gap", "it counts down to -1, so that its sign marks the last beat")
    start = constant("GAP_START", (beats - 2) % (1 << bits), bits, f"for {beats:,} beats")
    ends = named(m, silent & gap[-1], "gap_ends")
    with m.If(advance):
        m.d.sync += silent.eq(Mux(silent, ~gap[-1], pulse_ends))
    with m.If(~silent):
        m.d.sync += gap.eq(start)
    with m.Elif(advance):
        m.d.sync += gap.eq(gap - 1)
    return silent, ends
