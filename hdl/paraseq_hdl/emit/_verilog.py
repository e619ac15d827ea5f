"""A netlist as one module of Verilog-2005."""

from collections.abc import Iterator, Sequence

from ..netlist import Expr, FlipFlops, Netlist, Ram, const, sliced
from ..tools import render
from ._lines import Header, comment, packed_lines, wrapped

_REDUCTIONS = {"any": "|", "all": "&", "parity": "^"}
_CHAINS = ("&", "|", "^", "+")
_LONGEST_CONSTANT = 256  # bits, which fit a line

_MOST_LISTED = 1024  # words of a ROM, each in a statement; simulators compile more too slowly


def print_verilog(netlist: Netlist, header: Header) -> str:
    text = _Printer(netlist)
    lines = [
        *comment(header.paragraphs, "// "),
        "",
        "// This module has no delays, so it needs no timescale, even if other files have one.",
        "/* verilator lint_save */",
        "/* verilator lint_off TIMESCALEMOD */",
        *render(__package__, "ports.v", name=header.name, ports=header.ports).splitlines(),
        *text.declarations(),
    ]
    for block in netlist.blocks:
        lines += ["", *comment([block], "// ", 2), *text.logic(block)]
    lines += ["", "  // The outputs."]
    for net, expr in netlist.outputs.items():
        lines += wrapped(f"assign {net.name} = {text.of(expr)};", 2)
    unused = [text.of(bits) for bits in netlist.unused]
    if unused:
        lines += ["", "  // Padding bits, and bits that are rounded off. Nothing else reads them."]
        lines += wrapped(f"wire unused = &{{1'b0, {', '.join(unused)}}};", 2)
    return "\n".join([*lines, "endmodule", "/* verilator lint_restore */", ""])


def _span(width: int) -> str:
    return f"[{width - 1}:0] " if width > 1 else ""


