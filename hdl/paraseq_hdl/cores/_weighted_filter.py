# amaranth: UnusedElaboratable=no
"""The programmable correlator's datapath: a pair's matched filter, with its weights in registers.

Stage k takes the branches a and b, for y_k = 0 and 1, and gives those for y_(k+1):

    a, b <- a(n - D_k) + conj(w_k) b(n), a(n - D_k) - conj(w_k) b(n)

A weight only swaps and negates. Each negation is folded into an adder: -b is ~b and a carry.
"""

from collections.abc import Sequence
from typing import NamedTuple

from amaranth import Const, Module, Mux, Value, signed

from paraseq import Spec
from paraseq.dsp import Term
from paraseq.spec import movable_path

from ..blocks import Stalls, Wires, described, filter_stage, halved, indexed, named, result_axes
from ._weights import Weights

_ZERO = Const(0, signed(1))
Lanes = list[Value]
Branch = list[Lanes]  # I, and Q unless it is always zero


class _Signed(NamedTuple):
    """A value that may be negated, as `flipped + carry`."""

    flipped: Value  # its bits, inverted if it is negated
    carry: Value


def weighted_stages(spec: Spec) -> int:
    """Return the filter's pipeline depth: a stage for each butterfly, the phases and the output."""
    return len(spec.code.radices) + 2


def weighted_filter(
    top: Module, spec: Spec, wires: Wires, stalls: Stalls, weights: Weights
) -> Wires:
    """Filter the samples on `wires`, and return I and Q of each col, in registers."""
    core = spec.core
    axes = result_axes(spec)
    delays = [core.hold << digit for digit in movable_path(spec.code)]
    peak = 1 << (core.input_bits - 1)
    # The wires that carry branch a, and those that carry b. At first, both are the input.
    inputs = range(len(wires.values))
    sources = [inputs, inputs]

    for stage, (delay, weight) in enumerate(zip(delays, weights.stages), 1):
        m = _section(top, stage, f"a delay of {delay:,}, and the butterfly of weight {stage - 1}")
        (a, b), wires = _branches(m, stage, wires, stalls, sources, [delay, 0])
        sums = _butterfly(a, _rotated(m, b, weight, axes, f"stage{stage}_weighted"))
        if core.scaling == "halve":
            sums = [halved(m, lanes, f"stage{stage}_sum{n}") for n, lanes in enumerate(sums)]
        else:
            peak *= 2  # a is never negated, so no sum reaches +peak, and one more bit is enough
        wires = wires._replace(values=sums, ranges=[(-peak, peak - 1)] * len(sums))
        sources = [range(len(axes)), range(len(axes), len(sums))]

    stage = len(delays) + 1
    m = _section(top, stage, "the last sums, and their rotation by each col's phase")
    cols, wires = _branches(m, stage, wires, stalls, sources, [0, 0])
    results = []
    for col, (branch, phase) in enumerate(zip(cols, weights.cols)):
        for lanes in _rotated(m, branch, phase, axes, f"stage{stage}_col{col}"):
            results.append([value.flipped + value.carry for value in lanes])
    wires = wires._replace(values=results, ranges=[(-peak, peak)] * len(results))

    m = _section(top, stage + 1, "the results")
    (col0, col1), wires = _branches(m, stage + 1, wires, stalls, sources, [0, 0])
    return wires._replace(values=[*_with_q(col0), *_with_q(col1)])


def _section(top: Module, stage: int, what: str) -> Module:
    top.submodules[f"stage{stage}"] = m = described(f"Stage {stage}: {what}.")
    return m


def _branches(
    m: Module,
    stage: int,
    wires: Wires,
    stalls: Stalls,
    sources: Sequence[range],
    delays: Sequence[int],
) -> tuple[list[Branch], Wires]:
    """Add a stage's registers and delay lines. Return its branches, and its `valid` and flags.

    Branch k is the wires `sources[k]`, delayed by `delays[k]` samples.
    """
    nodes = []
    for source, delay in zip(sources, delays):
        nodes.append(tuple(Term(wire, delay, 1) for wire in source))
    taps, late = filter_stage(m, stage, nodes, wires, stalls)
    branches = []
    for source, delay in zip(sources, delays):
        branches.append([list(taps[wire][delay]) for wire in source])
    return branches, late


def _with_q(branch: Branch) -> Branch:
    """Return the branch as I and Q, with a Q of zeros if it has none."""
    if len(branch) == 2:
        return branch
    return [branch[0], [_ZERO] * len(branch[0])]


def _rotated(m: Module, branch: Branch, phase: Value, axes: str, name: str) -> list[list[_Signed]]:
    """Return the branch times the conjugate of a phase, as [axis][lane]."""
    if len(phase) == 1:  # q = 2
        negations = [phase] * len(axes)
    else:  # phases 0 to 3 take (I, Q) to (I, Q), (Q, -I), (-I, -Q) and (-Q, I)
        i_lanes, q_lanes = _with_q(branch)
        swaps = phase[0]
        branch = [
            [Mux(swaps, q, i) for i, q in zip(i_lanes, q_lanes)],
            [Mux(swaps, i, q) for i, q in zip(i_lanes, q_lanes)],
        ]
        negations = [phase[1], named(m, phase[1] ^ swaps, f"{name}_negates_q", "")]

    rotated = []
    for axis, lanes, negates in zip(axes, branch, negations):
        stem = f"{name}_{axis}" if len(axes) == 2 else name
        rotated.append(_negated_if(m, negates, lanes, stem))
    return rotated


def _negated_if(m: Module, negates: Value, lanes: Lanes, name: str) -> list[_Signed]:
    comment = "inverted to negate it; its adder adds the 1"
    results = []
    for lane, value in enumerate(lanes):
        flipped = value ^ negates.replicate(len(value)).as_signed()
        wire = named(m, flipped, indexed(name, lane, len(lanes)), comment)
        results.append(_Signed(wire, carry=negates))
    return results


def _butterfly(a: Branch, b: Sequence[Sequence[_Signed]]) -> list[Lanes]:
    """Return each axis of a + b, and then each axis of a - b."""
    sums = []
    differences = []
    for a_lanes, b_lanes in zip(_with_q(a), b):
        sums.append([x + y.flipped + y.carry for x, y in zip(a_lanes, b_lanes)])
        differences.append([x + ~y.flipped + ~y.carry for x, y in zip(a_lanes, b_lanes)])
    return sums + differences
