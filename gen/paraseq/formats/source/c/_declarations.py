"""One walk through a C file, which finds its variables and what each name stands for."""

import re
from collections import defaultdict
from dataclasses import replace

from ..tables import (
    Assignment,
    Blank,
    Branch,
    Node,
    Runs,
    Table,
    Value,
    Variable,
    all_zeros,
    attempt,
    is_number,
    literal_table,
    number,
    unparsed_table,
    whole,
)
from ._initialisers import check_stored, initial_value, unwrapped, written
from ._names import Scope, Symbol, Type, Undeclared, declared_name, last_part, plain_name, spellings
from ._values import Evaluator

_DECLARATIONS = (
    "declaration", "field_declaration", "parameter_declaration", "optional_parameter_declaration",
    "variadic_parameter_declaration", "for_range_loop",
)  # fmt: skip
_NAMED_SCOPES = ("namespace_definition", "struct_specifier", "class_specifier", "union_specifier")
_BLOCKS = ("compound_statement", "for_statement", "for_range_loop", "function_declarator")
_CONDITIONAL = (
    "if_statement", "else_clause", "case_statement", "for_statement", "for_range_loop",
    "while_statement", "do_statement", "function_definition", "lambda_expression",
)  # fmt: skip
_BODIES = ("translation_unit", "compound_statement", "declaration_list", "field_declaration_list")
_NUMBERS = re.compile(r"(?<![\w.])(?:[0-9][\w.]*+[\s,]++[-+]?){3}[0-9]|paraseq_run")


