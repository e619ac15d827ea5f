"""What the reader of each language gives: the tables that it found, readable or not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ._guards import Guard
from ._types import NumberType
from ._values import NoLiteral, Value

CHANGED = "it is changed here, and the text is never run"
UNPARSED = "it may be given or changed here, where the syntax cannot be read"
SWITCHED_OFF = "it stands in a branch that is switched off"
UNDECIDED = "it stands in a branch whose condition the file does not decide"
DESCENDING = "{} counts down; it is read as listed, or by its indices if they are given"
UNKNOWN_SIZE = "the size of {} is not known"
UNKNOWN_TYPE = "the type of {} is not known"


@dataclass
class Table:
    """A named value, which may turn out to be a table of numbers.

    A table is `prominent` if it is plainly one: a variable that is given three numbers or more in
    brackets, or a sized literal. Much else could be a table or not: a quoted string, an entry of a
    dict, a `case` statement. `choose_blocks` says when those count.
    """

    name: str
    line: int
    value: Value = None
    fault: NoLiteral | None = None
    prominent: bool = False
    size: int = 0  # how many samples are written, for one that has no value
    scope: str = ""  # its function, class or module, to tell two tables of one name apart
    types: Sequence[NumberType] = ()  # that its entries are stored in
    sizes: Sequence[int | None] = ()  # as declared
    notes: list[str] = field(default_factory=list)
    guard: Guard = frozenset()

    def refuse(self, problem: str, line: int = 0) -> None:
        """The first fault is the one that is reported."""
        self.fault = self.fault or NoLiteral(problem, line)


def fields_of(table: Table) -> Iterator[Table]:
    """The table itself; or if it is a dict or a list of them, a table for each field."""
    value = table.value
    if isinstance(value, dict):
        fields = {f"{table.name}.{key}".lstrip("."): entry for key, entry in value.items()}
    elif isinstance(value, list) and dict in set(map(type, value)):
        fields = {f"{table.name}({k})": entry for k, entry in enumerate(value)}
    else:
        yield table
        return
    for name, entry in fields.items():
        part = replace(table, name=name, value=entry, notes=[*table.notes], sizes=())
        if isinstance(entry, Table):  # a field with a line, a type or a fault of its own
            fault, notes = table.fault or entry.fault, table.notes + entry.notes
            part = replace(
                entry, name=name, scope=table.scope, fault=fault, notes=notes, guard=table.guard
            )
        yield from fields_of(part)


def literal_table(name: str, line: int, value: Value, size: int, prominent: bool) -> Table:
    """A table of a value, or of the `NoLiteral` that stands for it."""
    table = Table(name, line, prominent=prominent, size=size)
    if isinstance(value, NoLiteral):
        table.fault = value
    else:
        table.value = value
    return table


def unparsed_table(near: str, line: int) -> Table:
    """Stands for numbers in or beside a syntax error."""
    return Table(f"near {near}", line, fault=NoLiteral(UNPARSED), prominent=True)


def switched_off(dead: Sequence[Table], live: Sequence[Table]) -> list[Table]:
    """The tables of branches that are off, as faults, but for those that have a live twin."""
    twins = {t.name.rpartition(".")[2] for t in live if isinstance(t.value, list) or t.size > 1}
    return [
        replace(table, value=None, fault=NoLiteral(SWITCHED_OFF))
        for table in dead
        if table.name.rpartition(".")[2] not in twins and table.size > 1
    ]
