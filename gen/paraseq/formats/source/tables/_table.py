"""What the reader of each language returns: the tables that it found, readable or not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ._guards import Guard
from ._messages import SWITCHED_OFF, UNPARSED
from ._types import NumberType
from ._values import NoLiteral, Value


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
    fault: NoLiteral | None = None  # why it cannot be read
    prominent: bool = False
    size: int = 0  # how many samples are written, for one that has no value
    scope: str = ""  # its function, class or module, to tell two tables of one name apart
    types: Sequence[NumberType] = ()  # that its entries are stored in
    sizes: Sequence[int | None] = ()  # as declared
    notes: list[str] = field(default_factory=list)
    guard: Guard = frozenset()  # the undecided conditions under which it exists

    def refuse(self, problem: str, line: int = 0) -> None:
        """Record why the table cannot be read. Only the first fault is kept."""
        self.fault = self.fault or NoLiteral(problem, line)


def fields_of(table: Table) -> Iterator[Table]:
    """Yield a table for each field of a dict or a list of dicts, or else the table itself."""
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
            fault = table.fault or entry.fault
            notes = table.notes + entry.notes
            part = replace(
                entry, name=name, scope=table.scope, fault=fault, notes=notes, guard=table.guard
            )
        yield from fields_of(part)


def literal_table(name: str, line: int, value: Value, size: int, prominent: bool) -> Table:
    """Return a table with this value, or with this fault if it is a `NoLiteral`."""
    table = Table(name, line, prominent=prominent, size=size)
    if isinstance(value, NoLiteral):
        table.fault = value
    else:
        table.value = value
    return table


def unparsed_table(near: str, line: int) -> Table:
    """Return a faulty table that stands for the numbers in or beside a syntax error."""
    return Table(f"near {near}", line, fault=NoLiteral(UNPARSED), prominent=True)


def switched_off(dead: Sequence[Table], live: Sequence[Table]) -> list[Table]:
    """Return the tables of branches that are off, as faults, unless a live table has their name."""
    live_names = {
        _last_name(table) for table in live if isinstance(table.value, list) or table.size > 1
    }
    return [
        replace(table, value=None, fault=NoLiteral(SWITCHED_OFF))
        for table in dead
        if _last_name(table) not in live_names and table.size > 1
    ]


def _last_name(table: Table) -> str:
    return table.name.rpartition(".")[2]
