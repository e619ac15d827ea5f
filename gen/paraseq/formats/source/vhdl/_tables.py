"""The tables of a VHDL text: what its statements assign, and whether that is changed."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...blocks import ReadOptions
from ..tables import (
    UNDECIDED,
    Assignment,
    Bits,
    Blank,
    Branch,
    Condition,
    Guard,
    Node,
    NoLiteral,
    Runs,
    Table,
    Variable,
    all_zeros,
    attempt,
    blanked,
    case_branches,
    is_prominent_word,
    level,
    literal_table,
    parse,
    switched_off,
    typed_table,
    unparsed_table,
)
from ._names import Scope, Symbol, Type, arguments_of, split_name
from ._types import limits_of
from ._values import Evaluator
from ._writes import Writes, instantiated, is_statement

_WRAPPERS = (
    "simple_expression", "conditional_expression", "waveform", "waveform_element",
    "conditional_or_unaffected_expression",
)  # fmt: skip
_OBJECTS = re.compile(
    r"(constant|signal|variable|interface(_constant|_signal|_variable)?)_declaration"
)
_UNITS = (
    "entity_declaration",
    "component_declaration",
    "subprogram_definition",
    "subprogram_declaration",
)
_BLOCKS = (
    "process_statement",
    "block_statement",
    "generate_body",
    "loop_statement",
    "for_generate_statement",
)
_COMMENTS = re.compile(r"""'.'|"[^"\n]*"|(--.*|/\*(?s:.*?)(?:\*/|\Z))""")
_NUMBERS = re.compile(r"""(?i)(?:[0-9]'?\s*,\s*[-+']?){3}|x"\w\w|"[01_]{8}|paraseq_run""")


class _Place(NamedTuple):
    scope: Scope
    branches: tuple[Branch, ...] = ()
    undecided: bool = False  # in a generate statement whose condition is not known
    guard: Guard = frozenset()  # of those that depend only on generics that the file leaves open


def read_vhdl(file: str, text: str, options: ReadOptions) -> list[Table]:
    runs = Runs(_COMMENTS.sub(lambda found: blanked(found[0]) if found[1] else found[0], text))
    root = parse("vhdl", runs.text, _WRAPPERS)
    if root.broken and not re.search(r"(?i)\bend\b", runs.text):
        # A fragment may lack its last semicolon, or be a list of generics.
        bare = runs.text.rstrip().rstrip(";")
        forms = (f"{bare};", f"entity fragment is generic ({bare}); end;")
        roots = (parse("vhdl", form, _WRAPPERS) for form in forms)
        root = next((other for other in roots if not other.broken), root)
    return _Finder(root, runs).tables()


