# amaranth: UnusedElaboratable=no
"""The programmable generator: the same formula, with its tables in registers."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, ClassVar, Literal

import numpy as np
from amaranth import Cat, Const, Module, Mux, ResetInserter, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from paraseq import Code, Spec
from paraseq.spec import movable_path, movable_radix
from paraseq.support import prime_radices, to_digits

from ..blocks import (
    Column,
    Commands,
    Counter,
    Lookups,
    Pipeline,
    Port,
    RegisterFile,
    adder_level,
    adder_tree,
    address_bits,
    at_least,
    axi_lite,
    beat_layout,
    bus_ports,
    command_layout,
    command_ranges,
    configuration,
    load,
    named,
    register_map,
    samples,
    select,
)
from ._component import CoreComponent
from ._generator import generator_facts, generator_ports


class ProgrammableGenerator(CoreComponent):
    """Plays any seed code with the q and N of `code`, up to its length. Reset loads `code`.

    Members
    -------
    cmd, out, bad_command
        As for `Generator`.
    bus : In(AXI4-Lite)
        `awvalid`, `awaddr`, and so on. `register_writes` gives the writes that load a code.
    """

    _documents: ClassVar = {".md": "programmable.md", ".h": "registers.h"}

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

    def _facts(self) -> dict[str, Any]:
        return generator_facts(self._spec) | {"registers": register_map(self._spec)}

    def _build(self, m: Module) -> int:
        spec, init = self._spec, configuration(self._spec, self._spec.code)
        m.submodules.registers = file = RegisterFile(register_map(spec), init, address_bits(spec))
        # Any frame may be one beat long.
        m.submodules.commands = commands = Commands(
            command_layout(spec), command_ranges(spec), True
        )
        wiring.connect(m, wiring.flipped(self.bus), file.bus)
        wiring.connect(m, wiring.flipped(self.cmd), commands.cmd)
        # Copies of tvalid keep the two widest enables apart from the frame's control.
        empty, last = Signal(2, name="empty", init=-1), Signal(name="last", init=1)
        advance = named(m, empty[0] | self.out.ready, "advance")
        m.d.comb += [commands.advance.eq(advance), commands.last.eq(last)]
        m.d.comb += self.bad_command.eq(commands.bad)

        # Between frames, the whole configuration is copied in one clock. Reset commits the spec's
        # code, so the copy needs no reset.
        written, stages = file.fields, init["stages"][0]
        active = Signal(written.shape(), name="setting", init=init, reset_less=True)
        copies = named(m, (empty[1] | self.out.ready) & last & written.commit[0], "copies")
        load(m, active.as_value(), copies, written.as_value())
        # Bit k: the code has a stage y_k.
        used = named(m, Cat(at_least(active.stages[0], k + 1) for k in range(stages)), "used")
        m.d.comb += file.taken.eq(advance & last)

        counted = self._count(m, commands, last, written, used)
        pipeline = Pipeline(
            named(m, ~self.out.valid | self.out.ready, "flows"), commands.run, last, spec.code.q
        )
        m.submodules.datapath = path = Module()
        phases = self._phases(path, pipeline, counted, commands.current, active, used)
        beat = samples(path, pipeline, phases, spec)
        m.d.comb += [
            self.out.payload.eq(Cat(beat, pipeline.last)),
            self.out.valid.eq(pipeline.valid),
        ]
        load(m, empty, advance, ~pipeline.valid_before.replicate(2))
        return commands.latency + pipeline.depth

    def _count(
        self, m: Module, commands: Commands, last: Value, written: Any, used: Value
    ) -> list[Value]:
        """The digits of t above the lanes. It drives `last`, which is also high between frames."""
        radix, fixed, n = self._radix, self._in_lane, self._per_stage
        if fixed == self._digits:
            m.d.comb += last.eq(1)
            return []
        counter, width = Counter([radix] * (self._digits - fixed)), ceil_log2(radix)
        m.submodules.counter = ResetInserter(commands.advance & last)(counter)
        m.d.comb += [counter.advance.eq(commands.advance), counter.run.eq(1)]
        digits = [counter.count[k:][:width] for k in range(0, len(counter.count), width)]
        uses = [used[k // n] for k in range(fixed, self._digits)]

        # The digits from 2 up stand still for a clock or more before digit 1 is full.
        upper_full = Signal(reset_less=True)
        full = [(x == radix - 1) | ~use for x, use in zip(digits, uses)]
        m.d.sync += upper_full.eq(Cat(Const(1), *full[2:]).all())
        rest_full = ~uses[1] | (digits[1] == radix - 1) & upper_full if uses[1:] else 1
        one_beat = Mux(written.commit[0], ~at_least(written.stages[0], fixed // n + 1), ~uses[0])
        ends = Mux(last, one_beat | ~commands.waits, (digits[0] == radix - 2) & rest_full)
        load(m, last, commands.advance, ends)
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
        times = [[*to_digits(lane, [self._radix] * self._in_lane), *counted] for lane in lanes]

        # A stage that the code lacks passes the col on, and its matrix counts as zero.
        ys: list[Column] = []
        for k, use in enumerate(used):
            sources = [active.permutation[k * n + d] for d in range(n)]
            digits = ([Const(x, width) if isinstance(x, int) else x for x in t] for t in times)
            read = (Cat(select(m, t, source) for source in sources) for t in digits)
            ys.append([Mux(use, y, command.col) for y in read])
        word, bits = active.matrices.as_value(), ceil_log2(q)  # indexing a long view is slow
        entries = [word[k : k + bits] for k in range(0, len(word), bits)]
        gates = [use for use in (Const(1), *used) for _ in range(size**2)]
        gated = [entry & use.replicate(len(entry)) for entry, use in zip(entries, gates)]
        rows = [gated[k : k + size] for k in range(0, len(gated), size)]
        # Stage 2 needs its own copy of the matrices, since the next frame may be in stage 1 by
        # then. Of the first it needs one row, and of the last one column.
        first = [select(m, column, command.row) for column in zip(*rows[:size])]
        final = [select(m, row, command.col) for row in rows[-size:]]
        affine: list[Column] = [[command.phase] * len(lanes), [active.constant[0]] * len(lanes)]
        affine = adder_level(m, affine + self._linear(m, times, active.linear), q)
        late: list[Any] = pipeline.stage(m, [*ys, first, *rows[size:-size], final, *affine])
        ys, (first, *rows, final) = late[: len(ys)], late[len(ys) : -len(affine)]

        terms: list[Column] = [[select(m, first, y) for y in ys[0]]]
        for k, pair in enumerate(itertools.pairwise(ys)):
            matrix = rows[k * size :][:size]
            terms.append([select(m, [select(m, r, b) for r in matrix], a) for a, b in zip(*pair)])
        terms.append([select(m, final, y) for y in ys[-1]])
        terms += adder_level(m, late[-len(affine) :], q)
        return adder_tree(m, pipeline, pipeline.stage(m, terms), q)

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
