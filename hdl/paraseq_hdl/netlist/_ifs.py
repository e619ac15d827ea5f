"""Joins the many small `if`s of a design, and finds the resets among them."""

from collections.abc import Iterable

from ._expressions import IN_RESET, Expr, Net, Ram
from ._form import Assign, Branch, If, Process, Statement, assignments, net_or_ram


def written(statement: Statement) -> set[Net | Ram]:
    """Return the nets and RAMs that a statement assigns."""
    return {net_or_ram(assign.target) for assign, _ in assignments([statement])}


def move_resets(process: Process) -> None:
    """Move the body of each `if (reset)` to `process.resets`, unless a later statement wins."""
    kept: list[Statement] = []
    written_later: set[Net | Ram] = set()
    for statement in reversed(process.statements):
        resets = _resets_in(statement)
        if resets and written(statement).isdisjoint(written_later):
            process.resets = resets + process.resets
        else:
            kept.append(statement)
            written_later |= written(statement)
    process.statements = kept[::-1]


def _resets_in(statement: Statement) -> list[Statement]:
    """Return the body of an `if (reset)` that only assigns whole nets. Else return nothing."""
    match statement:
        case If([Branch(condition, body)]) if condition == IN_RESET:
            if all(isinstance(part, Assign) and part.target.is_whole_net for part in body):
                return list(body)
    return []


def joined_ifs(statements: Iterable[Statement]) -> list[Statement]:
    """Return the statements, with each `if` merged into an earlier one with the same conditions.

    An `if` stays where it is if a statement between the two assigns one of its targets, since
    moving it would change which assignment wins.
    """
    groups: list[list[Statement]] = []  # each becomes one statement
    group_with_conditions: dict[tuple[Expr | None, ...], int] = {}
    group_of_last_write: dict[Net | Ram, int] = {}
    for statement in statements:
        targets = written(statement)
        place = len(groups)  # a new group, unless an earlier one can take it
        if isinstance(statement, If):
            conditions = tuple(branch.condition for branch in statement.branches)
            earlier = group_with_conditions.get(conditions, place)
            if all(group_of_last_write.get(target, 0) <= earlier for target in targets):
                place = earlier
            group_with_conditions[conditions] = place
        if place == len(groups):
            groups.append([])
        groups[place].append(statement)
        for target in targets:
            group_of_last_write[target] = place
    return [_as_one(group) for group in groups]


def _as_one(group: list[Statement]) -> Statement:
    """Merge `if`s that have the same conditions. Any other statement is alone in its group."""
    ifs = [statement for statement in group if isinstance(statement, If)]
    if not ifs:
        return group[0]
    branches = []
    for position, (condition, _) in enumerate(ifs[0].branches):
        body: list[Statement] = []
        for statement in ifs:
            body += statement.branches[position].body
        branches.append(Branch(condition, joined_ifs(body)))
    return If(branches)
