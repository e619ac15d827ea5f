"""Which variables may share memory, and so which tables a write may reach.

A write has a depth. At depth 0 it changes an entry of what a variable holds, as `a[0] = 1` does.
At depth 1 it changes an entry of an entry, and at -1 the variable itself. Depths keep apart
`codes.append(x)`, which leaves the tables in `codes` alone, from `codes[0].append(x)`.
The order of the statements is not looked at, so a write counts wherever it stands.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ._table import CHANGED

_DEEPEST = 6


class Ref(NamedTuple):
    """A write at some depth to an expression is one at `depth + shift` to this variable."""

    variable: Hashable
    shift: int = 0
    floor: int = -1  # shallower writes change only a copy or a container
    view: bool = False  # it shares memory with an array, but would be a copy of a list
    copy: bool = False  # it shares rows with a list, but would be a full copy of an array


Refs = list[Ref]


class Use(NamedTuple):
    line: int
    cause: str
    depth: int
    view: bool = False
    copy: bool = False


def entry_of(refs: Refs) -> Refs:
    return [ref._replace(shift=ref.shift + 1, floor=ref.floor - 1) for ref in refs]


def address_of(refs: Refs) -> Refs:
    return [ref._replace(shift=ref.shift - 1, floor=ref.floor + 1) for ref in refs]


def value_of(refs: Refs, floor: int = 0) -> Refs:
    """What is assigned or passed: replacing it does not replace the original."""
    return [ref._replace(floor=max(ref.floor, floor)) for ref in dict.fromkeys(refs)]


def holder_of(refs: Refs) -> Refs:
    return address_of(value_of(refs))


def view_of(refs: Refs) -> Refs:
    return [ref._replace(view=True) for ref in refs]


def copy_of(refs: Refs) -> Refs:
    return [ref._replace(copy=ref.shift >= 0) for ref in value_of(refs, 1)]


class Aliases:
    def __init__(self) -> None:
        self._sources: dict[Hashable, set[Ref]] = defaultdict(set)
        self._holders: list[tuple[Hashable, int]] = []  # with the depth of what is stored
        self._uses: dict[str, list[tuple[Ref, Use]]] = defaultdict(list)
        self._through: list[tuple[Ref, Use]] = []
        self._reached: dict[str, dict[Hashable, list[Use]]] = {}

    def assign(self, targets: Refs, sources: Refs) -> None:
        """From now on the targets may share memory with the sources."""
        if len(targets) > 1 and len(sources) > 1:  # or the work would be their product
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
        self._uses[kind] += [(ref, Use(line, cause, depth)) for ref in refs]

    def write(self, refs: Refs, line: int, depth: int = 0, cause: str = CHANGED) -> None:
        self.use("write", refs, line, cause, depth)

    def write_through(self, refs: Refs, line: int, depth: int) -> None:
        """A write that counts only for what the variables point to."""
        self._through += [(ref, Use(line, CHANGED, depth)) for ref in refs]

    def hand_out(self, refs: Refs, line: int, function: str) -> None:
        """Code outside the file gets them, and anything that they hold."""
        for depth in range(3):
            self.use("outside", refs, line, function, depth)

    def uses(self, kind: str, variable: Hashable) -> Sequence[Use]:
        """Those that may reach a variable. Call it when the whole file has been gone through."""
        if kind not in self._reached:
            self._share_what_is_held()
            while self._through:
                ref, use = self._through.pop()
                for source in self._sources.get(ref.variable, ()):
                    self._uses["write"].append((source, use._replace(depth=use.depth + ref.shift)))
            self._reached[kind] = self._spread(self._uses[kind])
        return self._reached[kind].get(variable, ())

    def _share_what_is_held(self) -> None:
        """What is put in a container is also in it under its other names."""
        seen, links = set(), []
        while self._holders:
            holder, depth = state = self._holders.pop()
            for source in () if state in seen else self._sources.get(holder, ()):
                if source.floor <= depth and (there := depth + source.shift) <= _DEEPEST:
                    links.append((source.variable, Ref(holder, -source.shift, there + 1)))
                    self._holders.append((source.variable, there))
            seen.add(state)
        for variable, ref in links:
            self._sources[variable].add(ref)

    def _spread(self, starts: Iterable[tuple[Ref, Use]]) -> dict[Hashable, list[Use]]:
        reached: dict[Hashable, list[Use]] = defaultdict(list)
        seen = set()
        todo = sorted(starts, key=lambda start: -start[1].line)
        while todo:
            ref, use = todo.pop()
            if use.depth < ref.floor:
                continue
            depth, view = min(use.depth + ref.shift, _DEEPEST), use.view or ref.view
            copy = ref.copy or (use.copy and ref.shift >= 0)
            if (state := (ref.variable, depth, view, copy)) not in seen:
                seen.add(state)
                use = Use(use.line, use.cause, depth, view, copy)
                reached[ref.variable].append(use)
                todo += [(source, use) for source in self._sources.get(ref.variable, ())]
        return reached


def handed_note(name: str, use: Use) -> str:
    return f"{name} is judged as written, though line {use.line} hands it to {use.cause[:40]}"
