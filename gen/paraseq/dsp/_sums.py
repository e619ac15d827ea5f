"""Sums of delayed wires as layers of two-input adders, with what they have in common made once."""

import functools
import heapq
import itertools
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

_MOST_SEARCHED = 1 << 14  # pairs of terms
_NEW_WIRES = 1 << 30  # the first number of a wire that is made here


class Term(NamedTuple):
    wire: int  # of the layer before
    delay: int  # in samples
    sign: int


Node = tuple[Term, ...]  # their sum: of two, or of one, or for an output that is always 0 of none


def shared_sums(sums: Sequence[Sequence[Term]]) -> tuple[list[list[Node]], list[Term | None]]:
    """The layers, and each sum as a term of the last."""
    nodes: dict[Node, int] = {}
    depths: dict[int, int] = defaultdict(int)

    def added(a: Term, b: Term) -> Term:
        node, first = _pattern(a, b)
        wire = nodes.setdefault(node, _NEW_WIRES + len(nodes))
        depths[wire] = 1 + max(depths[a.wire], depths[b.wire])
        return Term(wire, first.delay, first.sign)

    rest = [sorted(terms, key=lambda term: term.delay) for terms in sums]
    # A pair of terms often comes again later, or in another sum. Take the most frequent first.
    while sum(len(terms) ** 2 for terms in rest) <= 2 * _MOST_SEARCHED:
        found = [_disjoint_pairs(terms) for terms in rest]
        counts: Counter[Node] = Counter()
        for pairs in found:
            counts.update({node: len(places) for node, places in pairs.items()})
        best = max(counts, key=lambda node: (counts[node], -node[1].delay), default=None)
        if best is None or counts[best] < 2:
            break
        for terms, pairs in zip(rest, found):
            for a, b in pairs.get(best, ()):
                terms[:] = [term for term in terms if term not in (a, b)] + [added(a, b)]
    for terms in rest:
        waiting = [(depths[term.wire], term.delay, term) for term in terms]
        heapq.heapify(waiting)
        while len(waiting) > 1:
            total = added(heapq.heappop(waiting)[2], heapq.heappop(waiting)[2])
            heapq.heappush(waiting, (depths[total.wire], total.delay, total))
        terms[:] = [term for *_, term in waiting]
    return _layered({wire: node for node, wire in nodes.items()}, depths, rest)


def _pattern(a: Term, b: Term) -> tuple[Node, Term]:
    """The pair relative to its earlier term, and that term."""
    a, b = sorted((a, b), key=lambda term: (term.delay, term.wire))
    return (Term(a.wire, 0, 1), Term(b.wire, b.delay - a.delay, a.sign * b.sign)), a


def _disjoint_pairs(terms: Sequence[Term]) -> dict[Node, list[tuple[Term, Term]]]:
    found: dict[Node, list[tuple[Term, Term]]] = defaultdict(list)
    for a, b in itertools.combinations(sorted(terms, key=lambda term: term.delay), 2):
        pairs = found[_pattern(a, b)[0]]
        if not any(a in pair or b in pair for pair in pairs):
            pairs.append((a, b))
    return found


def _layered(
    nodes: Mapping[int, Node], depths: Mapping[int, int], sums: Sequence[Sequence[Term]]
) -> tuple[list[list[Node]], list[Term | None]]:
    """A wire that is needed some layers later passes through those between."""
    depth = max((depths[term.wire] for terms in sums for term in terms), default=0)
    layers: list[dict[Node, int]] = [{} for _ in range(depth)]

    @functools.cache
    def place(wire: int, level: int) -> int:
        if not level:
            return wire
        node = nodes[wire] if depths[wire] == level else (Term(wire, 0, 1),)
        node = tuple(term._replace(wire=place(term.wire, level - 1)) for term in node)
        return layers[level - 1].setdefault(node, len(layers[level - 1]))

    outputs = [t[0]._replace(wire=place(t[0].wire, depth)) if t else None for t in sums]
    return [list(layer) for layer in layers], outputs
