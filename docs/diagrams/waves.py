"""Simulates a core at its AXI ports, and draws what they carry on each clock."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amaranth.sim import Simulator

from paraseq_hdl.cores import core_ports

from . import svg

STEP = 24  # the width of a clock
HIGH = 18  # the height of a wave
PITCH = 28  # from one wave to the next
LEFT = 176  # the room for the names
TOP = 32  # and for the clocks' numbers
SPAN_PITCH = 30  # from one line of captions to the next

Trace = dict[str, list[int]]  # each port's value on each clock


class Bus(NamedTuple):
    """One byte of a port, shown as a signed number while the port `valid` is high."""

    label: str
    port: str
    valid: str
    byte: int = 0


class Span(NamedTuple):
    """A caption under `clocks` columns, from the clock `first` on."""

    first: int
    clocks: int
    caption: str
    line: int = 0  # a span that overlaps another goes on the next line


def simulate(core: Any, inputs: Mapping[str, Sequence[int]], clocks: int) -> Trace:
    """`inputs` has some ports' values from clock 0 on. After its last, a port is 0."""
    ports = {port.name: port.value for port in core_ports(core)}
    trace: Trace = {name: [] for name in ports}

    async def testbench(ctx: Any) -> None:
        await ctx.tick()  # a core is ready one clock after its reset
        for clock in range(clocks):
            for name, values in inputs.items():
                ctx.set(ports[name], values[clock] if clock < len(values) else 0)
            for name, value in ports.items():
                trace[name].append(ctx.get(value))
            await ctx.tick()

    simulator = Simulator(core)
    simulator.add_clock(1e-8)
    simulator.add_testbench(testbench)
    simulator.run()
    return trace


def diagram(trace: Trace, rows: Sequence[str | Bus], spans: Sequence[Span]) -> str:
    """Each of `rows` is the name of a port of one bit, or a `Bus`."""
    clocks = len(trace["m_axis_tvalid"])
    bottom = TOP + PITCH * (len(rows) + 1)
    elements = [svg.line([(_x(n), TOP), (_x(n), bottom)], svg.FAINT) for n in range(clocks + 1)]
    elements += [svg.text(_x(n) + STEP // 2, TOP - 10, str(n)) for n in range(clocks)]
    elements += [_label("aclk", TOP), _levels([1, 0] * clocks, STEP // 2, TOP)]
    for number, row in enumerate(rows, 1):
        top = TOP + PITCH * number
        if isinstance(row, Bus):
            elements += [_label(row.label, top), *_values(trace, row, top)]
        else:
            elements += [_label(row, top), _levels(trace[row], STEP, top)]
    for span in spans:
        elements += _span(span, bottom + 4 + SPAN_PITCH * span.line)
    lines = 1 + max(span.line for span in spans)
    return svg.document(_x(clocks) + 16, bottom + 8 + SPAN_PITCH * lines, elements)


def _x(clock: int) -> int:
    return LEFT + STEP * clock


def _label(name: str, top: int) -> str:
    return svg.text(LEFT - 10, top + 14, name, "end")


def _levels(levels: Sequence[int], step: int, top: int) -> str:
    """A wave that is shaded where it is high, so that one which never changes can be read."""
    points = []
    for number, level in enumerate(levels):
        x = LEFT + step * number
        y = top if level else top + HIGH
        points += [(x, y), (x + step, y)]
    ends = [(points[-1][0], top + HIGH), (LEFT, top + HIGH)]
    return svg.polygon(points + ends, svg.GREY, outline="none") + svg.line(points)


def _values(trace: Trace, bus: Bus, top: int) -> list[str]:
    middle = top + HIGH // 2
    bottom = top + HIGH
    fill = svg.BLUE if bus.port.startswith("m_") else svg.YELLOW
    elements = []
    for clock, (word, is_valid) in enumerate(zip(trace[bus.port], trace[bus.valid])):
        left = _x(clock)
        right = _x(clock + 1)
        if not is_valid:
            elements.append(svg.line([(left, middle), (right, middle)]))
            continue
        upper = [(left, middle), (left + 3, top), (right - 3, top)]
        lower = [(right, middle), (right - 3, bottom), (left + 3, bottom)]
        elements.append(svg.polygon(upper + lower, fill))
        elements.append(svg.text(left + STEP // 2, top + 14, str(_signed_byte(word, bus.byte))))
    return elements


def _signed_byte(word: int, byte: int) -> int:
    value = (word >> 8 * byte) % 256
    return value - 256 if value >= 128 else value


def _span(span: Span, top: int) -> list[str]:
    left = _x(span.first) + 2
    right = _x(span.first + span.clocks) - 2
    bracket = [(left, top), (left, top + 6), (right, top + 6), (right, top)]
    return [
        svg.line(bracket, svg.ACCENT),
        svg.text((left + right) // 2, top + 22, span.caption, colour=svg.ACCENT),
    ]
