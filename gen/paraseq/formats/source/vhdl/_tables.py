"""The tables of a VHDL text: what its statements assign, and whether that is changed."""

import re
from collections import defaultdict

from ...blocks import ReadOptions
from ..tables import (
    DERIVED,
    UNDECIDED,
    Assignment,
    Blank,
    Branch,
    Node,
    NoLiteral,
    Runs,
    Table,
    Variable,
    all_zeros,
    attempt,
    blanked,
    is_prominent_word,
    known_index,
    literal_table,
    parse,
    switched_off,
    typed_table,
    unparsed_table,
)
from ._branches import Branches, Place
from ._names import Scope, Symbol, Type, arguments_of, split_name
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


def read_vhdl(file: str, text: str, options: ReadOptions) -> list[Table]:
    """Return all the objects of a VHDL text that are given a value, as tables."""
    runs = Runs(_COMMENTS.sub(lambda found: blanked(found[0]) if found[1] else found[0], text))
    root = parse("vhdl", runs.text, _WRAPPERS)
    if root.broken and not re.search(r"(?i)\bend\b", runs.text):
        # A fragment may lack its last semicolon, or be a list of generics.
        bare = runs.text.rstrip().rstrip(";")
        forms = (f"{bare};", f"entity fragment is generic ({bare}); end;")
        for form in forms:
            other = parse("vhdl", form, _WRAPPERS)
            if not other.broken:
                root = other
                break
    return _Finder(root, runs).tables()


