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

Branch = tuple[Term | None, Term | None]  # the I and the Q of one signal; None is a constant 0

# The branches that each target of a matrix adds up, by their source and delay.
_Sums = dict[int, dict[tuple[int, int], Branch]]
# The rotation from each source to each target, in steps of 90 degrees.
_Rotations = dict[tuple[int, int], int]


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
    branches = {integer(row, "row", 0, code.size - 1): _input(0, is_complex)}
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
    """Return the layers from one sample for each col to these rows, `delay` samples later.

    The I of a col is wire 2 col, and its Q is the next.
    """
    cols = range(code.size)
    branches = {col: _input(2 * col, is_complex) for col in cols}
    delays = [Tap(source=k, target=k, delay=delay, phase=0) for k in cols]
    return _network(code.q, [*filter_factors(code, hold, transposed=True), delays], branches, rows)


def _input(wire: int, is_complex: bool) -> Branch:
    in_phase = Term(wire, 0, 1)
    quadrature = Term(wire + 1, 0, 1) if is_complex else None
    return in_phase, quadrature


def _network(
    q: int, factors: Sequence[Factor], branches: Mapping[int, Branch], wanted: Sequence[int]
) -> Network:
    """Return the layers that take `branches` through the factors, to the `wanted` branches."""
    layers: list[list[Node]] = []
    for factor in factors:
        sums, rotations = _sums_of(factor, branches, q)
        new_layers, results = _butterflies(sums, rotations) or _other_sums(sums)
        layers += new_layers
        branches = dict(zip(sums, results))

    halvings = len(layers)
    outputs = [term for k in wanted for term in branches[k]]
    if layers:  # the last layer gives each output its sign and its delay
        nodes = layers[-1]
        layers[-1] = [
            _times(nodes[term.wire], term.sign, term.delay) if term else () for term in outputs
        ]
    else:
        layers.append([(term,) if term else () for term in outputs])
    _drop_unused(layers)
    _avoid_negations(layers, inputs=2 * len(branches))
    return Network(layers, halvings)


def _sums_of(factor: Factor, branches: Mapping[int, Branch], q: int) -> tuple[_Sums, _Rotations]:
    """Return what each target of one matrix has to add up, delayed and rotated already."""
    sums: _Sums = defaultdict(dict)
    rotations: _Rotations = {}
    for tap in sorted(factor, key=lambda tap: (tap.target, tap.source)):
        if tap.source in branches:
            quarters = tap.phase * 4 // q
            rotations[tap.source, tap.target] = quarters
            delayed = _delayed(branches[tap.source], tap.delay)
            sums[tap.target][tap.source, tap.delay] = _rotated(delayed, quarters)
    return sums, rotations


def _butterflies(
    sums: _Sums, rotations: _Rotations
) -> tuple[list[list[Node]], list[Branch]] | None:
    """Return the layers and the results, as an FFT would compute them.

    That needs square blocks of one size, with no delays. For other sums, return None.
    """
    blocks = defaultdict(list)  # the targets that have the same inputs
    for target, terms in sums.items():
        blocks[tuple(terms)].append(target)
    size = len(next(iter(blocks)))
    for inputs, targets in blocks.items():
        has_delays = any(delay for _, delay in inputs)
        if len(inputs) != size or len(targets) != size or has_delays:
            return None

    ordered: dict[int, list[Branch]] = {}
    for inputs, targets in blocks.items():
        matrix = np.array([[rotations[source, t] for t in targets] for source, _ in inputs])
        for target, order in zip(targets, _orders(matrix)):
            ordered[target] = [sums[target][inputs[k]] for k in order]

    # Each layer adds neighbours, which halves the terms of each sum.
    remaining = [ordered[target] for target in sums]
    layers = []
    while len(remaining[0]) > 1:
        nodes: dict[Node, int] = {}
        remaining = [_add_neighbours(terms, nodes) for terms in remaining]
        layers.append(list(nodes))
    return layers, [terms[0] for terms in remaining]


def _other_sums(sums: _Sums) -> tuple[list[list[Node]], list[Branch]]:
    """Return the layers and the results for any sums. I and Q are each a real sum."""
    real_sums = []
    for terms in sums.values():
        real_sums.append([i for i, _ in terms.values() if i])
        real_sums.append([q for _, q in terms.values() if q])
    layers, results = shared_sums(real_sums)
    return layers, list(zip(results[::2], results[1::2]))


def _drop_unused(layers: list[list[Node]]) -> None:
    """Remove the nodes that no later layer reads, and renumber the others."""
    for k in reversed(range(1, len(layers))):
        used = sorted({term.wire for node in layers[k] for term in node})
        new_number = {wire: number for number, wire in enumerate(used)}
        layers[k] = [
            tuple(term._replace(wire=new_number[term.wire]) for term in node) for node in layers[k]
        ]
        layers[k - 1] = [layers[k - 1][wire] for wire in used]


