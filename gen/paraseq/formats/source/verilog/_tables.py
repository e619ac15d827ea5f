"""The tables of a Verilog text: what its statements assign, and whether that is changed."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...blocks import ReadOptions, Word
from ..tables import (
    ASSIGNED_TOGETHER,
    CHANGED,
    DERIVED,
    UNDECIDED,
    UNKNOWN_LEVEL,
    Array,
    Assignment,
    Bits,
    Branch,
    Levels,
    Node,
    NoLiteral,
    Runs,
    Table,
    Value,
    all_zeros,
    attempt,
    case_branches,
    is_prominent_word,
    known_index,
    level_at,
    literal_table,
    nested_in,
    switched_off,
    typed_table,
    unparsed_table,
)
from ._design import Design
from ._names import Names, Scope, Symbol, parts_of
from ._selectors import Selectors
from ._values import Evaluator
from ._writes import Writes

_PROCESSES = (
    "Block",
    "LoopStatement",
    "ForeverStatement",
    "DoWhileStatement",
    "TaskDeclaration",
    "FunctionDeclaration",
    "LoopGenerate",
)
_NUMBERS = re.compile(r"(?:[0-9][0-9]|[89])\s*'s?[bodh]|(?:[0-9]\s*,\s*[-+]?){3}|paraseq_run")


class _Place(NamedTuple):
    """Where a statement stands."""

    scope: Scope
    branches: tuple[Branch, ...] = ()
    undecided: bool = False  # in a generate block whose condition is not known


def find_tables(design: Design, runs: Runs, options: ReadOptions) -> list[Table]:
    """Return a table for each symbol that is given a value."""
    return _Finder(design, runs, options).tables()


class _Finder:
    """Walks a design, and collects what is assigned to each symbol."""

    def __init__(self, design: Design, runs: Runs, options: ReadOptions) -> None:
        self._design = design
        self._names = Names(design.root)
        self._options = options
        top = self._names.scopes[design.root]
        self._evaluator = Evaluator(design, self._names, runs, top)
        self._selectors = Selectors(self._names, self._evaluator, self._levels)
        self._writes = Writes(self._names)
        self._types: dict[Symbol, list[Levels]] = {}
        self._dead: list[Table] = []
        todo = [(design.root, _Place(top))]
        while todo:
            node, place = todo.pop()
            if node in self._names.scopes:
                place = place._replace(scope=self._names.scopes[node])
            self._evaluator.scope = place.scope
            self._visit(node, place)
            self._writes.visit(node, place.scope)
            todo += reversed(list(self._parts(node, place)))

    def tables(self) -> list[Table]:
        """Return a table for each symbol with a value. Those that may be changed have a fault."""
        tables = []
        for line, text in self._design.unparsed:
            self._writes.unparsed(line, text)
            if _NUMBERS.search(text) and "=" in text:
                target = re.search(r"\b(\w+)\s*(?:\[[^\]]*\]\s*)*<?=", text[:2000])
                tables.append(unparsed_table(target[1] if target else "numbers", line))
        for symbol in self._names.symbols:
            if symbol.variable.assignments:
                table = self._table(symbol)
                self._writes.apply(symbol, table)
                tables.append(table)
        return tables + switched_off(self._dead, tables)

    def _table(self, symbol: Symbol) -> Table:
        first, *others = self._levels(symbol)
        table = typed_table(symbol.variable, first)
        if isinstance(table.value, Array):  # samples side by side, whose widths are checked
            table.types = ()
            table.sizes = ()
        if others:
            table.refuse("its size differs between the instances of its module")
        if self._design.is_overridden(symbol.node):
            table.refuse("an instance of its module gives it another value")
        return table

    def _levels(self, symbol: Symbol) -> list[Levels]:
        """Return the types that a symbol has in the instances of its module."""
        if symbol not in self._types:
            nodes = symbol.declarators
            if not nodes and not self._design.is_fragment:
                nodes = [symbol.node]  # in a whole module, a net that is not declared has one bit
            declared = [self._design.types(node) for node in nodes] or [[(UNKNOWN_LEVEL,)]]
            known = [types for types in declared if level_at(types[0]).known]
            self._types[symbol] = list((known or declared)[0])
        return self._types[symbol]

    def _parts(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        """Yield the parts of a node that may run, each with its place."""
        if node.type in ("ConditionalStatement", "IfGenerate"):
            yield from self._if(node, place)
        elif node.type in ("CaseStatement", "CaseGenerate"):
            yield from self._case(node, place)
        elif node.type not in ("AssignmentPatternExpression", "IntegerVectorExpression"):
            if node.type.endswith(_PROCESSES) and node.type != "GenerateBlock":
                place = place._replace(branches=nested_in(place.branches, Branch(node)))
            yield from ((child, place) for child in node.children)

    def _if(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        condition, *bodies = (
            child
            for child in node.children
            if child.type not in ("NamedLabel", "AttributeInstance")
        )
        truth = self._evaluator.integer(condition)
        taken = None
        if truth is not None:
            taken = 0 if truth else 1
        yield condition, place
        ways = [(body, Branch(node, number)) for number, body in enumerate(bodies)]
        yield from self._ways(node, ways, taken, place)

    def _case(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        items = [child for child in node.children if child.type.endswith("CaseItem")]
        selector = node.child(len(node.children) - len(items) - 1)
        label_nodes = [item.children[:-1] for item in items]
        labels = [list(map(self._evaluator.integer, nodes)) for nodes in label_nodes]
        addresses = self._selectors.addresses(selector)
        reach = self._selectors.reach(selector, list(itertools.chain.from_iterable(label_nodes)))
        if reach and any(label not in reach for own in labels for label in own if label):
            addresses = reach  # so that the label that is out of reach is reported
        taken = _taken_item(self._evaluator.integer(selector), labels)
        bodies = [item.child(-1) for item in items]
        ways = list(zip(bodies, case_branches(node, labels, addresses)))
        yield from self._ways(node, ways, taken, place)

    def _ways(
        self, node: Node, ways: list[tuple[Node, Branch]], taken: int | None, place: _Place
    ) -> Iterator[tuple[Node, _Place]]:
        """Yield the way that is taken, or all of them if `taken` is None."""
        undecided = place.undecided or "Generate" in node.type
        for number, (way, branch) in enumerate(ways):
            if taken is None:
                yield way, _Place(place.scope, nested_in(place.branches, branch), undecided)
            elif number == taken:
                yield way, place
            else:
                self._switch_off(way)

    def _switch_off(self, way: Node) -> None:
        """Record the tables in a branch that never runs."""
        for node in way.walk():
            if node.type in ("Declarator", "AssignmentExpression") and node.children:
                is_declared = node.type == "Declarator"
                name = node.marks[0] if is_declared and node.marks else parts_of(node.child(0))[0]
                value = node.child(-1).child(0) if is_declared else node.child(-1)
                prominent, size = self._evaluator.looks_like_table(value)
                self._dead.append(literal_table(name, node.line, None, size, prominent))

    def _visit(self, node: Node, place: _Place) -> None:
        if node.type == "Declarator" and node.marks and (given := node.find("EqualsValueClause")):
            is_enum_member = node.parent and node.parent.type == "EnumType"
            if not is_enum_member and (symbol := place.scope.symbols.get(node.marks[0])):
                self._record_value(symbol, (), given.child(0), place._replace(branches=()))
        elif node.type in ("AssignmentExpression", "NonblockingAssignmentExpression"):
            self._assign(node, place)
        elif node.type == "ReturnStatement" and (symbol := self._result(place.scope)):
            self._record_value(symbol, (), node.child(-1), place, may_be_prominent=False)

    def _result(self, scope: Scope) -> Symbol | None:
        """Return the variable that holds the result of the function round this scope."""
        while scope.parent and scope.name not in scope.symbols:
            scope = scope.parent
        return scope.symbols.get(scope.name)

    def _assign(self, node: Node, place: _Place) -> None:
        target = node.child(0)
        value = node.child(-1)
        if target.type == "ConcatenationExpression" and self._assign_concatenation(
            target, value, place
        ):
            return
        if target.type not in ("IdentifierName", "IdentifierSelectName"):
            prominent, size = self._evaluator.looks_like_table(value)
            for touched in self._names.touched(target, place.scope):
                fault = NoLiteral(ASSIGNED_TOGETHER if prominent else CHANGED)
                change = Assignment(node.line, fault, None, (), prominent, size)
                touched.variable.assignments.append(change)
            return
        symbol = self._names.find(target, place.scope)
        if not symbol:
            symbol = self._names.undeclared(target, place.scope)
        places = []
        for brackets in target.children:
            select = brackets.child(0)
            places.append(
                self._evaluator.integer(select.child(0)) if select.type == "BitSelect" else None
            )
        is_blocking = "Nonblocking" not in node.type
        self._record_value(symbol, known_index(places), value, place, may_be_prominent=is_blocking)

    def _assign_concatenation(self, targets: Node, node: Node, place: _Place) -> bool:
        """Give each of `{a, b} = 2'b01` its bits. Return whether that worked."""
        value = attempt(self._evaluator.value, node)
        widths = []
        for target in targets.children:
            symbol = self._names.find(target, place.scope)
            word = level_at(self._levels(symbol)[0]).number if symbol else None
            if target.type != "IdentifierName" or not symbol or not word or not word.bits:
                return False
            widths.append((symbol, word.bits))
        shift = sum(bits for _, bits in widths)
        if not isinstance(value, Bits) or value.word.bits != shift:
            return False
        for symbol, bits in widths:
            shift -= bits
            mask = (1 << bits) - 1
            part = Bits(Word((value.word.value >> shift) & mask, bits))
            symbol.variable.assignments.append(Assignment(node.line, part, (), place.branches))
        return True

    def _record_value(
        self,
        symbol: Symbol,
        index: tuple[int, ...] | None,
        node: Node,
        place: _Place,
        may_be_prominent: bool = True,
    ) -> None:
        """Record that a symbol, or an entry of it, is given the value of this expression."""
        evaluator = self._evaluator
        levels = self._levels(symbol)[0]
        evaluator.used_a_name = False
        value = attempt(evaluator.value, node, levels[len(index or ()) :])
        given = Assignment(node.line, value, index, place.branches, by_name=evaluator.used_a_name)
        if given.is_derived_word or isinstance(value, NoLiteral):
            is_table, _ = evaluator.looks_like_table(node)
            if not is_table:
                fault = NoLiteral(DERIVED) if given.is_derived_word else value
                given.value = self._elaborated_value(symbol) or fault

        if isinstance(given.value, NoLiteral | list):
            is_table, given.size = evaluator.looks_like_table(node)
            prominent = is_table and not all_zeros(given.value)
        else:
            prominent = is_prominent_word(value)
        # A word under a condition is more likely an output's level than a table.
        is_conditional = len(place.branches) > 1 and not isinstance(value, list)
        given.prominent = prominent and may_be_prominent and not is_conditional
        if place.undecided and not isinstance(given.value, NoLiteral):
            symbol.variable.table.refuse(UNDECIDED, node.line)
        symbol.variable.assignments.append(given)

    def _elaborated_value(self, symbol: Symbol) -> Value:
        """Return pyslang's value of a computed constant if the user names it, and else None."""
        if symbol.is_constant and symbol.variable.table.name in self._options.variable:
            return self._design.constant(symbol.node)
        return None


def _taken_item(selector: int | None, labels: list[list[int | None]]) -> int | None:
    """Return the item of a case that is taken: -1 if none is, and None if that is not known."""
    if selector is None or any(None in own for own in labels):
        return None
    for number, own in enumerate(labels):
        if selector in own:
            return number
    has_a_default = [] in labels
    return labels.index([]) if has_a_default else -1
