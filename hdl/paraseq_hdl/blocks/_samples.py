# amaranth: UnusedElaboratable=no
"""From phases to the samples of a beat."""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Signal, Value, signed, unsigned
from amaranth.lib import data
from amaranth.utils import ceil_log2

from paraseq import Spec

from ._logic import Lookups, control, described, load, loaded, named
from ._phase_rom import PhaseRom, stores_a_quarter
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


def rom_stages(spec: Spec) -> int:
    """The stages of a phase ROM that comes before the skid buffer."""
    if spec.core.output != "iq" or has_output_register(spec):
        return 0
    return 3 if stores_a_quarter(spec.code.q) else 1


def drive_beats(m: Module, pipeline: Pipeline, phases: Column, spec: Spec, out: Any) -> None:
    """End the pipeline in the stream `out`, through the phase ROM and a skid buffer.

    The buffer drives the pipeline's `advance`, so `out.ready` reaches only the few registers here.
    """
    q, width, iq = spec.code.q, ceil_log2(spec.code.q), spec.core.output == "iq"
    column: Column = [Const(phase, width) if isinstance(phase, int) else phase for phase in phases]
    rom = PhaseRom(q, spec.core.iq_bits)
    rom_first = rom_stages(spec) > 0
    if rom_first:
        column = rom.pipelined(m, pipeline, column)

    m.submodules.output = end = described("The skid buffer, and the beat that goes out.")
    names = distinct_lanes("out_point" if rom_first else "out_phase", column)
    sounds = ~pipeline.flags.get("silent", Const(0))
    if iq and not rom_first:
        valid, passed = _registered(end, pipeline, names, sounds, rom, out.ready)
    else:
        values = {name: value & sounds.replicate(len(value)) for name, value in names.items()}
        values["out_last"] = pipeline.flags["last"]
        # RF DACs ignore tvalid, so they must see silence between frames.
        silent = values if iq else ["out_last"]
        valid, passed = skid(end, pipeline.advance, pipeline.valid, out.ready, values, silent)
    lanes = {id(v): rom.sample(passed[name]) if iq else passed[name] for name, v in names.items()}
    end.d.comb += out.payload.eq(Cat(*(lanes[id(value)] for value in column), passed["out_last"]))
    end.d.comb += out.valid.eq(valid)


def _registered(
    m: Module,
    pipeline: Pipeline,
    phases: Mapping[str, Value],
    sounds: Value,
    rom: PhaseRom,
    ready: Value,
) -> tuple[Value, dict[str, Value]]:
    """The skid buffer, one more stage that moves when its beat is taken, and the phase ROM.

    In that stage a phase's lowest bit is two, even and odd, and neither is high in silence.
    So no gate follows the ROM.
    """
    pipeline.depth += 1
    out_valid = Signal(reset_less=True)
    moves = named(m, ready | ~out_valid, "out_moves")
    values = {"out_last": pipeline.flags["last"]}
    for name, phase in phases.items():
        values |= {f"{name}_even": sounds & ~phase[0], f"{name}_odd": sounds & phase[0]}
    silent = [f"{name}_next" for name in values]
    values |= {f"{name}_upper": phase[1:] for name, phase in phases.items() if len(phase) > 1}
    inner = {f"{name}_next": value for name, value in values.items()}
    valid, passed = skid(m, pipeline.advance, pipeline.valid, moves, inner, silent)
    control(m, out_valid, valid | ~moves)
    late = {name: Signal(len(v), name=name, reset_less=True) for name, v in values.items()}
    for name, register in late.items():
        if f"{name}_next" in silent:
            control(m, register, loaded(register, moves, passed[f"{name}_next"]))
        else:
            load(m, register, moves, passed[f"{name}_next"])

    points = {"out_last": late["out_last"]}
    for name in phases:
        upper, point = late.get(f"{name}_upper", Cat()), Const(0)
        for low, parity in enumerate(("even", "odd")):
            half = rom.point(Lookups(m), Cat(Const(low, 1), upper), f"{name}_{parity}_iq")
            point |= half & late[f"{name}_{parity}"].replicate(len(half))
        points[name] = named(m, point, name.replace("phase", "point"))
    return out_valid, points
