"""Rewrites a netlist for an FPGA family. No rewrite changes what any net holds on any clock."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ._expressions import (
    HIGH,
    IN_RESET,
    Expr,
    Net,
    Ram,
    cat,
    const,
    operation,
    rebuilt,
    ref,
    repeat,
    walk,
)
from ._form import (
    Assign,
    Branch,
    If,
    Netlist,
    Process,
    Statement,
    assignments,
    only_assigning,
    sources,
)
from ._ifs import joined_ifs, written
from ._tidy import drop_dead
from ._values import is_wiring, sliced

_WIDEST_WITHOUT_CARRY = 2  # bits of a sum to which synthesis gives no carry chain
_WIDEST_IN_GATES = 6  # bits of a counter that is faster in LUTs than on a carry chain

Constants = Mapping[Net, int]


def tune(netlist: Netlist, target: str) -> None:
    """Rewrite the netlist in place, so that it runs faster on the target's family.

    Both Lattice families are slow to enter a carry chain. On iCE40, the route to a flip-flop's
    enable or reset is slow too. The other targets need no rewrite.
    """
    if target in ("ice40", "ecp5"):
        netlist.rewrite(lambda expr: _comparisons_in_gates(expr, netlist.constants))
    if target == "ice40":
        wires = netlist.wires()
        netlist.rewrite(lambda expr: _indices_as_muxes(expr, wires))
        netlist.rewrite(_increments_in_gates)
        netlist.rewrite(_masks_in_gates)
        registers = set(netlist.registers())
        for section in netlist.sections:
            _enables_and_resets_in_gates(section.process, registers, netlist.constants)
    drop_dead(netlist)


# ---- Carry chains


def _comparisons_in_gates(expr: Expr, constants: Constants) -> Expr:
    """Return `expr`, with each `<` and `>=` against a constant written as a chain of gates."""
    expr = rebuilt(expr, [_comparisons_in_gates(arg, constants) for arg in expr.args])
    if expr.op not in ("<", ">=") or not is_wiring(expr.args[0]):
        return expr
    value = expr.args[0]
    bound = _folded(expr.args[1], constants)
    if bound.op != "const":
        return expr
    at_least = HIGH  # value >= bound, in the bits below k
    for k in range(value.width):
        bound_bit = (bound.value >> k) & 1
        gate = "&" if bound_bit else "|"
        at_least = operation(gate, sliced(value, k, 1), at_least)
    return at_least if expr.op == ">=" else operation("~", at_least)


def _folded(expr: Expr, constants: Constants) -> Expr:
    """Return `expr`, with numbers in place of the named constants."""
    if expr.op == "net" and expr.net in constants:
        return const(constants[expr.net] >> expr.low, expr.width)
    return rebuilt(expr, [_folded(arg, constants) for arg in expr.args])


def _increments_in_gates(expr: Expr) -> Expr:
    """Return `expr`, with each short `count + 1` written as gates."""
    expr = rebuilt(expr, [_increments_in_gates(arg) for arg in expr.args])
    if expr.op != "+" or not _WIDEST_WITHOUT_CARRY < expr.width <= _WIDEST_IN_GATES:
        return expr
    count, step = expr.args
    if count.op != "net" or step != const(1, expr.width):
        return expr
    carries = [HIGH]
    for k in range(count.width - 1):
        carries.append(operation("&", carries[-1], sliced(count, k, 1)))
    return operation("^", count, cat(carries))


# ---- Multiplexers


def _indices_as_muxes(expr: Expr, wires: Mapping[Net, Expr]) -> Expr:
    """Return `expr`, with each `vector[index]` written as a tree of multiplexers.

    Synthesis takes an index for a shifter, whose LUTs come out slower.
    """
    expr = rebuilt(expr, [_indices_as_muxes(arg, wires) for arg in expr.args])
    if expr.op != "bit" or not is_wiring(expr.args[1]):
        return expr
    vector, index = expr.args
    if vector.net in wires and is_wiring(wires[vector.net]):
        vector = wires[vector.net]  # so that bits which repeat need no choice
    level = [sliced(vector, k, 1) for k in range(vector.width)]
    for k in range(index.width):
        pairs = zip(level[::2], level[1::2])
        level = [operation("mux", sliced(index, k, 1), odd, even) for even, odd in pairs]
    return level[0]


# ---- Enables and resets


def _masks_in_gates(expr: Expr) -> Expr:
    """Return `condition ? x : 0` as an AND, if x has no gate.

    Synthesis would use the flip-flop's reset, which is slow to reach, and leave its LUT empty.
    """
    if expr.op != "mux":
        return expr
    condition, then, otherwise = expr.args
    if otherwise == const(0, expr.width) and is_wiring(then):
        return _mux_in_gates(condition, then, otherwise)
    return expr


def _enables_and_resets_in_gates(
    process: Process, registers: set[Net], constants: Constants
) -> None:
    """Move the enables and resets of control registers into the LUTs that load them.

    The route to a flip-flop's enable or reset takes as long as two LUTs. So it is fast enough only
    when a register drives it directly, and `aresetn` does not: it has to be inverted first.
    """
    has_room = _with_spare_inputs(process, constants)
    reset_in_gates = (set(_targets(process.resets)) & has_room) - _wide_copies(process)
    enabled_in_gates = _with_gated_enable(process, registers) & has_room
    chosen = reset_in_gates | enabled_in_gates

    statements_of = _statements_by_register(process, chosen, reset_in_gates)
    loads: list[Statement] = []
    clears: list[Statement] = []
    for net in _targets(process.statements):
        if net not in chosen:
            continue
        statements = statements_of[net]
        if len(statements) > 1 and _is_named_clear(statements[-1]):
            clears.append(statements.pop())
        for field in _fields(statements):
            loads.append(Assign(field, _next_value(field, field, statements)))

    others = only_assigning(process.statements, set(_targets(process.statements)) - chosen)
    process.statements = [*others, *loads, *joined_ifs(clears)]
    process.resets = only_assigning(process.resets, set(_targets(process.resets)) - reset_in_gates)


def _statements_by_register(
    process: Process, chosen: set[Net], with_reset: set[Net]
) -> Mapping[Net | Ram, list[Statement]]:
    """Return the statements that assign each chosen register, and last its reset if asked for."""
    statements_of: dict[Net | Ram, list[Statement]] = defaultdict(list)
    for statement in process.statements:
        for net in written(statement) & chosen:
            statements_of[net] += only_assigning([statement], {net})
    for reset in only_assigning(process.resets, with_reset):
        for net in written(reset):
            statements_of[net].append(If([Branch(IN_RESET, [reset])]))
    return statements_of


def _targets(statements: Iterable[Statement]) -> list[Net]:
    """Return the nets that the statements assign, in the order of their first assignments."""
    return list(dict.fromkeys(assign.target.net for assign, _ in assignments(statements)))


def _with_spare_inputs(process: Process, constants: Constants) -> set[Net]:
    """Return the registers whose LUTs have a spare input: all but samples and wide sums."""
    spare = set(_targets(process.statements))
    for (target, value), _ in assignments(process.statements):
        is_sample = target.net.signed
        if is_sample or _has_carry_chain(_folded(value, constants)):
            spare.discard(target.net)
    return spare


def _has_carry_chain(expr: Expr) -> bool:
    return any(part.op in ("+", "-") and part.width > _WIDEST_WITHOUT_CARRY for part in walk(expr))


def _wide_copies(process: Process) -> set[Net]:
    """Return the registers of several bits that only copy others.

    They keep their resets, since all their bits can share one inverter of `aresetn`.
    """
    found = {net for net in _targets(process.statements) if net.width > 1}
    for (target, value), _ in assignments(process.statements):
        if not is_wiring(value):
            found.discard(target.net)
    return found


def _with_gated_enable(process: Process, registers: set[Net]) -> set[Net]:
    """Return the registers whose enable would come from a gate, and not straight from a register.

    A clear counts too: on iCE40 it works only while the enable is high, so it has to join that.
    """
    enable_inputs: dict[Net, set[Net | Ram]] = defaultdict(set)
    for (target, _), conditions in assignments(process.statements):
        for condition in conditions:
            enable_inputs[target.net].update(sources(condition))
    return {
        net
        for net, inputs in enable_inputs.items()
        if len(inputs) > 1 or not inputs.issubset(registers)
    }


def _is_named_clear(statement: Statement) -> bool:
    """Return whether this is `if (net) register <= constant`, which may stay a reset."""
    match statement:
        case If([Branch(Expr("net"), body)]):
            return all(assign.value.op == "const" for assign, _ in assignments(body))
    return False


def _fields(statements: Iterable[Statement]) -> list[Expr]:
    """Return the one net that the statements assign, cut wherever an assignment begins or ends."""
    targets = [assign.target for assign, _ in assignments(statements)]
    edges = set()
    for target in targets:
        edges |= {target.low, target.low + target.width}
    net = targets[0].net
    return [ref(net, low, high - low) for low, high in itertools.pairwise(sorted(edges))]


def _next_value(field: Expr, value: Expr, statements: Iterable[Statement]) -> Expr:
    """Return what the statements load into `field`, which gets `value` if none assigns it."""
    for statement in statements:
        if isinstance(statement, Assign):
            target, assigned = statement
            if target.low <= field.low < target.low + target.width:
                value = _bits(assigned, field.low - target.low, field.width)
        elif isinstance(statement, If):
            before = value
            for condition, body in reversed(statement.branches):
                then = _next_value(field, before, body)
                value = then if condition is None else _mux_in_gates(condition, then, value)
    return value


def _bits(value: Expr, low: int, width: int) -> Expr:
    if width == value.width:
        return value
    if not is_wiring(value):
        raise NotImplementedError(
            "two assignments to a register overlap in part, which iCE40's rewrite cannot split; "
            "assign the same slices in both, or put the wider value on a named wire"
        )
    return sliced(value, low, width)


def _mux_in_gates(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    """Return a multiplexer of AND and OR gates, which synthesis does not take for an enable."""
    if then == otherwise:
        return then
    mask = repeat(condition, then.width)
    if then == const(-1, then.width):
        return operation("|", otherwise, mask)
    if then.op == "^" and then.args[0] == otherwise:  # a counter: only its toggles need the gate
        toggles = then.args[1]
        return operation("^", otherwise, operation("&", toggles, mask))
    inverse = repeat(operation("~", condition), then.width)
    return operation("|", operation("&", then, mask), operation("&", otherwise, inverse))
