"""What a call of a well-known function changes, and what its result may share memory with."""

import ast
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..tables import Ref, Refs, copy_of, entry_of, holder_of, value_of, view_of
from . import _library as library
from ._syntax import dotted, last_name

EVERYTHING, ATTRIBUTES = [Ref("every variable")], [Ref("every attribute")]


class Call(NamedTuple):
    node: ast.Call
    name: str
    owner: Refs  # of a method; empty for a function
    arguments: Sequence[Refs]
    keywords: Mapping[str | None, Refs]

    @property
    def passed(self) -> Refs:
        return [ref for refs in [*self.arguments, *self.keywords.values()] for ref in refs]

    @property
    def only_reads(self) -> bool:
        return self.name in library.KNOWN

    @property
    def _is_a_changing_method(self) -> bool:
        is_of_torch = re.fullmatch("[a-z][a-z_]*[a-z]_", self.name)
        return self.name in library.CHANGING_METHODS or bool(is_of_torch)

    def _flag(self, pattern: str) -> object:
        """The constant that a keyword is given; None if there is none."""
        given = (x.value for x in self.node.keywords if re.fullmatch(pattern, x.arg or ""))
        return getattr(next(given, None), "value", None)

    def changed(self) -> Refs:
        name, owner = self.name, self.owner
        first = next(iter([*self.arguments, *self.keywords.values()]), [])
        changed = self.keywords.get("out", []) + self.keywords.get("output", [])
        changed += entry_of([ref for ref in changed if ref.shift < 0])  # out=(a,)
        if self._is_a_changing_method:
            is_unbound = re.search(r"\b(list|ndarray|dict|deque)\.\w+$", dotted(self.node.func))
            changed += first if is_unbound else owner
        if name in library.CHANGING_FUNCTIONS and not (owner and name == "put"):
            changed += first
        if self._flag("in_?place|overwrite.*") or (name == "nan_to_num" and self._may_share):
            changed += first + owner
        if not owner and (place := library.OUTPUT_PLACES.get(name)):
            changed += [ref for refs in self.arguments[place : place + 1] for ref in refs]
        changing = library.CHANGING_METHODS | library.CHANGING_FUNCTIONS
        if name in ("map", "partial") and changing & set(map(last_name, self.node.args)):
            changed += self.passed + entry_of(self.passed)
        if name == "getattr" and changing & {getattr(x, "value", 0) for x in self.node.args[1:2]}:
            changed += first
        return changed

    def stored(self) -> Refs:
        """What a method puts into its object."""
        if not self._is_a_changing_method:
            return []
        adds_entries = self.name in ("extend", "extendleft", "update", "__iadd__")
        return self.passed + (entry_of(self.passed) if adds_entries else [])

    @property
    def _may_share(self) -> bool:
        return "copy" in self.keywords and not self._flag("copy")

    def result(self) -> Refs:
        name, passed = self.name, self.passed
        source = self.owner or passed
        if name in ("globals", "locals", "vars"):  # to replace an entry is to replace a variable
            return value_of(EVERYTHING) + holder_of(EVERYTHING)
        if name == "getattr":
            return self._attribute() + entry_of(passed)
        if name in ("memoryview", "nditer"):
            return source + holder_of(source)
        if name in library.VIEWS or self._may_share:
            return view_of(source + (holder_of(source) if name in library.SPLITS else []))
        if name in library.COPIES:
            shallow = copy_of(source) if name == "copy" else value_of(source, 1)
            return shallow + (holder_of(passed) if self.keywords and "ict" in name else [])
        if name in library.TUPLES:
            return holder_of(holder_of(entry_of(source)))
        if name in library.ENTRIES:
            return entry_of(source) + (passed if self.owner or self.arguments[1:] else [])
        is_an_object = name[:1].isupper() or name == "partial"  # which may keep them
        return holder_of(passed) if is_an_object else []

    def _attribute(self) -> Refs:
        match self.node.args:
            case [ast.Subscript(value=ast.Attribute(attr="modules")), *_]:
                return EVERYTHING
            case [_, ast.Constant(value=str() as name), *_]:
                return [Ref((None, name))]
        return ATTRIBUTES
