"""What a C file may write to, through any pointer, reference, iterator or function of its own."""

import re
from collections.abc import Sequence

from ..tables import (
    UNPARSED,
    Aliases,
    Node,
    Ref,
    Refs,
    Table,
    Use,
    address_of,
    entry_of,
    handed_note,
    holder_of,
    switched_off,
    value_of,
)
from ._declarations import Declarations, statement_of, table_of
from ._library import CHANGING_METHODS, POINTING, POINTING_METHODS, READERS, changed_arguments
from ._names import Symbol, declared_name, last_part, plain_name

# What is passed to a function through a pointer or an algorithm, and what such functions return.
_PASSED, _RETURNED = [Ref(("passed",))], [Ref(("returned",))]
_CASTS = ("static_cast", "const_cast", "reinterpret_cast", "dynamic_cast", "bit_cast")
_NAMES = ("identifier", "qualified_identifier", "type_identifier")


def apply_writes(root: Node, declarations: Declarations) -> list[Table]:
    tables = {symbol: table_of(symbol) for symbol in declarations.variables}
    given = {
        node
        for symbol, node in declarations.entries
        if symbol.variable and (symbol.variable.filled or len(symbol.variable.assignments) == 1)
    }
    aliases = _Walker(root, declarations, given).aliases
    for symbol, table in tables.items():
        _apply(aliases, symbol, table)
    found = list(tables.values())
    return found + declarations.unparsed + switched_off(declarations.dead, found)


def _apply(aliases: Aliases, symbol: Symbol, table: Table) -> None:
    kind = symbol.type

    def first(use: str) -> Use | None:
        # `auto b = a` points into a C array, but copies a container.
        uses = aliases.uses(use, symbol.key)
        return next((found for found in uses if not (found.view and kind.container)), None)

    if kind.const and not first("cast") and not kind.pointer:
        return
    write = first("write")
    if write and (not kind.const or write.depth < 0 or first("cast")):
        table.refuse(write.cause, write.line)
    if (handed := first("outside")) and not kind.const:
        table.notes.append(handed_note(table.name, handed))


