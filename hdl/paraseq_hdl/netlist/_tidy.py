"""Makes a netlist readable: no mere wiring, nothing dead, nothing named that is used only once."""

import itertools
import keyword
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from paraseq.support import KEYWORDS, VHDL_KEYWORDS

from ._form import Expr, Net, Netlist, Ram, rebuilt, ref, walk
from ._values import is_wiring, sliced

_MOST_IN_PLACE = 16  # nodes of an expression that is written where it is used
# What the printed files use for themselves.
_TAKEN = "aclk aresetn unused k m self platform mux fill to_sl any_of all_of parity_of rtl "
_TAKEN += "unsigned signed resize std_logic natural integer boolean ieee std work range len lookup"


def tidy(netlist: Netlist, top: str) -> Netlist:
    """`top` is the module's name, which no net may have."""
    _substitute(netlist, lambda net, expr: is_wiring(expr))
    _drop_dead(netlist)
    uses: Counter[Net] = Counter()
    for block, expr in _expressions(netlist):
        for part in walk(expr):
            if part.op == "net":
                net = part.value[0]
                uses[net] += 1 if part.width == net.width and block in (net.block, "") else 2
    _substitute(netlist, lambda net, expr: uses[net] == 1 and _is_short(expr))
    _drop_dead(netlist)
    _name(netlist, top)
    _find_unused(netlist)
    return netlist


def _is_short(expr: Expr) -> bool:
    return expr.op != "read" and len([*walk(expr)]) <= _MOST_IN_PLACE


def free_name(name: str, top: str) -> str:
    """What a register of this name is called in the module `top`."""
    return f"{name}_net" if name.lower() == top.lower() else name


def _expressions(netlist: Netlist) -> Iterator[tuple[str, Expr]]:
    """Each as it is printed, with its block; an output has none."""
    yield from (("", expr) for expr in netlist.outputs.values())
    yield from ((net.block, expr) for net, expr in netlist.wires.items())
    conditions: dict[tuple[str, bool, Expr | None], None] = {}
    for register in netlist.registers:
        for condition, value in register.branches:
            yield register.net.block, value
            conditions[register.net.block, register.resets, condition] = None
    yield from ((block, condition) for block, _, condition in conditions if condition)
    yield from ((ram.block, expr) for ram in netlist.rams for write in ram.writes for expr in write)


def _substitute(netlist: Netlist, chosen: Callable[[Net, Expr], bool]) -> None:
    """Write the chosen wires in place."""
    done: dict[Net, tuple[Expr, bool]] = {}

    def rewritten(expr: Expr) -> Expr:
        if expr.op != "net":
            return rebuilt(expr, [rewritten(arg) for arg in expr.args])
        net, low = expr.value
        if net not in netlist.wires:
            return expr
        if net not in done:
            value = rewritten(netlist.wires[net])
            done[net] = value, chosen(net, value)
        value, in_place = done[net]
        if in_place and expr.width == net.width:
            return value
        return sliced(value, low, expr.width) if in_place and is_wiring(value) else expr

    for net in netlist.wires:
        rewritten(ref(net))
    netlist.outputs = {net: rewritten(expr) for net, expr in netlist.outputs.items()}
    for register in netlist.registers:
        register.branches = [(c and rewritten(c), rewritten(v)) for c, v in register.branches]
    for ram in netlist.rams:
        ram.writes = [
            (rewritten(en), rewritten(at), rewritten(word)) for en, at, word in ram.writes
        ]
    netlist.wires = {net: done[net][0] for net in netlist.wires}


def _drop_dead(netlist: Netlist) -> None:
    sources: dict[object, list[Expr]] = defaultdict(list)
    for net, expr in netlist.wires.items():
        sources[net].append(expr)
    for register in netlist.registers:
        sources[register.net] += [e for branch in register.branches for e in branch if e]
    for ram in netlist.rams:
        sources[ram] += [expr for write in ram.writes for expr in write]
    live, waiting = set(), list(netlist.outputs.values())
    while waiting:
        for part in walk(waiting.pop()):
            source = (
                part.value[0] if part.op == "net" else part.value if part.op == "read" else None
            )
            if source not in live:
                live.add(source)
                waiting += sources[source]
    netlist.wires = {net: expr for net, expr in netlist.wires.items() if net in live}
    netlist.registers = [register for register in netlist.registers if register.net in live]
    netlist.rams = [ram for ram in netlist.rams if ram in live]
    owners: list[Net | Ram] = [*netlist.wires, *(r.net for r in netlist.registers), *netlist.rams]
    blocks = {owner.block for owner in owners}
    netlist.blocks = [block for block in netlist.blocks if block in blocks]


def _name(netlist: Netlist, top: str) -> None:
    taken = {*_TAKEN.split(), *KEYWORDS, *VHDL_KEYWORDS, *keyword.kwlist, top.lower()}
    taken |= {net.name.lower() for net in (*netlist.inputs, *netlist.outputs)}

    def unique(wish: str) -> str:
        wish = re.sub(r"[\W_]+", "_", wish).strip("_") or "net"
        names = itertools.chain(
            [wish, f"{wish}_net"], (f"{wish}_net{k}" for k in itertools.count(2))
        )
        taken.add((name := next(n for n in names if n.lower() not in taken)).lower())
        return name

    # Registers come first, since the proof finds them by name.
    owners: list[Net | Ram] = [*(r.net for r in netlist.registers), *netlist.wires, *netlist.rams]
    for owner in dict.fromkeys(owners):
        owner.name = unique(owner.name)
    for _, expr in _expressions(netlist):
        for part in walk(expr):
            if part.op == "table" and (part.width, part.value[1]) not in netlist.tables:
                netlist.tables[part.width, part.value[1]] = unique(f"{part.value[0]}_table".upper())


def _find_unused(netlist: Netlist) -> None:
    nets = [*netlist.inputs, *netlist.wires, *(register.net for register in netlist.registers)]
    read = dict.fromkeys(nets, 0)
    for _, expr in _expressions(netlist):
        for part in walk(expr):
            if part.op == "net":
                read[part.value[0]] |= (1 << part.width) - 1 << part.value[1]
    for net, mask in read.items():
        for gap in re.finditer("0+", f"{mask:0{net.width}b}"[::-1]):
            netlist.unused.append(ref(net, gap.start(), len(gap[0])))
