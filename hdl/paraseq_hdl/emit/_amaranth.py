"""A netlist as one Python module that needs only Amaranth."""

import json
import re
from collections.abc import Iterator, Sequence

from ..netlist import COMPARISONS, Expr, FlipFlops, Net, Netlist
from ._lines import Header, comment, wrapped

_WIDTH = 88  # of a line
_IMPORTS = {
    "amaranth": ("Cat", "Const", "Module", "Mux", "ResetSignal", "Signal"),
    "amaranth.lib": ("wiring",),
    "amaranth.lib.memory": ("Memory",),
    "amaranth.lib.wiring": ("In", "Out"),
}
_REDUCTIONS = {"any": "any", "all": "all", "parity": "xor"}
_GROWING = ("+", "-", "*", "<<")  # Amaranth widens their results


def print_amaranth(netlist: Netlist, header: Header) -> str:
    text = _Printer(netlist)
    body = ["class Core(wiring.Component):"]
    body += ['    """Its clock and its reset, active high, are those of the `sync` domain."""', ""]
    for port in header.ports:
        way = "In" if port.direction == "input" else "Out"
        body += [*comment([port.meaning], "# ", 4, _WIDTH), f"    {port.name}: {way}({port.width})"]
    body += ["", "    def elaborate(self, platform):", "        m = Module()", *text.declarations()]
    for block in netlist.blocks:
        body += ["", *comment([block], "# ", 8, _WIDTH), *text.logic(block)]
    body += ["", "        # The outputs."]
    for net, expr in netlist.outputs.items():
        body += text.assignment("comb", f"self.{net.name}", expr)
    body += ["        return m", ""]

    tables = []
    for (_, entries), name in netlist.tables.items():
        tables += wrapped(f"{name} = {list(entries)}", 0, _WIDTH)
    for ram in (ram for ram in netlist.rams if any(ram.words)):
        tables += wrapped(f"{ram.name.upper()} = {ram.words}", 0, _WIDTH)
    if netlist.tables:
        tables += ["", "", "def lookup(entries, width, index):"]
        tables += ["    word = sum(entry << width * k for k, entry in enumerate(entries))"]
        tables += ["    return Const(word, width * len(entries)).word_select(index, width)"]
    code, imports = "\n".join([*tables, *["", ""][: 2 if tables else 1], *body]), []
    for module, names in _IMPORTS.items():
        if used := [name for name in names if re.search(rf"\b{name}[(.]\S", code)]:
            imports.append(f"from {module} import {', '.join(used)}")
    return "\n".join([*comment(header.paragraphs, "# ", 0, _WIDTH), "", *imports, "", code])


