# amaranth: UnusedElaboratable=no
"""Pulse trains: the silence after each pulse, the count of pulses, and each one's col."""

from amaranth import Const, Module, Mux, Signal, Value
from amaranth.utils import ceil_log2

from paraseq import Pulses, Spec
from paraseq.codes import digits_of
from paraseq.spec import pulse_cols, pulses_of, waveform_length

from ._counter import Counter, digit_wires
from ._logic import Lookups, add_mod, control, described, loaded, named
from ._ports import extended
from ._time import counter_radices


def pulse_radices(pulses: Pulses, size: int) -> list[int]:
    """Digits in base N, as far as the count is a multiple of their weight; and then the rest."""
    radices: list[int] = []
    rest = pulses.count
    while size > 1 and rest % size == 0:
        radices, rest = [*radices, size], rest // size
    return [*radices, rest] if rest > 1 else radices


def gap_beats(spec: Spec) -> int:
    return (pulses_of(spec).period - waveform_length(spec)) // spec.core.lanes


def count_pulses(m: Module, spec: Spec, step: Value, clear: Value) -> tuple[Value, Value]:
    """The col of the pulse, and whether it is the burst's last. `step` ends a period."""
    pulses, size = pulses_of(spec), spec.code.size
    digits = digits_of("pulse", pulse_radices(pulses, size))
    radices = counter_radices(digit.radix for digit in digits)
    m.submodules.pulses = counter = Counter(radices, "pulse", "pulses")
    step = named(m, step, "next_pulse")
    m.d.comb += [counter.advance.eq(step), counter.run.eq(1), counter.clear.eq(clear)]
    terms, bits = [], ceil_log2(size)
    for digit, wire in digit_wires(counter.count, digits).items() if size > 1 else ():
        if digit.radix == size or size == 1 << bits:
            terms += [extended(wire[k : k + bits], bits) for k in range(0, len(wire), bits)]
        else:
            sums = pulse_cols(pulses.model_copy(update={"count": digit.radix}), size)
            terms.append(Lookups(m).read(sums, [wire], bits, "upper_digit_sum"))
    col: Value = Const(0, 0)
    for k, term in enumerate(terms[: 1 if pulses.order == "cyclic" else None]):
        col = add_mod(m, [col, term], size, f"digit_sum{k}") if k else term
    return col, counter.last


def gap_timer(top: Module, beats: int, advance: Value, pulse_ends: Value) -> tuple[Value, Value]:
    """Whether a beat is silent, and whether it is the last such before the next pulse."""
    top.submodules.gap = m = described("The silence after a pulse. Its counter ends at -1.")
    silent = Signal(reset_less=True)
    gap = Signal(ceil_log2(beats) + 1, reset_less=True)
    ends = named(m, silent & gap[-1], "gap_ends")
    control(m, silent, loaded(silent, advance, Mux(silent, ~gap[-1], pulse_ends)))
    with m.If(~silent):
        m.d.sync += gap.eq(beats - 2)
    with m.Else():
        m.d.sync += gap.eq(gap - advance)
    return silent, ends
