"""A netlist as one module of Verilog-2005."""

from collections.abc import Iterator, Sequence

from ..netlist import (
    LOOP_VARIABLES,
    Assign,
    Declared,
    Expr,
    If,
    Listing,
    Loop,
    Net,
    Page,
    Process,
    Statement,
    Table,
    const,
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
    wrapped,
)
from ._verilog_expressions import VerilogExpressions, braces, number, replication, vector_type
from ._verilog_roms import rom_function

_MAX_ITERATIONS = 4096  # of a loop; Quartus stops at 5,000
_INITIAL_COLUMN = 34  # where a register's `initial` starts, after its declaration
_LONGEST_BINARY_TABLE = 64  # entries of one bit that are printed as one binary number


def print_verilog(listing: Listing, header: Header) -> str:
    """Return the text of the module."""
    printer = _Printer(listing, header.name)
    body = []  # it is printed first, since the preface declares what the body turns out to need
    for page in listing.pages:
        body += ["", *comment([f"---- {page.title}"], "// ", 2), *printer.page(page)]
    body += ["", "  // ---- Outputs"]
    for net, expr in listing.outputs.items():
        body += printer.assignment(f"assign {net.name} =", ref(net), expr, 2)
    lines = [
        *comment(header.paragraphs, "// "),
        "",
        "// This module has no delays, so it needs no timescale, even if other files have one.",
        "/* verilator lint_save */",
        "/* verilator lint_off TIMESCALEMOD */",
        *render(__package__, "ports.v", name=header.name, ports=header.ports).splitlines(),
        *printer.preface(),
        *body,
        *printer.unused(),
    ]
    return "\n".join([*lines, "endmodule", "/* verilator lint_restore */", ""])


def _paragraphs(*paragraphs: Sequence[str]) -> list[str]:
    """Return the lines of the paragraphs that have any, with an empty line between each two."""
    lines: list[str] = []
    for paragraph in paragraphs:
        if lines and paragraph:
            lines.append("")
        lines += paragraph
    return lines


