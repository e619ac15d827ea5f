# amaranth: UnusedElaboratable=no
"""The end of a generator's pipeline, from phases to the samples of its output stream.

    few phases:     skid buffer -> output register -> phase ROM
    many phases:    phase ROM -> skid buffer
    pulser:         pins -> skid buffer -> output register
    phase output:   skid buffer

With `marks` there is always an output register.
"""

from collections.abc import Mapping
from typing import Any

from amaranth import Cat, Const, Module, Mux, Value, signed, unsigned
from amaranth.lib import data
from amaranth.utils import ceil_log2

from paraseq import Spec
from paraseq.spec import angle_steps, output_values

from ._lookups import Lookups
from ._phase_rom import PhaseRom, SplitPhase
from ._pipeline import Column, Pipeline, distinct_lanes
from ._signals import described, named, register
from ._skid import skid

_MAX_PHASES_IN_A_LUT = 8
_SKID_BUFFER = "Skid buffer: it holds one beat, so that m_axis_tready never reaches the pipeline."


def beat_layout(spec: Spec) -> data.StructLayout:
    """Return the layout of an output beat. `data[0]` is its earliest sample."""
    fields = {"data": data.ArrayLayout(_sample_shape(spec), spec.core.lanes), "last": 1}
    if spec.core.marks:
        fields |= {"first": 1, "gate": 1}
    return data.StructLayout(fields)


def _sample_shape(spec: Spec) -> Any:
    if spec.core.output == "phase":
        return unsigned(ceil_log2(spec.code.q))
    if spec.core.output == "pulser":
        return data.StructLayout({"positive": 1, "negative": 1})
    return data.StructLayout({axis: signed(spec.core.iq_bits) for axis in _axes(spec)})


def _axes(spec: Spec) -> str:
    return "i" if spec.core.output == "real" else "iq"


def _has_rom(spec: Spec) -> bool:
    return spec.core.output in ("iq", "real")


def _has_rom_last(spec: Spec) -> bool:
    """Return whether there are so few phases that the ROM can follow the output register."""
    return _has_rom(spec) and angle_steps(spec) <= _MAX_PHASES_IN_A_LUT


def output_blocks(spec: Spec) -> list[str]:
    """Return the last blocks of a generator's block diagram."""
    if _has_rom_last(spec):
        return ["skid buffer", "phase ROM", "m_axis"]
    if _has_rom(spec):
        return ["phase ROM", "skid buffer", "m_axis"]
    if spec.core.output == "pulser":
        return ["pins", "skid buffer", "m_axis"]
    return ["skid buffer", "m_axis"]


def drive_beats(m: Module, pipeline: Pipeline, angles: Column, spec: Spec, out: Any) -> None:
    """End the pipeline in the stream `out`, through the phase ROM and a skid buffer.

    The buffer drives the pipeline's `advance`, so `out.ready` reaches only the few registers here.
    The samples are zero between beats and between pulses, since DACs and pulsers ignore tvalid.
    """
    steps = angle_steps(spec)
    bits = ceil_log2(steps)
    angles = [Const(angle, bits) if isinstance(angle, int) else angle for angle in angles]
    rom = PhaseRom(steps, spec.core.iq_bits, _axes(spec))

    # `lanes` names each distinct angle, and `beat` has its sample under the same name.
    if _has_rom_last(spec):
        lanes = distinct_lanes("out", angles)
        valid, beat = _buffer_then_rom(m, pipeline, lanes, rom, out.ready)
    elif _has_rom(spec):
        lanes = distinct_lanes("point", angles)
        valid, beat = _buffer(m, pipeline, rom.pipelined(m, pipeline, lanes), spec, out.ready)
    elif spec.core.output == "pulser":
        lanes = distinct_lanes("pins", angles)
        valid, beat = _buffer(m, pipeline, _pins(m, pipeline, lanes, spec), spec, out.ready)
    else:
        lanes = distinct_lanes("out_phase", angles)
        valid, beat = _buffer(m, pipeline, lanes, spec, out.ready)

    names = {id(angle): name for name, angle in lanes.items()}
    samples = []
    for angle in angles:
        name = names[id(angle)]
        if _has_rom(spec):
            samples += [beat[f"{name}_{axis}"] for axis in rom.axes]
        else:
            samples.append(beat[name])
    flags = [beat[name] for name in _flags(pipeline)]
    m.d.comb += [out.valid.eq(valid), out.payload.eq(Cat(samples, flags))]


