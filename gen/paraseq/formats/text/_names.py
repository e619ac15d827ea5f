"""Columns and signals by name, which the user may give without its path, range or unit."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...support import InputError, brief
from ..blocks import listed

_RANGE = re.compile(r" ?\[(-?[0-9]{1,7})(?::|\.\.)(-?[0-9]{1,7})\]$")
_BIT = re.compile(r" ?[\[(]([0-9]{1,4})[\])]$")
_UNIT = re.compile(r" ?(\([^0-9()]{1,20}\)|\[[^0-9\[\]]{1,20}\])$")
_PATH_MARKS = "./|:"


class Named(NamedTuple):
    title: str
    places: list[int]  # several for a vector that is stored bit by bit, the top bit first


def without_range(name: str) -> str:
    return _RANGE.sub("", name)


def range_width(name: str) -> int | None:
    span = _RANGE.search(name)
    return abs(int(span[1]) - int(span[2])) + 1 if span else None


class Names:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._by_name, self._by_stem = defaultdict(list), defaultdict(list)
        for place, name in enumerate(names):
            self._by_name[name].append(place)
            self._by_stem[_stem(name)].append(place)

    def matches(self, wanted: str) -> list[Named]:
        """All that fit in the closest way in which any does."""
        if wanted in self._by_name:
            return [Named(wanted, [place]) for place in self._by_name[wanted]]
        places = self._by_stem.get(_stem(wanted), [])
        forms = [Named(self.names[k], [k]) for k in places] + self._vectors(places)
        folds: tuple[Callable[[str], str], ...] = (str, str.casefold)
        for fold in folds:
            for fits in (str.__eq__, _is_end_of_path):
                for shorten in (str, without_range, _without_unit):
                    found = [f for f in forms if fits(fold(shorten(f.title)), fold(wanted))]
                    if found:
                        # An analyser may list a bus, and then each of its bits.
                        return [f for f in found if len(f.places) == 1] or found
        return []

    def find(self, wanted: str, what: str) -> Named:
        if not (found := self.matches(wanted)):
            raise InputError(f"it has no {what} {brief(wanted)}; {self.held(what)}")
        return the_one(found, wanted)

    def held(self, what: str) -> str:
        return f"its {what}s are {listed(filter(None, self.names), 30)}"

    def _vectors(self, places: Sequence[int]) -> list[Named]:
        """`d[2:0]`, if there are `d[2]`, `d[1]` and `d[0]`."""
        vectors: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for place in places:
            if bit := _BIT.search(self.names[place]):
                vectors[self.names[place][: bit.start()]].append((int(bit[1]), place))
        found = []
        for name, bits in vectors.items():
            indices, columns = zip(*sorted(bits, reverse=True))
            if len(bits) > 1 and indices == tuple(reversed(range(len(bits)))):
                found.append(Named(f"{name}[{indices[0]}:0]", list(columns)))
        return found


def the_one(found: Sequence[Named], wanted: str) -> Named:
    if len(found) > 1:
        titles = listed(named.title for named in found)
        raise InputError(f"{brief(wanted)} fits {titles}; give more of its name")
    return found[0]


def _without_unit(name: str) -> str:
    return _UNIT.sub("", name)


def _is_end_of_path(path: str, name: str) -> bool:
    return path.endswith(tuple(mark + name for mark in _PATH_MARKS))


def _stem(name: str) -> str:
    """What all the ways to write one name have in common."""
    name = re.sub(r"\[[^\[\]]*\]|\([^()]*\)", "", name)
    return re.split(f"[{_PATH_MARKS}]", name)[-1].strip().casefold()
