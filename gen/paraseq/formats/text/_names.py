"""Columns and signals by name, which the user may give without its path, range or unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...support import InputError, brief
from ..blocks import listed

_RANGE = re.compile(r" ?\[(-?[0-9]{1,7})(?::|\.\.)(-?[0-9]{1,7})\]$")
_BIT = re.compile(r" ?[\[(]([0-9]{1,4})[\])]$")
_UNIT = re.compile(r" ?(\([^0-9()]{1,20}\)|\[[^0-9\[\]]{1,20}\])$")
_PATH_MARKS = "./|:"


class Named(NamedTuple):
    """A column or a signal, and where it is among the file's."""

    title: str
    places: list[int]  # several for a vector that is stored bit by bit, the top bit first


def without_range(name: str) -> str:
    return _RANGE.sub("", name)


def range_width(name: str) -> int | None:
    """Return the bits of a name such as `data[11:0]`, or None if it has no range."""
    span = _RANGE.search(name)
    return abs(int(span[1]) - int(span[2])) + 1 if span else None


class Names:
    """The names of a file's columns or signals."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._by_stem: dict[str, list[int]] = defaultdict(list)
        for place, name in enumerate(names):
            self._by_name[name].append(place)
            self._by_stem[_stem(name)].append(place)

    def matches(self, wanted: str) -> list[Named]:
        """Return the names that match most closely.

        The same case wins over another, a whole name over the end of a path, and a name as it is
        over one without its range or unit.
        """
        if wanted in self._by_name:
            return [Named(wanted, [place]) for place in self._by_name[wanted]]
        places = self._by_stem.get(_stem(wanted), [])
        candidates = [Named(self.names[place], [place]) for place in places] + self._vectors(places)
        for fold_case in (False, True):
            for allow_path in (False, True):
                for shorten in (str, without_range, _without_unit):
                    found = [
                        named
                        for named in candidates
                        if _is_match(shorten(named.title), wanted, fold_case, allow_path)
                    ]
                    if found:
                        # An analyser may list a bus, and then each of its bits. The bus wins.
                        return [named for named in found if len(named.places) == 1] or found
        return []

    def find(self, wanted: str, what: str) -> Named:
        """Return the one match, or raise InputError. `what` is "column" or "signal"."""
        if not (found := self.matches(wanted)):
            raise InputError(f"it has no {what} {brief(wanted)}; {self.held(what)}")
        return the_one(found, wanted)

    def held(self, what: str) -> str:
        """Return the part of a message that lists the names."""
        return f"its {what}s are {listed(filter(None, self.names), 30)}"

    def _vectors(self, places: Sequence[int]) -> list[Named]:
        """Return vectors such as `d[2:0]`, where there are `d[2]`, `d[1]` and `d[0]`."""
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
    """Return the only match, or raise InputError if there are several."""
    if len(found) > 1:
        titles = listed(named.title for named in found)
        raise InputError(f"{brief(wanted)} fits {titles}; give more of its name")
    return found[0]


def _without_unit(name: str) -> str:
    return _UNIT.sub("", name)


def _is_match(title: str, wanted: str, fold_case: bool, allow_path: bool) -> bool:
    if fold_case:
        title = title.casefold()
        wanted = wanted.casefold()
    if allow_path and title.endswith(tuple(mark + wanted for mark in _PATH_MARKS)):
        return True
    return title == wanted


def _stem(name: str) -> str:
    """Return a name without its path, range, unit and case: what all its spellings share."""
    name = re.sub(r"\[[^\[\]]*\]|\([^()]*\)", "", name)
    return re.split(f"[{_PATH_MARKS}]", name)[-1].strip().casefold()
