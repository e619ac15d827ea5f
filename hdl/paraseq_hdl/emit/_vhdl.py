"""A netlist as one entity of VHDL-93, which is also VHDL-2008.

A single bit is a `std_logic`, and anything wider is `unsigned`.
"""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..netlist import COMPARISONS, Expr, FlipFlops, Netlist
from ..tools import render
from ._lines import Header, comment, wrapped

_OPERATORS = {"&": "and", "|": "or", "^": "xor", "==": "=", "!=": "/="}
_REDUCTION = """function {name}_of(v : unsigned) return std_logic is
  variable result : std_logic := '{start}';
begin
  for k in v'range loop result := result {gate} v(k); end loop;
  return result;
end function;"""
_MUX = """function mux(choice : std_logic; a, b : {0}) return {0} is
begin
  if choice = '1' then return a; else return b; end if;
end function;"""
# VHDL-93 has none of these. A file gets those that it uses.
_FUNCTIONS = {
    "any": _REDUCTION.format(name="any", start=0, gate="or"),
    "all": _REDUCTION.format(name="all", start=1, gate="and"),
    "parity": _REDUCTION.format(name="parity", start=0, gate="xor"),
    "mux of bits": _MUX.format("std_logic"),
    "mux": _MUX.format("unsigned"),
    "to_sl": """function to_sl(holds : boolean) return std_logic is
begin
  if holds then return '1'; else return '0'; end if;
end function;""",
    "fill": """function fill(level : std_logic; width : natural) return unsigned is
  variable result : unsigned(width - 1 downto 0);
begin
  result := (others => level);
  return result;
end function;""",
}
_LONGEST_LITERAL = 64  # bits


def print_vhdl(netlist: Netlist, header: Header) -> str:
    text, body = _Printer(netlist), []
    for block in netlist.blocks:
        body += ["", *comment([block], "-- ", 2), *text.logic(block)]
    body += ["", "  -- The outputs."]
    for net, expr in netlist.outputs.items():
        value = text.of(expr) if net.width == 1 else f"std_logic_vector({text.typed(expr)})"
        body += wrapped(f"{net.name} <= {value};", 2)
    declarations = list(text.declarations())
    for name in (name for name in _FUNCTIONS if name in text.functions):
        declarations += ["", *textwrap.indent(_FUNCTIONS[name], "  ").splitlines()]
    return "\n".join(
        [
            *comment(header.paragraphs, "-- "),
            *render(__package__, "entity.vhd", name=header.name, ports=header.ports).splitlines(),
            *declarations,
            "begin",
            *body[1:],
            "end architecture;",
            "",
        ]
    )


def _type(width: int) -> str:
    return f"unsigned({width - 1} downto 0)" if width > 1 else "std_logic"


def _literal(value: int, width: int) -> str:
    if width > _LONGEST_LITERAL:
        high, low = divmod(value, 1 << 32)
        return f"{_literal(high, width - 32)} & {_literal(low, 32)}"
    if width % 4 == 0 and width > 4:
        return f'x"{value:0{width // 4}X}"'
    return f'"{value:0{width}b}"' if width > 1 else f"'{value}'"


