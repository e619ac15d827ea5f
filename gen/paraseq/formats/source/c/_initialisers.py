"""What the braces after a declaration put into a variable of its type."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..tables import (
    UNPARSED,
    Node,
    NoLiteral,
    NumberType,
    Table,
    Value,
    attempt,
    calculate,
    check_repeats,
    check_sizes,
    check_type,
    is_number,
    leaves,
    literal_table,
    not_a_number,
    shape_of,
    whole,
)
from ._names import UNKNOWN, Type, Undeclared, plain_name
from ._values import Evaluator


def initial_value(node: Node, kind: Type, evaluator: Evaluator, inner: bool = False) -> Value:
    """`inner` is for an entry of an array."""
    if node.broken:
        raise NoLiteral(UNPARSED, next(part.line for part in node.walk() if part.is_error))
    braces, own_type = unwrapped(node, evaluator)
    if braces.type != "initializer_list":
        return evaluator.value(braces)
    value = _braces(braces, own_type or kind, evaluator, inner)
    if own_type:
        check_stored(value, own_type)
    return value


def unwrapped(node: Node, evaluator: Evaluator) -> tuple[Node, Type | None]:
    """The braces in `({1, 2})`, `T{1, 2}` or `T({1, 2})`, and that T if there is one."""
    kind = None
    while True:
        arguments = node["arguments"]
        if node.type == "compound_literal_expression":
            kind, node = evaluator.described(node["type"]), node["value"]
        elif node.type == "new_expression" and node.get("declarator"):
            size = evaluator.size(node["declarator"].get("length"))
            kind, node = replace(evaluator.type(node["type"]), sizes=(size,), depth=1), arguments
        elif node.type == "call_expression" and arguments.child(0).type == "initializer_list":
            kind = evaluator.type(node["function"])
            if not kind.sizes and plain_name(node["function"]) != "to_array":
                return node, None
            node = arguments
        elif node.type in ("argument_list", "parenthesized_expression") and len(node.children) == 1:
            node = node.children[0]
        else:
            return node, kind


def known_sizes(kind: Type) -> list[int | None]:
    """A size from a missing header is taken on trust. One that cannot be worked out is not."""
    for size in kind.sizes:
        if isinstance(size, NoLiteral) and not isinstance(size, Undeclared):
            raise NoLiteral(f"its declared size cannot be worked out: {size.problem}", size.line)
    return [size if isinstance(size, int) else None for size in kind.sizes]


def check_stored(value: Value, kind: Type) -> None:
    check_sizes(value, known_sizes(kind))
    if kind.number and not kind.complex:
        check_type(value, kind.number)
    check_parts(value, kind)


def check_parts(value: Value, kind: Type) -> None:
    if kind.parts and (kind.parts.bits or kind.parts.fixed):
        numbers = [x for x in leaves(value) if isinstance(x, int | float | complex)]
        check_type([part for x in numbers for part in (x.real, x.imag)], kind.parts)


def written(node: Node, evaluator: Evaluator) -> tuple[int, int]:
    """How many numbers the longest list in braces has, and how many entries."""
    most = (0, 0)
    for braces in node.walk(lambda part: part.type != "lambda_expression"):
        if braces.type in ("initializer_list", "ERROR", "comma_expression"):
            entries = [x["value"] if x.type == "initializer_pair" else x for x in braces.children]
            names = [entry.text for entry in entries if entry.type == "identifier"]
            hidden = sum(evaluator.runs.count(name) for name in names if name in evaluator.runs)
            numbers = hidden + sum(map(_is_numeral, entries))
            most = max(most, (numbers, hidden + len(entries)))
    return most


def _is_numeral(node: Node) -> bool:
    while node.type.endswith("_expression") or node.type.endswith("_list"):
        node = node.child(-1)
    return node.type == "number_literal"


def _braces(node: Node, kind: Type, evaluator: Evaluator, inner: bool) -> Value:
    children = node.children
    by_name = any(child.child(0).type == "field_designator" for child in children)
    if not kind.sizes and (kind.fields is not None or by_name):
        return _struct(children, kind, evaluator, inner)
    if not kind.sizes and kind.complex and len(children) == 2:
        real, imaginary = map(evaluator.value, children)
        return calculate("+", real, calculate("*", imaginary, 1j))
    if len(children) == 1 and children[0].type != "initializer_pair":
        doubled = kind.container and children[0].type == "initializer_list"
        is_scalar = not kind.sizes and kind.known and not kind.pointer
        is_bitset = kind.container and not kind.depth
        is_wrapped = doubled and kind.sizes[:1] != (1,) and _has_outer_braces(node, kind)
        if is_wrapped or is_scalar or is_bitset:
            return initial_value(children[0], kind, evaluator, inner)

    entry_type = replace(kind, sizes=kind.sizes[1:])
    if any(child.type == "initializer_pair" for child in children):
        return _designated(children, kind, evaluator)
    values = []
    for child in children:
        if child.type == "identifier" and child.text in evaluator.runs:
            values += evaluator.runs.numbers(child.text)
        else:
            values.append(initial_value(child, entry_type, evaluator, True))
    is_a_vector = kind.container and kind.sizes[:1] == (None,)  # whose entries are constructed
    if kind.fields and not is_a_vector:
        _check_members(values, kind)
    types = set(map(type, values))
    is_mixed = len(types) > 1 and types & {str, list} and len(values) == len(children)
    if is_mixed and not kind.sizes:  # a struct from a missing header, or an entry of a map
        return {str(k): Table("", child.line, values[k]) for k, child in enumerate(children)}
    return _in_rows(values, known_sizes(kind)[1:])


def _check_members(values: Sequence[Value], kind: Type) -> None:
    """Numbers with no braces of their own fill the members of an array's structs in turn."""
    members = itertools.cycle(_members(replace(kind, sizes=())))
    for member, value in dict.fromkeys(zip(members, filter(is_number, values))):
        if member:
            check_type(value, member)