class _Printer:
    """Prints the parts of a module as lines."""

    def __init__(self, listing: Listing, top: str) -> None:
        self._listing = listing
        self._top = top
        self._names = listing.names.copy()
        self._text = VerilogExpressions()
        variables = [free_name(name, top) for name in LOOP_VARIABLES]
        self._clocked_variable, self._initial_variable, self._genvar = variables
        self._variable_declarations: list[str] = []  # of the loop variables that were used

    def preface(self) -> Iterator[str]:
        """Yield the declarations before the first section. Call it after printing the pages."""
        feedback = []
        for declared in self._listing.early:
            note = f"from {declared.section}"
            if declared.comment:
                note += f": {declared.comment}"
            feedback += self._declaration(declared, note)
        if self._variable_declarations:
            yield ""
            yield from self._variable_declarations
        if feedback:
            yield ""
            yield "  // Feedback: a section reads these before the one that drives them."
            yield from feedback
        for narrow, wide in sorted(self._text.extensions):
            yield ""
            yield from _extension_function(narrow, wide, free_name("value", self._top))

    def page(self, page: Page) -> list[str]:
        """Return a section: its declarations, ROMs, wires and processes."""
        declarations = list(self._declarations(page))
        address = free_name("address", self._top)
        row = free_name("rom_row", self._top)
        roms = [list(rom_function(ram, ram.words, address, row)) for ram in page.rams if ram.words]
        wires = [line for declared in page.wires for line in self._wire(declared)]
        processes = [list(self._process(page, process)) for process in page.processes]
        return _paragraphs(declarations, *roms, wires, *processes)

    def unused(self) -> Iterator[str]:
        """Yield a wire that reads all the unused bits. Verilator's lint passes over its name."""
        if not self._listing.unused:
            return
        listed = ", ".join(self._text.of(bits) for bits in self._listing.unused)
        yield ""
        yield "  // Padding bits, and bits that are rounded off. Nothing else reads them."
        yield from wrapped("wire unused = &{1'b0, " + listed + "};", 2)

    def _declare_variable(self, line: str) -> None:
        if line not in self._variable_declarations:
            self._variable_declarations.append(line)

    def _declarations(self, page: Page) -> Iterator[str]:
        for net, value in page.constants.items():
            text = f"localparam {vector_type(net.width)}{net.name} = {number(value, net.width)};"
            yield from commented(text, net.comment, "// ", 2)
        for table in page.tables:
            yield from _table(table)
        for ram in page.rams:
            if not ram.words:
                yield f"  reg {vector_type(ram.width)}{ram.name}[0:{ram.depth - 1}];"
        for declared in page.registers:
            if not declared.is_early:
                yield from self._declaration(declared, declared.comment)

    def _declaration(self, declared: Declared, note: str) -> list[str]:
        """Return a signal's declaration and initial value. An array of single bits is a vector."""
        net = declared.net
        entries = declared.entries
        keyword = "reg" if declared.kind == "register" else "wire"
        if declared.is_array and net.width > 1:
            entry_type = vector_type(net.width, net.signed)
            text = f"{keyword} {entry_type}{net.name}[0:{len(entries) - 1}];"
            return [*commented(text, note, "// ", 2), *self._initial(entries)]
        width = net.width * len(entries)
        text = f"{keyword} {vector_type(width, net.signed)}{net.name};"
        if net.init is not None:
            # Verilator's lint objects to `reg r = 0`, and its older versions to the waiver.
            init = sum((entry.init or 0) << k for k, entry in enumerate(entries))
            value = self._text.assigned(ref(net), const(init, width))
            text = f"{text.ljust(_INITIAL_COLUMN)} initial {net.name} = {value};"
        return commented(text, note, "// ", 2)

    def _initial(self, entries: Sequence[Net]) -> Iterator[str]:
        """Yield the initial values of an array: in a loop if it is long and they are all equal."""
        net = entries[0]
        if net.init is None:
            return
        values = [number(entry.init or 0, net.width, net.signed) for entry in entries]
        if len(set(values)) > 1 or len(values) == 2:
            statements = (f"{net.name}[{k}] = {value};" for k, value in enumerate(values))
            for line in packed_lines(statements, 0, 100):  # Yosys is slow on one long block
                yield f"  initial begin {line} end"
            return
        variable = self._initial_variable
        self._declare_variable(f"  integer {variable};  // for the initial values of arrays")
        for start in range(0, len(entries), _MAX_ITERATIONS):
            loop = _for(variable, start, min(start + _MAX_ITERATIONS, len(entries)))
            yield from wrapped(f"initial {loop} {net.name}[{variable}] = {values[0]};", 2)

    def _wire(self, declared: Declared) -> Iterator[str]:
        """Yield a wire's declaration and its value, as one statement where that is possible."""
        net = declared.net
        match declared.assignments:
            case [Assign(target, value)] if not declared.is_early:
                start = f"wire {vector_type(net.width, net.signed)}{net.name} ="
                yield from self.assignment(start, target, value, 2, declared.comment)
                return
        if not declared.is_early:
            yield from self._declaration(declared, declared.comment)
        for statement in declared.assignments:
            if isinstance(statement, Loop):
                yield from self._generate(statement, net.name)
            elif isinstance(statement, Assign):
                yield from self._continuous(statement, 2)

    def _generate(self, loop: Loop, array: str) -> Iterator[str]:
        self._declare_variable(f"  genvar {self._genvar};")
        self._text.variable = self._genvar
        label = self._names.new(f"each_{array}{loop.start or ''}")
        head = _for(self._genvar, loop.start, loop.stop)
        yield from wrapped(f"generate {head} begin : {label}", 2)
        for assign in loop.body:
            yield from self._continuous(assign, 4)
        yield "  end endgenerate"

    def _continuous(self, assign: Assign, indent: int) -> list[str]:
        return self.assignment(f"assign {self._text.of(assign.target)} =", *assign, indent)

    def assignment(
        self, start: str, target: Expr, value: Expr, indent: int, note: str = ""
    ) -> list[str]:
        """Return `start value;`. A concatenation that is too long gets a line for each field."""
        text = f"{start} {self._text.assigned(target, value)};"
        is_in_braces = value.op == "cat" and text.endswith("};")  # a sign extension may not be
        if indent + len(text) <= WIDTH or not is_in_braces:
            return commented(text, note, "// ", indent)
        return [
            *commented(start + " {", note, "// ", indent),
            *field_lines(self._text.fields(value), ",", indent + 4),
            " " * indent + "};",
        ]

    def _process(self, page: Page, process: Process) -> Iterator[str]:
        self._text.variable = self._clocked_variable
        statements = process.with_reset()
        if _has_loop(statements):  # a variable that two blocks shared would have two drivers
            label = self._names.new(f"{page.name.lower().replace(' ', '')}_clocked")
            yield f"  always @(posedge aclk) begin : {label}"
            yield f"    integer {self._clocked_variable};"
        else:
            yield "  always @(posedge aclk) begin"
        yield from self._statements(statements, 4)
        yield "  end"

    def _statements(self, statements: Sequence[Statement], indent: int) -> Iterator[str]:
        for statement in statements:
            if isinstance(statement, If):
                yield from self._if(statement, indent)
            elif isinstance(statement, Loop):
                yield from self._loop(statement, indent)
            else:
                start = f"{self._text.of(statement.target)} <="
                yield from self.assignment(start, statement.target, statement.value, indent)

    def _loop(self, loop: Loop, indent: int) -> Iterator[str]:
        head = _for(self._clocked_variable, loop.start, loop.stop)
        if len(loop.body) == 1:
            yield from self._without_begin(head, loop.body[0], indent)
        else:
            yield " " * indent + f"{head} begin"
            yield from self._statements(loop.body, indent + 2)
            yield " " * indent + "end"

    def _without_begin(self, head: str, statement: Statement, indent: int) -> list[str]:
        """Return one assignment under an `if` or a `for`, on the same line if it fits."""
        lines = list(self._statements([statement], indent + 2))
        one_line = " " * indent + f"{head} {lines[0].lstrip()}"
        if len(lines) == 1 and len(one_line) <= WIDTH:
            return [one_line]
        return [*wrapped(head, indent), *lines]

    def _if(self, statement: If, indent: int) -> Iterator[str]:
        needs_begin = not all(_is_one_assignment(body) for _, body in statement.branches)
        for position, (condition, body) in enumerate(statement.branches):
            if condition is None:
                head = "else"
            elif position == 0:
                head = f"if ({self._text.of(condition)})"
            else:
                head = f"else if ({self._text.of(condition)})"

            if needs_begin:
                end_of_last = "end " if position else ""
                yield from wrapped(f"{end_of_last}{head} begin", indent)
                yield from self._statements(body, indent + 2)
            else:
                yield from self._without_begin(head, body[0], indent)
        if needs_begin:
            yield " " * indent + "end"