class _Printer:
    def __init__(self, netlist: Netlist) -> None:
        self._netlist, self._inputs = netlist, set(netlist.inputs)

    def declarations(self) -> Iterator[str]:
        netlist = self._netlist
        unreset = {register.net for register in netlist.registers if not register.resets}
        for block in netlist.blocks:
            for net in [
                *netlist.register_nets(block),
                *(n for n in netlist.wires if n.block == block),
            ]:
                keys = [str(net.width)] if net.width > 1 else []
                if net.init:
                    keys.append(f"init={_number(net.init)}")
                if net in unreset and net.init is not None:
                    keys.append("reset_less=True")
                yield from wrapped(f"{net.name} = Signal({', '.join(keys)})", 8, _WIDTH)
        for ram in netlist.rams:
            keys = [f"shape={ram.width}", f"depth={len(ram.words)}"]
            keys.append(f"init={ram.name.upper() if any(ram.words) else []}")
            if ram.attributes:
                keys.append(f"attrs={json.dumps(ram.attributes)}")
            yield from wrapped(f"{ram.name} = Memory({', '.join(keys)})", 8, _WIDTH)
            yield f"        m.submodules.{ram.name} = {ram.name}"

    def logic(self, block: str) -> Iterator[str]:
        netlist = self._netlist
        for ram in (ram for ram in netlist.rams if ram.block == block):
            for write in ram.writes:
                yield f"        port = {ram.name}.write_port()"
                for pin, expr in zip(("en", "addr", "data"), write):
                    yield from self.assignment("comb", f"port.{pin}", expr)
        for net, expr in netlist.wires.items():
            if net.block == block and expr.op == "read":
                yield from self._read(net, expr, None)
            elif net.block == block:
                yield from self.assignment("comb", net.name, expr)
        for group in netlist.register_groups(block):
            for register in (register for register in group if register.net.init is None):
                enable, word = register.branches[0]
                yield from self._read(register.net, word, enable)
            if group := [register for register in group if register.net.init is not None]:
                yield from self._group(group)

    def _read(self, net: Net, word: Expr, enable: Expr | None) -> Iterator[str]:
        domain = "" if enable else 'domain="comb"'
        yield f"        port = {word.value.name}.read_port({domain})"
        yield from self.assignment("comb", "port.addr", word.args[0])
        if enable:
            yield from self.assignment("comb", "port.en", enable)
        yield f"        m.d.comb += {net.name}.eq(port.data)"

    def _group(self, group: Sequence[FlipFlops]) -> Iterator[str]:
        conditional = group[0].branches[0][0] is not None
        for k, (condition, _) in enumerate(group[0].branches):
            if conditional:
                test = f"{'Elif' if k else 'If'}({self.of(condition)})" if condition else "Else()"
                yield from wrapped(f"with m.{test}:", 8, _WIDTH)
            for register in group:
                target, value = self.of(register.target), register.branches[k][1]
                yield from self.assignment("sync", target, value, 12 if conditional else 8)

    def assignment(self, domain: str, target: str, expr: Expr, indent: int = 8) -> list[str]:
        """`eq` cuts a result to its width, and takes a plain number."""
        value = _number(expr.value) if expr.op == "const" else self._uncut(expr)
        start = f"{' ' * indent}m.d.{domain} += {target}.eq("
        if len(start + value) < _WIDTH:
            return [f"{start}{value})"]
        return [start, *wrapped(value, indent + 4, _WIDTH), " " * indent + ")"]

    def of(self, expr: Expr) -> str:
        return f"({self._uncut(expr)})[:{expr.width}]" if expr.op in _GROWING else self._uncut(expr)

    def _operand(self, expr: Expr) -> str:
        infix = expr.op in ("&", "|", "^", ">>", "~", "resetn", *COMPARISONS)
        return f"({self.of(expr)})" if infix else self.of(expr)

    def _uncut(self, expr: Expr) -> str:
        op, width, args = expr.op, expr.width, expr.args
        if op == "net":
            net, low = expr.value
            name = f"self.{net.name}" if net in self._inputs else net.name
            bits = f"[{low}:{low + width}]" if width > 1 else f"[{low}]"
            return f"{name}{'' if width == net.width else bits}"
        if op == "const":
            return f"Const({_number(expr.value)}, {width})"
        if op == "resetn":
            return "~ResetSignal()"
        if op in ("cat", "mux"):
            return f"{op.title()}({', '.join(map(self.of, args))})"
        if op == "table":
            return (
                f"lookup({self._netlist.tables[width, expr.value[1]]}, {width}, {self.of(args[0])})"
            )
        a = self._operand(args[0])
        if op == "repeat":
            return f"{a}.replicate({width})"
        if op in _REDUCTIONS:
            return f"{a}.{_REDUCTIONS[op]}()"
        if op == "~":
            return "ResetSignal()" if args[0].op == "resetn" else f"~{a}"
        if op == "signed >>":
            return f"({a}.as_signed() >> {self._operand(args[1])}).as_unsigned()"
        if op.startswith("signed"):
            return f"{a}.as_signed() {op.split()[1]} {self._operand(args[1])}.as_signed()"
        a, b = (self.of(arg) if arg.op == "~" else self._operand(arg) for arg in args)
        a = self.of(args[0]) if args[0].op == op in ("&", "|", "^") else a
        return f"{a} {op} {_number(args[1].value) if args[1].op == 'const' and op != '<<' else b}"


def _number(value: int) -> str:
    if value >> 192:  # too long for a line
        return f"({_number(value >> 192)}) << 192 | {_number(value % (1 << 192))}"
    return str(value) if value < 1 << 10 else f"0x{value:X}"