def _times(node: Node, sign: int, delay: int = 0) -> Node:
    """Return the node multiplied by a sign, and delayed."""
    return tuple(Term(term.wire, term.delay + delay, term.sign * sign) for term in node)


def _delayed(branch: Branch, delay: int) -> Branch:
    i, q = (term._replace(delay=term.delay + delay) if term else None for term in branch)
    return i, q


def _rotated(branch: Branch, quarters: int) -> Branch:
    """Return the branch rotated by so many steps of 90 degrees. Each makes (I, Q) into (-Q, I)."""
    i, q = branch
    for _ in range(quarters % 4):
        minus_q = q._replace(sign=-q.sign) if q else None
        i, q = minus_q, i
    return i, q


def _add_neighbours(branches: Sequence[Branch], nodes: dict[Node, int]) -> list[Branch]:
    """Return the sum of each two branches. `nodes` collects the layer's adders and their wires."""
    totals = []
    for k in range(0, len(branches), 2):
        i_terms, q_terms = zip(*branches[k : k + 2])
        totals.append((_added(i_terms, nodes), _added(q_terms, nodes)))
    return totals


def _added(terms: Sequence[Term | None], nodes: dict[Node, int]) -> Term | None:
    node = tuple(sorted(term for term in terms if term))
    if not node:
        return None
    # With the first term's sign taken out, a - b and b - a are one adder.
    sign = node[0].sign
    wire = nodes.setdefault(_times(node, sign), len(nodes))
    return Term(wire, 0, sign)


def _orders(quarters: NDArray[Any]) -> list[list[int]]:
    """Return, for each column, an order of the rows in which adding neighbours shares the most.

    This looks for the first layer of a fast transform: a pairing of the rows in which all pairs
    agree in the same columns and are opposite in the others. Each half is then ordered likewise.
    """
    size = len(quarters)
    as_they_are = [list(range(size))] * size
    if size <= 2:
        return as_they_are
    dephased = (quarters - quarters[:, :1]) % 4
    index_of = {row.tobytes(): k for k, row in enumerate(dephased)}
    for partner in dephased[1:]:  # of row 0
        # A butterfly's sum serves the columns where this is 0, and its difference those with 2.
        side = (partner - dephased[0]) % 4
        mates = [index_of.get(((row + side) % 4).tobytes(), -1) for row in dephased]
        if (side % 2).any() or -1 in mates:
            continue
        firsts = [k for k in range(size) if k < mates[k]]
        pairs = [(k, mates[k]) for k in firsts]
        orders = {}
        for half in (side == 0, side == 2):
            orders_of_pairs = _orders(quarters[firsts][:, half])
            for col, order in zip(np.flatnonzero(half).tolist(), orders_of_pairs):
                orders[col] = [row for k in order for row in pairs[k]]
        return [orders[col] for col in range(size)]
    return as_they_are


def _avoid_negations(layers: list[list[Node]], inputs: int) -> None:
    """Avoid nodes of the form -a - b, which take two adders.

    From the last layer backwards, this negates the wire a or b instead, where that costs less.
    """
    free = [[{1}] * inputs]  # for each input of each layer, the signs that it can have at no cost
    for layer in layers:
        free.append([_free_signs(node, free[-1]) for node in layer])
    for k in reversed(range(1, len(layers))):
        signs = _best_signs(layers[k], free[k])
        layers[k] = [
            tuple(term._replace(sign=term.sign * signs[term.wire]) for term in node)
            for node in layers[k]
        ]
        layers[k - 1] = [_times(node, signs[wire]) for wire, node in enumerate(layers[k - 1])]


def _free_signs(node: Node, free_inputs: Sequence[set[int]]) -> set[int]:
    """Return the signs by which the node can be multiplied and still have a term that is added."""
    return {term.sign * sign for term in node for sign in free_inputs[term.wire]}


def _best_signs(layer: Sequence[Node], free_inputs: Sequence[set[int]]) -> dict[int, int]:
    """Choose a sign for each input of a layer: the fewest negations here, and then before it."""
    butterflies = defaultdict(list)  # the nodes that read the same wires
    for node in layer:
        if node:
            butterflies[tuple(term.wire for term in node)].append(node)
    signs: dict[int, int] = {}
    for wires, nodes in butterflies.items():
        choices = [[signs[wire]] if wire in signs else [1, -1] for wire in wires]
        costs = {}
        for option in itertools.product(*choices):
            chosen = dict(zip(wires, option))  # a wire may be both terms
            here = sum(all(term.sign != chosen[term.wire] for term in node) for node in nodes)
            before = sum(sign not in free_inputs[wire] for wire, sign in zip(wires, option))
            costs[option] = (here, before)
        cheapest = min(costs, key=lambda option: costs[option])
        signs.update(zip(wires, cheapest))
    return signs