class _Printer:
    def __init__(self, netlist: Netlist) -> None:
        self._netlist, self._inputs = netlist, set(netlist.inputs)
        self.functions: set[str] = set()

    def declarations(self) -> Iterator[str]:
        netlist = self._netlist
        for (width, entries), name in netlist.tables.items():
            yield from self._array("constant", name, width, entries)
        for block in netlist.blocks:
            # Wires start at zero too, which spares the simulator's warnings about 'U'.
            groups = defaultdict(list)
            for net in [
                *netlist.register_nets(block),
                *(n for n in netlist.wires if n.block == block),
            ]:
                groups[net.width, 0 if net in netlist.wires else net.init].append(net.name)
            for (width, init), names in groups.items():
                start = "" if init is None else f" := {self._start(init, width)}"
                yield from wrapped(f"signal {', '.join(names)} : {_type(width)}{start};", 2)
        for ram in netlist.rams:
            yield from self._array(
                "signal" if ram.writes else "constant", ram.name, ram.width, ram.words
            )

    def _start(self, value: int, width: int) -> str:
        return _literal(value, width) if value or width == 1 else "(others => '0')"

    def _array(self, kind: str, name: str, width: int, entries: Sequence[int]) -> Iterator[str]:
        listed = ", ".join(_literal(entry, width) for entry in entries)
        listed = listed if any(entries) else f"others => {self._start(0, width)}"
        yield from wrapped(
            f"type {name}_type is array (0 to {len(entries) - 1}) of {_type(width)};", 2
        )
        yield from wrapped(f"{kind} {name} : {name}_type := ({listed});", 2)

    def logic(self, block: str) -> Iterator[str]:
        netlist = self._netlist
        for net, expr in netlist.wires.items():
            if net.block == block:
                if expr.op == "mux":
                    then, otherwise = map(self.of, expr.args[1:])
                    value = f"{then} when {self._condition(expr.args[0])} else {otherwise}"
                else:
                    value = self.of(expr)
                yield from wrapped(f"{net.name} <= {value};", 2)
        lines: list[str] = []
        for ram in (ram for ram in netlist.rams if ram.block == block):
            for enable, address, word in ram.writes:
                lines += wrapped(f"if {self._condition(enable)} then", 6)
                lines += wrapped(f"{ram.name}({self._integer(address)}) <= {self.of(word)};", 8)
                lines.append("      end if;")
        for group in netlist.register_groups(block):
            lines += self._group(group)
        if lines:
            yield from ["  process (aclk)", "  begin", "    if rising_edge(aclk) then", *lines]
            yield from ["    end if;", "  end process;"]

    def _group(self, group: Sequence[FlipFlops]) -> Iterator[str]:
        conditions = [
            condition and self._condition(condition) for condition, _ in group[0].branches
        ]
        rows = [[value for _, value in register.branches] for register in group]
        if group[0].resets:
            conditions.insert(0, "aresetn = '0'")
            rows = [[register.reset_value, *row] for register, row in zip(group, rows)]
        for k, (condition, values) in enumerate(zip(conditions, zip(*rows))):
            if conditions[0]:
                yield from wrapped(
                    f"{'elsif' if k else 'if'} {condition} then" if condition else "else", 6
                )
            for register, value in zip(group, values):
                text = f"{self.of(register.target)} <= {self.of(value)};"
                yield from wrapped(text, 8 if conditions[0] else 6)
        if conditions[0]:
            yield "      end if;"

    def _condition(self, expr: Expr) -> str:
        if expr.op in COMPARISONS:
            a, b = map(self._operand, expr.args)
            if expr.op.startswith("signed"):
                a, b = (f"signed({self.typed(arg)})" for arg in expr.args)
            elif expr.args[1].op == "const" and expr.args[1].value < 1 << 30:
                b = str(expr.args[1].value)
            return f"{a} {_OPERATORS.get(expr.op, expr.op.split()[-1])} {b}"
        if expr.op == "~":
            return f"{self._operand(expr.args[0])} = '0'"
        return f"{self._operand(expr)} = '1'"

    def _integer(self, expr: Expr) -> str:
        if expr.width == 1:
            return f"to_integer(unsigned'(0 => {self.of(expr)}))"
        return f"to_integer({self.typed(expr)})"

    def typed(self, expr: Expr) -> str:
        """For a place that does not tell its type."""
        if expr.op in ("const", "cat"):
            return f"{_type(min(expr.width, 2)).partition('(')[0]}'({self.of(expr)})"
        return self.of(expr)

    def _operand(self, expr: Expr) -> str:
        infix = expr.op in ("~", "&", "|", "^", "+", "-")
        return f"({self.of(expr)})" if infix else self.typed(expr)

    def of(self, expr: Expr) -> str:
        op, width, args = expr.op, expr.width, expr.args
        if op == "net":
            net, low = expr.value
            bits = f"({low + width - 1} downto {low})" if width > 1 else f"({low})"
            text = f"{net.name}{'' if width == net.width else bits}"
            return f"unsigned({text})" if net in self._inputs and width > 1 else text
        if op == "const":
            return _literal(expr.value, width)
        if op == "resetn":
            return "aresetn"
        if op == "cat":
            parts = (self.of(p) if p.op == "const" else self._operand(p) for p in reversed(args))
            return " & ".join(parts)
        if op in ("read", "table"):
            name = expr.value.name if op == "read" else self._netlist.tables[width, expr.value[1]]
            return f"{name}({self._integer(args[0])})"
        if op == "repeat":
            return self._call("fill", f"fill({self.of(args[0])}, {width})")
        if op in ("any", "all", "parity"):
            return self._call(op, f"{op}_of({self.of(args[0])})")
        if op in COMPARISONS:
            return self._call("to_sl", f"to_sl({self._condition(expr)})")
        if op == "mux":
            listed = ", ".join(
                self.typed(arg) if arg.op == "const" else self.of(arg) for arg in args
            )
            return self._call("mux" if width > 1 else "mux of bits", f"mux({listed})")
        if op == "~":
            return f"not {self._operand(args[0])}"
        if op == "signed >>":
            return f"unsigned(shift_right(signed({self.typed(args[0])}), {self._integer(args[1])}))"
        if op in ("<<", ">>"):
            way = "left" if op == "<<" else "right"
            return f"shift_{way}({self.typed(args[0])}, {self._integer(args[1])})"
        a = self.of(args[0]) if args[0].op == op != "*" else self._operand(args[0])
        text = f"{a} {_OPERATORS.get(op, op)} {self._operand(args[1])}"
        return f"resize({text}, {width})" if op == "*" else text

    def _call(self, function: str, text: str) -> str:
        self.functions.add(function)
        return text
