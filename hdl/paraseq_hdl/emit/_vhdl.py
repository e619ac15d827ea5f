"""A netlist as one entity of VHDL-93, which is also VHDL-2008."""

import textwrap
from collections.abc import Iterator, Sequence

from ..netlist import (
    LOOP_VARIABLES,
    Assign,
    Branch,
    Declared,
    Expr,
    If,
    Listing,
    Loop,
    Net,
    Page,
    Statement,
    free_name,
    ref,
)
from ..tools import render
from ._lines import (
    WIDTH,
    Header,
    comment,
    commented,
    field_lines,
    packed_lines,
    separated,
    wrapped,
)
from ._vhdl_expressions import VhdlExpressions, literal, number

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
    "signed mux": _MUX.format("signed"),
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


def print_vhdl(listing: Listing, header: Header) -> str:
    """Return the text of the entity and its architecture."""
    printer = _Printer(listing, header.name)
    declarations = []
    body = []
    for page in listing.pages:
        declarations += ["", *comment([page.name], "-- ", 2), *printer.declarations(page)]
        body += ["", *comment([f"---- {page.title}"], "-- ", 2), *printer.logic(page)]
    body += ["", "  -- ---- Outputs"]
    for net, expr in listing.outputs.items():
        body += printer.output(net, expr)
    lines = [
        *comment(header.paragraphs, "-- "),
        *render(__package__, "entity.vhd", name=header.name, ports=header.ports).splitlines(),
        *printer.functions(),
        *declarations,
        "begin",
        *body[1:],  # without its first line, which is empty
    ]
    return "\n".join([*lines, "end architecture;", ""])


def _type(width: int, signed: bool = False) -> str:
    if width == 1:
        return "std_logic"
    return f"{'signed' if signed else 'unsigned'}({width - 1} downto 0)"


