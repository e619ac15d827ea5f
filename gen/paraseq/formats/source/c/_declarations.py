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
    as_integer,
    as_number,
    attempt,
    is_number,
    known_index,
    literal_table,
    unparsed_table,
)
from ._initialisers import checked_value, count_literals, initial_value, unwrapped
from ._names import (
    Scope,
    Symbol,
    Type,
    Undeclared,
    declared_name,
    has_storage_class,
    last_part,
    plain_name,
    spellings,
)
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
_DEEPEST_BLOCK = 200
_NUMBERS = re.compile(r"(?<![\w.])(?:[0-9][\w.]*+[\s,]++[-+]?){3}[0-9]|paraseq_run")


class Declarations:
    """A file's variables, functions and types. They are found when it is made."""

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
            scope = self._entered(node, scope)
            self.evaluator.scope = scope
            self._visit(node, scope, branches)
            if node.type in _CONDITIONAL:
                branches = (Branch(node),)
            todo += [
                (child, scope, branches)
                for child in node.children[::-1]
                if child.type != "number_literal"
            ]

    def _entered(self, node: Node, scope: Scope) -> Scope:
        """Return the scope that a node opens, or `scope` if it opens none."""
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
            if len(scope.outwards()) > _DEEPEST_BLOCK:
                raise RecursionError  # which `read_source` reports
            return Scope(scope, scope.name, scope.function or node)
        return scope

    def _visit(self, node: Node, scope: Scope, branches: tuple[Branch, ...]) -> None:
        evaluator = self.evaluator
        if node.is_error:
            self._syntax_error(node)
        if node.type in _DECLARATIONS:
            base = evaluator.base(node)
            for k, declarator in enumerate(node.children):
                if declarator.field == "declarator":
                    following = node.child(k + 1)
                    default = following if following.field == "default_value" else None
                    self._declare(declarator, default, base, scope, branches)
        elif node.type == "type_definition":
            for declarator in node.in_field("declarator"):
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
            if node.type == "return_statement" and count_literals(node, evaluator)[0] > 2:
                symbol = self._new_variable(Symbol(node), scope.name, node, scope)
                self._record_value(symbol, node.child(0), (), may_be_prominent=False)
        elif node.type == "if_statement":
            truth = attempt(evaluator.value, node["condition"])
            if is_number(truth):
                self.dead_code.add(node["alternative" if as_number(truth) else "consequence"])

    def _look_up(self, node: Node, scope: Scope) -> Symbol:
        """Return what a name stands for. One that is not declared gets a symbol of its own."""
        if node not in self.symbols:
            symbol = scope.symbol(*spellings(node))
            self.symbols[node] = symbol or Symbol(last_part(node).text, declared=False)
        return self.symbols[node]

    def _define_type(self, name: str, kind: Type, scope: Scope) -> None:
        if not name:
            return
        for seen_in, spelling in scope.exports(name):
            seen_in.types[spelling] = kind

    def _define(self, name: str, symbol: Symbol, scope: Scope) -> None:
        for seen_in, spelling in scope.exports(name):
            seen_in.symbols[spelling] = symbol

    def _enumerate(self, node: Node, scope: Scope) -> None:
        """Define an enum's type, and each of its members as a constant."""
        if node.get("body"):
            self._define_type(node["name"].text, self.evaluator.type(node), scope)
        value: Value = -1
        for entry in node["body"].all("enumerator"):
            if entry.get("value"):
                value = attempt(self.evaluator.value, entry["value"])
            elif is_number(value):
                value = as_number(value) + 1
            symbol = Symbol(entry, constant=as_number(value) if is_number(value) else value)
            self._define(entry["name"].text, symbol, scope)
            self._top.symbols[f"{node['name'].text}::{entry['name'].text}"] = symbol

    def _new_variable(self, symbol: Symbol, name: str, at: Node, scope: Scope) -> Symbol:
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
        """Define the variable or the function of one declarator, such as `*a[8] = {...}`."""
        kind = self.evaluator.declared(base, declarator)
        target = declared_name(declarator)
        if target.type == "structured_binding_declarator":
            for part in target.children:
                self.symbols[part] = Symbol(part, kind)
                scope.symbols[part.text] = self.symbols[part]
            return
        name = last_part(target).text
        value = declarator.get("value") or default
        declaration = declarator.parent or declarator
        if target.parent and target.parent.type == "function_declarator":
            self.functions[name].append(declaration)
            return
        is_extern = has_storage_class(declaration, "extern")
        is_local = scope.function and not is_extern
        earlier = None if is_local else scope.symbol(*spellings(target))
        if earlier and is_extern and not value:
            return
        # After `extern int a[8];`, the definition `int a[] = ...` has that size.
        is_the_same = target.text != name or scope is self._top  # qualified, or at file scope
        if earlier and is_the_same and earlier.type.sizes and kind.has_open_size:
            kind = kind.with_size(earlier.type.sizes[0])
        symbol = self._new_variable(Symbol(target if is_local else name, kind), name, target, scope)
        self.symbols[target] = symbol
        if value:
            self._record_value(symbol, value, branches)
        elif is_extern:
            symbol.constant = Undeclared(f"{name[:40]} is defined elsewhere")
        if "parameter" in declaration.type:  # a caller may give it another value
            symbol.constant = None
        self._define(name, symbol, scope)

    def _record_value(
        self,
        symbol: Symbol,
        node: Node,
        branches: tuple[Branch, ...],
        may_be_prominent: bool = True,
    ) -> None:
        """Record that the whole variable is given the value of this expression."""
        assert symbol.variable
        if symbol.type.auto:
            _, own_type = unwrapped(node, self.evaluator)
            if own_type:
                symbol.type = replace(own_type, const=own_type.const or symbol.type.const)
        kind = symbol.type
        value = attempt(initial_value, node, kind, self.evaluator)
        numbers, size = count_literals(node, self.evaluator)
        if kind.const and not kind.sizes:
            symbol.constant = attempt(checked_value, value, kind)
        if isinstance(value, list):
            if size < 2 and all_zeros(value):  # `{}` or `{0}`
                value = Blank()
            elif kind.has_open_size and not kind.container:
                symbol.type = kind.with_size(len(value))
        is_struct = isinstance(value, dict) or (kind.fields is not None and not kind.sizes)
        if is_struct and isinstance(value, list):
            value = None
        prominent = may_be_prominent and numbers > 2 and not is_struct
        symbol.variable.assignments.append(
            Assignment(node.line, value, (), branches, prominent, size)
        )

    def _assign(self, node: Node, scope: Scope, branches: tuple[Branch, ...]) -> None:
        """Record an assignment that may give a table its value: in braces, or entry by entry."""
        target, index = self._split_target(node["left"])
        numbers, size = count_literals(node["right"], self.evaluator)
        if target.type == "field_expression" and numbers > 2:
            target = target["field"]
        if target.type not in ("identifier", "field_identifier") or index is None:
            return
        symbol = self._look_up(target, scope)
        if not symbol.variable:
            self._new_variable(symbol, target.text, target, scope)
            self._define(target.text, symbol, self._top)
        assert symbol.variable
        is_array = symbol.type.sizes and not symbol.type.reference and not symbol.type.pointer
        if index and (is_array or not symbol.declared) and not _is_parameter(symbol, scope):
            kind = replace(symbol.type, sizes=symbol.type.sizes[len(index) :])
            value = attempt(initial_value, node["right"], kind, self.evaluator)
            symbol.variable.assignments.append(
                Assignment(node.line, value, index, branches, numbers > 2, size)
            )
            self.entries.append((symbol, node))
        elif not index and (numbers > 1 or not symbol.declared):
            self._record_value(symbol, node["right"], branches)
            self.entries.append((symbol, node))

    def _split_target(self, target: Node) -> tuple[Node, tuple[int, ...] | None]:
        """Return `g` and (0, 1) for `g[0][1]`. The index is None unless it is constant."""
        places = []
        while target.type == "subscript_expression":
            index = target["indices"]
            if index.children:
                places.append(as_integer(attempt(self.evaluator.value, index.child(0))))
            target = target["argument"]
        return target, known_index(places[::-1])

    def _switch_off(self, node: Node) -> None:
        """Record the tables in a branch that never runs."""
        for part in node.walk():
            if part.type == "init_declarator":
                numbers, size = count_literals(part, self.evaluator)
                name = declared_name(part).text
                self.dead.append(literal_table(name, part.line, None, size, numbers > 2))

    def _syntax_error(self, error: Node) -> None:
        """Record numbers in or beside a syntax error, which may be an unread table."""
        statement = statement_of(error)
        if statement in self._broken or statement.type == "translation_unit":
            return
        self._broken.add(statement)
        header = re.match(r"[\w\s*]{1,200}\s\**(?P<name>\w+)\s*\(", statement.text)
        if header and not self.evaluator.scope.function:
            self.unparsed_functions.add(header["name"])
        parts = [statement] if statement.type == "ERROR" else statement.children
        text = " ".join(part.text for part in parts if part.type not in _BODIES)
        if not self.unparsed and _NUMBERS.search(text) and re.search("[={}]", statement.text):
            names = (part.text for part in statement.walk() if part.type == "identifier")
            self.unparsed.append(unparsed_table(next(names, "numbers"), error.line))


def _is_parameter(symbol: Symbol, scope: Scope) -> bool:
    """Return whether a local variable is declared before its function's body."""
    if not isinstance(symbol.key, Node) or not scope.function:
        return False
    return symbol.key.start < scope.function["body"].start


def statement_of(node: Node) -> Node:
    """Return the statement or declaration that a node is part of."""
    while node.parent and not node.type.endswith(("statement", "declaration", "definition")):
        if node.parent.type in _BODIES:
            break
        node = node.parent
    return node
