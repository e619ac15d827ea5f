"""The cocotb tests of a core with plain ports, on `templates/plain.v.j2`."""

import random
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import RisingEdge, Timer
from numpy.typing import NDArray

from paraseq import loads

from ..bench import CONTEXT, PATIENCE, PlainPorts, job
from ..models import Frame, Packing, Words, bits, diagnosis, pack_signed

_HEX = np.full(256, 16, np.uint8)  # 16 stands for X and Z
_HEX[list(b"0123456789abcdef")] = range(16)
_UNKNOWN = "is the reset's polarity right, and is each other input tied?"
_SHORT = 1 << 12  # beats for the tests that are not about length


@cocotb.test()
async def plays_the_member(dut: Any) -> None:
    frame, beats = await _play(dut, job().budget)
    samples, length = beats * frame.spec.core.lanes, frame.spec.frame_length
    extent = "all" if samples == length else f"the first {samples:,} of"
    job().note(f"{extent} {length:,} samples of {frame.title}")
    job().note(
        "the complementarity check, since a core without AXI ports plays one member", skipped=True
    )


@cocotb.test()
async def starts_again_after_reset(dut: Any) -> None:
    for _ in range(4):
        await _play(dut, random.randint(1, 37))
    await _play(dut, _SHORT, stalls=bool(_ports().enable))
    job().note("resets in mid-frame" + ", and random gaps in the enable" * bool(_ports().enable))


def _ports() -> PlainPorts:
    return PlainPorts(**job().plain)


async def _play(dut: Any, most: int, stalls: bool = False) -> tuple[Frame, int]:
    spec, ports = loads(job().spec), _ports()
    frame = Frame(spec, Packing(spec), ports.row, ports.col, 0, ())
    beats = min(frame.beats, most)
    failed = job().failed_at if most == job().budget else None
    if job().waves:
        beats = min(beats, failed[1] + 8) if failed else beats
        dut.dump_from.value = max(failed[1] - CONTEXT, 0) if failed else 0
    dut.beats.value, dut.stalls.value = beats + ports.latency, int(stalls)
    dut.noise.value, dut.go.value = random.getrandbits(31) | 1, 0
    await Timer(1, "ns")
    dut.go.value = 1
    await RisingEdge(dut.done)
    await Timer(1, "ns")

    text = Path("plain_out.hex").read_bytes()
    clocks = _HEX[np.frombuffer(text, np.uint8).reshape(-1, text.index(b"\n") + 1)[:, :-1]]
    if (clocks[:, 1] > 1).any():
        raise AssertionError(f"expected 0 or 1 on {ports.valid}, got X or Z; {_UNKNOWN}")
    enabled, valid = clocks[:, 0] == 1, clocks[:, 1] == 1
    width = len(getattr(dut.paraseq__core, ports.data))
    # While the enable is low, some cores hold valid, and others pulse it once for each beat.
    readings = [enabled & valid, valid] if stalls and ports.valid else [enabled & valid]
    faults = [_fault(frame, clocks[r, 2:][ports.latency :][:beats], beats, width) for r in readings]
    if all(faults):
        beat, message = max(fault for fault in faults if fault)
        if most == job().budget:
            job().failed_at = job().failed_at or [0, beat]
            job().write()
        raise AssertionError(message + " (with gaps in the enable)" * stalls)
    return frame, beats


def _fault(frame: Frame, digits: NDArray[Any], beats: int, width: int) -> tuple[int, str] | None:
    """The first wrong beat, and its message."""
    spec, ports = frame.spec, _ports()
    want = frame.expected(0, len(digits))[0] if len(digits) else None
    if want is not None:
        words, unknown = _words(frame, digits, width, want.shape[1]), digits.max(axis=1) > 15
        if len(wrong := np.flatnonzero(unknown | (words != want).any(axis=1))):
            k = int(wrong[0])
            message = frame.explain(k, words[k : k + 1])
            if unknown[k]:
                message = f"{frame.where(k)}: expected 0s and 1s on {ports.data}, got X or Z"
                message += f"; {_UNKNOWN}" * (k == 0 and bool(unknown.all() or ports.valid))
            got = np.where(unknown.repeat(spec.core.lanes), -1, frame.packing.nearest(words))
            latency = None if ports.valid else ports.latency
            return k, message + diagnosis(spec, ports.row, ports.col, got, latency)
    if len(digits) < beats:
        stuck = f"expected a beat, got none for {PATIENCE} clocks; is the reset's polarity right?"
        return len(digits), f"{frame.where(len(digits))}: {stuck}"
    return None


def _words(frame: Frame, digits: NDArray[Any], width: int, size: int) -> Words:
    """Hex digits as the words of `m_axis_tdata`. The port may lack their padding."""
    core = frame.spec.core
    tight = core.lanes * (2 * core.iq_bits if core.output == "iq" else bits(frame.spec.code.q))
    if width not in (tight, 8 * size):
        raise AssertionError(
            f"{_ports().data}: expected {tight} bits for {core.lanes} x {core.output}, "
            f"got {width}; correct --output, --lanes or --iq-bits"
        )
    wires = (digits[:, ::-1, None] >> np.arange(4, dtype=np.uint8) & 1).reshape(len(digits), -1)
    if core.output == "phase" or width == 8 * size:
        return np.packbits(wires[:, :width], axis=1, bitorder="little")
    weights = 1 << np.arange(core.iq_bits)
    weights[-1] *= -1
    values = wires[:, :width].reshape(len(wires), -1, core.iq_bits) @ weights
    return pack_signed(values, core.iq_bits)
