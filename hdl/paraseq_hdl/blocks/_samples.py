# amaranth: UnusedElaboratable=no
"""From phases to the samples of a beat."""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Signal, Value, signed, unsigned
from amaranth.lib import data
from amaranth.utils import ceil_log2

from paraseq import Spec

from ._logic import Lookups, control, described, load, named
from ._phase_rom import PhaseRom
from ._pipeline import Column, Pipeline, distinct_lanes
from ._skid import skid

_MOST_PHASES_IN_A_LUT = 8


def beat_layout(spec: Spec) -> data.StructLayout:
    """`data[lane]` is a phase, or has the fields `i` and `q`. Lane 0 is the earliest."""
    sample = unsigned(ceil_log2(spec.code.q))
    if spec.core.output == "iq":
        sample = data.StructLayout(dict.fromkeys("iq", signed(spec.core.iq_bits)))
    return data.StructLayout({"data": data.ArrayLayout(sample, spec.core.lanes), "last": 1})


def has_output_register(spec: Spec) -> bool:
    """With few phases the skid buffer comes before the phase ROM, with a register between."""
    return spec.core.output == "iq" and spec.code.q <= _MOST_PHASES_IN_A_LUT


def drive_beats(m: Module, pipeline: Pipeline, phases: Column, spec: Spec, out: Any) -> None:
    """End the pipeline in the stream `out`, through the phase ROM and a skid buffer.

    The buffer drives the pipeline's `advance`, so `out.ready` reaches only the few registers here.
    """
    q, width, iq = spec.code.q, ceil_log2(spec.code.q), spec.core.output == "iq"
    column: Column = [Const(phase, width) if isinstance(phase, int) else phase for phase in phases]
    rom = PhaseRom(q, spec.core.iq_bits)
    rom_first = iq and not has_output_register(spec)
    if rom_first:
        column = rom.pipelined(m, pipeline, column)

    m.submodules.output = end = described("The skid buffer, and the beat that goes out.")
    names = distinct_lanes("out_point" if rom_first else "out_phase", column)
    # RF DACs ignore tvalid, so they must see silence between frames.
    silent = ["out_last", *(names if rom_first else ())]
    values = names | {"out_last": pipeline.flags["last"]}
    sounds = ~pipeline.flags["silent"] if "silent" in pipeline.flags else None
    if sounds is not None and rom_first:
        values |= {name: value & sounds.replicate(len(value)) for name, value in names.items()}
    elif sounds is not None:
        values["out_sounds"] = sounds
    if iq and not rom_first:
        valid, passed = _registered(end, pipeline, values, out.ready)
    else:
        valid, passed = skid(end, pipeline.advance, pipeline.valid, out.ready, values, silent)
    lanes = {}
    for name, value in names.items():
        word = passed[name]
        if iq and not rom_first:
            loud = valid & passed.get("out_sounds", 1)
            point = rom.point(Lookups(end), word, name.replace("phase", "iq"))
            word = named(end, point & loud.replicate(len(point)), name.replace("phase", "point"))
        lanes[id(value)] = rom.sample(word) if iq else word
    end.d.comb += out.payload.eq(Cat(*(lanes[id(value)] for value in column), passed["out_last"]))
    end.d.comb += out.valid.eq(valid)


def _registered(
    m: Module, pipeline: Pipeline, values: Mapping[str, Value], ready: Value
) -> tuple[Value, dict[str, Value]]:
    """The skid buffer, and then one more stage, which moves when its beat is taken."""
    pipeline.depth += 1
    out_valid = Signal(reset_less=True)
    moves = named(m, ready | ~out_valid, "out_moves")
    inner = {f"{name}_next": value for name, value in values.items()}
    valid, passed = skid(m, pipeline.advance, pipeline.valid, moves, inner, ["out_last_next"])
    control(m, out_valid, valid | ~moves)
    registers = {name: Signal(len(v), name=name, reset_less=True) for name, v in values.items()}
    for name, register in registers.items():
        load(m, register, moves, passed[f"{name}_next"])
    return out_valid, registers | {"out_last": registers["out_last"] & out_valid}