def _members(kind: Type) -> Iterator[NumberType | None]:
    for _ in range(math.prod(size for size in kind.sizes if isinstance(size, int) and size > 0)):
        if not kind.fields:
            yield kind.number
        for _, field in kind.fields or ():
            yield from _members(field)


def _has_outer_braces(node: Node, kind: Type) -> bool:
    """A std::array is a struct round an array, so it may have two pairs. A vector has one."""
    depth = 0
    while node.type == "initializer_list":
        node, depth = node.child(0), depth + 1
    return kind.sizes[:1] != (None,) or depth > len(kind.sizes) + kind.complex


def _in_rows(values: list[Value], sizes: Sequence[int | None]) -> list[Value]:
    """The inner braces of an array with several axes may be left out."""
    known = [size for size in sizes if size and size > 0]
    is_flat = values and not isinstance(values[0], list | str)
    if sizes and is_flat and len(known) == len(sizes):
        if len(values) % math.prod(known):
            raise NoLiteral(
                f"its rows have {math.prod(known):,} entries, and it is given {len(values):,}"
            )
        for size in reversed(known):
            values = [values[k : k + size] for k in range(0, len(values), size)]
    return values


def _designated(children: Sequence[Node], kind: Type, evaluator: Evaluator) -> list[Value]:
    """`{[3] = 1, [5 ... 6] = 1}`. The entries that are left out are zero."""
    entries: dict[int, Value] = {}
    entry_type, at, count = replace(kind, sizes=kind.sizes[1:]), 0, 0
    for child in children:
        last, values = at, []
        if child.type == "initializer_pair":
            designator, *more = (x for x in child.children if x.field == "designator")
            first, end = (whole(evaluator.value(designator.child(k))) for k in (0, -1))
            if more or first is None or end is None or not 0 <= first <= end:
                raise not_a_number(child.text, child.line)
            at, last, child = first, end, child["value"]
        elif child.text in evaluator.runs:
            values = evaluator.runs.numbers(child.text)
        value = None if values else initial_value(child, entry_type, evaluator, True)
        check_repeats(count := count + (last + 1 - at) * math.prod(shape_of(value)))
        entries |= enumerate(values or [value] * (last + 1 - at), at)
        at = max(last + 1, at + len(values))
    size = max(next(iter(known_sizes(kind)), 0) or 0, max(entries) + 1)
    check_repeats(size)
    return [entries.get(k, 0) for k in range(size)]


def _struct(children: Sequence[Node], kind: Type, evaluator: Evaluator, inner: bool) -> Value:
    types = dict(kind.fields or ())
    names, fields, at = list(types), {}, 0
    for child in children:
        if child.type == "initializer_pair":
            name, child = ".".join(x.text.strip(".") for x in child.children[:-1]), child["value"]
            at = names.index(name) if name in types else at
        else:
            name = names[at] if at < len(names) else str(at)
        fields[name], at = _field(child, types.get(name, UNKNOWN), evaluator), at + 1
    if inner and names and all(member.number and not member.depth for member in types.values()):
        # One sample of an array: a member that is too narrow spoils the whole table.
        for field in fields.values():
            if field.fault and "does not fit" in field.fault.problem:
                raise NoLiteral(field.fault.problem, field.line)
    shapes = {tuple(shape_of(field.value)) for field in fields.values()}
    is_row = all(not f.fault and not isinstance(f.value, str | dict) for f in fields.values())
    if inner and is_row and len(shapes) == 1 and list(fields) == (names or list(fields)):
        return [field.value for field in fields.values()]  # as I and Q are, in an array of samples
    if inner and is_row and shapes == {()} and set(fields) == set(names):
        return [fields[name].value for name in names]
    return fields


def _field(node: Node, kind: Type, evaluator: Evaluator) -> Table:
    numbers, size = written(node, evaluator)
    value = attempt(initial_value, node, kind, evaluator)
    if not isinstance(value, NoLiteral):
        value = attempt(check_stored, value, kind) or value
    return literal_table("", node.line, value, size, numbers > 2 and not isinstance(value, dict))
