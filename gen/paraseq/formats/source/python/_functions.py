"""How tables pass into and out of a module's own functions, and its classes."""

import ast
import re
from collections import defaultdict
from collections.abc import Sequence

from ..tables import Aliases, Ref, Refs, entry_of, holder_of
from ._calls import ATTRIBUTES, EVERYTHING, Call
from ._syntax import Function, Scope, dotted, last_name

# What is passed to a function that a variable holds, and what such functions return.
PASSED, RETURNED = [Ref("passed")], [Ref("returned")]


class Functions:
    """A call may be one of any function or method of that name."""

    def __init__(self, aliases: Aliases, scopes: Sequence[Scope]) -> None:
        self._aliases = aliases
        self._escaped: set[str] = set()
        self._functions: dict[str, list[Scope]] = defaultdict(list)
        for scope in scopes:
            if isinstance(scope.node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
                self._functions[scope.name].append(scope)
                if scope.parent and scope.name in ("__init__", "__new__", "__call__"):
                    self._functions[scope.parent.name].append(scope)
            for key in map(scope.variable, scope.bound):
                aliases.assign(EVERYTHING if key[0] else ATTRIBUTES, self.every_version(key))
        aliases.assign(EVERYTHING, ATTRIBUTES)
        for name, functions in self._functions.items():
            for function in functions:
                self._takes_arguments(name, function)

    def __contains__(self, name: str) -> bool:
        return name in self._functions

    def every_version(self, key: tuple[Scope | None, str]) -> Refs:
        """A variable as another function sees it, which may run at any time."""
        self._aliases.assign(refs := [Ref((key, "all"))], [Ref(key)])
        return refs

    def parameter(self, function: Scope, name: str | None) -> Refs:
        """The first version of a function's variable."""
        key, refs = (function, name or ""), [Ref(((function, name), 0))]
        self._aliases.assign(self.every_version(key), refs)
        return refs

    def used_as_a_value(self, name: str) -> None:
        if name in self._functions and name not in self._escaped:
            self._escaped.add(name)
            for function in self._functions[name]:
                self.escapes(function)

    def escapes(self, function: Scope) -> None:
        """A function that is used as a value may be called wherever a value is."""
        if isinstance(function.node, Function):
            for argument in ast.walk(function.node.args):
                if isinstance(argument, ast.arg):
                    self._aliases.assign(self.parameter(function, argument.arg), PASSED)
            self._aliases.assign(RETURNED, [Ref((function, "return"))])

    def call(self, call: Call) -> Refs:
        """Functions of one name share their arguments, so the work grows with the calls only."""
        name, passed = last_name(call.node.func), call.passed
        # In `Filter.run(self, a)` the object is the first argument.
        through_class = dotted(call.node.func).rpartition(".")[0] in self._functions
        for place, refs in enumerate(call.arguments):
            self._aliases.assign(_argument(name, place), refs)
            self._aliases.assign(_argument(name, place - 1) if through_class else [], refs)
        for keyword, refs in call.keywords.items():
            self._aliases.assign(_argument(name, keyword), refs)
        self._aliases.assign(_argument(name, "*"), passed)
        if None in call.keywords or any(isinstance(x, ast.Starred) for x in call.node.args):
            self._aliases.assign(_argument(name, "any"), passed + entry_of(passed))
        return _argument(name, "return")

    def _takes_arguments(self, name: str, function: Scope) -> None:
        if not isinstance(function.node, Function):  # a class, which may be a dataclass
            for base in map(last_name, getattr(function.node, "bases", ())):
                self._aliases.assign(_argument(base, "any"), _argument(name, "*"))
            # The fields of a base come first, so the places of its own are not known.
            is_derived = any(last_name(x) in self for x in getattr(function.node, "bases", ()))
            for place, field in enumerate(_fields(function.node)):
                given = _argument(name, "*" if is_derived else place) + _argument(name, "any")
                self._aliases.assign([Ref((None, field))], given)
            for field in function.bound:
                self._aliases.assign([Ref((None, field))], _argument(name, field))
            return
        declared = function.node.args
        positional = [argument.arg for argument in declared.posonlyargs + declared.args]
        for first in _first_places(function, positional):
            for place, parameter in enumerate(positional, first):
                self._aliases.assign(self.parameter(function, parameter), _argument(name, place))
        for parameter in [*positional, *(argument.arg for argument in declared.kwonlyargs)]:
            given = _argument(name, parameter) + _argument(name, "any")
            self._aliases.assign(self.parameter(function, parameter), given)
        for rest in filter(None, (declared.vararg, declared.kwarg)):
            self._aliases.assign(
                self.parameter(function, rest.arg), holder_of(_argument(name, "*"))
            )
        self._aliases.assign(_argument(name, "return"), [Ref((function, "return"))])


def _fields(node: ast.AST) -> list[str]:
    """Those of a class that take its arguments in turn, if it has no `__init__` of its own."""
    fields = []
    for statement in getattr(node, "body", ()):
        match statement:
            case ast.FunctionDef(name="__init__"):
                return []
            case ast.AnnAssign(target=target, annotation=kind):
                if not re.search("ClassVar|KW_ONLY", ast.unparse(kind)):
                    fields.append(last_name(target))
            case ast.Assign(targets=[target], value=ast.Call(func=maker)):
                if last_name(maker) in ("attrib", "field", "ib"):
                    fields.append(last_name(target))
    return fields


def _first_places(function: Scope, parameters: Sequence[str]) -> list[int]:
    """The places that its first parameter may have. A method's object stands at -1."""
    if function.parent and isinstance(function.parent.node, ast.ClassDef):
        decorators = map(last_name, getattr(function.node, "decorator_list", ()))
        return [0] if "staticmethod" in decorators else [-1]
    return [0, -1] if parameters[:1] in (["self"], ["cls"]) else [0]  # it may be made a method


def _argument(function: str, place: int | str | None) -> Refs:
    return [Ref(("argument", function, place))]
