# amaranth: UnusedElaboratable=no
"""The programmable generator: the same formula, with its tables in registers."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from amaranth import Cat, Const, Module, Mux, ResetInserter, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Spec
from paraseq._core_rules import movable_path, movable_radix
from paraseq._tables import digits_of, prime_radices, split

from ._bus import RegisterFile, axi_lite, bus_ports
from ._commands import Commands, command_layout, command_ranges
from ._counter import Counter
from ._generator import generator_ports
from ._logic import Lookups, add_mod, load, named, select
from ._pipeline import Column, Pipeline, adder_tree
from ._ports import Port
from ._registers import address_bits, register_map, setting
from ._samples import beat_layout, samples


class ProgrammableGenerator(wiring.Component):
    """Plays any seed code with the q and N of `code`, up to its length. It wakes up with `code`.

    Members
    -------
    cmd, out, bad_command
        As for `Generator`.
    bus : In(AXI4-Lite)
        `awvalid`, `awaddr`, and so on. `register_writes` gives the writes that load a code.
    """

    def __init__(
        self,
        code: Code,
        *,
        lanes: int = 1,
        output: Literal["iq", "phase"] = "iq",
        iq_bits: int = 16,
    ) -> None:
        self._spec = spec = Spec(code).replace(
            kind="programmable", lanes=lanes, output=output, iq_bits=iq_bits
        )
        super().__init__(
            {
                "cmd": In(stream.Signature(command_layout(spec))),
                "out": Out(stream.Signature(beat_layout(spec))),
                "bad_command": Out(1),
                "bus": In(axi_lite(address_bits(spec))),
            }
        )
        # t is counted in the digits that the permutation moves.
        self._radix, self._digits = movable_radix(code.size), len(movable_path(code))
        self._per_stage = round(math.log(code.size, self._radix))
        self._in_lane = round(math.log(lanes, self._radix))
        # Built here and not in `elaborate`, so that the latency is counted and not predicted.
        self._m = Module()
        self._latency = self._build(self._m)

    @property
    def latency(self) -> int:
        """Clocks from the edge that takes a command to the edge that can take its first beat."""
        return self._latency

    def elaborate(self, platform: Any) -> Module:
        return self._m

    def _ports(self) -> list[Port]:
        return [*generator_ports(self, self._spec), *bus_ports(self.bus)]

    def _build(self, m: Module) -> int:
        spec, init = self._spec, setting(self._spec, self._spec.code)
        m.submodules.registers = file = RegisterFile(register_map(spec), init, address_bits(spec))
        # Any frame may be one beat long.
        m.submodules.commands = commands = Commands(
            command_layout(spec), command_ranges(spec), True
        )
        wiring.connect(m, wiring.flipped(self.bus), file.bus)
        wiring.connect(m, wiring.flipped(self.cmd), commands.cmd)
        advance, last = named(m, ~self.out.valid | self.out.ready, "advance"), Signal()
        m.d.comb += [commands.advance.eq(advance), commands.last.eq(last)]
        m.d.comb += self.bad_command.eq(commands.bad)

        # Between frames, the whole setting is copied in one clock.
        written, stages = file.fields, init["stages"][0]
        between = named(m, advance & (~commands.run | last), "between")
        copies = named(m, between & written.commit[0], "copies")
        m.d.comb += file.taken.eq(between)
        active = Signal(written.shape(), init=init)
        used = Signal(stages, init=-1)  # bit k: the code has a stage y_k
        with m.If(copies):
            m.d.sync += active.eq(written)
            m.d.sync += used.eq(Cat(written.stages[0] > k for k in range(stages)))

        counted = self._count(m, advance, commands.run, between, last, written, used)
        pipeline = Pipeline(advance, commands.run, last, spec.code.q)
        m.submodules.datapath = path = Module()
        phases = self._phases(path, pipeline, counted, commands.current, active, used)
        m.d.comb += self.out.payload.data.eq(samples(path, pipeline, phases, spec))
        m.d.comb += [self.out.valid.eq(pipeline.valid), self.out.payload.last.eq(pipeline.last)]
        return commands.latency + pipeline.depth

    def _count(
        self,
        m: Module,
        advance: Value,
        run: Value,
        between: Value,
        last: Value,
        written: Any,
        used: Value,
    ) -> list[Value]:
        """The digits of t above the lanes. It drives `last` for the length that is set."""
        radix, fixed, n = self._radix, self._in_lane, self._per_stage
        if fixed == self._digits:
            m.d.comb += last.eq(1)
            return []
        counter, width = Counter([radix] * (self._digits - fixed)), ceil_log2(radix)
        m.submodules.counter = ResetInserter(between)(counter)
        m.d.comb += [counter.advance.eq(advance), counter.run.eq(run)]
        digits = [counter.count[k:][:width] for k in range(0, len(counter.count), width)]
        full = [(x == radix - 1) | ~used[k // n] for k, x in enumerate(digits, fixed)]
        one_beat = Mux(written.commit[0], written.stages[0] <= fixed // n, ~used[fixed // n])
        about_to_end = Cat(digits[0] == radix - 2, *full[1:]).all()
        load(m, last, advance, Mux(~run | last, one_beat, about_to_end))
        return digits

    def _phases(
        self,
        m: Module,
        pipeline: Pipeline,
        counted: Sequence[Value],
        command: Any,
        active: Any,
        used: Value,
    ) -> Column:
        """Stage 1 permutes t, stage 2 reads the matrices, and the rest add."""
        code, n, width = self._spec.code, self._per_stage, ceil_log2(self._radix)
        q, size, lanes = code.q, code.size, range(self._spec.core.lanes)
        lane_digits = digits_of("t", [self._radix] * self._in_lane)
        times = [[*split(lane, lane_digits).values(), *counted] for lane in lanes]

        # A stage that the code lacks passes the col on, and its matrix counts as zero.
        ys: list[Column] = [[command.row] * len(lanes)]
        for k in range(len(used)):
            sources = [active.permutation[k * n + d] for d in range(n)]
            read = (
                Cat(
                    select(m, [Const(x, width) if isinstance(x, int) else x for x in t], s)
                    for s in sources
                )
                for t in times
            )
            ys.append([Mux(used[k], y, command.col) for y in read])
        ys.append([command.col] * len(lanes))
        # Stage 2 needs a copy of its own, since the next frame may already be in stage 1.
        words = [Cat(active.matrices[k * size**2 :][: size**2]) for k in range(len(ys) - 1)]
        words = [word & use.replicate(len(word)) for word, use in zip(words, Cat(Const(1), used))]
        affine = [[add_mod(m, [command.phase, active.constant[0]], q)] * len(lanes)]
        affine += self._linear(m, times, active.linear)
        late = pipeline.stage(m, [words, *ys, *affine])
        words, ys, affine = late[0], late[1 : len(ys) + 1], late[len(ys) + 1 :]

        entries: list[Column] = []
        for word, (rows, cols) in zip(words, itertools.pairwise(ys)):
            matrix = data.ArrayLayout(data.ArrayLayout(ceil_log2(q), size), size)(word)
            entries.append(
                [select(m, [select(m, list(h), b) for h in matrix], a) for a, b in zip(rows, cols)]
            )
        return adder_tree(m, pipeline, pipeline.stage(m, entries + affine), q)

    def _linear(self, m: Module, times: Sequence[Sequence[Any]], coefficients: Any) -> list[Column]:
        q, primes, lookups = self._spec.code.q, prime_radices(self._radix), Lookups(m)
        columns: list[Column] = []
        for k, coefficient in enumerate(coefficients):
            position, part = divmod(k, len(primes))
            values = np.arange(self._radix) // math.prod(primes[:part]) % primes[part]
            table = np.outer(range(q), values) % q
            built: dict[int, Value | int] = {}
            for x in {id(t[position]): t[position] for t in times}.values():
                if isinstance(x, int):
                    product = lookups.read(table[:, x], [coefficient], len(coefficient))
                    built[id(x)] = product if values[x] else 0
                elif self._radix == 2:
                    built[id(x)] = coefficient & x.replicate(len(coefficient))
                else:
                    built[id(x)] = lookups.read(table, [coefficient, x], len(coefficient))
            columns.append([built[id(t[position])] for t in times])
        return columns