class Declarations:
    def __init__(self, root: Node, runs: Runs) -> None:
        self._top = Scope()
        self.evaluator = Evaluator(runs, self._top)
        self.symbols: dict[Node, Symbol] = {}  # for each name, where it is declared or used
        self.variables: list[Symbol] = []
        self.functions: dict[str, list[Node]] = defaultdict(list)  # definitions and prototypes
        self.scopes: dict[Node, Scope] = {}  # of each `return` and cast
        self.entries: list[tuple[Symbol, Node]] = []  # assignments such as `a[0] = 1`
        self.dead: list[Table] = []
        self.dead_code: set[Node] = set()
        self.unparsed: list[Table] = []
        self.unparsed_functions: set[str] = set()  # whose first lines have a syntax error
        self._broken: set[Node] = set()

        todo: list[tuple[Node, Scope, tuple[Branch, ...]]] = [(root, self._top, ())]
        while todo:
            node, scope, branches = todo.pop()
            if node in self.dead_code:
                self._switch_off(node)
                continue
            self.evaluator.scope = scope = self._entered(node, scope)
            self._visit(node, scope, branches)
            if node.type in _CONDITIONAL:
                branches = (Branch(node),)
            todo += [
                (x, scope, branches) for x in node.children[::-1] if x.type != "number_literal"
            ]

    def _entered(self, node: Node, scope: Scope) -> Scope:
        if node.type in ("function_definition", "lambda_expression"):
            name = plain_name(declared_name(node["declarator"]))
            self.functions[name].append(node)
            return Scope(scope, name or scope.name, node)
        if node.type in _NAMED_SCOPES and node.get("body"):
            if node.type != "namespace_definition":
                self._define_type(node["name"].text, self.evaluator.type(node), scope)
            return Scope(scope, node["name"].text, scope.function)
        # The parameters of a definition belong to its function; those of a prototype, to nothing.
        is_own_list = (
            node.type == "function_declarator"
            and scope.function
            and node.end <= scope.function["body"].start
        )
        if node.type in _BLOCKS and not is_own_list:
            if len(scope.outwards()) > 200:
                raise RecursionError
            return Scope(scope, scope.name, scope.function or node)
        return scope

    def _visit(self, node: Node, scope: Scope, branches: tuple[Branch, ...]) -> None:
        evaluator = self.evaluator
        if node.is_error:
            self._unparsed(node)
        if node.type in _DECLARATIONS:
            base = evaluator.base(node)
            for k, declarator in enumerate(node.children):
                if declarator.field == "declarator":
                    following = node.child(k + 1)
                    default = following if following.field == "default_value" else None
                    self._declare(declarator, default, base, scope, branches)
        elif node.type == "type_definition":
            for declarator in (x for x in node.children if x.field == "declarator"):
                kind = evaluator.declared(evaluator.base(node), declarator)
                self._define_type(declared_name(declarator).text, kind, scope)
        elif node.type == "alias_declaration":
            self._define_type(node["name"].text, evaluator.described(node["type"]), scope)
        elif node.type == "enum_specifier":
            self._enumerate(node, scope)
        elif node.type in ("identifier", "qualified_identifier", "type_identifier"):
            self._look_up(node, scope)
        elif node.type == "assignment_expression" and node.marks[:1] == ("=",):
            self._assign(node, scope, branches)
        elif node.type in ("return_statement", "cast_expression", "call_expression"):
            self.scopes[node] = scope
            if node.type == "return_statement" and written(node, evaluator)[0] > 2:
                symbol = self._new(Symbol(node), scope.name, node, scope)
                self._give(symbol, node.child(0), (), prominent=False)
        elif node.type == "if_statement":
            truth = attempt(evaluator.value, node["condition"])
            if is_number(truth):
                self.dead_code.add(node["alternative" if number(truth) else "consequence"])

    def _look_up(self, node: Node, scope: Scope) -> Symbol:
        if node not in self.symbols:
            name = last_part(node).text
            if not (symbol := scope.symbol(*spellings(node))):
                symbol = Symbol(name, declared=False)
            self.symbols[node] = symbol
        return self.symbols[node]

    def _define_type(self, name: str, kind: Type, scope: Scope) -> None:
        for seen_in, spelling in scope.exports(name) if name else ():
            seen_in.types[spelling] = kind

    def _define(self, name: str, symbol: Symbol, scope: Scope) -> None:
        for seen_in, spelling in scope.exports(name):
            seen_in.symbols[spelling] = symbol

    def _enumerate(self, node: Node, scope: Scope) -> None:
        if node.get("body"):
            self._define_type(node["name"].text, self.evaluator.type(node), scope)
        value: Value = -1
        for entry in node["body"].all("enumerator"):
            if entry.get("value"):
                value = attempt(self.evaluator.value, entry["value"])
            elif is_number(value):
                value = number(value) + 1
            symbol = Symbol(entry, constant=number(value) if is_number(value) else value)
            self._define(entry["name"].text, symbol, scope)
            self._top.symbols[f"{node['name'].text}::{entry['name'].text}"] = symbol

    def _new(self, symbol: Symbol, name: str, at: Node, scope: Scope) -> Symbol:
        symbol.variable = Variable(Table(name, at.line, scope=scope.name))
        self.variables.append(symbol)
        return symbol

    def _declare(
        self,
        declarator: Node,
        default: Node | None,
        base: Type,
        scope: Scope,
        branches: tuple[Branch, ...],
    ) -> None:
        kind, target = self.evaluator.declared(base, declarator), declared_name(declarator)
        if target.type == "structured_binding_declarator":
            for part in target.children:
                self.symbols[part] = scope.symbols[part.text] = Symbol(part, kind)
            return
        name, value = last_part(target).text, declarator.get("value") or default
        declaration = declarator.parent or declarator
        if target.parent and target.parent.type == "function_declarator":
            self.functions[name].append(declaration)
            return
        is_extern = any(x.text == "extern" for x in declaration.all("storage_class_specifier"))
        key = target if scope.function and not is_extern else name
        earlier = scope.symbol(*spellings(target)) if key == name else None
        if earlier and is_extern and not value:
            return
        # After `extern int a[8];`, the definition `int a[] = ...` has that size.
        is_the_same = earlier and (target.text != name or scope is self._top)
        if earlier and is_the_same and earlier.type.sizes and kind.sizes[:1] == (None,):
            kind = replace(kind, sizes=(earlier.type.sizes[0], *kind.sizes[1:]))
        symbol = self.symbols[target] = self._new(Symbol(key, kind), name, target, scope)
        if value:
            self._give(symbol, value, branches)
        elif is_extern:
            symbol.constant = Undeclared(f"{name[:40]} is defined elsewhere")
        if "parameter" in declaration.type:  # a caller may give it another value
            symbol.constant = None
        self._define(name, symbol, scope)

    def _give(
        self, symbol: Symbol, node: Node, branches: tuple[Branch, ...], prominent: bool = True
    ) -> None:
        assert symbol.variable
        if symbol.type.auto and (own_type := unwrapped(node, self.evaluator)[1]):
            symbol.type = replace(own_type, const=own_type.const or symbol.type.const)
        kind = symbol.type
        value = attempt(initial_value, node, kind, self.evaluator)
        numbers, size = written(node, self.evaluator)
        if kind.const and not kind.sizes:
            symbol.constant = attempt(check_stored, value, kind) or value
        if isinstance(value, list) and (size < 2 and all_zeros(value)):
            value = Blank()
        elif isinstance(value, list) and kind.sizes[:1] == (None,) and kind.container is False:
            symbol.type = replace(kind, sizes=(len(value), *kind.sizes[1:]))
        is_struct = isinstance(value, dict) or (kind.fields is not None and not kind.sizes)
        if is_struct and isinstance(value, list):
            value = None
        prominent = prominent and numbers > 2 and not is_struct
        symbol.variable.assignments.append(
            Assignment(node.line, value, (), branches, prominent, size)
        )

    def _assign(self, node: Node, scope: Scope, branches: tuple[Branch, ...]) -> None:
        """A table may be given after its declaration: in braces, or entry by entry."""
        target, places = node["left"], []
        while target.type == "subscript_expression":
            index = target["indices"]
            if index.children:
                places.append(whole(attempt(self.evaluator.value, index.child(0))))
            target = target["argument"]
        numbers, size = written(node["right"], self.evaluator)
        if target.type == "field_expression" and numbers > 2:
            target = target["field"]
        if target.type not in ("identifier", "field_identifier") or None in places:
            return
        symbol = self._look_up(target, scope)
        if not symbol.variable:
            self._define(target.text, self._new(symbol, target.text, target, scope), self._top)
        assert symbol.variable
        is_array = symbol.type.sizes and not symbol.type.reference and not symbol.type.pointer
        is_parameter = (
            isinstance(symbol.key, Node)
            and scope.function
            and symbol.key.start < scope.function["body"].start
        )
        if places and (is_array or not symbol.declared) and not is_parameter:
            kind = replace(symbol.type, sizes=symbol.type.sizes[len(places) :])
            value = attempt(initial_value, node["right"], kind, self.evaluator)
            place = tuple(k for k in places[::-1] if k is not None)
            symbol.variable.assignments.append(
                Assignment(node.line, value, place, branches, numbers > 2, size)
            )
            self.entries.append((symbol, node))
        elif not places and (numbers > 1 or not symbol.declared):
            self._give(symbol, node["right"], branches)
            self.entries.append((symbol, node))

    def _switch_off(self, node: Node) -> None:
        for part in node.walk():
            if part.type == "init_declarator":
                numbers, size = written(part, self.evaluator)
                name = declared_name(part).text
                self.dead.append(literal_table(name, part.line, None, size, numbers > 2))

    def _unparsed(self, error: Node) -> None:
        """Numbers in or beside a syntax error may be a table that would go unread."""
        statement = statement_of(error)
        if statement in self._broken or statement.type == "translation_unit":
            return
        self._broken.add(statement)
        is_outside = not self.evaluator.scope.function
        if header := is_outside and re.match(r"[\w\s*]{1,200}\s\**(\w+)\s*\(", statement.text):
            self.unparsed_functions.add(header[1])
        parts = [statement] if statement.type == "ERROR" else statement.children
        text = " ".join(part.text for part in parts if part.type not in _BODIES)
        if not self.unparsed and _NUMBERS.search(text) and re.search("[={}]", statement.text):
            names = (part.text for part in statement.walk() if part.type == "identifier")
            self.unparsed.append(unparsed_table(next(names, "numbers"), error.line))


def statement_of(node: Node) -> Node:
    """The statement or declaration that a node is part of."""
    while node.parent and not node.type.endswith(("statement", "declaration", "definition")):
        if node.parent.type in _BODIES:
            break
        node = node.parent
    return node
