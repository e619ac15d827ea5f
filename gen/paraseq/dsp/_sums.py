"""Sums of delayed wires as layers of two-input adders, with what they have in common made once."""

import functools
import heapq
import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

_MOST_SEARCHED = 1 << 14  # pairs of terms; with more, common ones are not looked for
_NEW_WIRES = 1 << 30  # the first number of a wire that is made here


class Term(NamedTuple):
    """One input of an adder."""

    wire: int  # of the layer before
    delay: int  # in samples
    sign: int


# The sum of its terms: two for an adder, one for a plain wire, and none for a constant 0.
Node = tuple[Term, ...]


def shared_sums(sums: Sequence[Sequence[Term]]) -> tuple[list[list[Node]], list[Term | None]]:
    """Return layers of adders for some sums, and each sum as a term of the last layer.

    An empty sum is None. This is common subexpression elimination, done greedily.
    """
    adders = _Adders()
    remaining = [sorted(terms, key=lambda term: term.delay) for terms in sums]
    _share_common_pairs(remaining, adders)
    results = [_adder_tree(terms, adders) for terms in remaining]
    return _layered(adders, results)


class _Adders:
    """The adders so far, in no layers yet. Each drives a wire of its own."""

    def __init__(self) -> None:
        self.wires: dict[Node, int] = {}
        self.depths: dict[int, int] = defaultdict(int)  # the adders in series before each wire

    def add(self, a: Term, b: Term) -> Term:
        """Return a + b. An adder that differs only in its delay and sign is used again."""
        node, earlier = _pattern(a, b)
        wire = self.wires.setdefault(node, _NEW_WIRES + len(self.wires))
        self.depths[wire] = 1 + max(self.depths[a.wire], self.depths[b.wire])
        return Term(wire, earlier.delay, earlier.sign)


def _share_common_pairs(sums: list[list[Term]], adders: _Adders) -> None:
    """Replace each pair of terms that occurs more than once by its sum, the most frequent first."""
    while sum(len(terms) ** 2 for terms in sums) <= 2 * _MOST_SEARCHED:
        pairs_in_each = [_disjoint_pairs(terms) for terms in sums]
        counts: Counter[Node] = Counter()
        for pairs in pairs_in_each:
            counts.update({node: len(places) for node, places in pairs.items()})
        # Of equally frequent pairs, take the one with the shortest delay line.
        best = max(counts, key=lambda node: (counts[node], -node[1].delay), default=None)
        if best is None or counts[best] < 2:
            return
        for terms, pairs in zip(sums, pairs_in_each):
            for a, b in pairs.get(best, ()):
                terms[:] = [term for term in terms if term not in (a, b)]
                terms.append(adders.add(a, b))


def _adder_tree(terms: Sequence[Term], adders: _Adders) -> Term | None:
    """Return the sum of the terms. The two shallowest are added first, to keep the tree low."""
    if not terms:
        return None
    waiting = [(adders.depths[term.wire], term.delay, term) for term in terms]
    heapq.heapify(waiting)
    while len(waiting) > 1:
        *_, a = heapq.heappop(waiting)
        *_, b = heapq.heappop(waiting)
        total = adders.add(a, b)
        heapq.heappush(waiting, (adders.depths[total.wire], total.delay, total))
    return waiting[0][-1]


def _pattern(a: Term, b: Term) -> tuple[Node, Term]:
    """Return the pair with the delay and the sign of its earlier term taken out, and that term."""
    a, b = sorted((a, b), key=lambda term: (term.delay, term.wire))
    return (Term(a.wire, 0, 1), Term(b.wire, b.delay - a.delay, a.sign * b.sign)), a


def _disjoint_pairs(terms: Sequence[Term]) -> dict[Node, list[tuple[Term, Term]]]:
    """Return, for each pattern, pairs of terms that have it. No term is in two of those."""
    found: dict[Node, list[tuple[Term, Term]]] = defaultdict(list)
    for a, b in itertools.combinations(sorted(terms, key=lambda term: term.delay), 2):
        pairs = found[_pattern(a, b)[0]]
        if not any(a in pair or b in pair for pair in pairs):
            pairs.append((a, b))
    return found


def _layered(
    adders: _Adders, results: Sequence[Term | None]
) -> tuple[list[list[Node]], list[Term | None]]:
    """Put each adder into the layer of its depth, and number the wires of each layer from 0."""
    node_of = {wire: node for node, wire in adders.wires.items()}
    depth = max((adders.depths[result.wire] for result in results if result), default=0)
    layers: list[dict[Node, int]] = [{} for _ in range(depth)]

    @functools.cache
    def number_at(wire: int, level: int) -> int:
        """Return the wire's number after `level` layers. It passes through those after its own."""
        if level == 0:
            return wire
        node = node_of[wire] if adders.depths[wire] == level else (Term(wire, 0, 1),)
        node = tuple(term._replace(wire=number_at(term.wire, level - 1)) for term in node)
        layer = layers[level - 1]
        return layer.setdefault(node, len(layer))

    outputs = [
        result._replace(wire=number_at(result.wire, depth)) if result else None
        for result in results
    ]
    return [list(layer) for layer in layers], outputs
