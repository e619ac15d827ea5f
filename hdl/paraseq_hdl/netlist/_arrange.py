"""Puts a netlist in the order in which it is printed, with each name declared before its use."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from ._expressions import Expr, Net, Ram, Table, ref, walk_all
from ._form import Assign, Netlist, Process, Section, Statement, sources
from ._loops import rolled, rolled_assignments
from ._names import Names, give_names


@dataclass(eq=False)
class Declared:
    """A register or a wire, or an array of either."""

    kind: Literal["register", "wire"]
    entries: list[Net]
    section: str  # the name of the section that drives it
    assignments: list[Statement] = field(default_factory=list)  # those that drive a wire
    is_early: bool = False  # an earlier section reads it, so it is declared at the top

    @property
    def net(self) -> Net:
        """The first entry, which has the name and the type of them all."""
        return self.entries[0]

    @property
    def is_array(self) -> bool:
        return self.net.index is not None

    @property
    def comment(self) -> str:
        """The first comment that any entry has."""
        for net in self.entries:
            if net.comment:
                return net.comment
        return ""


@dataclass
class Page:
    """A section as it is printed. Constants and memories stand where they are first read."""

    title: str
    constants: dict[Net, int] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    rams: list[Ram] = field(default_factory=list)
    registers: list[Declared] = field(default_factory=list)
    wires: list[Declared] = field(default_factory=list)  # each after those that it reads
    processes: list[Process] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The title up to its colon."""
        return self.title.partition(":")[0]

    @property
    def signals(self) -> list[Declared]:
        """The registers, and then the wires."""
        return [*self.registers, *self.wires]


@dataclass
class Listing:
    """A netlist as the printers take it: named, and with one page for each section."""

    inputs: list[Net]
    outputs: dict[Net, Expr]
    pages: list[Page]
    unused: list[Expr]  # bits that nothing reads
    names: Names  # those that are taken; a printer adds its labels and types to a copy

    @property
    def early(self) -> list[Declared]:
        """The signals that are declared at the top, because an earlier section reads them."""
        return [signal for page in self.pages for signal in page.signals if signal.is_early]


def arrange(netlist: Netlist, top: str) -> Listing:
    """Return the netlist ready for printing. `top` is the module's name, which no net may have."""
    names = Names(netlist, top)
    give_names(netlist, names)
    pages = [_page(section) for section in netlist.sections]
    _mark_early_signals(netlist, pages)
    if not pages:  # the outputs may still read constants, which need a page
        pages.append(Page("Constants"))
    _place_constants_and_memories(netlist, pages)
    return Listing(netlist.inputs, netlist.outputs, pages, list(_unused_bits(netlist)), names)


def _page(section: Section) -> Page:
    page = Page(section.title)
    for nets in _arrays(section.registers()):
        page.registers.append(Declared("register", nets, page.name))
    for nets in _in_order_of_use(section.wires):
        assignments = rolled_assignments([Assign(ref(net), section.wires[net]) for net in nets])
        page.wires.append(Declared("wire", nets, page.name, assignments))
    for process in section.processes:
        if process.statements or process.resets:
            page.processes.append(Process(rolled(process.statements), rolled(process.resets)))
    return page


def _arrays(nets: Iterable[Net]) -> list[list[Net]]:
    """Group the nets by array, each in the order of its indices. Any other net is a group of 1."""
    arrays = defaultdict(list)
    for net in nets:
        arrays[net.name].append(net)
    return [sorted(entries, key=lambda net: net.index or 0) for entries in arrays.values()]


def _in_order_of_use(wires: dict[Net, Expr]) -> list[list[Net]]:
    """Group the wires by array, and put each group after those that it reads."""
    waiting = {entries[0].name: entries for entries in _arrays(wires)}
    ordered: list[list[Net]] = []

    def add(name: str) -> None:
        entries = waiting.pop(name)
        for net in entries:
            for source in sources(wires[net]):
                if source.name in waiting:
                    add(source.name)
        ordered.append(entries)

    for name in list(waiting):
        if name in waiting:
            add(name)
    return ordered


def _mark_early_signals(netlist: Netlist, pages: list[Page]) -> None:
    """Mark each signal that is read by a section before its own."""
    undeclared = {signal.net.name: signal for page in pages for signal in page.signals}
    for section, page in zip(netlist.sections, pages):
        for signal in page.signals:
            undeclared.pop(signal.net.name, None)
        for part in walk_all(section.expressions()):
            if part.op == "net" and part.net.name in undeclared:
                undeclared[part.net.name].is_early = True


def _place_constants_and_memories(netlist: Netlist, pages: list[Page]) -> None:
    """Put each named constant, table and memory on the page that first reads it."""
    reads = [(page, list(section.expressions())) for page, section in zip(pages, netlist.sections)]
    reads.append((pages[-1], list(netlist.outputs.values())))

    first_reader: dict[Net | Ram | Table, Page] = {}
    for page, expressions in reads:
        for part in walk_all(expressions):
            if part.op == "net":
                first_reader.setdefault(part.net, page)
            elif part.op in ("table", "word"):
                first_reader.setdefault(part.value, page)

    for item, page in first_reader.items():
        if isinstance(item, Table):
            page.tables.append(item)
        elif isinstance(item, Ram):
            page.rams.append(item)
    for net, value in netlist.constants.items():  # in the design's order
        if net in first_reader:
            first_reader[net].constants[net] = value


def _unused_bits(netlist: Netlist) -> Iterator[Expr]:
    """Yield each run of bits that nothing reads, so that a printer can waive the lint warning."""
    read_masks = dict.fromkeys([*netlist.inputs, *netlist.wires(), *netlist.registers()], 0)
    for part in walk_all(netlist.expressions()):
        if part.op == "net" and part.net in read_masks:
            ones = (1 << part.width) - 1
            read_masks[part.net] |= ones << part.low
    for net, mask in read_masks.items():
        lowest_first = f"{mask:0{net.width}b}"[::-1]
        for zeros in re.finditer("0+", lowest_first):
            yield ref(net, zeros.start(), len(zeros.group()))
