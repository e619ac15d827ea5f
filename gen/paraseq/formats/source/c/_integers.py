"""Addresses that are kept in integers, and then cast back to pointers.

An integer leads to a table only through such a cast, so an address that is just stored in a
register changes nothing.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..tables import Aliases, Node, Ref, Refs, address_of
from ._declarations import Declarations
from ._library import CASTS
from ._names import NAMES, UNKNOWN, Type, declared_name, last_part, plain_name
from ._references import References, made_by

Parameters = Sequence[tuple[int, Node]]  # the place and the name of each
_MOST_PARAMETERS = 64  # of all the functions of one name


class _Cast(NamedTuple):
    type: Type
    operand: Node


def follow_integers(
    root: Node,
    declarations: Declarations,
    references: References,
    parameters: Mapping[str, Parameters],
    aliases: Aliases,
) -> None:
    """Add to `aliases` the paths by which an address may pass through integers."""
    casts = {node: cast for node in declarations.scopes if (cast := _cast(node, declarations))}
    addresses = _addresses(root, casts, declarations, references)
    if not any(addresses.values()):
        return

    def held(node: Node) -> Refs:
        """Return a made-up variable for the addresses that an expression or a name holds."""
        if node.type not in (*NAMES, "field_identifier"):
            return [Ref(("integer", node))]
        symbol = declarations.symbols.get(node)
        return [Ref(("integer", symbol.key if symbol else last_part(node).text))]

    for node in root.walk(lambda node: node not in declarations.dead_code):
        if node.type.endswith(("_expression", "_list", "_pair")) and "sizeof" not in node.type:
            parts = [child for child in node.children if child.type != "number_literal"]
            aliases.assign(held(node), [ref for part in parts for ref in held(part)])
        if node in addresses:
            aliases.assign(held(node), addresses[node])
        if node in casts and casts[node].type.may_share:
            aliases.assign(made_by(node), held(casts[node].operand))
        match node.type:
            case "init_declarator":
                aliases.assign(held(declared_name(node)), held(node["value"]))
            case "assignment_expression":
                aliases.assign(held(_assigned(node["left"])), held(node["right"]))
            case "return_statement" if node in declarations.scopes:
                result = Ref(("integer", declarations.scopes[node].name))
                aliases.assign([result], held(node.child(0)))
            case "call_expression":
                declared = parameters.get(plain_name(node["function"]), ())
                for place, name in declared[:_MOST_PARAMETERS]:
                    aliases.assign(held(name), held(node["arguments"].child(place)))


def _addresses(
    root: Node, casts: Mapping[Node, _Cast], declarations: Declarations, references: References
) -> dict[Node, Refs]:
    """Return the addresses that each cast to an integer is given."""
    addresses = {}
    for node, (kind, operand) in casts.items():
        if not kind.pointer and not kind.reference:
            pointers = references.pointers(references.of(operand))
            addresses[node] = [ref for ref in pointers if references.is_an_address(ref)]
    for node in root.walk():
        is_and = node.type == "binary_expression" and "&" in node.marks
        if is_and and _is_a_type(node["left"], declarations):
            addresses[node] = address_of(references.of(node["right"]))
    return addresses


def _cast(node: Node, declarations: Declarations) -> _Cast | None:
    """Return a cast's type and operand, or None if the node is not a cast."""
    evaluator = declarations.evaluator
    evaluator.scope = declarations.scopes[node]
    if node.type == "cast_expression":
        return _Cast(evaluator.described(node["type"]), node["value"])
    function = node["function"]
    operand = node["arguments"].child(0)
    if plain_name(function) in CASTS:
        return _Cast(evaluator.described(last_part(function)["arguments"].child(0)), operand)
    is_a_type = _is_a_type(function, declarations) or function.text.endswith("intptr_t")
    if is_a_type or evaluator.type(function).number:
        return _Cast(UNKNOWN, operand)
    return None


def _is_a_type(node: Node, declarations: Declarations) -> bool:
    """Return whether it is an undeclared name in brackets, which may be a type.

    The parser cannot know that `(address_t)&a` and `(address_t)(a)` are casts.
    """
    symbol = declarations.symbols.get(node.child(0))
    return node.type == "parenthesized_expression" and bool(symbol and not symbol.declared)


def _assigned(target: Node) -> Node:
    """Return the name in `a[0]`, `*a` or `s.a`."""
    while target.type in ("subscript_expression", "pointer_expression"):
        target = target["argument"]
    return target["field"] if target.type == "field_expression" else target
