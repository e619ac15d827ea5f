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
    as_integer,
    attempt,
    check_repeats,
    check_sizes,
    check_type,
    complex_number,
    is_number,
    leaves,
    literal_table,
    not_a_number,
    shape_of,
)
from ._names import UNKNOWN, Type, Undeclared, plain_name
from ._values import Evaluator


def initial_value(node: Node, kind: Type, evaluator: Evaluator, inner: bool = False) -> Value:
    """Return what an initialiser gives a variable of this type.

    `inner` says that the variable is an entry of an array.
    """
    if node.broken:
        raise NoLiteral(UNPARSED, next(part.line for part in node.walk() if part.is_error))
    braces, own_type = unwrapped(node, evaluator)
    if braces.type != "initializer_list":
        return evaluator.value(braces)
    value = _braces(braces, own_type or kind, evaluator, inner)
    if own_type:
        return checked_value(value, own_type)
    return value


def unwrapped(node: Node, evaluator: Evaluator) -> tuple[Node, Type | None]:
    """Return the braces in `({1, 2})`, `T{1, 2}` or `T({1, 2})`, and that T or None."""
    kind = None
    while True:
        arguments = node["arguments"]
        if node.type == "compound_literal_expression":
            kind = evaluator.described(node["type"])
            node = node["value"]
        elif node.type == "new_expression" and node.get("declarator"):
            size = evaluator.size(node["declarator"].get("length"))
            kind = replace(evaluator.type(node["type"]), sizes=(size,), depth=1)
            node = arguments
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
    """Return a type's sizes, with None for those that are not known.

    A size from a missing header is taken on trust. One that cannot be worked out is a fault.
    """
    for size in kind.sizes:
        if isinstance(size, NoLiteral) and not isinstance(size, Undeclared):
            raise NoLiteral(f"its declared size cannot be worked out: {size.problem}", size.line)
    return [size if isinstance(size, int) else None for size in kind.sizes]


def checked_value(value: Value, kind: Type) -> Value:
    """Return the value, after checking that a variable of this type holds it as it is."""
    check_sizes(value, known_sizes(kind))
    if kind.number and not kind.complex:
        check_type(value, kind.number)
    check_parts(value, kind)
    return value


def check_parts(value: Value, kind: Type) -> None:
    """Refuse complex numbers whose parts do not fit, as in a `std::complex<int8_t>`."""
    if kind.parts and (kind.parts.bits or kind.parts.fixed):
        numbers = [entry for entry in leaves(value) if isinstance(entry, int | float | complex)]
        check_type([part for entry in numbers for part in (entry.real, entry.imag)], kind.parts)


def count_literals(node: Node, evaluator: Evaluator) -> tuple[int, int]:
    """Return how many numbers the longest list in braces has, and how many entries."""
    most = (0, 0)
    for braces in node.walk(lambda part: part.type != "lambda_expression"):
        if braces.type in ("initializer_list", "ERROR", "comma_expression"):
            entries = [_without_designator(child) for child in braces.children]
            names = [entry.text for entry in entries if entry.type == "identifier"]
            in_runs = evaluator.runs.count(names)
            numbers = in_runs + sum(map(_is_numeral, entries))
            most = max(most, (numbers, in_runs + len(entries)))
    return most


def _without_designator(entry: Node) -> Node:
    """Return `1` for `.a = 1` or `[0] = 1`."""
    return entry["value"] if entry.type == "initializer_pair" else entry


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
        return complex_number(real, imaginary)
    if any(child.type == "initializer_pair" for child in children):
        return _designated(children, kind, evaluator)
    if len(children) == 1 and _only_wrap(node, kind):
        return initial_value(children[0], kind, evaluator, inner)
    return _array(children, kind, evaluator)


def _only_wrap(braces: Node, kind: Type) -> bool:
    """Return whether braces round one entry add no axis, as in `int a{1}`."""
    is_scalar = not kind.sizes and kind.known and not kind.pointer
    is_bitset = kind.container and not kind.depth
    if is_scalar or is_bitset:
        return True
    are_doubled = kind.container and braces.child(0).type == "initializer_list"
    return are_doubled and kind.sizes[:1] != (1,) and _has_outer_braces(braces, kind)


def _array(children: Sequence[Node], kind: Type, evaluator: Evaluator) -> Value:
    entry_type = replace(kind, sizes=kind.sizes[1:])
    values = []
    for child in children:
        if child.type == "identifier" and child.text in evaluator.runs:
            values += evaluator.runs.numbers(child.text)
        else:
            values.append(initial_value(child, entry_type, evaluator, inner=True))
    is_a_vector = kind.container and kind.has_open_size  # whose entries are constructed
    if kind.fields and not is_a_vector:
        _check_members(values, kind)
    types = set(map(type, values))
    is_mixed = len(types) > 1 and types & {str, list} and len(values) == len(children)
    if is_mixed and not kind.sizes:  # a struct from a missing header, or an entry of a map
        return {str(k): Table("", child.line, values[k]) for k, child in enumerate(children)}
    return _in_rows(values, known_sizes(kind)[1:])


