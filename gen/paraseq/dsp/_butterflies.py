"""The matched filter for q = 2 or 4, as layers of real two-input adders.

A rotation by 90 degrees only swaps and negates, and each sign is folded into an adder. Sums that
several branches need are made once, so a matrix that factors takes N log2 N adders.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..codes import Code
from ._filter import filter_stages


class Term(NamedTuple):
    wire: int  # of the layer before; at first, 0 is the input's I and 1 its Q
    delay: int  # in samples
    sign: int


Node = tuple[Term, ...]  # their sum: of two, or of one, or for an output that is always 0 of none
Branch = tuple[Term | None, Term | None]  # I and Q


class Network(NamedTuple):
    layers: list[list[Node]]  # the last has I and Q of col 0, then of col 1, and so on
    halvings: int  # the layers that are butterflies: all, unless the length is 1


@functools.lru_cache(maxsize=16)
def network(code: Code, row: int, is_complex: bool) -> Network:
    first, stages = filter_stages(code, row)
    source = Term(0, 0, 1), Term(1, 0, 1) if is_complex else None
    branches = [_rotated(source, phase * 4 // code.q) for phase in first]
    layers: list[list[Node]] = []
    for delays, phases in stages:
        late = [
            (i and i._replace(delay=d), q and q._replace(delay=d))
            for (i, q), d in zip(branches, delays)
        ]
        quarters = phases * 4 // code.q
        sums = [
            [_rotated(late[y], quarters[y, j]) for y in ys]
            for j, ys in enumerate(_orders(quarters))
        ]
        while len(sums[0]) > 1:
            nodes: dict[Node, int] = {}
            sums = [[_added(s[k : k + 2], nodes) for k in range(0, len(s), 2)] for s in sums]
            layers.append(list(nodes))
        branches = [terms[0] for terms in sums]

    outputs, halvings = [term for branch in branches for term in branch], len(layers)
    if layers:  # the last layer gives each output its sign
        sums_ = layers.pop()
        layers.append([_times(sums_[t.wire], t.sign) if t else () for t in outputs])
    else:
        layers.append([(term,) if term else () for term in outputs])
    _avoid_negations(layers)
    return Network(layers, halvings)


def _times(node: Node, sign: int) -> Node:
    return tuple(term._replace(sign=term.sign * sign) for term in node)


def _rotated(branch: Branch, quarters: int) -> Branch:
    i, q = branch
    for _ in range(quarters % 4):
        i, q = q and q._replace(sign=-q.sign), i
    return i, q


def _added(branches: Sequence[Branch], nodes: dict[Node, int]) -> Branch:
    def total(axis: int) -> Term | None:
        node = tuple(sorted(term for branch in branches if (term := branch[axis])))
        if not node:
            return None
        return Term(nodes.setdefault(_times(node, node[0].sign), len(nodes)), 0, node[0].sign)

    return total(0), total(1)


def _orders(quarters: NDArray[Any]) -> list[list[int]]:
    """For each column, an order of the rows in which adding neighbours shares the most."""
    n = len(quarters)
    row_like = {((row - row[0]) % 4).tobytes(): y for y, row in enumerate(quarters)}
    for partner in quarters[1:] if n > 2 else ():
        # A butterfly's sum serves the columns where this is 0, and its difference the others.
        side = (partner - partner[0] - quarters[0] + quarters[0, 0]) % 4
        mates = [row_like.get(((row - row[0] + side) % 4).tobytes(), -1) for row in quarters]
        if (side % 2).any() or -1 in mates:
            continue
        firsts, orders = [y for y in range(n) if y < mates[y]], {}
        for half in (side == 0, side == 2):
            for j, order in zip(np.flatnonzero(half).tolist(), _orders(quarters[firsts][:, half])):
                orders[j] = [y for k in order for y in (firsts[k], mates[firsts[k]])]
        return [orders[j] for j in range(n)]
    return [list(range(n))] * n


def _avoid_negations(layers: list[list[Node]]) -> None:
    """-a - b takes two adders. Going backwards, negate a or b where that is free instead."""
    free = [[{1}, {1}]]  # for each wire, the signs that it can have at no cost
    for layer in layers:
        free.append([{t.sign * s for t in node for s in free[-1][t.wire]} for node in layer])
    for k in reversed(range(1, len(layers))):
        butterflies = defaultdict(list)
        for node in filter(None, layers[k]):
            butterflies[tuple(term.wire for term in node)].append(node)
        signs: dict[int, int] = {}
        for wires, nodes in butterflies.items():
            costs = {}
            for option in itertools.product(
                *([signs[w]] if w in signs else [1, -1] for w in wires)
            ):
                here = sum(all(t.sign != s for t, s in zip(node, option)) for node in nodes)
                costs[option] = here, sum(s not in free[k][w] for w, s in zip(wires, option))
            signs |= zip(wires, min(costs, key=costs.__getitem__))
        layers[k] = [tuple(t._replace(sign=t.sign * signs[t.wire]) for t in n) for n in layers[k]]
        layers[k - 1] = [_times(node, signs[w]) for w, node in enumerate(layers[k - 1])]
