"""The insides of format 3, which depend on the target.

A change to a released core's counters or register names needs a new format, and not an edit here.
"""

from collections.abc import Iterable, Sequence

from ..claim import Field, Frame
from ._buffered import LUT_INPUTS, SHORT, buffered_insides, copied_registers
from ._insides import Counter, Insides, Probes, cut, in_bits, stride_of

_LONGEST_CARRY_CHAIN = 16  # bits of a binary slice, on every target but iCE40


def insides(frame: Frame, latency: int) -> Insides:
    ice40 = frame.spec.core.target == "ice40"
    probes: Probes = {}
    if frame.programmable:
        probes["written"] = ["written_commit", *_nets("written", frame.registers, frame)]
        probes["configuration"] = _nets("active", copied_registers(frame), frame)
    elif ice40 and (frame.counted or frame.pulse):
        probes["was_reset"] = ["was_reset"]
    if frame.spec.core.trigger:
        probes["was_high"] = ["trigger_was_high"]
    if frame.spec.core.marks:
        probes["first"] = ["first"]
    return buffered_insides(
        frame,
        latency,
        template="format3.v",
        counter=_counter("count", frame.counted, ice40),
        pulse_counter=_counter("pulse", frame.pulse, ice40),
        probes=probes,
    )


def _counter(name: str, digits: Sequence[Field], ice40: bool) -> Counter:
    binary = 0 if ice40 else _LONGEST_CARRY_CHAIN
    slices = cut(in_bits(digits), lowest=LUT_INPUTS, upper=LUT_INPUTS - 1, binary=binary)
    return Counter(name, digits, slices, stride_of(slices, SHORT))


def _nets(prefix: str, registers: Iterable[str], frame: Frame) -> list[str]:
    """Return the nets that hold these registers.

    A register with several fields of several bits each is an array. Any other is one vector.
    """
    nets = []
    for name in registers:
        fields = frame.registers[name]
        if len(fields) > 1 and fields[0].bits > 1:
            nets += [f"{prefix}_{name}[{k}]" for k in range(len(fields))]
        else:
            nets.append(f"{prefix}_{name}")
    return nets
