"""The tables of a Verilog text: what its statements assign, and whether that is changed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...blocks import ReadOptions, Word
from ..tables import (
    CHANGED,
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
    all_zeros,
    attempt,
    case_branches,
    is_prominent_word,
    level,
    literal_table,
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
    scope: Scope
    branches: tuple[Branch, ...] = ()
    undecided: bool = False  # in a generate block whose condition is not known


def find_tables(design: Design, runs: Runs, options: ReadOptions) -> list[Table]:
    return _Finder(design, runs, options).tables()


class _Finder:
    def __init__(self, design: Design, runs: Runs, options: ReadOptions) -> None:
        self._design, self._names, self._options = design, Names(design.root), options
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
        tables = []
        for line, text in self._design.unparsed:
            self._writes.unparsed(line, text)
            if _NUMBERS.search(text) and "=" in text:
                name = re.findall(r"\b(\w+)\s*(?:\[[^\]]*\]\s*)*<?=", text[:2000]) or ["numbers"]
                tables.append(unparsed_table(name[0], line))
        for symbol in self._names.symbols:
            if symbol.variable.assignments:
                tables.append(table := self._table(symbol))
                self._writes.apply(symbol, table)
        return tables + switched_off(self._dead, tables)

    def _table(self, symbol: Symbol) -> Table:
        first, *others = self._levels(symbol)
        table = typed_table(symbol.variable, first)
        if isinstance(table.value, Array):
            table.types, table.sizes = (), ()
        if others:
            table.refuse("its size differs between the instances of its module")
        if self._design.is_overridden(symbol.node):
            table.refuse("an instance of its module gives it another value")
        return table

    def _levels(self, symbol: Symbol) -> list[Levels]:
        if symbol not in self._types:
            # In a whole module, a net that is not declared has one bit.
            nodes = symbol.declarators or ([] if self._design.is_fragment else [symbol.node])
            types = [self._design.types(node) for node in nodes] or [[(UNKNOWN_LEVEL,)]]
            self._types[symbol] = list(next((x for x in types if level(x[0]).known), types[0]))
        return self._types[symbol]

    def _parts(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        """The parts of a node that may run, each with the conditions that it stands under."""
        if node.type in ("ConditionalStatement", "IfGenerate"):
            condition, *ways = (
                x for x in node.children if x.type not in ("NamedLabel", "AttributeInstance")
            )
            truth = self._evaluator.whole(condition)
            taken = None if truth is None else int(not truth)
            yield condition, place
            yield from self._ways(node, [(way, None) for way in ways], taken, place)
        elif node.type in ("CaseStatement", "CaseGenerate"):
            yield from self._case(node, place)
        elif node.type not in ("AssignmentPatternExpression", "IntegerVectorExpression"):
            if node.type.endswith(_PROCESSES) and node.type != "GenerateBlock":
                place = place._replace(branches=(*place.branches[-20:], Branch(node)))
            yield from ((child, place) for child in node.children)

    def _case(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        items = [child for child in node.children if child.type.endswith("CaseItem")]
        selector = node.child(len(node.children) - len(items) - 1)
        labels = [[self._evaluator.whole(x) for x in item.children[:-1]] for item in items]
        addresses, taken = self._selectors.addresses(selector), None
        written = [label for item in items for label in item.children[:-1]]
        reach = self._selectors.reach(selector, written)
        if reach and any(label not in reach for own in labels for label in own if label):
            addresses = reach
        chosen = self._evaluator.whole(selector)
        if chosen is not None and not any(None in own for own in labels):
            matches = [k for k, own in enumerate(labels) if chosen in own]
            taken = next(iter(matches or [k for k, own in enumerate(labels) if not own]), -1)
        branches = case_branches(node, labels, addresses)
        ways = zip((item.child(-1) for item in items), branches)
        yield from self._ways(node, list(ways), taken, place)

    def _ways(
        self, node: Node, ways: list[tuple[Node, Branch | None]], taken: int | None, place: _Place
    ) -> Iterator[tuple[Node, _Place]]:
        for k, (way, branch) in enumerate(ways):
            if taken is None:
                branches = (*place.branches[-20:], branch or Branch(node, k))
                yield way, _Place(place.scope, branches, place.undecided or "Generate" in node.type)
            elif k == taken:
                yield way, place
            else:
                self._switch_off(way)

    def _switch_off(self, way: Node) -> None:
        for node in way.walk():
            if node.type in ("Declarator", "AssignmentExpression") and node.children:
                is_declared = node.type == "Declarator"
                name = node.marks[0] if is_declared and node.marks else parts_of(node.child(0))[0]
                value = node.child(-1).child(0) if is_declared else node.child(-1)
                prominent, size = self._evaluator.written(value)
                self._dead.append(literal_table(name, node.line, None, size, prominent))

    def _visit(self, node: Node, place: _Place) -> None:
        if node.type == "Declarator" and node.marks and (given := node.find("EqualsValueClause")):
            is_a_state = node.parent and node.parent.type == "EnumType"
            if not is_a_state and (symbol := place.scope.symbols.get(node.marks[0])):
                self._give(symbol, (), given.child(0), place._replace(branches=()))
        elif node.type in ("AssignmentExpression", "NonblockingAssignmentExpression"):
            self._assign(node, place)
        elif node.type == "ReturnStatement" and (symbol := self._result(place.scope)):
            self._give(symbol, (), node.child(-1), place, may_stand_out=False)

    def _result(self, scope: Scope) -> Symbol | None:
        while scope.parent and scope.name not in scope.symbols:
            scope = scope.parent
        return scope.symbols.get(scope.name)

    def _assign(self, node: Node, place: _Place) -> None:
        target, value = node.child(0), node.child(-1)
        if target.type == "ConcatenationExpression" and self._share_out(target, value, place):
            return
        if target.type not in ("IdentifierName", "IdentifierSelectName"):
            prominent, size = self._evaluator.written(value)
            for symbol in self._names.touched(target, place.scope):
                fault = NoLiteral(
                    "it is assigned together with other names" if prominent else CHANGED
                )
                symbol.variable.assignments.append(
                    Assignment(node.line, fault, None, (), prominent, size)
                )
            return
        symbol = self._names.find(target, place.scope) or self._names.undeclared(
            target, place.scope
        )
        selects = [select.child(0) for select in target.children]
        places = [
            self._evaluator.whole(x.child(0)) if x.type == "BitSelect" else None for x in selects
        ]
        index = None if None in places else tuple(k for k in places if k is not None)
        self._give(symbol, index, value, place, may_stand_out="Nonblocking" not in node.type)

    def _share_out(self, targets: Node, node: Node, place: _Place) -> bool:
        """Give each of `{a, b} = 2'b01` its bits. False if that cannot be done."""
        shares, value = [], attempt(self._evaluator.value, node)
        for target in targets.children:
            symbol = self._names.find(target, place.scope)
            word = level(self._levels(symbol)[0]).number if symbol else None
            if target.type != "IdentifierName" or not symbol or not word or not word.bits:
                return False
            shares.append((symbol, word.bits))
        below = sum(bits for _, bits in shares)
        if not isinstance(value, Bits) or value.word.bits != below:
            return False
        for symbol, bits in shares:
            below -= bits
            share = Bits(Word(value.word.value >> below & (1 << bits) - 1, bits))
            symbol.variable.assignments.append(Assignment(node.line, share, (), place.branches))
        return True

    def _give(
        self,
        symbol: Symbol,
        index: tuple[int, ...] | None,
        node: Node,
        place: _Place,
        may_stand_out: bool = True,
    ) -> None:
        evaluator, levels = self._evaluator, self._levels(symbol)[0]
        evaluator.used_a_name = False
        value = attempt(evaluator.value, node, levels[len(index or ()) :])
        given = Assignment(node.line, value, index, place.branches, by_name=evaluator.used_a_name)
        in_case = place.branches and place.branches[-1].labels is not None
        is_asked_for = symbol.is_constant and symbol.variable.table.name in self._options.variable
        is_copied = isinstance(value, Bits) and given.by_name and index == () and not in_case
        if (is_copied or isinstance(value, NoLiteral)) and not evaluator.written(node)[0]:
            # One that is made of other constants counts only if the user names it.
            fault = NoLiteral("it is made of other constants") if is_copied else value
            given.value = (is_asked_for and self._design.constant(symbol.node)) or fault
        if isinstance(given.value, NoLiteral | list):
            given.prominent, given.size = evaluator.written(node)
            given.prominent &= not all_zeros(given.value)
        else:
            given.prominent = is_prominent_word(value)
        # A word under a condition is more likely an output's level than a table.
        is_conditional = len(place.branches) > 1 and not isinstance(value, list)
        given.prominent &= may_stand_out and not is_conditional
        if place.undecided and not isinstance(given.value, NoLiteral):
            symbol.variable.table.refuse(UNDECIDED, node.line)
        symbol.variable.assignments.append(given)
