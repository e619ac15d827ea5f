"""What a call of a well-known function changes, and what its result may share memory with."""

import ast
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..tables import Ref, Refs, copy_of, entry_of, holder_of, value_of, view_of
from . import _library as library
from ._syntax import dotted, last_name

# Made-up variables that share memory with all others, for `globals()`, `getattr` and the like.
EVERYTHING = [Ref("every variable")]
ATTRIBUTES = [Ref("every attribute")]


class Call(NamedTuple):
    """A call, with the refs of what is passed to it."""

    node: ast.Call
    name: str
    owner: Refs  # of a method; empty for a function
    arguments: Sequence[Refs]
    keywords: Mapping[str | None, Refs]

    @property
    def passed(self) -> Refs:
        """The refs of all its arguments."""
        return [ref for refs in [*self.arguments, *self.keywords.values()] for ref in refs]

    @property
    def only_reads(self) -> bool:
        return self.name in library.KNOWN

    @property
    def _is_a_changing_method(self) -> bool:
        is_in_place = re.fullmatch("[a-z][a-z_]*[a-z]_", self.name)  # as torch's `mul_` is
        return self.name in library.CHANGING_METHODS or bool(is_in_place)

    def _keyword_constant(self, pattern: str) -> object:
        """Return the constant that is given to a keyword of this pattern, or None."""
        for keyword in self.node.keywords:
            if re.fullmatch(pattern, keyword.arg or ""):
                return getattr(keyword.value, "value", None)
        return None

    def changed(self) -> Refs:
        """Return what the call may write to."""
        name = self.name
        owner = self.owner
        first = next(iter([*self.arguments, *self.keywords.values()]), [])
        changed = self.keywords.get("out", []) + self.keywords.get("output", [])
        changed += entry_of([ref for ref in changed if ref.shift < 0])  # out=(a,)
        if self._is_a_changing_method:
            is_unbound = re.search(r"\b(list|ndarray|dict|deque)\.\w+$", dotted(self.node.func))
            changed += first if is_unbound else owner
        if name in library.CHANGING_FUNCTIONS and not (owner and name == "put"):
            changed += first
        is_in_place = self._keyword_constant("in_?place|overwrite.*")
        if is_in_place or (name == "nan_to_num" and self._is_told_not_to_copy):
            changed += first + owner
        output_place = library.OUTPUT_PLACES.get(name)
        if not owner and output_place and output_place < len(self.arguments):
            changed += self.arguments[output_place]

        # A function that changes its argument may also be passed, or named in a string.
        changing = library.CHANGING_METHODS | library.CHANGING_FUNCTIONS
        arguments = self.node.args
        if name in ("map", "partial") and any(last_name(node) in changing for node in arguments):
            changed += self.passed + entry_of(self.passed)
        if (
            name == "getattr"
            and len(arguments) > 1
            and getattr(arguments[1], "value", "") in changing
        ):
            changed += first
        return changed

    def stored(self) -> Refs:
        """Return what a method puts into its object."""
        if not self._is_a_changing_method:
            return []
        adds_entries = self.name in ("extend", "extendleft", "update", "__iadd__")
        return self.passed + (entry_of(self.passed) if adds_entries else [])

    @property
    def _is_told_not_to_copy(self) -> bool:
        return "copy" in self.keywords and not self._keyword_constant("copy")

    def result(self) -> Refs:
        """Return what the call's result may share memory with."""
        name = self.name
        passed = self.passed
        source = self.owner or passed
        if name in ("globals", "locals", "vars"):  # to replace an entry is to replace a variable
            return value_of(EVERYTHING) + holder_of(EVERYTHING)
        if name == "getattr":
            return self._attribute() + entry_of(passed)
        if name in ("memoryview", "nditer"):
            return source + holder_of(source)
        if name in library.SPLITS:
            return view_of(source + holder_of(source))
        if name in library.VIEWS or self._is_told_not_to_copy:
            return view_of(source)
        if name in library.COPIES:
            shallow = copy_of(source) if name == "copy" else value_of(source, 1)
            holds_keywords = name in ("dict", "OrderedDict") and self.keywords
            return shallow + holder_of(passed) if holds_keywords else shallow
        if name in library.TUPLES:
            return holder_of(holder_of(entry_of(source)))
        if name in library.ENTRIES:
            may_return_an_argument = self.owner or len(self.arguments) > 1  # as `max(a, b)` does
            return entry_of(source) + passed if may_return_an_argument else entry_of(source)
        is_an_object = name[:1].isupper() or name == "partial"  # which may keep them
        return holder_of(passed) if is_an_object else []

    def _attribute(self) -> Refs:
        """Return the refs of the attribute that `getattr` gets."""
        match self.node.args:
            case [ast.Subscript(value=ast.Attribute(attr="modules")), *_]:
                return EVERYTHING
            case [_, ast.Constant(value=str() as name), *_]:
                return [Ref((None, name))]
        return ATTRIBUTES
