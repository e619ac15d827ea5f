"""Makes a netlist readable: it drops dead logic, and inlines the wires that need no name.

A wire needs no name if it has no gate, or if it is short and read only once. A wire with a comment,
even an empty one, always keeps its name.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from ._expressions import IN_RESET, Expr, Net, Ram, const, rebuilt, walk, walk_all
from ._form import Netlist, Process, net_or_ram, only_assigning, sources
from ._ifs import joined_ifs, move_resets
from ._values import is_wiring, sliced

_MAX_INLINED_NODES = 16  # a longer expression reads better with a name


def tidy(netlist: Netlist) -> Netlist:
    """Simplify the netlist in place, and return it."""
    _inline(netlist, _has_no_gate)
    # A register that turns out to be constant may make others constant too.
    while _drop_constant_registers(netlist):
        _inline(netlist, _has_no_gate)
    drop_dead(netlist)
    _join_ifs(netlist)

    used_once = _used_once(netlist)
    _inline(netlist, lambda net, expr: net in used_once and _is_short(expr))
    drop_dead(netlist)
    _join_ifs(netlist)
    return netlist


def _has_no_gate(net: Net, expr: Expr) -> bool:
    return expr == IN_RESET or (is_wiring(expr) and not net.keeps_name)


def _is_short(expr: Expr) -> bool:
    is_memory_read = expr.op == "word"
    return not is_memory_read and len(list(walk(expr))) <= _MAX_INLINED_NODES


def _used_once(netlist: Netlist) -> set[Net]:
    """Return the wires that are read only once, whole, and by their own section or an output."""
    reads = Counter(part.net for part in walk_all(netlist.expressions()) if part.op == "net")
    read_by_outputs = _read_whole(netlist.outputs.values())
    found = set()
    for section in netlist.sections:
        read_nearby = _read_whole(section.expressions()) | read_by_outputs
        for net in section.wires:
            if reads[net] == 1 and net in read_nearby and not net.keeps_name:
                found.add(net)
    return found


def _read_whole(expressions: Iterable[Expr]) -> set[Net]:
    return {part.net for part in walk_all(expressions) if part.is_whole_net}


def _inline(netlist: Netlist, is_chosen: Callable[[Net, Expr], bool]) -> None:
    """Replace each read of a wire by the wire's value, where `is_chosen(wire, value)` holds."""
    wires = netlist.wires()
    replacements: dict[Net, Expr | None] = {}

    def replacement_for(net: Net) -> Expr | None:
        if net in wires and net not in replacements:
            value = rewritten(wires[net])
            replacements[net] = value if is_chosen(net, value) else None
        return replacements.get(net)

    def rewritten(expr: Expr) -> Expr:
        if expr.op == "bit":  # only a name can be indexed, so the vector stays
            vector, index = expr.args
            return rebuilt(expr, [vector, rewritten(index)])
        if expr.op != "net":
            return rebuilt(expr, [rewritten(arg) for arg in expr.args])
        replacement = replacement_for(expr.net)
        if replacement is None:
            return expr
        if expr.is_whole_net:
            return replacement
        if is_wiring(replacement):
            return sliced(replacement, expr.low, expr.width)
        return expr

    for net in wires:  # in the order of the design, which keeps the recursion shallow
        replacement_for(net)
    netlist.rewrite(rewritten)


def _drop_constant_registers(netlist: Netlist) -> bool:
    """Make a wire of each register that only loads its initial value. Return whether any did."""
    found = False
    for section in netlist.sections:
        changing: set[Net | Ram] = set()
        for (target, value), _ in section.assignments():
            if not _is_initial_value(target, value):
                changing.add(net_or_ram(target))
        for net in section.registers():
            if net not in changing:
                section.wires[net] = const(net.init or 0, net.width)
                net.init = None
                net.keeps_name = False
                found = True
        _keep_only(section.process, changing)
    return found


def _is_initial_value(target: Expr, value: Expr) -> bool:
    if target.op != "net" or target.net.init is None:
        return False
    return value == const(target.net.init >> target.low, target.width)


def _keep_only(process: Process, kept: set[Net | Ram]) -> None:
    process.statements = only_assigning(process.statements, kept)
    process.resets = only_assigning(process.resets, kept)


def _live(netlist: Netlist) -> set[Net | Ram]:
    """Return the nets and memories that some output depends on."""
    drivers: dict[Net | Ram, list[Expr]] = defaultdict(list)
    for section in netlist.sections:
        for net, expr in section.wires.items():
            drivers[net].append(expr)
        for (target, value), conditions in section.assignments():
            drivers[net_or_ram(target)] += [value, *target.args, *conditions]
    live: set[Net | Ram] = set()
    waiting = list(netlist.outputs.values())
    while waiting:
        for source in sources(waiting.pop()):
            if source not in live:
                live.add(source)
                waiting += drivers[source]
    return live


def drop_dead(netlist: Netlist) -> None:
    """Drop all that no output depends on, and the sections that this leaves empty."""
    live = _live(netlist)
    netlist.constants = {net: value for net, value in netlist.constants.items() if net in live}
    for section in netlist.sections:
        section.wires = {net: expr for net, expr in section.wires.items() if net in live}
        for process in section.processes:
            _keep_only(process, live)
        section.ram_processes = [process for process in section.ram_processes if process.statements]
    netlist.sections = [
        section for section in netlist.sections if section.wires or section.registers()
    ]


def _join_ifs(netlist: Netlist) -> None:
    for section in netlist.sections:
        for process in section.processes:
            move_resets(process)
            process.statements = joined_ifs(process.statements)
