"""What a C file may write to, through any pointer, reference, iterator or function of its own."""

import re
from collections.abc import Sequence

from ..tables import (
    UNPARSED,
    Aliases,
    Node,
    Ref,
    Refs,
    address_of,
    entry_of,
    holder_of,
)
from ._declarations import Declarations, statement_of
from ._integers import Parameters, follow_integers
from ._library import CASTS, CHANGING_METHODS, READERS, changed_arguments
from ._names import NAMES, Type, declared_name, last_part, plain_name
from ._references import PASSED, RETURNED, References, made_by, result_of

_STREAM = re.compile(r"(in|stream|file|ss|is|fs)$")  # before a `>>` that is not a shift
_BODIES = ("_statement", "declaration", "definition", "declaration_list")
# Expressions that may start with a function or its class: `&f`, `F()` and `F{}`.
_WRAPPED_FUNCTIONS = ("pointer_expression", "call_expression", "compound_literal_expression")
_MOST_PARAMETERS = 32


def find_writes(root: Node, declarations: Declarations, given: set[Node]) -> Aliases:
    """Return the file's aliases and writes. `given` are the assignments that define tables.

    A use of the kind "cast" marks a variable whose `const` may be cast away.
    """
    return _Walker(root, declarations, given).aliases


class _Walker:
    """Walks a file, and records each assignment and write in `aliases`."""

    def __init__(self, root: Node, declarations: Declarations, given: set[Node]) -> None:
        self.aliases = Aliases()
        self._given = given
        self._declarations = declarations
        self._symbols = declarations.symbols
        self._references = References(declarations)
        self._refs = self._references.of
        self._unparsed: set[Node] = set()
        functions = declarations.functions
        self._parameters = {name: _parameters(nodes) for name, nodes in functions.items()}
        self._records = {
            node["name"].text: kind for node, kind in declarations.evaluator.records.items()
        }
        self._defined = {  # the functions that have a body in this file
            name
            for name, nodes in functions.items()
            if any(node.type == "function_definition" for node in nodes)
        }
        self._link_members()
        for name in self._defined:
            arguments = [entry_of(_argument(name, place)) for place in range(_MOST_PARAMETERS)]
            self._pass(self._parameters[name], arguments)
        for node in root.walk(lambda node: node not in declarations.dead_code):
            if node not in declarations.dead_code:
                self._visit(node)
        follow_integers(root, declarations, self._references, self._parameters, self.aliases)

    def _link_members(self) -> None:
        """Let each pointer or reference field hold what any braces put in its place."""
        for name, places in self._references.pointer_fields.items():
            self.aliases.assign([Ref(name)], [Ref(("field", place)) for place in places])
        for name, places in self._references.reference_fields.items():
            self.aliases.assign(
                [Ref(name)], [Ref(("referred", place)) for place in (*places, name)]
            )
        for symbol in self._declarations.variables:
            # The methods of a struct inside a function know its members by keys of their own.
            key = symbol.key
            if isinstance(key, Node) and key.type == "field_identifier" and symbol.type.may_share:
                self.aliases.assign([Ref(key)], [Ref(key.text)])

    def _visit(self, node: Node) -> None:
        if node.is_error:
            self._syntax_error(node)
        match node.type:
            case "assignment_expression":
                self._assign(node)
            case "update_expression" | "gnu_asm_output_operand":
                self.aliases.write(self._refs(node.child(-1)), node.line, -1)
            case "binary_expression" if ">>" in node.marks and _STREAM.search(_leftmost(node)):
                self.aliases.write(self._refs(node["right"]), node.line, -1)
            case "init_declarator":
                self._initialise(declared_name(node), node["value"])
            case "field_declaration" | "optional_parameter_declaration":
                self._bind(declared_name(node["declarator"]), self._refs(node["default_value"]))
            case "function_declarator" if node.parent and node.parent.type == "declaration":
                self._maybe_an_object(node, node.parent)
            case "for_range_loop":
                self._bind(declared_name(node["declarator"]), self._entries(node["right"]))
            case "field_initializer":
                self._initialise_member(node)
            case "lambda_capture_initializer":
                self._capture(node.child(0).text, [node["right"]])
            case "initializer_list":
                self._fill_fields(node)
            case "return_statement":
                self._return(node)
            case "lambda_expression":
                self._pass(_parameters([node]), [entry_of(PASSED)] * _MOST_PARAMETERS)
            case "call_expression":
                self._call(node)
            case "new_expression":
                self._call_named(plain_name(node["type"]), node["arguments"].children, node)
            case "compound_literal_expression":
                name = plain_name(node["type"])
                parts = node["value"].children
                if name in self._defined:
                    self._call_named(name, parts, node)
                self._construct(name, parts)
            case "cast_expression":
                self._cast(node, node["type"], node["value"])
            case "identifier" if node.field not in ("function", "declarator", "name"):
                self._escapes(node.text)

    def _initialise_member(self, node: Node) -> None:
        """Visit `taps(a)` in a constructor's list, which may also call a base's constructor."""
        member = node.child(0)
        arguments = node.child(-1).children
        if plain_name(member) in self._records:
            self._call_named(plain_name(member), arguments, node)
        elif not self._references.is_a_copying_member(member.text):
            self._capture(member.text, arguments)

    def _capture(self, name: str, values: Sequence[Node]) -> None:
        """Record that a name is given these values, as a pointer or as a reference."""
        passed = self._references.of_all(values)
        self.aliases.assign([Ref(name)], passed + address_of(passed))

    def _entries(self, items: Node) -> Refs:
        """Return what a loop goes through. For `{a, b}` that is the variables themselves."""
        if items.type == "initializer_list" and all(item.type in NAMES for item in items.children):
            return self._references.of_all(items.children)
        return entry_of(self._refs(items))

    def _syntax_error(self, error: Node) -> None:
        """Record that a statement with a syntax error may change any name in it."""
        statement = statement_of(error)
        if statement in self._unparsed or statement.type == "translation_unit":
            return
        self._unparsed.add(statement)
        # A body is parsed on its own, whatever is wrong with the lines round it.
        for part in statement.walk(
            lambda inner: inner is statement or not inner.type.endswith(_BODIES)
        ):
            if part.type in (*NAMES, "field_identifier") and part.field != "declarator":
                self.aliases.write(self._refs(part) or [Ref(part.text)], error.line, 0, UNPARSED)

    def _escapes(self, function: str) -> None:
        """Record that a function is used as a value, so any call of a value may reach it."""
        if function in self._defined:
            for place in range(_MOST_PARAMETERS):
                self.aliases.assign(_argument(function, place), PASSED)
            self.aliases.assign(RETURNED, entry_of(result_of(function)))

    def _assign(self, node: Node) -> None:
        left = node["left"]
        sources = self._refs(node["right"])
        # The parser takes `int (*p)[8] = ...` for an assignment to the result of a call.
        inner = left["argument"]["arguments"].child(0)
        if left.type == "subscript_expression" and inner.type == "pointer_expression":
            self.aliases.assign(self._refs(inner["argument"]), sources)
        targets = self._refs(left)
        if node in self._given:
            self.aliases.write_through(targets, node.line, -1)
        else:
            self.aliases.write(targets, node.line, -1)
        symbol = self._symbols.get(left)
        if not symbol or symbol.type.may_share:
            self._store(targets, sources)
        if symbol:
            self._may_drop_const(symbol.type, sources, node.line)

    def _fill_fields(self, braces: Node) -> None:
        """Record that braces may fill any struct, unless they belong to an array of numbers."""
        declared = braces.parent and self._symbols.get(declared_name(braces.parent))
        has_fields = self._references.pointer_fields or self._references.reference_fields
        if not has_fields or (declared and declared.type.number):
            return
        for place, entry in enumerate(braces.children):
            refs = self._refs(entry)
            if entry.type == "initializer_pair":
                name = entry.child(-2).text.strip(". ")
                self._store([Ref(name)], refs)
                self.aliases.assign([Ref(("referred", name))], address_of(refs))
            else:
                self._store([Ref(("field", place))], refs)
                self.aliases.assign([Ref(("referred", place))], address_of(refs))

    def _construct(self, name: str, arguments: Sequence[Node]) -> None:
        """Record that a struct with no constructor takes the arguments as its members."""
        if name and name in self._records and name not in self._defined:
            for (field, kind), argument in zip(self._records[name].fields or (), arguments):
                if kind.reference:
                    self.aliases.assign([Ref(field)], address_of(self._refs(argument)))
                elif kind.pointer and argument.type != "initializer_pair":
                    self._store([Ref(field)], self._refs(argument))

    def _store(self, targets: Refs, sources: Refs) -> None:
        """Record an assignment, for those targets that can hold a pointer."""
        references = self._references
        targets = [
            ref
            for ref in targets
            if not references.is_a_number(ref) and not references.holds_only_numbers(ref)
        ]
        self.aliases.assign(targets, references.pointers(sources))

    def _bind(self, name: Node, sources: Refs) -> None:
        """Record the first value of a variable or a parameter."""
        if name.type == "structured_binding_declarator":
            for part in name.children:
                self._bind(part, entry_of(sources))
        elif sources and (symbol := self._symbols.get(name)):
            kind = symbol.type
            own = [Ref(symbol.key)]
            decays = kind.sizes and not kind.container and "parameter" in statement_of(name).type
            if kind.reference:
                self.aliases.assign(own, address_of(sources))
            elif kind.auto and not kind.pointer:
                self._store(
                    own, [ref for ref in sources if not self._references.is_a_container(ref)]
                )
            elif kind.may_share or decays:
                self._store(own, sources)
                self._may_drop_const(kind, sources, name.line)

    def _initialise(self, name: Node, value: Node) -> None:
        self._bind(name, self._refs(value))
        kind = self._symbols[name].type if name in self._symbols else Type()
        may_have_a_constructor = not kind.known or kind.fields is not None
        if may_have_a_constructor and value.type in ("argument_list", "initializer_list"):
            self._call_named(plain_name(statement_of(name)["type"]), value.children, value)

    def _maybe_an_object(self, declarator: Node, declaration: Node) -> None:
        """Visit `Filter f(taps);`, which the parser takes for a function's prototype."""
        types = [
            node["type"] for node in declarator["parameters"].children if not node.get("declarator")
        ]
        names = [node for node in types if node in self._symbols and self._symbols[node].declared]
        if names and not self._declarations.evaluator.type(declaration["type"]).container:
            refs = self._references.of_all(names)
            self._store([Ref(declared_name(declarator).text)], refs + holder_of(refs))
            self._call_named(plain_name(declaration["type"]), names, declarator)

    def _return(self, node: Node) -> None:
        scope = self._declarations.scopes[node]
        refs = self._refs(node.child(0))
        if not scope.function or scope.function.type == "lambda_expression":
            self.aliases.assign(RETURNED, self._references.pointers(refs))
            return
        declarator = scope.function["declarator"]
        kind = self._declarations.evaluator.base(scope.function)
        if declarator.type == "reference_declarator" or kind.auto:
            self.aliases.assign(result_of(scope.name), address_of(refs))
        elif declarator.type != "function_declarator" or kind.may_share:
            self.aliases.assign(result_of(scope.name), holder_of(self._references.pointers(refs)))

    def _cast(self, node: Node, type_node: Node, operand: Node) -> None:
        self._declarations.evaluator.scope = self._declarations.scopes[node]
        kind = self._declarations.evaluator.described(type_node)
        if kind.may_share and not kind.const:
            self.aliases.use("cast", self._refs(operand) + made_by(node), node.line, "", 0)
        elif kind.number and not kind.depth:  # as an address for a DMA register is
            addresses = self._references.pointers(self._refs(operand))
            self.aliases.use("outside", addresses, node.line, "an integer, as an address", 0)

    def _may_drop_const(self, kind: Type, sources: Refs, line: int) -> None:
        """Record that a plain pointer is given these: C lets it drop `const` with no cast."""
        if kind.number and kind.depth == 1 and not kind.const:
            self.aliases.use("cast", self._references.pointers(sources), line, "", 0)

    def _call(self, call: Node) -> None:
        function = call["function"]
        arguments = call["arguments"].children
        name = plain_name(function)
        if name in CASTS:
            self._cast(call, last_part(function)["arguments"].child(0), call["arguments"].child(0))
            return
        if name in ("make_unique", "make_shared"):
            made = last_part(function)["arguments"].child(0)["type"]
            if plain_name(made) in self._records:
                self._call_named(plain_name(made), arguments, call)
        passed = self._references.of_all(arguments)
        if function.type == "field_expression" and name in CHANGING_METHODS:
            owner = self._references.owner(function)
            self.aliases.write(owner + passed if name == "swap" else owner, call.line)
            self._store(entry_of(owner), passed)
            if name not in self._defined:
                return
        if name not in self._defined and any(map(self._is_a_function, arguments)):
            self.aliases.assign(PASSED, passed + address_of(passed))  # as std::for_each does
        elif self._references.is_called_through_a_variable(function):
            self.aliases.assign(PASSED, address_of(passed))
        self._call_named(name, arguments, call)

    def _is_a_function(self, argument: Node) -> bool:
        """Return whether it may be a lambda, a function or a function object of the file's own."""
        if argument.type in _WRAPPED_FUNCTIONS:
            argument = argument.child(0)
        symbol = self._symbols.get(argument)
        if argument.type == "lambda_expression" or (symbol and symbol.type.auto):
            return True
        is_object = symbol and "operator()" in self._defined and not symbol.type.number
        return argument.type in NAMES and bool(is_object or plain_name(argument) in self._defined)

    def _call_named(self, name: str, arguments: Sequence[Node], call: Node) -> None:
        """Record a call of the function or the constructor with this name."""
        refs = [self._refs(argument) for argument in arguments]
        self._construct(name, arguments)
        if name in self._defined:
            for place, passed in enumerate(refs):
                self.aliases.assign(_argument(name, place), address_of(passed))
                if place >= len(self._parameters[name]):  # for `va_arg` to take
                    self.aliases.assign(PASSED, address_of(passed))
        else:
            self._call_outside(name, refs, call)

    def _call_outside(self, name: str, refs: Sequence[Refs], call: Node) -> None:
        """Record what a function that is not defined in this file may do to its arguments."""
        changed = changed_arguments(name, len(refs), call["function"].type == "field_expression")
        const = set()  # the places that its prototype declares const
        for place, parameter in self._parameters.get(name, ())[:_MOST_PARAMETERS]:
            if parameter in self._symbols and self._symbols[parameter].type.const:
                const.add(place)
        for place, passed in enumerate(refs):
            if place in changed:
                self.aliases.write(passed, call.line)
                if name in ("swap", "exchange") or name.startswith("bit"):  # by reference
                    self.aliases.write(passed, call.line, -1)
            elif name in self._declarations.unparsed_functions and place not in const:
                self.aliases.write(self._references.pointers(passed), call.line, 0, UNPARSED)
            elif not changed and place not in const and name not in READERS:
                self.aliases.use("outside", self._references.pointers(passed), call.line, name, 0)

    def _pass(self, parameters: Parameters, arguments: Sequence[Refs]) -> None:
        """Bind each parameter to the argument in its place. A variadic one takes the rest."""
        for place, name in parameters:
            place = min(place, _MOST_PARAMETERS - 1)
            end = None if "variadic" in statement_of(name).type else place + 1
            for refs in arguments[place:end]:
                self._bind(name, refs)


def _argument(function: str, place: int) -> Refs:
    """Return a made-up variable that holds the address of what is passed in that place."""
    return [Ref((function, min(place, _MOST_PARAMETERS - 1)))]


def _parameters(functions: Sequence[Node]) -> Parameters:
    """Return the place and the name of each parameter of these functions."""
    found: list[tuple[int, Node]] = []
    for function in functions:
        lists = (part for part in function["declarator"].walk() if part.type == "parameter_list")
        if declared := next(lists, None):
            found += enumerate(declared_name(entry["declarator"]) for entry in declared.children)
    return found


def _leftmost(node: Node) -> str:
    """Return `cin` for `cin >> a >> b`."""
    for _ in range(_MOST_PARAMETERS):
        if node.type == "binary_expression":
            node = node["left"]
    return node.text if node.type in NAMES else ""