class _Walker:
    def __init__(self, root: Node, declarations: Declarations, given: set[Node]) -> None:
        self.aliases, self._given = Aliases(), given
        self._declarations, self._symbols = declarations, declarations.symbols
        self._unparsed: set[Node] = set()
        self._parameters = {
            name: _parameters(nodes) for name, nodes in declarations.functions.items()
        }
        for node in root.walk(lambda node: node not in declarations.dead_code):
            if node not in declarations.dead_code:
                self._visit(node)

    def _visit(self, node: Node) -> None:
        aliases = self.aliases
        if node.is_error:
            self._syntax_error(node)
        match node.type:
            case "assignment_expression":
                target = self._refs(node["left"])
                if node not in self._given:
                    aliases.write(target, node.line, -1)
                self._store(node["left"], target, self._refs(node["right"]))
            case "update_expression":
                aliases.write(self._refs(node["argument"]), node.line, -1)
            case "binary_expression" if node.marks[:1] == (">>",) and re.search(
                "(in|stream|file|ss|is|fs)$", _leftmost(node).text
            ):
                aliases.write(self._refs(node["right"]), node.line, -1)
            case "init_declarator":
                self._initialise(declared_name(node), self._refs(node["value"]), node["value"])
            case "field_declaration" | "optional_parameter_declaration" if node.get(
                "default_value"
            ):
                self._bind(declared_name(node["declarator"]), self._refs(node["default_value"]))
            case "function_declarator" if node.parent and node.parent.type == "declaration":
                self._maybe_an_object(node, node.parent)
            case "for_range_loop":
                self._bind(declared_name(node["declarator"]), entry_of(self._refs(node["right"])))
            case "field_initializer":
                passed = [ref for part in node.child(-1).children for ref in self._refs(part)]
                aliases.assign([Ref(node.child(0).text)], passed + address_of(passed))
            case "lambda_capture_initializer":
                aliases.assign(self._refs(node["left"]), self._refs(node["right"]))
            case "return_statement":
                self._return(node)
            case "lambda_expression":
                self._pass_to(_parameters([node]), [_PASSED] * 8)
            case "call_expression":
                self._call(node)
            case "new_expression":
                self._call_named(plain_name(node["type"]), node["arguments"].children, node)
            case "cast_expression":
                self._cast(node, node["type"], node["value"])
            case "gnu_asm_output_operand":
                aliases.write(self._refs(node["value"]), node.line, -1)
            case "identifier" if node.text in self._parameters and node.field not in (
                "function",
                "declarator",
                "name",
            ):
                self._pass_to(self._parameters[node.text], [_PASSED] * 8)
                aliases.assign(_RETURNED, [Ref((node.text, "return"))])

    def _syntax_error(self, error: Node) -> None:
        statement = statement_of(error)
        if statement in self._unparsed:
            return
        self._unparsed.add(statement)
        # A body is parsed on its own, whatever is wrong with the lines round it.
        parts = statement.walk(
            lambda x: (
                x is statement
                or x.is_error
                or x.parent is None
                or not x.type.endswith(
                    ("_statement", "declaration", "definition", "declaration_list")
                )
            )
        )
        for part in parts if statement.type != "translation_unit" else ():
            is_declared = part.field == "declarator"
            if part.type in (*_NAMES, "field_identifier") and not is_declared:
                refs = self._refs(part) or [Ref(part.text)]
                self.aliases.write(refs, error.line, 0, UNPARSED)

    def _refs(self, node: Node) -> Refs:
        """What an expression may stand for or point into."""
        match node.type:
            case "identifier" | "qualified_identifier" | "type_identifier":
                symbol = self._symbols.get(node)
                refs = [Ref(symbol.key if symbol else last_part(node).text)]
                return entry_of(refs) if symbol and symbol.type.reference else refs
            case "subscript_expression":
                return entry_of(self._refs(node["argument"]))
            case "pointer_expression":
                refs = self._refs(node["argument"])
                return address_of(refs) if "&" in node.marks else entry_of(refs)
            case "field_expression":
                owner = entry_of(self._refs(node["argument"]))
                return [
                    Ref(node["field"].text),
                    *(entry_of(owner) if "->" in node.marks else owner),
                ]
            case "parenthesized_expression" | "comma_expression" | "parameter_pack_expansion":
                return self._refs(node.child(0 if "pack" in node.type else -1))
            case "cast_expression" | "compound_literal_expression":
                return self._refs(node["value"])
            case "initializer_pair":
                return self._refs(node["value"])
            case "assignment_expression" | "update_expression":
                return self._refs(node.child(0))
            case "conditional_expression":
                return self._refs(node["consequence"]) + self._refs(node["alternative"])
            case "binary_expression":
                refs = []
                while node.type == "binary_expression" and node.marks[:1] in (
                    ("+",),
                    ("-",),
                    ("|",),
                ):
                    refs += self._refs(node["right"])
                    node = node["left"]
                if node.type == "binary_expression":  # `(T *)&a` may be parsed as an operation
                    is_cast = node["left"].type == "parenthesized_expression" and "&" in node.marks
                    return value_of(
                        refs + (address_of(self._refs(node["right"])) if is_cast else [])
                    )
                return value_of(refs + self._refs(node))
            case "initializer_list" | "argument_list" | "new_expression":
                parts = (
                    node["arguments"].children if node.type == "new_expression" else node.children
                )
                refs = [ref for part in parts for ref in self._refs(part)]
                return holder_of(refs) + (refs if len(parts) <= 2 else [])
            case "call_expression":
                return self._result(node)
        return []

    def _result(self, call: Node) -> Refs:
        function, arguments = call["function"], call["arguments"]
        name = plain_name(function)
        own = entry_of([Ref((name, "return"))]) if name in self._parameters else []
        if function.type == "field_expression":
            owner = self._refs(function["argument"])
            owner = entry_of(owner) if "->" in function.marks else owner
            if name in ("at", "front", "back", "get", "top"):
                return own + entry_of(owner) + owner[: name == "get"]
            return own + (_pointer_into(owner) if name in POINTING_METHODS else [])
        if name in ("ref", "tie", "forward_as_tuple", "addressof"):
            refs = [ref for part in arguments.children for ref in self._refs(part)]
            return refs + address_of(refs)
        if name in (*_CASTS, "move", "forward") or function.type == "parenthesized_expression":
            return self._refs(arguments.child(0)) + _RETURNED
        if name == "get":
            return own + entry_of(self._refs(arguments.child(0)))
        if name in POINTING:
            return own + _pointer_into(self._refs(arguments.child(0)))
        if name[:1].isupper() or name in (
            "make_pair",
            "make_tuple",
            "make_shared",
            "make_unique",
            "bind",
        ):
            return own + value_of(self._refs(arguments))
        return own or (_RETURNED if self._is_a_value(function) else [])

    def _store(self, target: Node, refs: Refs, sources: Refs) -> None:
        while target.type == "subscript_expression":
            target = target["argument"]
        symbol = self._symbols.get(target)
        if not symbol or symbol.type.may_share or symbol.type.sizes and not symbol.type.container:
            self.aliases.assign(refs, sources)

    def _bind(self, name: Node, sources: Refs) -> None:
        """A variable or a parameter gets its first value."""
        if name.type == "structured_binding_declarator":
            for part in name.children:
                self._bind(part, entry_of(sources))
        elif symbol := self._symbols.get(name):
            kind = symbol.type
            is_parameter = "parameter" in statement_of(name).type
            if kind.reference:
                self.aliases.assign([Ref(symbol.key)], address_of(sources))
            elif kind.auto:
                inner = value_of(sources, 1) if any(ref.shift < 0 for ref in sources) else []
                self.aliases.assign(
                    [Ref(symbol.key)], inner + [r._replace(view=r.floor < 0) for r in sources]
                )
            elif kind.may_share or (is_parameter and kind.sizes and not kind.container):
                self.aliases.assign([Ref(symbol.key)], sources)

    def _initialise(self, name: Node, sources: Refs, value: Node) -> None:
        self._bind(name, sources)
        declaration = statement_of(name)
        symbol = self._symbols.get(name)
        if symbol and value.type in ("argument_list", "initializer_list"):
            if not symbol.type.known or symbol.type.fields is not None:  # so it has a constructor
                self._call_named(plain_name(declaration["type"]), value.children, value)

    def _maybe_an_object(self, declarator: Node, declaration: Node) -> None:
        """The parser takes `Filter f(taps);` for the prototype of a function."""
        names = [x["type"] for x in declarator["parameters"].children if not x.get("declarator")]
        if names := [x for x in names if x in self._symbols and self._symbols[x].declared]:
            refs = [ref for name in names for ref in self._refs(name)]
            if not self._declarations.evaluator.type(declaration["type"]).container:
                self.aliases.assign([Ref(declared_name(declarator).text)], refs + holder_of(refs))
                self._call_named(plain_name(declaration["type"]), names, declarator)

    def _return(self, node: Node) -> None:
        scope = self._declarations.scopes[node]
        refs = self._refs(node.child(0))
        if scope.function and scope.function.type == "lambda_expression":
            self.aliases.assign(_RETURNED, refs)
        elif scope.function:
            declarator = scope.function["declarator"]
            kind = self._declarations.evaluator.base(scope.function)
            if declarator.type == "reference_declarator" or kind.auto:
                self.aliases.assign([Ref((scope.name, "return"))], address_of(refs))
            elif declarator.type != "function_declarator" or kind.may_share:
                self.aliases.assign([Ref((scope.name, "return"))], holder_of(refs))

    def _cast(self, node: Node, type_node: Node, operand: Node) -> None:
        """Only a cast can open a const table to writes."""
        self._declarations.evaluator.scope = self._declarations.scopes[node]
        kind = self._declarations.evaluator.described(type_node)
        if kind.may_share and not kind.const:
            self.aliases.use("cast", self._refs(operand), node.line, "", 0)

    def _is_a_value(self, function: Node) -> bool:
        """Whether a function is called through a variable, and not by its own name."""
        if function.type == "field_expression":
            return plain_name(function) not in self._parameters
        symbol = self._symbols.get(function)
        return symbol.declared if symbol else function.type != "template_function"

    def _call(self, call: Node) -> None:
        function, arguments = call["function"], call["arguments"].children
        name = plain_name(function)
        if name in _CASTS:
            self._cast(call, last_part(function)["arguments"].child(0), call["arguments"].child(0))
            return
        passed = [ref for argument in arguments for ref in self._refs(argument)]
        if function.type == "field_expression":
            owner = self._refs(function["argument"])
            owner = entry_of(owner) if "->" in function.marks else owner
            if name in CHANGING_METHODS:
                self.aliases.write(owner + passed[: name == "swap"], call.line)
                self._store(function["argument"], entry_of(owner), passed)
                return
            if name in self._parameters:  # its writes to the members are writes to the object
                self.aliases.assign([Ref("this")], address_of(owner))
        takes_function = any(
            x.type == "lambda_expression"
            or plain_name(x.child(0) if x.marks[:1] == ("&",) else x) in self._parameters
            or (x in self._symbols and self._symbols[x].type.auto)
            or x.type in ("call_expression", "compound_literal_expression")
            and plain_name(x.child(0)) in self._parameters
            for x in arguments
        )
        if self._is_a_value(function) or (takes_function and name not in self._parameters):
            self.aliases.assign(_PASSED, address_of(passed) + (passed if takes_function else []))
        self._call_named(name, arguments, call)

    def _call_named(self, name: str, arguments: Sequence[Node], call: Node) -> None:
        refs = [self._refs(argument) for argument in arguments]
        definitions = self._declarations.functions.get(name, ())
        if (
            any(node.type == "function_definition" for node in definitions[:1] + definitions[-1:])
            if definitions
            else False
        ):
            self._pass_to(self._parameters[name], [address_of(x) for x in refs])
            return
        changed = changed_arguments(name, len(refs), call["function"].type == "field_expression")
        declared = self._parameters.get(name, [])
        for k, passed in enumerate(refs):
            is_const = any(place == k and self._is_const(x) for place, x in declared)
            if k in changed:
                self.aliases.write(passed, call.line)
                self.aliases.write(
                    passed if "swap" in name or "exchange" in name else [], call.line, -1
                )
            elif not changed and not is_const and name not in READERS:
                self.aliases.use("outside", value_of(_whole(passed)), call.line, name, 0)

    def _is_const(self, parameter: Node) -> bool:
        return parameter in self._symbols and self._symbols[parameter].type.const

    def _pass_to(self, parameters: Sequence[tuple[int, Node]], addresses: Sequence[Refs]) -> None:
        for place, name in parameters:
            for refs in (
                addresses[place:]
                if "variadic" in statement_of(name).type
                else addresses[place : place + 1]
            ):
                self._bind(name, entry_of(refs))


def _parameters(functions: Sequence[Node]) -> list[tuple[int, Node]]:
    """The place and the name of each parameter, in any of the functions of one name."""
    found = []
    for function in functions:
        lists = (x for x in function["declarator"].walk() if x.type == "parameter_list")
        for place, parameter in enumerate(next(lists, function[""]).children):
            found.append((place, declared_name(parameter["declarator"])))
    return found


def _whole(refs: Refs) -> Refs:
    """Those that are no single entries."""
    return [ref for ref in refs if ref.shift <= 0]


def _pointer_into(refs: Refs) -> Refs:
    return address_of(entry_of(refs))


def _leftmost(node: Node) -> Node:
    for _ in range(16):
        node = node["left"] if node.type == "binary_expression" else node
    return node