class _Printer:
    """Prints the parts of an architecture as lines."""

    def __init__(self, listing: Listing, top: str) -> None:
        self._names = listing.names.copy()
        self._variable = free_name(LOOP_VARIABLES[0], top)
        self._text = VhdlExpressions(listing.inputs, self._variable)

    def functions(self) -> Iterator[str]:
        """Yield the helper functions that the lines printed so far have called."""
        for name, text in _FUNCTIONS.items():
            if name in self._text.functions:
                yield from ["", *textwrap.indent(text, "  ").splitlines()]

    def declarations(self, page: Page) -> Iterator[str]:
        """Yield a section's constants, memories and signals."""
        for net, value in page.constants.items():
            text = f"constant {net.name} : {_type(net.width)} := {number(value, net.width)};"
            yield from commented(text, net.comment, "-- ", 2)
        for table in page.tables:
            yield from self._constants(table.name, table.width, table.signed, table.entries)
        for ram in page.rams:
            if ram.words:
                yield from self._constants(ram.name, ram.width, False, ram.words)
            else:
                type_name, lines = self._array_type(ram.name, ram.depth, _type(ram.width))
                yield from lines
                yield from wrapped(f"signal {ram.name} : {type_name};", 2)
        for declared in page.signals:
            yield from self._signal(declared)

    def _array_type(self, array: str, length: int, entry: str) -> tuple[str, list[str]]:
        """Return the name of a new type for an array, and the lines that declare it."""
        name = self._names.new(f"{array.lower()}_type")
        return name, wrapped(f"type {name} is array (0 to {length - 1}) of {entry};", 2)

    def _constants(self, array: str, width: int, signed: bool, entries: Sequence[int]) -> list[str]:
        """Return the type and the declaration of a table or a ROM."""
        type_name, lines = self._array_type(array, len(entries), _type(width, signed))
        if signed:
            values = [number(entry, width, signed=True) for entry in entries]
        else:
            values = [literal(entry, width) for entry in entries]
        head = f"constant {array} : {type_name} := ("
        one_line = f"  {head}{', '.join(values)});"
        if len(one_line) <= WIDTH:
            return [*lines, one_line]
        return [*lines, *wrapped(head, 2), *packed_lines(separated(values, ","), 4), "  );"]

    def _signal(self, declared: Declared) -> Iterator[str]:
        net = declared.net
        length = len(declared.entries)
        type_name = _type(net.width, net.signed)
        if declared.is_array and net.width == 1:
            type_name = f"std_logic_vector({length - 1} downto 0)"
        elif declared.is_array:
            type_name, lines = self._array_type(net.name, length, type_name)
            yield from lines
        text = f"signal {net.name} : {type_name}{_initial_value(declared)};"
        yield from commented(text, declared.comment, "-- ", 2)

    def logic(self, page: Page) -> Iterator[str]:
        """Yield a section's concurrent assignments and processes."""
        for declared in page.wires:
            for statement in declared.assignments:
                if isinstance(statement, Loop):
                    yield from self._generate(statement, declared.net.name)
                elif isinstance(statement, Assign):
                    yield from self._concurrent(statement, 2)
        for position, process in enumerate(page.processes):
            if position > 0 or page.wires:
                yield ""
            yield from ["  process (aclk)", "  begin", "    if rising_edge(aclk) then"]
            yield from self._statements(process.with_reset(), 6)
            yield from ["    end if;", "  end process;"]

    def output(self, net: Net, value: Expr) -> list[str]:
        """Return the assignment to an output port."""
        if net.width == 1:
            return self._concurrent(Assign(ref(net), value), 2)
        text = f"{net.name} <= std_logic_vector({self._text.typed(value)});"
        if len(text) + 2 <= WIDTH or value.op != "cat":
            return wrapped(text, 2)
        return [
            f"  {net.name} <= std_logic_vector(unsigned'(",
            *field_lines(self._text.fields(value), " &", 6),
            "  ));",
        ]

    def _generate(self, loop: Loop, array: str) -> Iterator[str]:
        label = self._names.new(f"each_{array}{loop.start or ''}")
        yield from wrapped(f"{label} : {self._for(loop)} generate", 2)
        for assign in loop.body:
            yield from self._concurrent(assign, 4)
        yield "  end generate;"

    def _concurrent(self, assign: Assign, indent: int) -> list[str]:
        """Return a concurrent assignment, with a chain of multiplexers as `when ... else`."""
        target, value = assign
        choices = ""
        while value.op == "mux":
            condition, then, value = value.args
            choices += f"{self._text.assigned(target, then)} when "
            choices += f"{self._text.condition(condition)} else "
        text = f"{self._text.target(target)} <= {choices}{self._text.assigned(target, value)};"
        return wrapped(text, indent)

    def _for(self, loop: Loop) -> str:
        return f"for {self._variable} in {loop.start} to {loop.stop - 1}"

    def _statements(self, statements: Sequence[Statement], indent: int) -> Iterator[str]:
        margin = " " * indent
        for statement in statements:
            if isinstance(statement, Loop):
                yield f"{margin}{self._for(statement)} loop"
                yield from self._statements(statement.body, indent + 2)
                yield f"{margin}end loop;"
            elif isinstance(statement, If):
                yield from self._if(statement, indent)
            elif statement.value.op == "mux":
                yield from self._if(_as_if(statement), indent)
            else:
                value = self._text.assigned(*statement)
                yield from wrapped(f"{self._text.target(statement.target)} <= {value};", indent)

    def _if(self, statement: If, indent: int) -> Iterator[str]:
        for position, (condition, body) in enumerate(statement.branches):
            if condition is None:
                head = "else"
            elif position == 0:
                head = f"if {self._text.condition(condition)} then"
            else:
                head = f"elsif {self._text.condition(condition)} then"
            yield from wrapped(head, indent)
            yield from self._statements(body, indent + 2)
        yield " " * indent + "end if;"


def _initial_value(declared: Declared) -> str:
    """Return the ` := value` of a signal, or nothing for a register with no initial value.

    Wires start at zero too, which spares the simulator's warnings about 'U'.
    """
    net = declared.net
    if declared.kind == "register" and net.init is None:
        return ""
    values = [number(entry.init or 0, net.width, net.signed) for entry in declared.entries]
    if not declared.is_array:
        return f" := {values[0]}"
    if len(set(values)) == 1:
        return f" := (others => {values[0]})"
    choices = ", ".join(f"{index} => {value}" for index, value in enumerate(values))
    return f" := ({choices})"


def _as_if(assign: Assign) -> If:
    """Return a chain of multiplexers as an `If`, since a VHDL-93 process has no `when ... else`."""
    target, value = assign
    branches = []
    while value.op == "mux":
        condition, then, value = value.args
        branches.append(Branch(condition, [Assign(target, then)]))
    return If([*branches, Branch(None, [Assign(target, value)])])
