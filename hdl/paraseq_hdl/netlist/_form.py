"""The netlist's structure, and functions that search and rewrite its statements.

A `Netlist` is a list of sections. A `Section` has wires, each with its expression, and clocked
processes. A `Process` is a list of statements: `Assign`, `If` and `Loop`.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ._expressions import HIGH, IN_RESET, LOW, Expr, Net, Ram, walk


class Assign(NamedTuple):
    """An assignment. Its target is some bits of a net, or a word of a RAM."""

    target: Expr
    value: Expr


class Branch(NamedTuple):
    """One branch of an `If`."""

    condition: Expr | None  # None for `else`
    body: Sequence["Statement"]


class If(NamedTuple):
    """An `if`, `else if`, ..., `else`. Only the first branch whose condition is high runs."""

    branches: Sequence[Branch]


class Loop(NamedTuple):
    """A `for` loop, from `start` to `stop - 1`. Only `arrange` makes loops."""

    start: int
    stop: int
    body: Sequence[Assign]


Statement = Assign | If | Loop
Rewrite = Callable[[Expr], Expr]  # returns the expression that replaces the given one


@dataclass
class Process:
    """The statements that run on the clock's rising edge.

    The last assignment to a register wins. While the reset is active, `resets` override the others.
    """

    statements: list[Statement] = field(default_factory=list)
    resets: list[Statement] = field(default_factory=list)

    def with_reset(self) -> list[Statement]:
        """Return the statements as they are printed, with the resets under an `if`.

        If every register has a reset, the form is `if (reset) ... else ...`. Otherwise that `else`
        would make the reset an enable of the other registers, so the `if` comes last instead.
        """
        if not self.resets:
            return self.statements
        reset = Branch(IN_RESET, self.resets)
        all_have_resets = assigned_entries(self.statements) <= assigned_entries(self.resets)
        if not all_have_resets:
            return [*self.statements, If([reset])]
        if len(self.statements) == 1 and isinstance(self.statements[0], If):
            return [If([reset, *self.statements[0].branches])]  # `else if`, with no nesting
        return conditional([reset, Branch(None, self.statements)])


def assigned_entries(statements: Iterable[Statement]) -> set[tuple[str, int | None]]:
    """Return the name and the array index of each net that the statements assign."""
    entries: set[tuple[str, int | None]] = set()
    for statement in statements:
        if isinstance(statement, If):
            for branch in statement.branches:
                entries |= assigned_entries(branch.body)
        elif isinstance(statement, Loop):
            for assign in statement.body:
                for index in range(statement.start, statement.stop):
                    entries.add((assign.target.net.name, index))
        else:
            net = statement.target.net
            entries.add((net.name, net.index))
    return entries


@dataclass(eq=False)
class Section:
    """One block of the design, which is printed under its title."""

    title: str
    wires: dict[Net, Expr] = field(default_factory=dict)
    process: Process = field(default_factory=Process)
    # Synthesis finds a RAM most surely in a process of its own.
    ram_processes: list[Process] = field(default_factory=list)

    @property
    def processes(self) -> list[Process]:
        return [self.process, *self.ram_processes]

    def registers(self) -> list[Net]:
        """Return the nets that the processes assign, in the order of their first assignments."""
        targets = [assign.target for assign, _ in self.assignments()]
        nets = [target.net for target in targets if target.op == "net"]
        return list(dict.fromkeys(nets))

    def assignments(self) -> Iterator[tuple[Assign, tuple[Expr, ...]]]:
        """Yield each clocked assignment, with the conditions that decide whether it runs."""
        for process in self.processes:
            yield from assignments([*process.statements, *process.resets])

    def rewrite(self, change: Rewrite) -> None:
        """Apply `change` to each expression that the section reads."""
        self.wires = {net: change(expr) for net, expr in self.wires.items()}
        for process in self.processes:
            process.statements = _rewritten(process.statements, change)
            process.resets = _rewritten(process.resets, change)

    def expressions(self) -> Iterator[Expr]:
        """Yield each expression that the section reads, as often as it is printed."""
        yield from self.wires.values()
        for process in self.processes:
            yield from _expressions([*process.statements, *process.resets])


@dataclass
class Netlist:
    """A whole design with one clock, and with no hierarchy."""

    inputs: list[Net] = field(default_factory=list)
    outputs: dict[Net, Expr] = field(default_factory=dict)
    constants: dict[Net, int] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)

    def wires(self) -> dict[Net, Expr]:
        """Return the wires of all sections, each with its value."""
        return {net: expr for section in self.sections for net, expr in section.wires.items()}

    def registers(self) -> list[Net]:
        """Return the registers of all sections."""
        return [net for section in self.sections for net in section.registers()]

    def expressions(self) -> Iterator[Expr]:
        """Yield each expression that a section or an output reads."""
        for section in self.sections:
            yield from section.expressions()
        yield from self.outputs.values()

    def rewrite(self, change: Rewrite) -> None:
        """Apply `change` to each expression that a section or an output reads."""
        self.outputs = {net: change(expr) for net, expr in self.outputs.items()}
        for section in self.sections:
            section.rewrite(change)


def conditional(branches: Iterable[Branch]) -> list[Statement]:
    """Return the simplest statements that do what an `If` with these branches does.

    That is one `If`; or the body of a branch that always runs; or nothing.
    """
    kept: list[Branch] = []
    for condition, body in branches:
        if condition is None or condition == HIGH:  # no later branch can run
            kept.append(Branch(None, body))
            break
        if condition != LOW:
            kept.append(Branch(condition, body))
    # An empty branch matters only if it keeps a later one from running.
    while kept and not kept[-1].body:
        kept.pop()
    if not kept:
        return []
    if kept[0].condition is None:
        return list(kept[0].body)
    return [If(kept)]


def assignments(
    statements: Iterable[Statement], conditions: tuple[Expr, ...] = ()
) -> Iterator[tuple[Assign, tuple[Expr, ...]]]:
    """Yield each assignment, with the conditions that decide whether it runs.

    Those are the conditions of its own branch and of all earlier branches, in each enclosing `If`.
    """
    for statement in statements:
        if isinstance(statement, If):
            deciding = conditions
            for condition, body in statement.branches:
                if condition is not None:
                    deciding = (*deciding, condition)
                yield from assignments(body, deciding)
        elif isinstance(statement, Loop):
            yield from assignments(statement.body, conditions)
        else:
            yield statement, conditions


def net_or_ram(part: Expr) -> Net | Ram:
    """Return the net that some bits belong to, or the RAM that a word belongs to."""
    if part.op == "net":
        return part.net
    ram: Ram = part.value
    return ram


def sources(expr: Expr) -> Iterator[Net | Ram]:
    """Yield each net and RAM that `expr` reads."""
    for part in walk(expr):
        if part.op in ("net", "word"):
            yield net_or_ram(part)


def only_assigning(statements: Iterable[Statement], kept: Container[Net | Ram]) -> list[Statement]:
    """Return the statements, with only the assignments to the nets and RAMs in `kept`."""
    result: list[Statement] = []
    for statement in statements:
        if isinstance(statement, If):
            branches = [
                Branch(condition, only_assigning(body, kept))
                for condition, body in statement.branches
            ]
            result += conditional(branches)
        elif isinstance(statement, Assign) and net_or_ram(statement.target) in kept:
            result.append(statement)
    return result


def _rewritten(statements: Iterable[Statement], change: Rewrite) -> list[Statement]:
    """Return the statements, with `change` applied to their conditions, addresses and values."""
    result: list[Statement] = []
    for statement in statements:
        if isinstance(statement, If):
            branches = []
            for condition, body in statement.branches:
                new_condition = None if condition is None else change(condition)
                branches.append(Branch(new_condition, _rewritten(body, change)))
            result += conditional(branches)
        elif isinstance(statement, Assign):
            # A target has an argument only if it is a RAM's word: the address.
            address = tuple(change(arg) for arg in statement.target.args)
            target = statement.target._replace(args=address)
            result.append(Assign(target, change(statement.value)))
    return result


def _expressions(statements: Iterable[Statement]) -> Iterator[Expr]:
    """Yield the conditions, addresses and values that the statements read."""
    for statement in statements:
        if isinstance(statement, If):
            for condition, body in statement.branches:
                if condition is not None:
                    yield condition
                yield from _expressions(body)
        elif isinstance(statement, Assign):
            yield from statement.target.args  # a RAM's address
            yield statement.value