def _check_members(values: Sequence[Value], kind: Type) -> None:
    """Check numbers with no braces of their own, which fill the members in turn."""
    members = itertools.cycle(_members(replace(kind, sizes=())))
    for member, value in dict.fromkeys(zip(members, filter(is_number, values))):
        if member:
            check_type(value, member)


def _members(kind: Type) -> Iterator[NumberType | None]:
    """Yield the type of each number that a variable of this type holds."""
    entries = math.prod(size for size in kind.sizes if isinstance(size, int) and size > 0)
    for _ in range(entries):
        if not kind.fields:
            yield kind.number
        for _, field in kind.fields or ():
            yield from _members(field)


def _has_outer_braces(node: Node, kind: Type) -> bool:
    """Return whether the outer of two pairs of braces belongs to the container itself.

    A std::array is a struct round an array, so it may have two pairs. A vector needs one for each
    axis, and one more if its entries are complex.
    """
    if not kind.has_open_size:
        return True
    depth = 0
    while node.type == "initializer_list":
        node = node.child(0)
        depth += 1
    needed = len(kind.sizes) + 1 if kind.complex else len(kind.sizes)
    return depth > needed


def _in_rows(values: list[Value], sizes: Sequence[int | None]) -> list[Value]:
    """Cut a flat list into rows of these sizes, since C lets the inner braces be left out."""
    known = [size for size in sizes if size and size > 0]
    is_flat = values and not isinstance(values[0], list | str)
    if sizes and is_flat and len(known) == len(sizes):
        row_size = math.prod(known)
        if len(values) % row_size:
            raise NoLiteral(f"its rows have {row_size:,} entries, and it is given {len(values):,}")
        for size in reversed(known):
            values = [values[k : k + size] for k in range(0, len(values), size)]
    return values


def _designated(children: Sequence[Node], kind: Type, evaluator: Evaluator) -> list[Value]:
    """Evaluate `{[3] = 1, [5 ... 6] = 1}`. The entries that are left out are zero."""
    entries: dict[int, Value] = {}
    entry_type = replace(kind, sizes=kind.sizes[1:])
    at = 0  # the index of the next entry
    samples = 0
    for child in children:
        if child.type == "identifier" and child.text in evaluator.runs:
            values = evaluator.runs.numbers(child.text)
        else:
            repeats = 1
            if child.type == "initializer_pair":
                at, repeats = _designated_range(child, evaluator)
            value = initial_value(_without_designator(child), entry_type, evaluator, inner=True)
            samples += repeats * math.prod(shape_of(value))
            check_repeats(samples)
            values = [value] * repeats
        entries.update(enumerate(values, at))
        at += len(values)
    sizes = known_sizes(kind)
    declared = sizes[0] if sizes else None
    size = max(declared or 0, max(entries) + 1)
    check_repeats(size)
    return [entries.get(k, 0) for k in range(size)]


def _designated_range(pair: Node, evaluator: Evaluator) -> tuple[int, int]:
    """Return the first index of `[3] = ` or `[5 ... 6] = `, and how many it covers."""
    designator, *more = pair.in_field("designator")
    first = as_integer(evaluator.value(designator.child(0)))
    last = as_integer(evaluator.value(designator.child(-1)))
    if more or first is None or last is None or not 0 <= first <= last:
        raise not_a_number(pair.text, pair.line)
    return first, last + 1 - first


def _struct(children: Sequence[Node], kind: Type, evaluator: Evaluator, inner: bool) -> Value:
    """Return a table for each field, by name. In an array, a struct of numbers is a row."""
    types = dict(kind.fields or ())
    names = list(types)
    fields = {}
    at = 0  # the place of the next field
    for child in children:
        if child.type == "initializer_pair":
            name = ".".join(designator.text.strip(".") for designator in child.children[:-1])
            if name in types:
                at = names.index(name)
        else:
            name = names[at] if at < len(names) else str(at)
        fields[name] = _field(_without_designator(child), types.get(name, UNKNOWN), evaluator)
        at += 1
    return _as_entry(fields, types) if inner else fields


def _as_entry(fields: dict[str, Table], types: dict[str, Type]) -> Value:
    """Return a struct in an array as a row, such as I and Q, if its fields are alike."""
    names = list(types)
    if names and all(member.number and not member.depth for member in types.values()):
        # It is one sample, so a member that is too narrow spoils the whole table.
        for field in fields.values():
            if field.fault and "does not fit" in field.fault.problem:
                raise NoLiteral(field.fault.problem, field.line)
    if any(field.fault or isinstance(field.value, str | dict) for field in fields.values()):
        return fields
    shapes = {tuple(shape_of(field.value)) for field in fields.values()}
    is_in_order = not names or list(fields) == names
    if len(shapes) == 1 and is_in_order:
        return [field.value for field in fields.values()]
    if shapes == {()} and set(fields) == set(names):
        return [fields[name].value for name in names]
    return fields


def _field(node: Node, kind: Type, evaluator: Evaluator) -> Table:
    numbers, size = count_literals(node, evaluator)
    value = attempt(initial_value, node, kind, evaluator)
    if not isinstance(value, NoLiteral):
        value = attempt(checked_value, value, kind)
    prominent = numbers > 2 and not isinstance(value, dict)
    return literal_table("", node.line, value, size, prominent)