def _for(variable: str, start: int, stop: int) -> str:
    return f"for ({variable} = {start}; {variable} < {stop}; {variable} = {variable} + 1)"


def _is_one_assignment(statements: Sequence[Statement]) -> bool:
    return len(statements) == 1 and isinstance(statements[0], Assign)


def _has_loop(statements: Sequence[Statement]) -> bool:
    for statement in statements:
        if isinstance(statement, Loop):
            return True
        if isinstance(statement, If) and any(_has_loop(body) for _, body in statement.branches):
            return True
    return False


def _extension_function(narrow: int, wide: int, argument: str) -> Iterator[str]:
    """Yield a function that sign-extends its argument from `narrow` to `wide` bits."""
    name = f"extend{narrow}to{wide}"
    sign = f"{argument}[{narrow - 1}]"
    extended = braces(replication(wide - narrow, sign), argument)
    declaration = f"input {vector_type(narrow, signed=True)}{argument}"
    yield f"  function {vector_type(wide, signed=True)}{name}({declaration});"
    yield f"    {name} = {extended};"
    yield "  endfunction"


def _table(table: Table) -> list[str]:
    """Return a table as one wide `localparam`, since Verilog-2005 has no constant arrays."""
    entries = table.entries[::-1]
    if table.width == 1 and len(entries) <= _LONGEST_BINARY_TABLE:
        value = f"{len(entries)}'b" + "".join(str(entry) for entry in entries)
    else:
        value = braces(*(number(entry, table.width, table.signed) for entry in entries))
    text = f"localparam [{table.width * len(entries) - 1}:0] {table.name} = {value};"
    return commented(text, "entry 0 is last", "// ", 2)