def _buffer(
    top: Module, pipeline: Pipeline, samples: Mapping[str, Value], spec: Spec, ready: Value
) -> tuple[Value, dict[str, Value]]:
    """Pass finished samples and the flags through the skid buffer. Return `valid` and the beat."""
    if "silent" in pipeline.flags:
        silent = pipeline.flags["silent"]
        samples = {name: Mux(silent, 0, sample) for name, sample in samples.items()}
    beat = {**samples, **_flags(pipeline)}
    if spec.core.marks or spec.core.output == "pulser":  # power stages must see no glitch
        title = "Output register: each output comes straight from a flip-flop."
        _, valid, beat = _buffer_and_register(top, pipeline, beat, {}, ready, title)
        return valid, beat
    top.submodules.skid = m = described(_SKID_BUFFER)
    return skid(m, pipeline.advance, pipeline.valid, ready, beat, silent=beat.keys())


def _flags(pipeline: Pipeline) -> dict[str, Value]:
    """Return the fields that follow `data` in a beat. Only a core with marks has "first"."""
    flags = {"out_last": pipeline.flags["last"]}
    if "first" in pipeline.flags:
        flags["out_first"] = pipeline.flags["first"]
        flags["out_gate"] = ~pipeline.flags.get("silent", Const(0))
    return flags


def _pins(
    top: Module, pipeline: Pipeline, angles: Mapping[str, Value], spec: Spec
) -> dict[str, Value]:
    """Return a pulser's two pins for each angle, one stage later."""
    top.submodules.pins = m = described(
        "Pins: bit 0 where the angle's cosine is positive, and bit 1 where it is negative."
    )
    lookups = Lookups(m)
    levels = output_values(spec).ravel()
    pins = {name: lookups.read(levels, [angle], 2, name) for name, angle in angles.items()}
    return pipeline.stage_of_values(m, pins)


def _buffer_and_register(
    top: Module,
    pipeline: Pipeline,
    silent: Mapping[str, Value],
    others: Mapping[str, Value],
    ready: Value,
    title: str,
) -> tuple[Module, Value, dict[str, Value]]:
    """Add the skid buffer, and an output register that loads when its beat is taken.

    Return the register's module, its `valid` and its values. The `silent` values are zero between
    beats, and the `others` may be anything.
    """
    top.submodules.skid = buffer = described(_SKID_BUFFER)
    top.submodules.output = m = described(title)
    pipeline.depth += 1
    out_valid = register(1, "out_valid", reset=0)
    moves = named(buffer, ready | ~out_valid, "out_moves", "the output register may load")
    values = {f"{name}_next": value for name, value in {**silent, **others}.items()}
    zeroed = [f"{name}_next" for name in silent]
    valid, passed = skid(buffer, pipeline.advance, pipeline.valid, moves, values, zeroed)

    late = {name: register(value.shape(), name, reset=0) for name, value in silent.items()}
    late |= {name: register(value.shape(), name) for name, value in others.items()}
    with m.If(moves):
        m.d.sync += out_valid.eq(valid)
        m.d.sync += [late[name].eq(passed[f"{name}_next"]) for name in late]
    return m, out_valid, late


def _buffer_then_rom(
    top: Module, pipeline: Pipeline, phases: Mapping[str, Value], rom: PhaseRom, ready: Value
) -> tuple[Value, dict[str, Value]]:
    """Put the phase ROM after the output register. Return `valid` and the beat.

    The buffer then holds narrow phases in place of wide samples, and each bit of the output is
    still only one LUT from a register.
    """
    sounding = ~pipeline.flags.get("silent", Const(0))
    flags = _flags(pipeline)
    upper_bits = {}
    for name, phase in phases.items():
        flags[f"{name}_even"] = sounding & ~phase[0]
        flags[f"{name}_odd"] = sounding & phase[0]
        upper_bits[f"{name}_upper"] = phase[1:]
    title = "Phase ROM: a phase is even, odd or silent, and its upper bits choose the point."
    m, valid, late = _buffer_and_register(top, pipeline, flags, upper_bits, ready, title)
    split = {
        name: SplitPhase(late[f"{name}_even"], late[f"{name}_odd"], late[f"{name}_upper"])
        for name in phases
    }
    return valid, late | rom.by_parity(m, split)
