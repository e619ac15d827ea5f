"""A netlist as one Python module that needs only Amaranth."""

import re
from collections.abc import Iterator, Sequence

from ..netlist import (
    IN_RESET,
    LOOP_VARIABLES,
    Assign,
    Branch,
    Declared,
    Expr,
    If,
    Listing,
    Loop,
    Page,
    Process,
    Statement,
    as_signed,
    assigned_entries,
    assignments,
    const,
    free_name,
    ref,
)
from ._amaranth_expressions import AmaranthExpressions, number
from ._lines import Header, comment, commented, wrapped

_WIDTH = 88  # of a line
_BODY = 8  # the indent of `elaborate`'s lines
_IMPORTS = {
    "amaranth": ("Cat", "Const", "Module", "Mux", "ResetSignal", "Signal", "signed"),
    "amaranth.lib": ("wiring",),
    "amaranth.lib.memory": ("Memory",),
    "amaranth.lib.wiring": ("In", "Out"),
}
_LOOKUP = """def lookup(entries, width, index):
    word = Cat(Const(entry, width) for entry in entries)
    return Const.cast(word).word_select(index, width)"""


def print_amaranth(listing: Listing, header: Header) -> str:
    """Return the text of the module: its header, imports, constants and the class `Core`."""
    constants = [line for page in listing.pages for line in _constants(page)]
    parts = []
    if constants:
        parts.append("\n".join(constants))
    if any(page.tables for page in listing.pages):
        parts.append(_LOOKUP)
    parts.append("\n".join(_core_class(listing, header)))
    code = "\n\n\n".join(parts)

    gap = [""] if constants else ["", ""]  # PEP 8 wants two before a function or a class
    lines = [*comment(header.paragraphs, "# ", 0, _WIDTH), "", *_imports(code), *gap, code, ""]
    return "\n".join(lines)


def _core_class(listing: Listing, header: Header) -> Iterator[str]:
    printer = _Printer(listing, header.name)
    yield "class Core(wiring.Component):"
    yield '    """Its clock and its reset, active high, are those of the `sync` domain."""'
    yield ""
    for port in header.ports:
        flow = "In" if port.direction == "input" else "Out"
        yield from comment([port.meaning], "# ", 4, _WIDTH)
        yield f"    {port.name}: {flow}({port.width})"
    yield ""
    yield "    def elaborate(self, platform):"
    yield "        m = Module()"
    yield from printer.preface()
    for page in listing.pages:
        yield ""
        yield from comment([f"---- {page.title}"], "# ", _BODY, _WIDTH)
        yield from printer.page(page)
    yield ""
    yield "        # ---- Outputs"
    for net, expr in listing.outputs.items():
        yield from printer.statements("comb", [Assign(ref(net), expr)], _BODY)
    yield "        return m"


def _imports(code: str) -> Iterator[str]:
    """Yield the imports of the names that the code calls."""
    for module, names in _IMPORTS.items():
        used = [name for name in names if re.search(rf"\b{name}[(.]\S", code)]
        if used:
            yield f"from {module} import {', '.join(used)}"


def _bracketed(
    start: str, parts: Sequence[str], end: str, note: str = "", indent: int = _BODY
) -> list[str]:
    """Return a statement on one line if it fits, or else with each part on a line of its own."""
    one_line = start + " ".join(parts) + end
    if indent + len(one_line) <= _WIDTH:
        return commented(one_line, note, "# ", indent, _WIDTH)
    lines = comment([note], "# ", indent, _WIDTH) if note else []
    lines.append(" " * indent + start)
    for part in parts:
        lines += wrapped(part, indent + 4, _WIDTH, hanging=0)
    lines.append(" " * indent + end)
    return lines


def _constants(page: Page) -> Iterator[str]:
    """Yield a section's named constants, tables and ROM contents, which stand above the class."""
    for net, value in page.constants.items():
        text = f"{net.name} = Const({number(value)}, {net.width})"
        yield from commented(text, net.comment, "# ", 0, _WIDTH)
    for table in page.tables:
        if table.signed:
            yield from _list(table.name, [as_signed(entry, table.width) for entry in table.entries])
        else:
            yield from _list(table.name, table.entries)
    for ram in page.rams:
        if ram.words:
            yield from _list(ram.name.upper(), ram.words)


def _list(name: str, values: Sequence[int]) -> list[str]:
    listed = ", ".join(str(value) for value in values)
    return _bracketed(f"{name} = [", [listed], "]", indent=0)


def _reset_by_domain(page: Page) -> set[str]:
    """Return the names of the registers that Amaranth's own reset can serve.

    Each entry must be reset, and to its initial value. Any other reset is printed as an `If`.
    """
    resets = [reset for process in page.processes for reset in process.resets]
    entries = assigned_entries(resets)
    names = {
        declared.net.name
        for declared in page.registers
        if all((net.name, net.index) in entries for net in declared.entries)
    }
    for (target, value), _ in assignments(resets):
        if value != const(target.net.init or 0, target.width):
            names.discard(target.net.name)
    return names


def _accesses_memory(process: Process) -> bool:
    for assign, _ in assignments(process.statements):
        if assign.target.op == "word" or assign.value.op == "word":
            return True
    return False


