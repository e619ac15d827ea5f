"""The keys of `[core]` and `[pulses]` as flags, declared once for `build`, `verify` and `synth`."""

import functools
from enum import StrEnum

from ._groups import flag, flag_group


class CoreKind(StrEnum):
    generator = "generator"
    programmable = "programmable"
    correlator = "correlator"
    receiver = "receiver"
    detector = "detector"


class Output(StrEnum):
    iq = "iq"
    phase = "phase"
    real = "real"
    pulser = "pulser"


class Input(StrEnum):
    real = "real"
    complex = "complex"


class Scaling(StrEnum):
    full = "full"
    halve = "halve"


class Order(StrEnum):
    cyclic = "cyclic"
    thue_morse = "thue-morse"


_key = functools.partial(
    flag, heading="The spec's [core] keys. A default holds if the spec has none"
)

CORE_FLAGS = {
    "kind": _key(CoreKind, "The kind of core. Default: generator."),
    "lanes": _key(int, "Samples a clock. Default: 1."),
    "output": _key(Output, "What a generator's sample is. Default: iq."),
    "iq_bits": _key(int, "Bits of I, and of Q. Default: 16."),
    "payload": _key(bool, "Commands carry linear coefficients. Default: they do not."),
    "trigger": _key(
        bool, "A rising edge plays a frame, in place of a command. Default: it does not."
    ),
    "marks": _key(bool, "Add tuser, with a frame's first beat and the gate. Default: no tuser."),
    "cycles": _key(int, "Cycles of a carrier in each chip. Default: 0."),
    "row": _key(
        int,
        "The row that a correlator matches, or that a trigger or a core without AXI ports plays."
        " Default: 0.",
    ),
    "col": _key(
        int,
        "The col that a trigger or a core without AXI ports plays, or such a correlator's only one."
        " Default: 0; for a correlator, all.",
    ),
    "input": _key(Input, "What the samples of a correlator or a receiver are. Default: real."),
    "input_bits": _key(int, "Bits of each. Default: 16."),
    "scaling": _key(Scaling, "Exact, or a bit dropped at each butterfly. Default: full."),
    "programmable": _key(
        bool, "A correlator's code is set through an AXI4-Lite port. Default: it is fixed."
    ),
    "hold": _key(int, "Samples that each chip lasts. Default: 1."),
    "rows": _key(
        list[str],
        "The rows that a receiver separates, such as 0,1. Repeatable. Default: 0.",
        metavar="I,J",
    ),
    "sync": _key(
        bool, "A receiver's burst starts at a mark on tuser. Default: it counts from reset."
    ),
    "bins": _key(
        int, "The length of a receiver's range profile or a detector's response. Default: the most."
    ),
    "threshold": _key(
        str,
        "A detector's, such as 6/16. Default: the lowest from 6/16 that finds a clean frame.",
        metavar="N/16",
    ),
    "lead": _key(int, "Values of a detector's response from before the start. Default: 0."),
}

_pulse_key = functools.partial(
    flag, heading="The spec's [pulses] keys. If it has none, give --period and --count"
)

PULSE_FLAGS = {
    "period": _pulse_key(int, "Samples from one pulse's start to the next. Default: the spec's."),
    "count": _pulse_key(int, "Pulses in a burst. Default: the spec's."),
    "order": _pulse_key(Order, "Which col each pulse plays. Default: the spec's, or else cyclic."),
}
with_core_flags = flag_group("core", CORE_FLAGS | PULSE_FLAGS)
