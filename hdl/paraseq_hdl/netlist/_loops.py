"""Rolls runs of assignments that differ only in their array indices up into loops.

a[1] <= b[0] & c
a[2] <= b[1] & c      becomes      for k in 1 to 3:  a[k] <= b[k - 1] & c
a[3] <= b[2] & c
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ._expressions import Expr, Net, ref
from ._form import Assign, Branch, If, Loop, Statement

_MIN_ITERATIONS = 3
_MAX_ITERATIONS = 64  # Verilator unrolls no more, unless it is told to

# What an iteration adds to the index of each net in an assignment, from left to right.
# In the example above, that is (1, 1, 0).
Steps = tuple[int, ...]


def rolled(statements: Iterable[Statement]) -> list[Statement]:
    """Return the same clocked statements, with loops where they fit."""
    result: list[Statement] = []
    run: list[Assign] = []
    for statement in statements:
        if isinstance(statement, Assign):
            run.append(statement)
        elif isinstance(statement, If):
            result += rolled_assignments(_sorted_by_array(run))
            run = []
            result.append(If([Branch(test, rolled(body)) for test, body in statement.branches]))
    return result + rolled_assignments(_sorted_by_array(run))


def _sorted_by_array(run: Sequence[Assign]) -> list[Assign]:
    """Bring the assignments to each array together, in the order of its indices.

    Assignments to the same net keep their order, so the same one still wins.
    """
    array_numbers: dict[str, int] = {}  # in the order of first appearance

    def order(assign: Assign) -> tuple[int, int]:
        if assign.target.op != "net":  # writes to a RAM come first
            return -1, 0
        net = assign.target.net
        number = array_numbers.setdefault(net.name, len(array_numbers))
        return number, net.index or 0

    return sorted(run, key=order)


def rolled_assignments(run: Sequence[Assign]) -> list[Statement]:
    """Return the assignments in their order, with loops where they fit."""
    result: list[Statement] = []
    start = 0
    while start < len(run):
        loop = _leading_loop(run[start : start + _MAX_ITERATIONS])
        if loop is None:
            result.append(run[start])
            start += 1
        else:
            _append_loop(result, loop)
            start += loop.stop - loop.start
    return result


def _leading_loop(run: Sequence[Assign]) -> Loop | None:
    """Return the longest loop that stands for the first assignments of `run`, or None."""
    if len(run) < _MIN_ITERATIONS:
        return None
    steps = _steps(run[0], run[1])
    if steps is None:
        return None
    iterations = 2
    while iterations < len(run) and _steps(run[iterations - 1], run[iterations]) == steps:
        iterations += 1
    if iterations < _MIN_ITERATIONS:
        return None
    return _loop(run[0], steps, iterations)


def _append_loop(statements: list[Statement], loop: Loop) -> None:
    """Append a loop, or merge it into the last statement if that loops over the same range."""
    last = statements[-1] if statements else None
    if isinstance(last, Loop) and last.start == loop.start and last.stop == loop.stop:
        statements[-1] = Loop(loop.start, loop.stop, [*last.body, *loop.body])
    else:
        statements.append(loop)


def _steps(first: Assign, second: Assign) -> Steps | None:
    """Return the steps from one assignment to the next, or None if no loop can hold both."""
    steps: list[int] = []

    def follows(earlier: Expr, later: Expr) -> bool:
        """Return whether they differ only in indices that grow by 1, and record each step."""
        if earlier.op != later.op or earlier.width != later.width:
            return False
        if earlier.op == "net":
            step = (later.net.index or 0) - (earlier.net.index or 0)
            steps.append(step)
            same_bits = earlier.net.name == later.net.name and earlier.low == later.low
            return same_bits and step in (0, 1)
        if earlier.value != later.value or len(earlier.args) != len(later.args):
            return False
        return all(follows(*pair) for pair in zip(earlier.args, later.args))

    if first.target.op != "net":
        return None
    if not follows(first.target, second.target) or not follows(first.value, second.value):
        return None
    target_moves = steps[0] == 1
    return tuple(steps) if target_moves else None


def _loop(first: Assign, steps: Steps, iterations: int) -> Loop:
    """Return the loop that begins with `first`. Its variable is the index of the target."""
    start = first.target.net.index or 0
    remaining_steps = iter(steps)
    moving_nets: dict[Net, Net] = {}

    def in_loop(expr: Expr) -> Expr:
        if expr.op != "net":
            return expr._replace(args=tuple(in_loop(arg) for arg in expr.args))
        if next(remaining_steps) == 0:
            return expr
        if expr.net not in moving_nets:
            offset = (expr.net.index or 0) - start
            moving_nets[expr.net] = replace(expr.net, index=offset, in_loop=True)
        return ref(moving_nets[expr.net], expr.low, expr.width)

    body = Assign(in_loop(first.target), in_loop(first.value))
    return Loop(start, start + iterations, [body])