class _Printer:
    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist

    def declarations(self) -> Iterator[str]:
        netlist = self._netlist
        if netlist.tables:
            yield from ["", "  // Tables, with the entry of index 0 last."]
        for (width, entries), name in netlist.tables.items():
            listed = "{" + ", ".join(f"{width}'d{entry}" for entry in reversed(entries)) + "}"
            if width == 1 and len(entries) <= 64:
                listed = f"{len(entries)}'b{''.join(map(str, reversed(entries)))}"
            yield from wrapped(f"localparam [{width * len(entries) - 1}:0] {name} = {listed};", 2)
        yield ""
        for block in netlist.blocks:
            wires = [net for net in netlist.wires if net.block == block]
            for kind, nets in (("reg", netlist.register_nets(block)), ("wire", wires)):
                for width in sorted({net.width for net in nets}):
                    names = ", ".join(net.name for net in nets if net.width == width)
                    yield from wrapped(f"{kind} {_span(width)}{names};", 2)
        for ram in netlist.rams:
            marks = "".join(f"(* {key} *) " for key in ram.attributes)
            yield f"  {marks}reg {_span(ram.width)}{ram.name}[0:{len(ram.words) - 1}];"
        if any(not any(ram.words) or len(ram.words) > _MOST_LISTED for ram in netlist.rams):
            yield "  integer k;"

    def logic(self, block: str) -> Iterator[str]:
        netlist = self._netlist
        for net, expr in netlist.wires.items():
            if net.block == block:
                yield from wrapped(f"assign {net.name} = {self.of(expr)};", 2)
        nets = [net for net in netlist.register_nets(block) if net.init is not None]
        starts = [f"{net.name} = {self.of(const(net.init or 0, net.width))};" for net in nets]
        yield from self._initial(starts)
        for ram in (ram for ram in netlist.rams if ram.block == block):
            yield from self._ram(ram)
        for group in netlist.register_groups(block):
            yield from self._always(group)

    def _initial(self, statements: Sequence[str]) -> Iterator[str]:
        """A block a line, since Yosys is slow on one long block."""
        for text in statements:
            if len(text) > 90:
                yield from wrapped(f"initial {text}", 2)
        for line in packed_lines((text for text in statements if len(text) <= 90), 0, 100):
            yield f"  initial begin {line} end" if line.count(";") > 1 else f"  initial {line}"

    def _ram(self, ram: Ram) -> Iterator[str]:
        if any(ram.words) and len(ram.words) > _MOST_LISTED:
            yield from _packed_words(ram)
        elif any(ram.words):
            words = (self.of(const(word, ram.width)) for word in ram.words)
            yield from self._initial([f"{ram.name}[{k}] = {word};" for k, word in enumerate(words)])
        else:
            loop = f"for (k = 0; k < {len(ram.words)}; k = k + 1)"
            yield from wrapped(f"initial {loop} {ram.name}[k] = {ram.width}'d0;", 2)
        for enable, address, word in (map(self.of, write) for write in ram.writes):
            yield from wrapped(
                f"always @(posedge aclk) if ({enable}) {ram.name}[{address}] <= {word};", 2
            )

    def _always(self, group: Sequence[FlipFlops]) -> Iterator[str]:
        conditions = [condition and self.of(condition) for condition, _ in group[0].branches]
        rows = [[value for _, value in register.branches] for register in group]
        if group[0].resets:
            conditions.insert(0, "!aresetn")
            rows = [[register.reset_value, *row] for register, row in zip(group, rows)]
        yield "  always @(posedge aclk)"
        for k, (condition, values) in enumerate(zip(conditions, zip(*rows))):
            opening = ("end else " if k else "") + (f"if ({condition}) " if condition else "")
            yield from wrapped(f"{opening}begin", 4)
            for register, value in zip(group, values):
                yield from wrapped(f"{self.of(register.target)} <= {self.of(value)};", 6)
        yield "    end"

    def of(self, expr: Expr) -> str:
        op, width, args = expr.op, expr.width, expr.args
        if op == "net":
            net, low = expr.value
            bits = f"[{low + width - 1}:{low}]" if width > 1 else f"[{low}]"
            return f"{net.name}{'' if width == net.width else bits}"
        if op == "const":
            if width > _LONGEST_CONSTANT and expr.value:
                halves = (sliced(expr, width // 2, width - width // 2), sliced(expr, 0, width // 2))
                return f"{{{', '.join(map(self.of, halves))}}}"
            form = "b{}" if width == 1 else "d{}" if expr.value < 1 << 10 else "h{:x}"
            return f"{width}'{form.format(expr.value)}"
        if op == "resetn":
            return "aresetn"
        if op == "cat":
            return f"{{{', '.join(self.of(part) for part in reversed(args))}}}"
        if op == "repeat":
            return f"{{{width}{{{self.of(args[0])}}}}}"
        if op == "read":
            return f"{expr.value.name}[{self.of(args[0])}]"
        if op == "table":
            name, index = self._netlist.tables[width, expr.value[1]], self.of(args[0])
            # In braces, an index keeps its own width beside the wider factor.
            index = index if width == 1 or args[0].op in ("net", "cat") else f"{{{index}}}"
            return f"{name}[{index}]" if width == 1 else f"{name}[{width} * {index} +: {width}]"
        if op == "~" or op in _REDUCTIONS:
            return _REDUCTIONS.get(op, "~") + self._operand(args[0], op)
        a, b = self._operand(args[0], op, first=True), self._operand(args[1], op)
        if op == "mux":
            return f"{a} ? {b} : {self._operand(args[2], op)}"
        if op == "signed >>":  # the braces keep its sign from the unsigned expression around it
            return f"{{$signed({a}) >>> {b}}}"
        if op.startswith("signed"):
            return f"$signed({a}) {op.split()[1]} $signed({b})"
        return f"{a} {op} {b}"

    def _operand(self, expr: Expr, parent: str, first: bool = False) -> str:
        simple = expr.op in (
            "net",
            "const",
            "cat",
            "repeat",
            "read",
            "table",
            "signed >>",
            "resetn",
        )
        inverted = expr.op == "~" and parent not in _REDUCTIONS
        chained = first and expr.op == parent in _CHAINS
        return self.of(expr) if simple or inverted or chained else f"({self.of(expr)})"


def _packed_words(ram: Ram) -> Iterator[str]:
    """A large ROM's words, from constants with the first word in their lowest bits."""
    width, step = ram.width, max(256 // ram.width, 1)
    for start in range(0, len(ram.words), _MOST_LISTED):
        words, name = ram.words[start : start + _MOST_LISTED], f"{ram.name}_from{start}"
        rows = [words[k : k + step] for k in range(0, len(words), step)]
        literals = (
            f"{len(row) * width}'h{sum(word << k * width for k, word in enumerate(row)):x}"
            for row in reversed(rows)
        )
        size, listed = len(words) * width, ", ".join(literals)
        yield from wrapped(f"localparam [{size - 1}:0] {name} = {{{listed}}};", 2)
        load = f"{ram.name}[{start} + k] = {name}[k * {width} +: {width}];"
        yield from wrapped(f"initial for (k = 0; k < {len(words)}; k = k + 1) {load}", 2)
