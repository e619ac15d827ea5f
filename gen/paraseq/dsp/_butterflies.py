"""The matched filter for q = 2 or 4, as layers of real two-input adders.

A rotation by 90 degrees only swaps and negates, and each sign is folded into an adder. Sums that
several branches need are made once, so a matrix that factors takes N log2 N adders.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..codes import Code, Factor, Tap
from ..support import integer
from ._filter import filter_factors
from ._sums import Node, Term, shared_sums

Branch = tuple[Term | None, Term | None]  # I and Q


class Network(NamedTuple):
    layers: list[list[Node]]  # the last has I and Q of col 0, then of col 1, and so on
    halvings: int  # the layers that are butterflies: all, unless the length is 1


@functools.lru_cache(maxsize=16)
def network(
    code: Code, row: int, is_complex: bool, hold: int = 1, cols: tuple[int, ...] | None = None
) -> Network:
    """Return the layers from a sample to its correlations with these cols, or else with all.

    The sample's I is wire 0, and its Q is wire 1.
    """
    source = Term(0, 0, 1), Term(1, 0, 1) if is_complex else None
    branches = {integer(row, "row", 0, code.size - 1): source}
    return _network(code.q, filter_factors(code, hold), branches, cols or range(code.size))


def rotated_sum(
    last_layer: Sequence[Node], inputs: Sequence[tuple[int, int, int]]
) -> list[list[Node]]:
    """Return the layers that add up some results of a network. The last has the sum's I and Q.

    Each input is a result's index, its delay in samples, and its rotation in steps of 90 degrees.
    """
    i_terms, q_terms = [], []
    for index, delay, quarters in inputs:
        i, q = (Term(w, delay, 1) if last_layer[w] else None for w in (2 * index, 2 * index + 1))
        i, q = _rotated((i, q), quarters)
        i_terms += [i] if i else []
        q_terms += [q] if q else []
    layers, results = shared_sums([i_terms, q_terms])
    # The delay that all terms have in common is cheapest after the last adder.
    layers.append([(term,) if term else () for term in results])
    _avoid_negations(layers, len(last_layer))
    return layers


def transposed_network(
    code: Code, rows: Sequence[int], is_complex: bool, hold: int, delay: int
) -> Network:
    """From a sample on wire 2 col, and its Q on the next, to these rows, `delay` samples later."""
    cols = range(code.size)
    branches = {j: (Term(2 * j, 0, 1), Term(2 * j + 1, 0, 1) if is_complex else None) for j in cols}
    late = [Tap(i, i, delay, 0) for i in cols]
    return _network(code.q, [*filter_factors(code, hold, transposed=True), late], branches, rows)


def _network(
    q: int, factors: Sequence[Factor], branches: Mapping[int, Branch], wanted: Sequence[int]
) -> Network:
    layers: list[list[Node]] = []
    for factor in factors:
        sums: dict[int, dict[tuple[int, int], Branch]] = defaultdict(dict)
        quarters = {}
        for source, target, delay, phase in sorted(
            factor, key=lambda tap: (tap.target, tap.source)
        ):
            if source in branches:
                i, j = (t and t._replace(delay=t.delay + delay) for t in branches[source])
                quarters[source, target] = phase * 4 // q
                sums[target][source, delay] = _rotated((i, j), quarters[source, target])
        more, results = _butterflies(sums, quarters) or _other_sums(sums)
        layers, branches = layers + more, dict(zip(sums, results))

    outputs, halvings = [term for k in wanted for term in branches[k]], len(layers)
    if layers:  # the last layer gives each output its sign and its delay
        last = layers.pop()
        layers.append([_times(last[t.wire], t.sign, t.delay) if t else () for t in outputs])
    else:
        layers.append([(term,) if term else () for term in outputs])
    _drop_unused(layers)
    _avoid_negations(layers, 2 * len(branches))
    return Network(layers, halvings)


def _butterflies(
    sums: Mapping[int, Mapping[tuple[int, int], Branch]], quarters: Mapping[tuple[int, int], int]
) -> tuple[list[list[Node]], list[Branch]] | None:
    """The layers and the results, if the sums are square matrices of one size with no delays."""
    blocks = defaultdict(list)
    for target, terms in sums.items():
        blocks[tuple(terms)].append(target)
    size = len(next(iter(blocks)))
    if any(
        len(keys) != size or len(targets) != size or any(d for _, d in keys)
        for keys, targets in blocks.items()
    ):
        return None
    ordered: dict[int, list[Branch]] = {}
    for keys, targets in blocks.items():
        matrix = np.array([[quarters[y, j] for j in targets] for y, _ in keys])
        ordered |= {j: [sums[j][keys[y]] for y in ys] for j, ys in zip(targets, _orders(matrix))}
    rest, layers = [ordered[j] for j in sums], []
    while len(rest[0]) > 1:
        nodes: dict[Node, int] = {}
        rest = [[_added(s[k : k + 2], nodes) for k in range(0, len(s), 2)] for s in rest]
        layers.append(list(nodes))
    return layers, [terms[0] for terms in rest]


def _other_sums(
    sums: Mapping[int, Mapping[tuple[int, int], Branch]],
) -> tuple[list[list[Node]], list[Branch]]:
    parts = [
        [t for b in terms.values() if (t := b[axis])] for terms in sums.values() for axis in (0, 1)
    ]
    layers, results = shared_sums(parts)
    return layers, list(zip(results[::2], results[1::2]))


def _drop_unused(layers: list[list[Node]]) -> None:
    for k in reversed(range(1, len(layers))):
        used = sorted({term.wire for node in layers[k] for term in node})
        places = {wire: place for place, wire in enumerate(used)}
        layers[k] = [tuple(t._replace(wire=places[t.wire]) for t in node) for node in layers[k]]
        layers[k - 1] = [layers[k - 1][wire] for wire in used]


def _times(node: Node, sign: int, delay: int = 0) -> Node:
    return tuple(Term(term.wire, term.delay + delay, term.sign * sign) for term in node)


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


def _avoid_negations(layers: list[list[Node]], inputs: int) -> None:
    """-a - b takes two adders. Going backwards, negate a or b where that is free instead."""
    free = [[{1}] * inputs]  # for each wire, the signs that it can have at no cost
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
                chosen = dict(zip(wires, option))  # a wire may be both terms
                here = sum(all(t.sign != chosen[t.wire] for t in node) for node in nodes)
                costs[option] = here, sum(s not in free[k][w] for w, s in zip(wires, option))
            signs |= zip(wires, min(costs, key=costs.__getitem__))
        layers[k] = [tuple(t._replace(sign=t.sign * signs[t.wire]) for t in n) for n in layers[k]]
        layers[k - 1] = [_times(node, signs[w]) for w, node in enumerate(layers[k - 1])]
