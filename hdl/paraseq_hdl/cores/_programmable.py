# amaranth: UnusedElaboratable=no
"""The programmable generator: the same formula, with its tables in registers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal

import numpy as np
from amaranth import Cat, Const, Module, Mux, Signal, Value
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
    described,
    drive_beats,
    flow_register,
    load,
    named,
    register_map,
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
        advance, last = flow_register("advance"), Signal(name="frame_last", init=1)
        m.d.comb += [commands.advance.eq(advance), commands.last.eq(last)]
        m.d.comb += self.bad_command.eq(commands.bad_command)

        # Reset commits the spec's code, so the copy needs no reset.
        m.submodules.frame = frame = described(
            "The configuration that plays, copied whole between frames."
        )
        written, active = file.fields, {}
        copies = named(frame, advance & last & written["commit"], "copies")
        for name, register in register_map(spec).items():
            if name not in ("commit", "stages"):
                copy = Signal(len(written[name]), name=f"active_{name}", reset_less=True)
                load(frame, copy, copies, written[name])
                active[name] = [
                    copy[k : k + register.bits] for k in range(0, len(copy), register.bits)
                ]
        used = Signal(init["stages"][0], name="stage_used", reset_less=True)  # bit k: it has a y_k
        load(frame, used, copies, Cat(at_least(written["stages"], k + 1) for k in range(len(used))))
        m.d.comb += file.taken.eq(advance & last)

        counted = self._count(frame, commands, last, written, used)
        pipeline = Pipeline(advance, commands.run, last=last)
        phases = self._phases(m, pipeline, counted, commands.current, active, used)
        drive_beats(m, pipeline, phases, spec, self.out)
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
        m.submodules.counter = counter
        m.d.comb += [counter.advance.eq(commands.advance), counter.run.eq(1)]
        m.d.comb += counter.clear.eq(commands.advance & last)
        digits = [counter.count[k:][:width] for k in range(0, len(counter.count), width)]
        uses = [used[k // n] for k in range(fixed, self._digits)]

        # The digits from 2 up stand still for a clock or more before digit 1 is full.
        upper_full = Signal(reset_less=True)
        full = [(x == radix - 1) | ~use for x, use in zip(digits, uses)]
        m.d.sync += upper_full.eq(Cat(Const(1), *full[2:]).all())
        rest_full = ~uses[1] | (digits[1] == radix - 1) & upper_full if uses[1:] else 1
        one_beat = Mux(written["commit"], ~at_least(written["stages"], fixed // n + 1), ~uses[0])
        ends = Mux(last, one_beat | ~commands.waits, (digits[0] == radix - 2) & rest_full)
        load(m, last, commands.advance, ends)
        return digits

    def _phases(
        self,
        top: Module,
        pipeline: Pipeline,
        counted: Sequence[Value],
        command: Any,
        active: Mapping[str, Sequence[Value]],
        used: Value,
    ) -> Column:
        code, n, width = self._spec.code, self._per_stage, ceil_log2(self._radix)
        q, size, lanes = code.q, code.size, range(self._spec.core.lanes)
        times = [[*to_digits(lane, [self._radix] * self._in_lane), *counted] for lane in lanes]
        suffixes = [f"_lane{lane}" if len(lanes) > 1 else "" for lane in lanes]

        # A stage that the code lacks passes the col on, and its matrix counts as zero.
        top.submodules.permute = m = described("The permutation of t, and the linear terms.")
        columns: dict[str, Column] = {}
        for k, use in enumerate(used):
            columns[f"y{k}"] = []
            for t, suffix in zip(times, suffixes):
                digits = [Const(x, width) if isinstance(x, int) else x for x in t]
                sources = enumerate(active["permutation"][k * n :][:n])
                y = Cat(
                    select(m, digits, source, f"y{k}_digit{d}{suffix}") for d, source in sources
                )
                columns[f"y{k}"].append(Mux(use, y, command.col))
        gates = [use for use in (Const(1), *used) for _ in range(size**2)]
        gated = [entry & use.replicate(len(entry)) for entry, use in zip(active["matrices"], gates)]
        rows = [gated[k : k + size] for k in range(0, len(gated), size)]
        # The next stage needs its own copy of the matrices, since the next frame may be in this one
        # by then. Of the first it needs one row, and of the last one column.
        first = (select(m, h, command.row, f"h0_col{b}") for b, h in enumerate(zip(*rows[:size])))
        final = (select(m, h, command.col, f"h_last_row{a}") for a, h in enumerate(rows[-size:]))
        matrices = [
            Cat(first),
            *(Cat(rows[k * size :][:size]) for k in range(1, len(used))),
            Cat(final),
        ]
        columns |= {f"h{k}": [matrix] for k, matrix in enumerate(matrices)}
        affine: list[Column] = [[command.phase] * len(lanes), [active["constant"][0]] * len(lanes)]
        affine = adder_level(m, affine + self._linear(m, times, active["linear"]), q, "affine")
        late: Any = pipeline.stage(m, columns | {f"affine{k}": c for k, c in enumerate(affine)})

        top.submodules.matrices = m = described("Each matrix, read at its two stages' digits.")
        bits, columns = ceil_log2(q), {}
        for k in range(len(matrices)):
            (word,), columns[f"term{k}"] = late[f"h{k}"], []
            entries = [word[at : at + bits] for at in range(0, len(word), bits)]
            ys = [late[f"y{j}"] for j in (k - 1, k) if f"y{j}" in late]
            for (*a, b), suffix in zip(zip(*ys), suffixes):
                name = f"term{k}{suffix}"
                starts = range(0, len(entries), size)
                column = [
                    select(m, entries[at:][:size], b, f"{name}_row{at // size}") for at in starts
                ]
                columns[f"term{k}"].append(select(m, column, Cat(a), name))
        affine = adder_level(m, [late[f"affine{k}"] for k in range(len(affine))], q, "affine_sum")
        columns = pipeline.stage(m, columns | {f"affine{k}": c for k, c in enumerate(affine)})
        top.submodules.adder_tree = m = described(f"The adder tree, mod {q}.")
        return adder_tree(m, pipeline, columns, q)

    def _linear(self, m: Module, times: Sequence[Sequence[Any]], coefficients: Any) -> list[Column]:
        q, primes, lookups = self._spec.code.q, prime_radices(self._radix), Lookups(m)
        columns: list[Column] = []
        for k, coefficient in enumerate(coefficients):
            position, part = divmod(k, len(primes))
            values = np.arange(self._radix) // math.prod(primes[:part]) % primes[part]
            table = np.outer(range(q), values) % q
            built: dict[int, Value | int] = {}
            for n, x in enumerate({id(t[position]): t[position] for t in times}.values()):
                name = f"linear{k}_times{n}" if isinstance(x, int) else f"linear{k}_product"
                if isinstance(x, int):
                    product = lookups.read(table[:, x], [coefficient], len(coefficient), name)
                    built[id(x)] = product if values[x] else 0
                elif self._radix == 2:
                    built[id(x)] = coefficient & x.replicate(len(coefficient))
                else:
                    built[id(x)] = lookups.read(table, [coefficient, x], len(coefficient), name)
            columns.append([built[id(t[position])] for t in times])
        return columns
