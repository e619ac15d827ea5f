# amaranth: UnusedElaboratable=no
"""From phases to the samples of a beat."""

from typing import Any

import numpy as np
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
    # With few phases, most bits of I and Q are copies of one another, and share a register.
    table = constellation(spec.code.q, bits)[:, :, None] >> np.arange(bits) & 1
    columns, copies = np.unique(table.reshape(spec.code.q, -1), axis=1, return_inverse=True)
    words = [part @ (1 << np.arange(part.shape[1])) for part in np.split(columns, [bits], axis=1)]
    widths = min(columns.shape[1], bits), max(columns.shape[1] - bits, 0)
    distinct = {id(phase): phase for phase in lanes}
    points = {
        key: Cat(lookups.read(word, [phase], n) for word, n in zip(words, widths) if n)
        for key, phase in distinct.items()
    }
    # RF DACs ignore tvalid, so they must see silence between frames.
    column: list[Any] = pipeline.stage(rom, [[points[id(p)] for p in lanes]], clear=True)[0]
    return Cat(point[k] for point in column for k in copies.ravel().tolist())