class _Finder:
    def __init__(self, root: Node, runs: Runs) -> None:
        self._top = Scope()  # which also holds what packages declare
        self._evaluator = Evaluator(runs, self._top)
        self._units: dict[str, list[Scope]] = defaultdict(list)
        self._symbols: list[Symbol] = []
        self._writes = Writes(self._units, self._symbols)
        self._dead: list[Table] = []
        self._open: set[Symbol] = set()  # generics with no default, which no instance sets
        self._unparsed: list[Table] = []
        self._configured = {  # the units whose generics an instance may set
            instantiated(node)
            for node in root.walk(lambda part: part.type != "initialiser")
            if node.type == "component_instantiation_statement" and node.find("generic_map_aspect")
        }
        todo = [(root, _Place(self._top))]
        while todo:
            node, place = todo.pop()
            place = self._entered(node, place)
            self._evaluator.scope = place.scope
            self._visit(node, place)
            self._writes.visit(node, place.scope)
            todo += reversed(list(self._parts(node, place)))

    def tables(self) -> list[Table]:
        self._writes.connect()
        tables = []
        for symbol in self._symbols:
            if given := symbol.variable.assignments:
                # A concurrent assignment holds from the start, whatever the declaration says.
                is_empty = isinstance(given[0].value, Blank) or all_zeros(given[0].value)
                if is_empty and len(given) == 2 and given[1].index == () and not given[1].branches:
                    del given[0]
                tables.append(table := typed_table(symbol.variable, symbol.type.levels))
                self._writes.apply(symbol, table)
        _refuse_rivals(tables)
        return tables + self._unparsed[:1] + switched_off(self._dead, tables)

    def _entered(self, node: Node, place: _Place) -> _Place:
        scope = place.scope
        if node.type == "architecture_definition":
            entity = self._units.get(split_name(node["entity"])[0], [scope])[-1]
            return _Place(Scope(node["architecture"].text, entity))
        if node.type in _UNITS:
            named = node.child(0).child(0) if "subprogram" in node.type else node.child(0)
            scope = Scope(named.text, scope)
            self._units[named.text.lower()].append(scope)
            own = (Branch(node),) if "subprogram" in node.type else ()
            return place._replace(scope=scope, branches=own)
        if node.type in _BLOCKS:
            is_sequential = node.type in ("process_statement", "loop_statement")
            branches = (*place.branches[-20:], Branch(node)) if is_sequential else place.branches
            return place._replace(scope=Scope(scope.name, scope), branches=branches)
        return place

    def _parts(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        """The parts of a node that may run, each with the conditions that it stands under."""
        if node.type in ("if_statement_block", "if_generate_statement"):
            yield from self._if(node, place)
        elif node.type in ("case_statement", "case_generate_statement"):
            addresses = self._addresses((node.find("case_expression") or node.child(1)).child(-1))
            items = [
                x
                for x in node.walk(lambda x: "alternative" not in x.type)
                if "alternative" in x.type
            ]
            labels = [self._labels(item.child(0)) for item in items]
            for item, branch in zip(items, case_branches(node, labels, addresses)):
                undecided = place.undecided or "generate" in node.type
                yield (
                    item,
                    _Place(place.scope, (*place.branches[-20:], branch), undecided, place.guard),
                )
        elif node.type != "initialiser" or node.broken:
            yield from ((child, place) for child in node.children)

    def _if(self, node: Node, place: _Place) -> Iterator[tuple[Node, _Place]]:
        is_taken, is_open = False, False
        rest = place  # where no condition so far holds
        for k, way in enumerate(node.children):
            condition = next((x for x in way.children if x.type != "label_declaration"), way)
            truth = 1 if way.type.startswith("else_") else self._evaluator.whole(condition)
            if not way.type.startswith(("if_", "els")):
                yield way, place
            elif is_taken or truth == 0:
                self._switch_off(way)
            elif truth and not is_open:
                is_taken = True
                yield way, place
            else:
                is_open, branches = True, (*place.branches[-20:], Branch(node, k))
                own = rest
                if "generate" in node.type and truth is None:
                    own, rest = (self._guarded(rest, condition, holds) for holds in (True, False))
                yield way, own._replace(branches=branches)

    def _guarded(self, place: _Place, condition: Node, holds: bool) -> _Place:
        text = " ".join(condition.text.lower().split())
        bare = re.sub(r"""=\s*(true|false)\b|"[^"]*"|'.'|\b(and|or|not)\b""", " ", text)
        names = frozenset(re.findall(r"\b[a-z]\w*", bare))
        if not names or any(place.scope.symbol(name) not in self._open for name in names):
            return place._replace(undecided=True)  # the file may decide it in a way not followed
        return place._replace(guard=place.guard | {Condition(text, holds, names)})

    def _labels(self, when: Node) -> list[int | None]:
        if when.child(0).type == "OTHERS":
            return []
        found = [attempt(self._evaluator.choices, choice) for choice in when.children]
        return [k for own in found for k in (own if isinstance(own, list) else [None])] or [None]

    def _addresses(self, selector: Node, conversions: tuple[str, ...] = ()) -> range | None:
        """The values of `address`, `address(4 downto 0)` or `to_integer(unsigned(address))`."""
        name, rest = split_name(selector)
        arguments = arguments_of(rest[0]) if len(rest) == 1 else []
        if not (symbol := self._evaluator.scope.symbol(name)):
            if len(arguments) != 1:
                return None
            return self._addresses(arguments[0].child(-1), (*conversions, name.lower()))
        own = level(symbol.type.levels)
        bits = attempt(self._evaluator.types.range, arguments[0]) if arguments else own.indices
        if isinstance(bits, range) and own.number:
            signs = [x == "signed" for x in conversions if x in ("signed", "unsigned")]
            is_signed = signs[0] if signs else bool(own.number.signed)
            # As an integer, the upper half of a signed word is negative.
            has_a_sign = is_signed and any(x.endswith("_integer") for x in conversions)
            return range(1 << min(max(len(bits) - has_a_sign, 0), 32))
        return None if rest else limits_of(symbol.type)

    def _switch_off(self, way: Node) -> None:
        for node in way.walk():
            is_declared = _OBJECTS.fullmatch(node.type) and node.find("initialiser")
            if is_declared or (node.type.endswith("_assignment") and node.children):
                target = node.child(0).child(0) if is_declared else node.child(-3)
                value = node.child(-1).child(-1) if is_declared else node.child(-1)
                prominent, size = self._evaluator.written(value)
                name = target.child(0).text or target.text
                self._dead.append(literal_table(name, node.line, None, size, prominent))

    def _visit(self, node: Node, place: _Place) -> None:
        evaluator, scope = self._evaluator, place.scope
        if node.is_error:
            self._syntax_error(node)
        if node.type in ("type_declaration", "subtype_declaration"):
            read = (
                evaluator.types.defined
                if node.type == "type_declaration"
                else evaluator.types.subtype
            )
            kind = attempt(read, node.child(-1))
            scope.types[node.child(0).text.lower()] = kind if isinstance(kind, Type) else Type()
        elif node.type.endswith("_declaration") and _OBJECTS.fullmatch(node.type):
            self._declare(node, place)
        elif node.type == "parameter_specification":  # a loop's index hides a constant
            self._new(node.child(0).text, node, scope)
        elif node.type == "alias_declaration":
            self._writes.alias(self._new(node.child(0).text, node, scope), node.child(-1), scope)
        elif node.type.endswith("_assignment") and node.children:
            self._assign(node, place)
        elif node.type == "return_statement" and node.children:
            while scope.parent and scope not in self._units.get(scope.name.lower(), ()):
                scope = scope.parent
            result = scope.symbols.get("return") or self._new(scope.name, node, scope, "return")
            self._give(result, (), node.child(-1), place, may_stand_out=False)

    def _syntax_error(self, error: Node) -> None:
        statement = error
        while statement.parent and not is_statement(statement):
            statement = statement.parent
        if self._writes.unparsed(statement, error.line) and _NUMBERS.search(statement.text):
            name = next((x.text for x in statement.walk() if x.type == "identifier"), "numbers")
            self._unparsed.append(unparsed_table(name, error.line))

    def _new(self, name: str, node: Node, scope: Scope, key: str = "") -> Symbol:
        symbol = Symbol(Variable(Table(name, node.line, scope=scope.name)))
        scope.symbols[key or name.lower()] = symbol
        self._symbols.append(symbol)
        return symbol

    def _declare(self, node: Node, place: _Place) -> None:
        parts = node.find("simple_mode_indication") or node
        kind = attempt(self._evaluator.types.subtype, parts.find("subtype_indication") or node)
        clause = node.parent.parent.type if node.parent and node.parent.parent else ""
        for name in node.child(0).children:
            symbol = self._new(name.text, name, place.scope)
            symbol.kind = "generic" if clause == "generic_clause" else node.type.split("_")[-2]
            if isinstance(kind, NoLiteral):
                symbol.variable.table.refuse(kind.problem)
            else:
                symbol.type = kind
            if node.type.startswith("interface"):
                symbol.mode = mode.text.lower() if (mode := parts.find("mode")) else "in"
                (place.scope.generics if symbol.kind == "generic" else place.scope.ports).append(
                    symbol
                )
            is_set = symbol.kind == "generic" and place.scope.name.lower() in self._configured
            if symbol.kind == "generic" and not is_set and not parts.find("initialiser"):
                self._open.add(symbol)
            if given := parts.find("initialiser"):
                self._give(symbol, (), given.child(-1), place._replace(branches=()))
                if (
                    symbol.kind in ("constant", "generic")
                    and "parameter" not in clause
                    and not is_set
                ):
                    symbol.constant = symbol.variable.assignments[0].value

    def _assign(self, node: Node, place: _Place) -> None:
        at = next((k for k, x in enumerate(node.children) if x.type.endswith("_assignment")), 0)
        target, source = node.child(at - 1), node.child(-1)
        target = target.child(-1) if target.type == "select_target" else target
        name, rest = split_name(target)
        symbol = place.scope.symbol(name)
        if target.type != "name" or (not symbol and rest and rest[0].type == "selection"):
            self._writes.write(target, place.scope)
            return
        symbol = symbol or self._new(target.child(0).text, target, self._top)
        self._writes.assigned(symbol, node.line)
        indices = [x for group in rest for x in arguments_of(group) or [group]]
        places = [
            self._evaluator.whole(x.child(0)) if x.type == "association_element" else None
            for x in indices
        ]
        index = None if None in places else tuple(k for k in places if k is not None)
        if source.type.startswith("selected_"):
            addresses = self._addresses((node.find("with_expression") or node).child(0))
            labels = [self._labels(when) for when in source.children[1::2]]
            for value, branch in zip(source.children[::2], case_branches(node, labels, addresses)):
                self._give(symbol, index, value, place._replace(branches=(*place.branches, branch)))
        else:
            self._give(symbol, index, source, place)

    def _give(
        self,
        symbol: Symbol,
        index: tuple[int, ...] | None,
        node: Node,
        place: _Place,
        may_stand_out: bool = True,
    ) -> None:
        evaluator = self._evaluator
        evaluator.used_a_name = False
        kind = symbol.type._replace(levels=symbol.type.levels[len(index or ()) :])
        value = attempt(evaluator.value, node, kind)
        given = Assignment(node.line, value, index, place.branches, by_name=evaluator.used_a_name)
        in_case = place.branches and place.branches[-1].labels is not None
        is_derived = isinstance(value, Bits) and given.by_name and index == () and not in_case
        if is_derived and value.word.bits > 3 and not evaluator.written(node)[0]:
            given.value = NoLiteral("it is made of other constants")
        if isinstance(given.value, NoLiteral | list):
            given.prominent, given.size = evaluator.written(node)
            given.prominent |= (
                isinstance(value, list) and not given.by_name and any(map(is_prominent_word, value))
            )
            given.prominent &= not all_zeros(value)
            given.size *= isinstance(given.value, NoLiteral)
        else:
            given.prominent = is_prominent_word(value)
        # A word under a condition is more likely an output's level than a table.
        is_conditional = len(place.branches) > 1 and not isinstance(value, list)
        given.prominent &= may_stand_out and not is_conditional
        table = symbol.variable.table
        if not symbol.variable.assignments:
            table.guard = place.guard
        is_undecided = place.undecided or place.guard != table.guard
        if is_undecided and not isinstance(given.value, NoLiteral):
            table.refuse(UNDECIDED, node.line)
        symbol.variable.assignments.append(given)


def _refuse_rivals(tables: list[Table]) -> None:
    """A table with a guard is read only if nothing else of its name has other values."""
    namesakes: dict[str, list[Table]] = defaultdict(list)
    for table in tables:
        namesakes[table.name.lower()].append(table)
    for rivals in namesakes.values():
        if any(table.value != rivals[0].value for table in rivals):
            for table in (table for table in rivals if table.guard):
                table.refuse(UNDECIDED)