class _Printer:
    """Prints the body of `elaborate` as lines."""

    def __init__(self, listing: Listing, top: str) -> None:
        self._listing = listing
        self._variable = free_name(LOOP_VARIABLES[0], top)
        self._text = AmaranthExpressions([*listing.inputs, *listing.outputs], self._variable)
        self._reset_by_domain = {name for page in listing.pages for name in _reset_by_domain(page)}

    def preface(self) -> Iterator[str]:
        """Yield the declarations that stand before the first section."""
        if self._listing.early:
            yield ""
            yield "        # Feedback: a section reads these before the one that drives them."
        for declared in self._listing.early:
            yield from self._declaration(declared)

    def page(self, page: Page) -> Iterator[str]:
        """Yield a section: its signals, memories, wires and clocked statements."""
        for declared in page.signals:
            if not declared.is_early:
                yield from self._declaration(declared)
        for ram in page.rams:
            init = ram.name.upper() if ram.words else []
            keys = f"shape={ram.width}, depth={ram.depth}, init={init}"
            yield from _bracketed(f"{ram.name} = Memory(", [keys], ")")
            yield f"        m.submodules.{ram.name} = {ram.name}"
        for declared in page.wires:
            yield from self.statements("comb", declared.assignments, _BODY)
        for process in page.processes:
            yield from self._process(process)

    def _declaration(self, declared: Declared) -> list[str]:
        """Return the declaration of a `Signal`, or of a list of them for an array."""
        net = declared.net
        inits = [number(entry.init or 0, net.width, net.signed) for entry in declared.entries]
        if not declared.is_array:
            arguments = self._signal_arguments(declared, inits[0])
            return _bracketed(f"{net.name} = Signal(", [arguments], ")", declared.comment)
        if len(set(inits)) == 1:
            arguments = self._signal_arguments(declared, inits[0])
            loop = f"for {self._variable} in range({len(inits)})"
        else:
            arguments = self._signal_arguments(declared, "value")
            loop = f"for {self._variable}, value in enumerate([{', '.join(inits)}])"
        return _bracketed(f"{net.name} = [", [f"Signal({arguments})", loop], "]", declared.comment)

    def _signal_arguments(self, declared: Declared, init: str) -> str:
        """Return the arguments of a `Signal`, without those that are at their defaults."""
        net = declared.net
        arguments = []
        if net.width > 1:
            arguments.append(f"signed({net.width})" if net.signed else str(net.width))
        if declared.is_array:
            arguments.append('name=f"' + net.name + "{" + self._variable + '}"')
        if init != "0":
            arguments.append(f"init={init}")
        if net.init is not None and net.name not in self._reset_by_domain:
            arguments.append("reset_less=True")
        return ", ".join(arguments)

    def _process(self, process: Process) -> Iterator[str]:
        if _accesses_memory(process):
            for assign, conditions in assignments(process.statements):
                enable = conditions[-1] if conditions else None
                yield from self._memory_port(assign, "sync", enable)
            return
        yield from self.statements("sync", process.statements, _BODY)
        explicit_resets = []
        for reset in process.resets:
            names = {name for name, _ in assigned_entries([reset])}
            if not names.issubset(self._reset_by_domain):
                explicit_resets.append(reset)
        if explicit_resets:
            yield from self._if(If([Branch(IN_RESET, explicit_resets)]), _BODY)

    def _memory_port(self, assign: Assign, domain: str, enable: Expr | None) -> Iterator[str]:
        """Yield the port for an assignment that writes or reads a memory's word."""
        target, value = assign
        if target.op == "word":
            word = target
            yield f"        port = {word.value.name}.write_port()"
            yield from self._assignment("comb", "port.data", self._text.assigned(value), _BODY)
        else:
            word = value
            argument = 'domain="comb"' if domain == "comb" else ""
            yield f"        port = {word.value.name}.read_port({argument})"
            yield from self._assignment("comb", self._text.bits(target), "port.data", _BODY)
        yield from self._assignment("comb", "port.addr", self._text.assigned(word.args[0]), _BODY)
        if domain == "sync":
            enable_text = "1" if enable is None else self._text.of(enable)
            yield from self._assignment("comb", "port.en", enable_text, _BODY)

    def statements(
        self, domain: str, statements: Sequence[Statement], indent: int
    ) -> Iterator[str]:
        """Yield the statements, with their assignments in the domain "comb" or "sync"."""
        for statement in statements:
            if isinstance(statement, If):
                yield from self._if(statement, indent)
            elif isinstance(statement, Loop):
                start = f"{statement.start}, " if statement.start else ""
                yield f"{' ' * indent}for {self._variable} in range({start}{statement.stop}):"
                yield from self.statements(domain, statement.body, indent + 4)
            elif statement.value.op == "word":
                yield from self._memory_port(statement, domain, enable=None)
            else:
                target, value = statement
                text = self._text.assigned(value, target.is_whole_net and target.net.signed)
                yield from self._assignment(domain, self._text.bits(target), text, indent)

    def _if(self, statement: If, indent: int) -> Iterator[str]:
        for position, (condition, body) in enumerate(statement.branches):
            if condition is None:
                head = "with m.Else():"
            elif position == 0:
                head = f"with m.If({self._text.of(condition)}):"
            else:
                head = f"with m.Elif({self._text.of(condition)}):"
            yield from wrapped(head, indent, _WIDTH)
            if body:
                yield from self.statements("sync", body, indent + 4)
            else:
                yield " " * (indent + 4) + "pass"

    def _assignment(self, domain: str, target: str, value: str, indent: int) -> list[str]:
        return _bracketed(f"m.d.{domain} += {target}.eq(", [value], ")", indent=indent)
