# amaranth: UnusedElaboratable=no
"""From phases to I and Q."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from amaranth import Cat, Module, Mux, Value
from amaranth.lib.memory import Memory
from amaranth.utils import ceil_log2

from paraseq import constellation

from ._logic import Lookups, described
from ._pipeline import Column, Pipeline, distinct_lanes

_MOST_IN_LOGIC = 64  # phases
_MOST_IN_FULL = 256  # the depth of the narrowest block RAMs


def stores_a_quarter(q: int) -> bool:
    return q > _MOST_IN_FULL and not q & (q - 1)


class PhaseRom:
    """A point is the distinct bits of I and Q: with few phases, most are copies of one another."""

    def __init__(self, q: int, bits: int) -> None:
        self._q, self._bits, self._points = q, bits, constellation(q, bits)
        table = (self._points[:, :, None] >> np.arange(bits) & 1).reshape(q, -1)
        self._columns, self._copies = table, np.arange(2 * bits)
        if q <= _MOST_IN_LOGIC:
            self._columns, self._copies = np.unique(table, axis=1, return_inverse=True)

    def sample(self, point: Value) -> Value:
        return Cat(point[k] for k in self._copies.ravel().tolist())

    def point(self, lookups: Lookups, phase: Value, name: str) -> Value:
        halves = [half for half in np.hsplit(self._columns, [32]) if half.size]
        return Cat(
            lookups.read(half @ (1 << np.arange(half.shape[1])), [phase], half.shape[1], title)
            for half, title in zip(halves, (name, f"{name}_high"))
        )

    def pipelined(self, top: Module, pipeline: Pipeline, phases: Column) -> Column:
        """The point of each lane."""
        top.submodules.phase_rom = m = described("The phase ROM: I and Q for each phase.")
        lanes = distinct_lanes("point", phases)
        if self._q <= _MOST_IN_LOGIC:
            points = {name: [self.point(Lookups(m), phase, name)] for name, phase in lanes.items()}
            points = pipeline.stage(m, points)
        elif not stores_a_quarter(self._q):
            points = self._read(m, pipeline, self._points, self._bits, lanes)
            pipeline.stage(m, {})
        else:
            points = self._quarter_wave(m, pipeline, lanes)
        found = {id(phase): points[name][0] for name, phase in lanes.items()}
        return [found[id(phase)] for phase in phases]

    def _read(
        self, m: Module, pipeline: Pipeline, rows: Any, bits: int, addresses: Mapping[str, Value]
    ) -> dict[str, Column]:
        """A block RAM's own register is the pipeline's next stage."""
        words = [i % (1 << bits) | q % (1 << bits) << bits for i, q in rows.tolist()]
        words += [0] * ((1 << ceil_log2(len(words))) - len(words))
        found: dict[str, Column] = {}
        for name, address in addresses.items():
            m.submodules[f"{name}_rom"] = rom = Memory(shape=2 * bits, depth=len(words), init=words)
            port = rom.read_port()
            m.d.comb += [port.addr.eq(address), port.en.eq(pipeline.advance)]
            found[name] = [port.data]
        return found

    def _quarter_wave(
        self, m: Module, pipeline: Pipeline, lanes: Mapping[str, Value]
    ) -> dict[str, Column]:
        """Store the first quadrant. The next stage swaps and inverts, and the last adds the 1."""
        bits, addresses = self._bits, {name: phase[:-2] for name, phase in lanes.items()}
        words: Any = self._read(m, pipeline, self._points[: self._q // 4], bits - 1, addresses)
        late: Any = pipeline.stage(m, {f"{k}_quadrant": [phase[-2:]] for k, phase in lanes.items()})
        inverted: dict[str, Column] = {}
        for name in lanes:
            (word,), ((odd, lower),) = words[name], late[f"{name}_quadrant"]
            cos, sin = word[: bits - 1], word[bits - 1 :]
            for axis, size, sign in (
                ("i", Mux(odd, sin, cos), odd ^ lower),
                ("q", Mux(odd, cos, sin), lower),
            ):
                inverted[f"{name}_{axis}"] = [Cat(size ^ sign.replicate(bits - 1), sign)]
        late = pipeline.stage(m, inverted)
        parts = {name: [late[f"{name}_{axis}"][0] for axis in "iq"] for name in lanes}
        return pipeline.stage(
            m, {k: [Cat((v + v[-1])[:bits] for v in iq)] for k, iq in parts.items()}
        )
