"""Which parts of a VHDL statement may run, and under which conditions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..tables import (
    Branch,
    Condition,
    Guard,
    Node,
    attempt,
    case_branches,
    level_at,
    nested_in,
)
from ._names import Scope, Symbol, arguments_of, split_name
from ._types import limits_of
from ._values import Evaluator


class Place(NamedTuple):
    """Where a statement stands."""

    scope: Scope
    branches: tuple[Branch, ...] = ()
    undecided: bool = False  # in a generate statement whose condition is not known
    guard: Guard = frozenset()  # the conditions that depend only on open generics

    def inside(self, branch: Branch) -> "Place":
        return self._replace(branches=nested_in(self.branches, branch))


class Branches:
    """Follows `if` and `case` statements, and their generate forms."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self.open_generics: set[Symbol] = set()  # with no default, and which no instance sets
        self.dead: list[Node] = []  # the branches that never run

    def parts(self, node: Node, place: Place) -> Iterator[tuple[Node, Place]]:
        """Yield the parts of a node that may run, each with its place."""
        if node.type in ("if_statement_block", "if_generate_statement"):
            yield from self._if(node, place)
        elif node.type in ("case_statement", "case_generate_statement"):
            yield from self._case(node, place)
        elif node.type != "initialiser" or node.broken:
            yield from ((child, place) for child in node.children)

    def of_case(self, node: Node, selector: Node, whens: Sequence[Node]) -> list[Branch]:
        """Return a branch for each `when` of a `case` or of a `with ... select`."""
        addresses = self._addresses(selector)
        return case_branches(node, [self._labels(when) for when in whens], addresses)

    def _case(self, node: Node, place: Place) -> Iterator[tuple[Node, Place]]:
        def is_item(part: Node) -> bool:
            return "alternative" in part.type

        selector = (node.find("case_expression") or node.child(1)).child(-1)
        items = list(filter(is_item, node.walk(lambda part: not is_item(part))))
        branches = self.of_case(node, selector, [item.child(0) for item in items])
        if "generate" in node.type:
            place = place._replace(undecided=True)
        for item, branch in zip(items, branches):
            yield item, place.inside(branch)

    def _if(self, node: Node, place: Place) -> Iterator[tuple[Node, Place]]:
        earlier_is_taken = False
        earlier_may_be_taken = False
        rest = place  # where no condition so far holds
        for number, way in enumerate(node.children):
            if not way.type.startswith(("if_", "els")):  # a label, or the `end`
                yield way, place
                continue
            condition = next(
                (part for part in way.children if part.type != "label_declaration"), way
            )
            truth = 1 if way.type.startswith("else_") else self._evaluator.integer(condition)
            if earlier_is_taken or truth == 0:
                self.dead.append(way)
            elif truth and not earlier_may_be_taken:
                earlier_is_taken = True
                yield way, place
            else:
                earlier_may_be_taken = True
                own = rest
                if "generate" in node.type and truth is None:
                    own = self._guarded(rest, condition, holds=True)
                    rest = self._guarded(rest, condition, holds=False)
                yield way, own.inside(Branch(node, number))

    def _guarded(self, place: Place, condition: Node, holds: bool) -> Place:
        """Return the place under a generate statement's condition that is not known."""
        text = " ".join(condition.text.lower().split())
        only_names = re.sub(r"""=\s*(true|false)\b|"[^"]*"|'.'|\b(and|or|not)\b""", " ", text)
        names = frozenset(re.findall(r"\b[a-z]\w*", only_names))
        if names and all(place.scope.symbol(name) in self.open_generics for name in names):
            return place._replace(guard=place.guard | {Condition(text, holds, names)})
        return place._replace(undecided=True)  # the file may decide it in a way not followed

    def _labels(self, when: Node) -> list[int | None]:
        """Return the values that a `when` lists. None stands for one that is not known."""
        if when.child(0).type == "OTHERS":
            return []
        labels: list[int | None] = []
        for choice in when.children:
            found = attempt(self._evaluator.choices, choice)
            labels += found if isinstance(found, list) else [None]
        return labels or [None]

    def _addresses(self, selector: Node, conversions: tuple[str, ...] = ()) -> range | None:
        """Return the values of `address`, `address(4 downto 0)` or `to_integer(address)`."""
        name, rest = split_name(selector)
        arguments = arguments_of(rest[0]) if len(rest) == 1 else []
        symbol = self._evaluator.scope.symbol(name)
        if not symbol:  # so it is a conversion
            if len(arguments) != 1:
                return None
            return self._addresses(arguments[0].child(-1), (*conversions, name))
        own = level_at(symbol.type.levels)
        indices = attempt(self._evaluator.types.range, arguments[0]) if arguments else own.indices
        if not isinstance(indices, range) or not own.number:
            return None if rest else limits_of(symbol.type)
        casts = [function for function in conversions if function in ("signed", "unsigned")]
        is_signed = casts[0] == "signed" if casts else own.number.signed
        bits = len(indices)
        if is_signed and any(function.endswith("_integer") for function in conversions):
            bits = max(bits - 1, 0)  # as an integer, the upper half of the words is negative
        return range(1 << min(bits, 32))
