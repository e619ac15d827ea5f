"""Block diagrams: the datapath as a row of blocks, with the blocks that control it above."""

from collections.abc import Sequence
from typing import NamedTuple

from . import svg

WIDTH = 112  # of a block
HEIGHT = 70
GAP = 22
PORT_WIDTH = 100  # the room for a port's name and arrow
MARGIN = 16


class Block(NamedTuple):
    name: str
    note: str  # up to two lines


class Control(NamedTuple):
    """A block of the upper row. If another stands to its left, that one feeds it."""

    block: Block
    column: int
    feeds: Sequence[int] = ()  # the columns of the datapath that it controls
    port: str = ""  # the name of its input, if that comes from outside
    reads: int | None = None  # a column of the datapath that feeds it


def diagram(inp: str, datapath: Sequence[Block], out: str, controls: Sequence[Control] = ()) -> str:
    top = MARGIN + (HEIGHT + 2 * GAP if controls else 0)
    middle = top + HEIGHT // 2
    end = _left(len(datapath)) - GAP
    elements = [_input(inp, 0, middle)]
    for column, block in enumerate(datapath):
        elements += _block(block, column, top, svg.BLUE)
        if column:
            elements.append(_from_the_left(column, middle))
    elements.append(svg.arrow([(end, middle), (end + 64, middle)]))
    elements.append(svg.text(end + 8, middle - 8, out, "start"))
    upper_columns = [control.column for control in controls]
    for control in controls:
        elements += _control(control, top)
        if control.column - 1 in upper_columns:
            elements.append(_from_the_left(control.column, MARGIN + HEIGHT // 2))
    return svg.document(end + 64 + MARGIN, top + HEIGHT + MARGIN, elements)


def _left(column: int) -> int:
    return PORT_WIDTH + column * (WIDTH + GAP)


def _centre(column: int) -> int:
    return _left(column) + WIDTH // 2


def _block(block: Block, column: int, top: int, fill: str) -> list[str]:
    elements = [
        svg.box(_left(column), top, WIDTH, HEIGHT, fill),
        svg.text(_centre(column), top + 21, block.name, bold=True),
    ]
    for number, words in enumerate(block.note.splitlines()):
        elements.append(svg.text(_centre(column), top + 41 + 16 * number, words))
    return elements


def _input(port: str, column: int, y: int) -> str:
    x = _left(column)
    return svg.arrow([(x - PORT_WIDTH + MARGIN, y), (x, y)]) + svg.text(x - 10, y - 8, port, "end")


def _from_the_left(column: int, y: int) -> str:
    return svg.arrow([(_left(column) - GAP, y), (_left(column), y)])


def _control(control: Control, datapath_top: int) -> list[str]:
    elements = _block(control.block, control.column, MARGIN, svg.YELLOW)
    if control.port:
        elements.append(_input(control.port, control.column, MARGIN + HEIGHT // 2))
    bend = datapath_top - GAP
    if control.reads is not None:
        start = _centre(control.reads)
        end = _centre(control.column) - GAP  # beside the arrows that leave the block
        path = [(start, datapath_top), (start, bend), (end, bend), (end, MARGIN + HEIGHT)]
        elements.append(svg.arrow(path))
    source = _centre(control.column)
    for column in control.feeds:
        x = _centre(column)
        path = [(source, MARGIN + HEIGHT), (source, bend), (x, bend), (x, datapath_top)]
        elements.append(svg.arrow(path))
    return elements


COMMAND = Block("Command", "holds row, col\nand phase")
COUNTER = Block("Counter", "the digits\nof t")
ADDER_TREE = Block("Adder tree", "the phase f,\nmod q")
OUTPUT = Block("Output", "phase ROM,\nskid buffer")
SKID_BUFFER = Block("Skid buffer", "holds one beat\nin a stall")
REGISTERS = Block("Registers", "the code as it\nis written")


def generator() -> str:
    tables = Block("Tables", "each reads a\nfew digits")
    return diagram("s_axis_cmd", [COMMAND, COUNTER, tables, ADDER_TREE, OUTPUT], "m_axis")


def programmable_generator() -> str:
    permutation = Block("Permutation", "reorders the\ndigits")
    matrices = Block("Matrices", "one look-up\nin each")
    active = Block("Active code", "changes only\nas frames start")
    return diagram(
        "s_axis_cmd",
        [COMMAND, COUNTER, permutation, matrices, ADDER_TREE, OUTPUT],
        "m_axis",
        [Control(REGISTERS, 1, port="s_axi"), Control(active, 2, feeds=[1, 2, 3, 4])],
    )


def correlator() -> str:
    delay = Block("Delay line", "delays one of\ntwo branches")
    butterfly = Block("Butterfly", "their sum and\ndifference")
    more = Block("...", "both again for\neach bit of t")
    return diagram("s_axis", [delay, butterfly, more, delay, butterfly, SKID_BUFFER], "m_axis")


def programmable_correlator() -> str:
    first = Block("Stage 1", "delay, weight,\nadd, subtract")
    more = Block("...", "one stage for\neach bit of t")
    last = Block("Stage m", first.note)
    rotation = Block("Rotation", "by the phase\nof each col")
    weights = Block("Weights", "loaded on a\ncommit")
    return diagram(
        "s_axis",
        [first, more, last, rotation, SKID_BUFFER],
        "m_axis",
        [Control(REGISTERS, 0, port="s_axi"), Control(weights, 1, feeds=[0, 1, 2, 3])],
    )


def receiver() -> str:
    steering = Block("Steering", "each pulse to\nits col's input")
    stages = Block("Filter", "delay lines\nand adders")
    accumulator = Block("Accumulator", "a sum for each\nbin and row")
    position = Block("Position", "counts beats\nand pulses")
    return diagram(
        "s_axis",
        [steering, stages, accumulator, SKID_BUFFER],
        "m_axis",
        [Control(position, 1, feeds=[0, 2], port="s_axis_tuser")],
    )


def detector() -> str:
    matched = Block("Filter", "correlates with\neach member")
    total = Block("Sum", "of all members\nbut the guards")
    framing = Block("Framing", "passes a\nframe's bins")
    level = Block("Level", "input's size\nx threshold")
    decisions = Block("Decisions", "correlation\n> level")
    search = Block("Search", "all members\npass in turn")
    return diagram(
        "s_axis",
        [matched, total, framing, SKID_BUFFER],
        "m_axis",
        [
            Control(level, 0, port="s_axis"),
            Control(decisions, 1, reads=0),
            Control(search, 2, feeds=[2]),
        ],
    )


def architecture() -> str:
    """Not a core: the steps from a spec to a verdict, for docs/architecture.md."""
    steps = [
        Block("1. Spec", "gen: spec"),
        Block("2. Code", "gen: codes"),
        Block("3. Core", "hdl: cores,\nblocks"),
        Block("4. Source", "hdl: netlist,\nemit"),
        Block("5. Folder", "sim: folders"),
        Block("6. Bench", "sim: ports,\nbench, suites"),
    ]
    model = Block("Golden model", "sim: models")
    return diagram("NAME.toml", steps, "verdict", [Control(model, 3, reads=1, feeds=[5])])


DIAGRAMS = {
    "generator": generator,
    "programmable-generator": programmable_generator,
    "correlator": correlator,
    "programmable-correlator": programmable_correlator,
    "receiver": receiver,
    "detector": detector,
    "architecture": architecture,
}
