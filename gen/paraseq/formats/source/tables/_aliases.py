"""Alias analysis: which variables may share memory, and so which tables a write may reach.

A write has a depth. At depth 0 it changes an entry of what a variable holds, as `a[0] = 1` does. At
depth 1 it changes an entry of an entry, and at -1 the variable itself. Depths tell
`codes.append(x)`, which leaves the tables in `codes` alone, from `codes[0].append(x)`.

A language's reader describes each expression by its `Refs`, and reports each assignment and write
to `Aliases`. For `row = codes[0]; row[3] = 1` that is:

    aliases.assign([Ref("row")], entry_of([Ref("codes")]))
    aliases.write([Ref("row")], line)

`aliases.uses("write", "codes")` then has a write at depth 1. The order of the statements is
ignored, so a write counts wherever it stands.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ._messages import CHANGED

_DEEPEST = 6


class Ref(NamedTuple):
    """A variable whose memory an expression may share.

    A write to the expression at some depth is a write to the variable at `depth + shift`.
    """

    variable: Hashable  # any key: a reader also makes up variables, such as a function's result
    shift: int = 0
    floor: int = -1  # shallower writes change only a copy or a container
    view: bool = False  # it shares memory with an array, but would be a copy of a list
    copy: bool = False  # it shares rows with a list, but would be a full copy of an array


Refs = list[Ref]


class Use(NamedTuple):
    """A write or another use that may reach a variable. `view` and `copy` are as in `Ref`."""

    line: int
    cause: str
    depth: int
    view: bool = False
    copy: bool = False


def entry_of(refs: Refs) -> Refs:
    """Return the refs of `x[0]` or `*x`, given those of `x`."""
    return [ref._replace(shift=ref.shift + 1, floor=ref.floor - 1) for ref in refs]


def address_of(refs: Refs) -> Refs:
    """Return the refs of `&x`, given those of `x`."""
    return [ref._replace(shift=ref.shift - 1, floor=ref.floor + 1) for ref in refs]


def value_of(refs: Refs, floor: int = 0) -> Refs:
    """Return the refs of what is assigned or passed: to replace that leaves `x` alone.

    A `floor` of 1 gives a shallow copy, which shares only the entries' own entries.
    """
    return [ref._replace(floor=max(ref.floor, floor)) for ref in dict.fromkeys(refs)]


def holder_of(refs: Refs) -> Refs:
    """Return the refs of a new container `[x]`, given those of `x`."""
    return address_of(value_of(refs))


def view_of(refs: Refs) -> Refs:
    """Return the refs of a view of `x`, such as a slice of a numpy array."""
    return [ref._replace(view=True) for ref in refs]


def copy_of(refs: Refs) -> Refs:
    """Return the refs of `x.copy()`, which is shallow for a list and deep for an array."""
    return [ref._replace(copy=ref.shift >= 0) for ref in value_of(refs, 1)]


class Aliases:
    """A graph of which variables may share memory, and the uses that spread along it.

    A use has a kind: "write", "outside" for being passed to unknown code, or one of the reader's.
    """

    def __init__(self) -> None:
        self._sources: dict[Hashable, set[Ref]] = defaultdict(set)  # what each variable is given
        self._holders: list[tuple[Hashable, int]] = []  # containers, and the depth stored into
        self._uses: dict[str, list[tuple[Ref, Use]]] = defaultdict(list)  # by kind
        self._indirect_writes: list[tuple[Ref, Use]] = []
        self._reached: dict[str, dict[Hashable, list[Use]]] = {}  # by kind, then by variable

    def assign(self, targets: Refs, sources: Refs) -> None:
        """Record that the targets may share memory with the sources."""
        if len(targets) > 1 and len(sources) > 1:
            # A variable in between makes the number of edges their sum, and not their product.
            between = [Ref(object())]
            self.assign(between, sources)
            sources = between
        for target in targets:
            held = value_of(sources)
            for _ in range(min(target.shift, _DEEPEST)):
                held = address_of(held)
            self._sources[target.variable].update(held)
            if target.shift > 0 and held:
                self._holders.append((target.variable, target.shift - 1))

    def use(self, kind: str, refs: Refs, line: int, cause: str, depth: int) -> None:
        """Record a use of an expression."""
        self._uses[kind] += [(ref, Use(line, cause, depth)) for ref in refs]

    def write(self, refs: Refs, line: int, depth: int = 0, cause: str = CHANGED) -> None:
        """Record a write. `cause` becomes the fault of each table that it reaches."""
        self.use("write", refs, line, cause, depth)

    def write_through(self, refs: Refs, line: int, depth: int) -> None:
        """Record a write that counts for what the variables point to, but not for themselves."""
        self._indirect_writes += [(ref, Use(line, CHANGED, depth)) for ref in refs]

    def hand_out(self, refs: Refs, line: int, function: str) -> None:
        """Record that code outside the file gets these, and anything that they hold."""
        for depth in range(3):
            self.use("outside", refs, line, function, depth)

    def uses(self, kind: str, variable: Hashable) -> Sequence[Use]:
        """Return the uses that may reach a variable. Call it after the whole file is recorded."""
        if kind not in self._reached:
            self._share_what_is_held()
            self._resolve_indirect_writes()
            self._reached[kind] = self._spread(self._uses[kind])
        return self._reached[kind].get(variable, ())

    def _share_what_is_held(self) -> None:
        """Add edges so that what is put in a container is in it under its other names too."""
        seen = set()
        edges = []
        while self._holders:
            holder, depth = self._holders.pop()
            if (holder, depth) in seen:
                continue
            seen.add((holder, depth))
            for source in self._sources.get(holder, ()):
                source_depth = depth + source.shift
                if depth >= source.floor and source_depth <= _DEEPEST:
                    edges.append((source.variable, Ref(holder, -source.shift, source_depth + 1)))
                    self._holders.append((source.variable, source_depth))
        for variable, ref in edges:
            self._sources[variable].add(ref)

    def _resolve_indirect_writes(self) -> None:
        while self._indirect_writes:
            ref, use = self._indirect_writes.pop()
            for source in self._sources.get(ref.variable, ()):
                self._uses["write"].append((source, use._replace(depth=use.depth + ref.shift)))

    def _spread(self, starts: Iterable[tuple[Ref, Use]]) -> dict[Hashable, list[Use]]:
        """Follow each use along the graph, the earliest line first, to all that it reaches."""
        reached: dict[Hashable, list[Use]] = defaultdict(list)
        seen = set()
        todo = sorted(starts, key=lambda start: -start[1].line)
        while todo:
            ref, use = todo.pop()
            if use.depth < ref.floor:
                continue
            depth = min(use.depth + ref.shift, _DEEPEST)
            view = use.view or ref.view
            copy = ref.copy or (use.copy and ref.shift >= 0)
            state = (ref.variable, depth, view, copy)
            if state not in seen:
                seen.add(state)
                use = Use(use.line, use.cause, depth, view, copy)
                reached[ref.variable].append(use)
                todo += [(source, use) for source in self._sources.get(ref.variable, ())]
        return reached


def handed_note(name: str, use: Use) -> str:
    """Return the report's note on a table that is passed to code outside the file."""
    return f"{name} is judged as written, though line {use.line} hands it to {use.cause[:40]}"
