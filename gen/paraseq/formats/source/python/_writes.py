"""What a Python module may write to, by any name, view, container or function of its own."""

import ast
import re
from collections.abc import Collection, Mapping, Sequence

from ..tables import (
    SAVE_THE_VALUES,
    UNPARSED,
    Aliases,
    Ref,
    Refs,
    copy_of,
    entry_of,
    holder_of,
    value_of,
    view_of,
)
from . import _library as library
from ._calls import ATTRIBUTES, EVERYTHING, Call
from ._functions import PASSED, RETURNED, Functions
from ._settings import plain_entries
from ._syntax import UNPARSED_CALL, Comprehension, Function, Scope, defaults_of, dotted, last_name
from ._versions import Versions


def find_writes(
    module: ast.Module,
    scopes: Mapping[ast.AST, Scope],
    dead: Collection[ast.AST],
    given: Collection[ast.AST],
) -> Aliases:
    """Return the module's aliases and writes.

    `dead` statements never run, and the targets in `given` are how tables get their values.
    """
    walker = _Walker(scopes, dead, given, plain_entries(module, scopes))
    walker.body(module)
    return walker.aliases


class _Walker:
    """Walks a module, and records each assignment and write in `aliases`."""

    def __init__(
        self,
        scopes: Mapping[ast.AST, Scope],
        dead: Collection[ast.AST],
        given: Collection[ast.AST],
        numbers: Collection[ast.AST],
    ) -> None:
        self.aliases = Aliases()
        self._scopes = scopes
        self._dead = dead
        self._given = given
        self._numbers = numbers  # targets that are known to be plain numbers
        self._slices: set[str] = set()  # variables that hold a slice
        self._modules: set[str] = set()
        self._real_names: dict[str, str] = {}  # after `from random import shuffle as mix`
        self._functions = Functions(self.aliases, list(dict.fromkeys(scopes.values())))
        self._versions = Versions(self.aliases, self._functions)
        self._module = next(iter(scopes.values()))
        self._scope = self._module

    def body(
        self, node: ast.Module | ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef
    ) -> None:
        """Walk the statements of a module, a function or a class, in its own scope."""
        outer = self._scope
        self._scope = self._scopes[node]
        with self._versions.scope():
            for statement in node.body:
                self._statement(statement)
        self._scope = outer

    def _name(self, node: ast.Name, stored: bool = False) -> Refs:
        key = self._scopes[node].variable(node.id)
        if key[0] is self._scope:
            return self._versions.current(key)
        return [Ref(key)] if stored else self._functions.every_version(key)

    def _statement(self, node: ast.AST) -> None:
        if node in self._dead:
            return
        match node:
            case ast.Assign(targets=targets, value=value):
                self._assign(targets, value)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assign([target], value)
            case ast.AugAssign(target=target, value=value):
                refs = self._refs(target)
                if target not in self._numbers:
                    self.aliases.write(refs, node.lineno)
                self.aliases.assign(entry_of(refs), entry_of(self._refs(value)))
                self._store(target, [])
            case ast.Delete(targets=targets):
                for deleted in targets:
                    self._store(deleted, [])
            case ast.Return(value=ast.expr() as value):
                self.aliases.assign([Ref((self._scope, "return"))], self._refs(value))
            case ast.Import(names=names) | ast.ImportFrom(names=names):
                self._modules |= {(name.asname or name.name).split(".")[0] for name in names}
                self._real_names |= {name.asname: name.name for name in names if name.asname}
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                self._define(node)
                self.body(node)
            case _:
                self._compound(node)

    def _compound(self, node: ast.AST) -> None:
        """Visit any other statement or clause: bind its names, and then go through its parts."""
        if isinstance(node, ast.For | ast.AsyncFor | ast.comprehension):
            self._bind_loop(node.target, node.iter)
        elif isinstance(node, ast.withitem) and node.optional_vars:
            self._store(node.optional_vars, self._refs(node.context_expr))
        elif isinstance(node, ast.Match):
            self._bind_patterns(node)
        for field, value in ast.iter_fields(node):
            parts = value if isinstance(value, list) else [value]
            if parts and isinstance(parts[0], ast.stmt):
                with self._versions.block():
                    for statement in parts:
                        self._statement(statement)
            elif field != "iter":
                for part in parts:
                    if isinstance(part, ast.expr):
                        self._refs(part)
                    elif isinstance(part, ast.AST):
                        self._statement(part)

    def _bind_loop(self, target: ast.expr, items: ast.expr) -> None:
        entries = entry_of(self._refs(items))
        match target, items:
            case ast.Tuple(elts=[ast.Name(), item]), ast.Call(func=ast.Name(id="enumerate")):
                if "enumerate" not in self._functions and not isinstance(item, ast.Starred):
                    self._store(item, entry_of(entries))  # the index is a plain number
                    return
        self._store(target, entries)

    def _bind_patterns(self, node: ast.Match) -> None:
        subject = self._refs(node.subject)
        for case in node.cases:
            for part in ast.walk(case.pattern):
                if name := getattr(part, "name", None):
                    self.aliases.assign(
                        [Ref(self._scope.variable(name))], subject + entry_of(subject)
                    )

    def _assign(self, targets: Sequence[ast.expr], value: ast.expr) -> None:
        match targets, value:
            case [ast.Tuple(elts=names)], ast.Tuple(elts=parts) if len(names) == len(parts):
                pairs = [(name, self._refs(part)) for name, part in zip(names, parts)]
            case _:
                shared = self._refs(value)
                pairs = [(target, shared) for target in targets]
        for target, refs in pairs:
            key = self._scope.variable(last_name(target))
            if isinstance(target, ast.Name) and key[0] is self._scope:
                self._versions.replace(key)
            self._store(target, refs)
        for other in targets[1:]:
            self._store(other, self._refs(targets[0]))
        if _makes_a_slice(value):
            self._slices |= {last_name(target) for target in targets}
        elif last_name(value) in library.CHANGING_FUNCTIONS:  # as in `mix = random.shuffle`
            self._real_names |= {last_name(target): last_name(value) for target in targets}

    def _store(self, target: ast.expr, refs: Refs) -> None:
        """Record that a target is given a value with these refs."""
        match target:
            case ast.Name():
                self.aliases.assign(self._name(target, stored=True), refs)
            case ast.Tuple(elts=parts) | ast.List(elts=parts):
                for part in parts:
                    self._store(part, entry_of(refs))
            case ast.Starred(value=rest):
                self._store(rest, holder_of(refs))
            case ast.Attribute(value=owner, attr=name):
                self.aliases.assign([Ref((None, name))], refs)
                self.aliases.assign(ATTRIBUTES, [Ref((None, name))])
                if name in ("flat", "real", "imag", "shape", "dtype", "strides", "data"):
                    self.aliases.write(self._refs(owner), target.lineno)
            case ast.Subscript(value=owner, slice=index):
                self._refs(index)
                container = self._refs(owner)
                self.aliases.assign(entry_of(container), refs)
                if target not in self._given:
                    self.aliases.write(container, target.lineno)

    def _define(self, node: ast.AST) -> None:
        """Record what a function's defaults and decorators share with it."""
        if not isinstance(node, Function):
            return
        scope = self._scopes[node]
        for name, default in defaults_of(node.args):
            self.aliases.assign(self._functions.parameter(scope, name), self._refs(default))
        decorators = [last_name(decorator) for decorator in getattr(node, "decorator_list", ())]
        attribute = [Ref((None, scope.name))]
        positional = node.args.posonlyargs + node.args.args
        if "property" in decorators or "cached_property" in decorators:
            self.aliases.assign(attribute, [Ref((scope, "return"))])
        if "setter" in decorators and positional:
            self.aliases.assign(self._functions.parameter(scope, positional[-1].arg), attribute)
        if "classmethod" in decorators:  # its first parameter makes objects of the class
            self._functions.used_as_a_value(self._scope.name)
        is_a_value = isinstance(node, ast.Lambda) or scope.name == "__call__"
        if is_a_value or any(decorator in self._functions for decorator in decorators):
            self._functions.escapes(scope)

    def _refs(self, node: ast.AST) -> Refs:
        """Return what an expression may share memory with, and record its own writes."""
        match node:
            case ast.Constant():
                return []
            case ast.Name(id=name):
                self._functions.used_as_a_value(name)
                return self._name(node)
            case ast.Attribute(value=ast.Subscript(value=ast.Attribute(attr="modules")), attr=name):
                return self._functions.every_version((self._module, name))
            case ast.Attribute(value=ast.Name(id="list"), attr=name):  # as a value
                if name in library.CHANGING_METHODS:
                    self.aliases.write(PASSED, node.lineno)
                return []
            case ast.Attribute(value=owner, attr=name):
                return self._attribute(self._refs(owner), name, node.lineno)
            case ast.Subscript(value=owner, slice=index):
                self._refs(index)
                return self._subscript(self._refs(owner), index)
            case ast.Starred(value=inner):
                return entry_of(self._refs(inner))
            case ast.Call():
                return self._call(node)
            case ast.NamedExpr(target=target, value=value):
                refs = self._refs(value)
                self._store(target, refs)
                self.aliases.assign([Ref(self._scope.variable(target.id))], refs)
                return refs
            case ast.Lambda(body=body):
                self._define(node)
                outer = self._scope
                self._scope = self._scopes[node]
                self.aliases.assign([Ref((self._scope, "return"))], self._refs(body))
                self._scope = outer
                return []
            case ast.BinOp():
                operands = []
                while isinstance(node, ast.BinOp):
                    operands += self._refs(node.right)
                    node = node.left
                return copy_of(operands + self._refs(node))
        return self._refs_of_parts(node)

    def _refs_of_parts(self, node: ast.AST) -> Refs:
        """Return the refs of any other expression, such as a list, from those of its parts."""
        refs = []
        for part in ast.iter_child_nodes(node):
            if isinstance(part, ast.comprehension):
                self._compound(part)
            else:
                refs += self._refs(part)
        if isinstance(node, ast.Yield | ast.YieldFrom):
            yielded = holder_of(refs) if isinstance(node, ast.Yield) else refs
            self.aliases.assign([Ref((self._scope, "return"))], yielded)
        if isinstance(node, ast.List | ast.Tuple | ast.Set | ast.Dict | Comprehension):
            if isinstance(node, ast.Dict) and None in node.keys:  # `{**other}` is a shallow copy
                return holder_of(refs) + value_of(refs, 1)
            return holder_of(refs)
        return refs if isinstance(node, ast.IfExp | ast.BoolOp | ast.Await) else []

    def _attribute(self, owner: Refs, name: str, line: int) -> Refs:
        self._functions.used_as_a_value(name)
        if name in library.CHANGING_METHODS:  # as in `turn = a.reverse`
            self.aliases.write(owner, line)
        if name == "__dict__":
            return holder_of(EVERYTHING)
        return view_of(owner) if name in library.VIEWS else [Ref((None, name)), *entry_of(owner)]

    def _subscript(self, owner: Refs, index: ast.expr) -> Refs:
        parts = index.elts if isinstance(index, ast.Tuple) else [index]
        if any(map(self._keeps_its_axis, parts)):
            views = view_of(owner + holder_of(owner) if any(map(_adds_an_axis, parts)) else owner)
            return list(dict.fromkeys(views + copy_of(owner)))
        for _ in parts[:3]:
            owner = entry_of(owner)
        return owner

    def _keeps_its_axis(self, index: ast.expr) -> bool:
        if isinstance(index, ast.Constant):
            return index.value in (None, ...)
        name = last_name(index.func if isinstance(index, ast.Call) else index)
        return isinstance(index, ast.Slice) or name in self._slices or name in ("slice", "newaxis")

    def _call(self, call: ast.Call) -> Refs:
        name = last_name(call.func)
        line = call.lineno
        arguments = [self._refs(argument) for argument in call.args]
        keywords = {keyword.arg: self._refs(keyword.value) for keyword in call.keywords}
        owner = self._owner(call)
        known = Call(call, self._real_names.get(name, name), owner, arguments, keywords)
        passed = known.passed

        if name == UNPARSED_CALL:
            for depth in range(-1, 3):
                self.aliases.write(passed, line, depth, UNPARSED)
            return []
        is_own = name in self._functions and (owner or isinstance(call.func, ast.Name))
        results = self._functions.call(known) if is_own else []
        if is_own and not owner:
            return results
        if self._may_call_a_value(call):
            self.aliases.assign(PASSED, passed + entry_of(passed))
            results += RETURNED + holder_of(RETURNED)
        changed = known.changed()
        self.aliases.write(changed, line)
        self.aliases.assign(entry_of(owner), known.stored())
        if name in ("exec", "eval", "setattr") and isinstance(call.func, ast.Name):
            self._by_name(call, name)
        elif not (is_own or changed or known.only_reads):
            self.aliases.hand_out(passed, line, dotted(call.func) or name or "a function")
        return list(dict.fromkeys(results + known.result()))

    def _owner(self, call: ast.Call) -> Refs:
        """Return the refs of a method's object. They are empty only for a function."""
        if isinstance(call.func, ast.Attribute):
            root = dotted(call.func).partition(".")[0]
            if root not in self._modules and root not in ("np", "numpy", "list", "random"):
                return self._refs(call.func.value) or [Ref(call)]
        elif not isinstance(call.func, ast.Name):
            self._refs(call.func)
        return []

    def _by_name(self, call: ast.Call, function: str) -> None:
        """Record that `exec`, `eval` or `setattr` may change any variable that its text names."""
        place = 1 if function == "setattr" else 0
        text = call.args[place] if place < len(call.args) else None
        if isinstance(text, ast.Constant):
            names = re.findall(r"\w+", str(text.value))
            keys = [self._scope.variable(name) for name in names] + [(None, name) for name in names]
            refs = [ref for key in keys for ref in self._functions.every_version(key)]
        elif function == "exec":
            refs = EVERYTHING
        else:
            self.aliases.hand_out(EVERYTHING, call.lineno, function)
            return
        cause = f"{function} may change it, and is never run, {SAVE_THE_VALUES}"
        self.aliases.write(refs, call.lineno, 0, cause)

    def _may_call_a_value(self, call: ast.Call) -> bool:
        """Return whether the call may run a function that is passed, or that a variable holds."""
        for argument in [*call.args, *(keyword.value for keyword in call.keywords)]:
            if isinstance(argument, ast.Lambda) or last_name(argument) in self._functions:
                return True
        function = call.func
        if isinstance(function, ast.Name):
            return function.id in self._scopes[function].owner(function.id).bound
        return not isinstance(function, ast.Attribute)


def _makes_a_slice(value: ast.expr) -> bool:
    """Return whether it is `slice(...)` or `np.s_[...]`."""
    maker = value.func if isinstance(value, ast.Call) else getattr(value, "value", value)
    return isinstance(maker, ast.AST) and last_name(maker) in ("slice", "s_")


def _adds_an_axis(index: ast.expr) -> bool:
    return not isinstance(index, ast.Slice) and ast.unparse(index).endswith(("None", "newaxis"))
