"""How tables pass into and out of a module's own functions, and its classes."""

import ast
import re
from collections import defaultdict
from collections.abc import Sequence

from ..tables import Aliases, Ref, Refs, entry_of, holder_of
from ._calls import ATTRIBUTES, EVERYTHING, Call
from ._syntax import Function, Scope, VariableKey, dotted, last_name

# What is passed to a function that a variable holds, and what such functions return.
PASSED = [Ref("passed")]
RETURNED = [Ref("returned")]


class Functions:
    """Links arguments with parameters, and results with calls.

    Types are not known, so a call may be one of any function or method of its name.
    """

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
                owner, _ = key
                aliases.assign(EVERYTHING if owner else ATTRIBUTES, self.every_version(key))
        aliases.assign(EVERYTHING, ATTRIBUTES)
        for name, functions in self._functions.items():
            for function in functions:
                if isinstance(function.node, ast.ClassDef):
                    self._link_fields(name, function.node, function)
                elif isinstance(function.node, Function):
                    self._link_parameters(name, function.node.args, function)

    def __contains__(self, name: str) -> bool:
        return name in self._functions

    def every_version(self, key: VariableKey) -> Refs:
        """Return a variable as another function sees it, which may run at any time."""
        refs = [Ref((key, "all"))]
        self._aliases.assign(refs, [Ref(key)])
        return refs

    def parameter(self, function: Scope, name: str) -> Refs:
        """Return a parameter, which is the first version of the function's variable."""
        key = (function, name)
        refs = [Ref((key, 0))]
        self._aliases.assign(self.every_version(key), refs)
        return refs

    def used_as_a_value(self, name: str) -> None:
        """Record that a name is read, which lets a function of that name escape."""
        if name in self._functions and name not in self._escaped:
            self._escaped.add(name)
            for function in self._functions[name]:
                self.escapes(function)

    def escapes(self, function: Scope) -> None:
        """Record that a function is used as a value, so any call of a value may reach it."""
        if isinstance(function.node, Function):
            for argument in ast.walk(function.node.args):
                if isinstance(argument, ast.arg):
                    self._aliases.assign(self.parameter(function, argument.arg), PASSED)
            self._aliases.assign(RETURNED, [Ref((function, "return"))])

    def call(self, call: Call) -> Refs:
        """Pass a call's arguments, and return the refs of its result.

        Functions of one name share their arguments, so the work grows with the calls only.
        """
        name = last_name(call.node.func)
        passed = call.passed
        # In `Filter.run(self, a)` the object is the first argument.
        through_class = dotted(call.node.func).rpartition(".")[0] in self._functions
        for place, refs in enumerate(call.arguments):
            self._aliases.assign(_argument(name, place), refs)
            if through_class:
                self._aliases.assign(_argument(name, place - 1), refs)
        for keyword, refs in call.keywords.items():
            self._aliases.assign(_argument(name, keyword), refs)
        self._aliases.assign(_argument(name, "*"), passed)
        has_star = any(isinstance(argument, ast.Starred) for argument in call.node.args)
        if has_star or None in call.keywords:
            self._aliases.assign(_argument(name, "any"), passed + entry_of(passed))
        return _argument(name, "return")

    def _link_fields(self, name: str, node: ast.ClassDef, scope: Scope) -> None:
        """Let a class's fields take its arguments, as those of a dataclass do."""
        bases = [last_name(base) for base in node.bases]
        for base in bases:
            self._aliases.assign(_argument(base, "any"), _argument(name, "*"))
        # The fields of a base come first, so the places of its own are not known.
        is_derived = any(base in self for base in bases)
        for place, field in enumerate(_fields(node)):
            given = _argument(name, "*" if is_derived else place) + _argument(name, "any")
            self._aliases.assign([Ref((None, field))], given)
        for field in scope.bound:
            self._aliases.assign([Ref((None, field))], _argument(name, field))

    def _link_parameters(self, name: str, declared: ast.arguments, function: Scope) -> None:
        positional = [argument.arg for argument in declared.posonlyargs + declared.args]
        for first in _first_places(function, positional):
            for place, parameter in enumerate(positional, first):
                self._aliases.assign(self.parameter(function, parameter), _argument(name, place))
        for parameter in [*positional, *(argument.arg for argument in declared.kwonlyargs)]:
            given = _argument(name, parameter) + _argument(name, "any")
            self._aliases.assign(self.parameter(function, parameter), given)
        for rest in (declared.vararg, declared.kwarg):
            if rest:
                given = holder_of(_argument(name, "*"))
                self._aliases.assign(self.parameter(function, rest.arg), given)
        self._aliases.assign(_argument(name, "return"), [Ref((function, "return"))])


def _fields(node: ast.ClassDef) -> list[str]:
    """Return the fields that take a class's arguments in turn, if it has no `__init__`."""
    fields = []
    for statement in node.body:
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
    """Return the places that the first parameter may have. A method's object is at -1."""
    if function.parent and isinstance(function.parent.node, ast.ClassDef):
        decorators = map(last_name, getattr(function.node, "decorator_list", ()))
        return [0] if "staticmethod" in decorators else [-1]
    return [0, -1] if parameters[:1] in (["self"], ["cls"]) else [0]  # it may be made a method


def _argument(function: str, place: int | str | None) -> Refs:
    """Return a made-up variable for what is passed to the functions of one name.

    `place` is a position or a keyword. "*" holds every argument, "any" those whose place is not
    known, and "return" the result.
    """
    return [Ref(("argument", function, place))]