class _Finder:
    """Walks a text, and collects what is assigned to each object."""

    def __init__(self, root: Node, runs: Runs) -> None:
        self._top = Scope()  # which also holds what packages declare
        self._evaluator = Evaluator(runs, self._top)
        self._units: dict[str, list[Scope]] = defaultdict(list)
        self._symbols: list[Symbol] = []
        self._writes = Writes(self._units)
        self._branches = Branches(self._evaluator)
        self._unparsed: list[Table] = []
        self._configured = {  # the units whose generics an instance may set
            instantiated(node)
            for node in root.walk(lambda part: part.type != "initialiser")
            if node.type == "component_instantiation_statement" and node.find("generic_map_aspect")
        }
        todo = [(root, Place(self._top))]
        while todo:
            node, place = todo.pop()
            place = self._entered(node, place)
            self._evaluator.scope = place.scope
            self._visit(node, place)
            self._writes.visit(node, place.scope)
            todo += reversed(list(self._branches.parts(node, place)))

    def tables(self) -> list[Table]:
        """Return a table for each object with a value. Those that may be changed have a fault."""
        self._writes.connect()
        tables = []
        for symbol in self._symbols:
            if symbol.variable.assignments:
                _drop_overridden_start(symbol.variable.assignments)
                table = typed_table(symbol.variable, symbol.type.levels)
                self._writes.apply(symbol, table)
                tables.append(table)
        _refuse_clashing_guards(tables)
        return tables + self._unparsed[:1] + switched_off(self._dead_tables(), tables)

    def _entered(self, node: Node, place: Place) -> Place:
        """Return the place inside a node, which has a new scope if the node opens one."""
        scope = place.scope
        if node.type == "architecture_definition":
            entity_name, _ = split_name(node["entity"])
            entity = self._units.get(entity_name, [scope])[-1]
            return Place(Scope(node["architecture"].text, entity))
        if node.type in _UNITS:
            is_subprogram = "subprogram" in node.type
            name = node.child(0).child(0) if is_subprogram else node.child(0)
            scope = Scope(name.text, scope)
            self._units[name.text.lower()].append(scope)
            return place._replace(scope=scope, branches=(Branch(node),) if is_subprogram else ())
        if node.type in _BLOCKS:
            if node.type in ("process_statement", "loop_statement"):
                place = place.inside(Branch(node))
            return place._replace(scope=Scope(scope.name, scope))
        return place

    def _dead_tables(self) -> list[Table]:
        """Return the tables in the branches that never run."""
        tables = []
        for way in self._branches.dead:
            for node in way.walk():
                if _OBJECTS.fullmatch(node.type) and node.find("initialiser"):
                    target = node.child(0).child(0)
                    value = node.child(-1).child(-1)
                elif node.type.endswith("_assignment") and node.children:
                    target = node.child(-3)
                    value = node.child(-1)
                else:
                    continue
                prominent, size = self._evaluator.looks_like_table(value)
                name = target.child(0).text or target.text
                tables.append(literal_table(name, node.line, None, size, prominent))
        return tables

    def _visit(self, node: Node, place: Place) -> None:
        scope = place.scope
        if node.is_error:
            self._syntax_error(node)
        if node.type in ("type_declaration", "subtype_declaration"):
            self._declare_type(node, scope)
        elif node.type.endswith("_declaration") and _OBJECTS.fullmatch(node.type):
            self._declare(node, place)
        elif node.type == "parameter_specification":  # a loop's index hides a constant
            self._new_symbol(node.child(0).text, node, scope)
        elif node.type == "alias_declaration":
            alias = self._new_symbol(node.child(0).text, node, scope)
            self._writes.alias(alias, node.child(-1), scope)
        elif node.type.endswith("_assignment") and node.children:
            self._assign(node, place)
        elif node.type == "return_statement" and node.children:
            self._return(node, place)

    def _declare_type(self, node: Node, scope: Scope) -> None:
        types = self._evaluator.types
        read = types.defined if node.type == "type_declaration" else types.subtype
        kind = attempt(read, node.child(-1))
        scope.types[node.child(0).text.lower()] = kind if isinstance(kind, Type) else Type()

    def _return(self, node: Node, place: Place) -> None:
        """Record a function's result as a variable with the function's name."""
        function = place.scope
        while function.parent and function not in self._units.get(function.name.lower(), ()):
            function = function.parent
        result = function.symbols.get("return")
        if not result:
            result = self._new_symbol(function.name, node, function, key="return")
        self._record_value(result, (), node.child(-1), place, may_be_prominent=False)

    def _syntax_error(self, error: Node) -> None:
        statement = error
        while statement.parent and not is_statement(statement):
            statement = statement.parent
        if self._writes.unparsed(statement, error.line) and _NUMBERS.search(statement.text):
            names = (part.text for part in statement.walk() if part.type == "identifier")
            self._unparsed.append(unparsed_table(next(names, "numbers"), error.line))

    def _new_symbol(self, name: str, node: Node, scope: Scope, key: str = "") -> Symbol:
        symbol = Symbol(Variable(Table(name, node.line, scope=scope.name)))
        scope.symbols[key or name.lower()] = symbol
        self._symbols.append(symbol)
        return symbol

    def _declare(self, node: Node, place: Place) -> None:
        """Define the objects of a declaration, or of a generic, a port or a parameter."""
        scope = place.scope
        parts = node.find("simple_mode_indication") or node
        kind = attempt(self._evaluator.types.subtype, parts.find("subtype_indication") or node)
        clause = node.parent.parent.type if node.parent and node.parent.parent else ""
        is_generic = clause == "generic_clause"
        may_be_overridden = is_generic and scope.name.lower() in self._configured
        initialiser = parts.find("initialiser")
        for name in node.child(0).children:
            symbol = self._new_symbol(name.text, name, scope)
            symbol.kind = "generic" if is_generic else node.type.split("_")[-2]
            if isinstance(kind, NoLiteral):
                symbol.variable.table.refuse(kind.problem)
            else:
                symbol.type = kind
            if node.type.startswith("interface"):
                mode = parts.find("mode")
                symbol.mode = mode.text.lower() if mode else "in"
                interface = scope.generics if is_generic else scope.ports
                interface.append(symbol)
            if initialiser:
                self._record_value(symbol, (), initialiser.child(-1), place._replace(branches=()))
                is_constant = symbol.kind in ("constant", "generic") and "parameter" not in clause
                if is_constant and not may_be_overridden:
                    symbol.constant = symbol.variable.assignments[0].value
            elif is_generic and not may_be_overridden:
                self._branches.open_generics.add(symbol)

    def _assign(self, node: Node, place: Place) -> None:
        target = _target_of(node)
        source = node.child(-1)
        name, rest = split_name(target)
        symbol = place.scope.symbol(name)
        is_a_path = not symbol and rest and rest[0].type == "selection"
        if target.type != "name" or is_a_path:
            self._writes.write(target, place.scope)
            return
        symbol = symbol or self._new_symbol(target.child(0).text, target, self._top)
        self._writes.assigned(symbol, node.line)
        index = self._index(rest)
        if not source.type.startswith("selected_"):
            self._record_value(symbol, index, source, place)
            return
        selector = (node.find("with_expression") or node).child(0)
        values = source.children[::2]
        whens = source.children[1::2]
        for value, branch in zip(values, self._branches.of_case(node, selector, whens)):
            self._record_value(symbol, index, value, place.inside(branch))

    def _index(self, groups: list[Node]) -> tuple[int, ...] | None:
        """Return the index of `(0, 1)` or `(0)(1)`, or None if it is not made of constants."""
        places = []
        for group in groups:
            for argument in arguments_of(group) or [group]:
                if argument.type != "association_element":
                    return None
                places.append(self._evaluator.integer(argument.child(0)))
        return known_index(places)

    def _record_value(
        self,
        symbol: Symbol,
        index: tuple[int, ...] | None,
        node: Node,
        place: Place,
        may_be_prominent: bool = True,
    ) -> None:
        """Record that an object, or an entry of it, is given the value of this expression."""
        evaluator = self._evaluator
        evaluator.used_a_name = False
        kind = symbol.type._replace(levels=symbol.type.levels[len(index or ()) :])
        value = attempt(evaluator.value, node, kind)
        given = Assignment(node.line, value, index, place.branches, by_name=evaluator.used_a_name)
        is_table, size = evaluator.looks_like_table(node)
        if given.is_derived_word and value.word.bits > 3 and not is_table:
            given.value = NoLiteral(DERIVED)

        if isinstance(given.value, NoLiteral):
            given.size = size
            prominent = is_table
        elif isinstance(value, list):
            has_words = not given.by_name and any(map(is_prominent_word, value))
            prominent = (is_table or has_words) and not all_zeros(value)
        else:
            prominent = is_prominent_word(value)
        # A word under a condition is more likely an output's level than a table.
        is_conditional = len(place.branches) > 1 and not isinstance(value, list)
        given.prominent = prominent and may_be_prominent and not is_conditional

        table = symbol.variable.table
        if not symbol.variable.assignments:
            table.guard = place.guard
        is_undecided = place.undecided or place.guard != table.guard
        if is_undecided and not isinstance(given.value, NoLiteral):
            table.refuse(UNDECIDED, node.line)
        symbol.variable.assignments.append(given)


def _target_of(assignment: Node) -> Node:
    """Return what stands before the `<=` or the `:=`."""
    operators = (
        k for k, part in enumerate(assignment.children) if part.type.endswith("_assignment")
    )
    target = assignment.child(next(operators, 0) - 1)
    return target.child(-1) if target.type == "select_target" else target


def _drop_overridden_start(assignments: list[Assignment]) -> None:
    """Drop an empty initial value if one concurrent assignment follows, which holds from time 0."""
    if len(assignments) != 2:
        return
    first, second = assignments
    is_empty = isinstance(first.value, Blank) or all_zeros(first.value)
    if is_empty and second.index == () and not second.branches:
        del assignments[0]


def _refuse_clashing_guards(tables: list[Table]) -> None:
    """Refuse a table with a guard if another of its name has other values."""
    by_name: dict[str, list[Table]] = defaultdict(list)
    for table in tables:
        by_name[table.name.lower()].append(table)
    for group in by_name.values():
        if any(table.value != group[0].value for table in group):
            for table in group:
                if table.guard:
                    table.refuse(UNDECIDED)
