"""The keys of `[core]` as flags, declared once for `build`, `verify` and `synth`."""

from enum import StrEnum

from ._groups import flag, flag_group


class CoreKind(StrEnum):
    generator = "generator"
    programmable = "programmable"
    correlator = "correlator"
    receiver = "receiver"


class Output(StrEnum):
    iq = "iq"
    phase = "phase"


class Input(StrEnum):
    real = "real"
    complex = "complex"


class Scaling(StrEnum):
    full = "full"
    halve = "halve"


CORE_FLAGS = {
    "kind": flag(CoreKind, "The kind of core."),
    "lanes": flag(int, "Samples a clock."),
    "output": flag(Output, "What a generator's sample is."),
    "iq_bits": flag(int, "Bits of I, and of Q."),
    "payload": flag(bool, "Commands carry linear coefficients."),
    "row": flag(int, "The row that a correlator matches, or that a core without AXI ports plays."),
    "input": flag(Input, "What the samples of a correlator or a receiver are."),
    "input_bits": flag(int, "Bits of each."),
    "scaling": flag(Scaling, "Exact, or a bit dropped at each butterfly."),
    "hold": flag(int, "Samples that each chip lasts."),
    "rows": flag(
        list[str], "The rows that a receiver separates, such as 0,1. Repeatable.", metavar="I,J"
    ),
    "bins": flag(int, "The length of a receiver's range profile."),
}
with_core_flags = flag_group("core", CORE_FLAGS)
