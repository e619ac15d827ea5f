# amaranth: UnusedElaboratable=no
"""From phases to the samples of a beat."""

from amaranth import Cat, Const, Module, Value, signed, unsigned
from amaranth.lib import data
from amaranth.utils import ceil_log2

from paraseq import Spec, constellation

from ._logic import Lookups
from ._pipeline import Column, Pipeline


def beat_layout(spec: Spec) -> data.StructLayout:
    """`data[lane]` is a phase, or has the fields `i` and `q`. Lane 0 is the earliest."""
    sample = unsigned(ceil_log2(spec.code.q))
    if spec.core.output == "iq":
        sample = data.StructLayout(dict.fromkeys("iq", signed(spec.core.iq_bits)))
    return data.StructLayout({"data": data.ArrayLayout(sample, spec.core.lanes), "last": 1})


def samples(m: Module, pipeline: Pipeline, phases: Column, spec: Spec) -> Value:
    """The `data` of a beat. For I/Q this adds the phase ROM to `m`."""
    width = ceil_log2(spec.code.q)
    lanes = [Const(phase, width) if isinstance(phase, int) else phase for phase in phases]
    if spec.core.output == "phase":
        return Cat(lanes)

    m.submodules.phase_rom = rom = Module()
    lookups, bits = Lookups(rom), spec.core.iq_bits
    axes = constellation(spec.code.q, bits).T
    distinct = {id(phase): phase for phase in lanes}
    points = {k: Cat(lookups.read(a, [v], bits) for a in axes) for k, v in distinct.items()}
    # RF DACs ignore tvalid, so they must see silence between frames.
    (column,) = pipeline.stage(rom, [[points[id(phase)] for phase in lanes]], clear=True)
    return Cat(column)
