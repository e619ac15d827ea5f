# amaranth: UnusedElaboratable=no
"""The programmable correlator's weights, from registers in the programmable generator's map.

A Butson matrix of size 2 is H[a][b] = H[0][0] + a down + b across + a b q/2, where down is
H[1][0] - H[0][0] and across is H[0][1] - H[0][0]. So the members of one row are

f = (y_0 y_1 + ... + y_(m-1) col) q/2 + w_0 y_0 + ... + w_(m-1) y_(m-1) + phase[col]

and only the weights w_k and the two phases depend on the configuration.
"""

import functools
import operator
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amaranth import Module, Signal, Value
from amaranth.lib import wiring

from paraseq import Spec
from paraseq.spec import movable_path

from ..blocks import (
    RegisterFile,
    address_bits,
    chunks,
    configuration,
    described,
    indexed,
    register,
    register_map,
)

_TERMS_AT_ONCE = 5  # as many as a weight has, so that no sum is slower than those


class Weights(NamedTuple):
    """The registers that set the programmable filter. Each holds a phase from 0 to q - 1."""

    stages: list[Signal]  # w_k
    cols: list[Signal]  # phase[col]; they change a clock after w_k, and are read later still


def programmed_weights(top: Module, spec: Spec, bus: Any) -> Weights:
    """Add the register file behind `bus`, and return the weights of the last committed code."""
    reset_values = configuration(spec, spec.code)
    registers = RegisterFile(register_map(spec), reset_values, address_bits(spec))
    top.submodules.registers = registers
    wiring.connect(top, bus, registers.bus)
    top.d.comb += registers.taken.eq(1)  # a filter has no frame whose end a commit could wait for
    top.submodules.weights = m = described("Weights: the configuration, as the filter needs it.")
    return _committed_weights(m, spec, registers.fields)


def _committed_weights(m: Module, spec: Spec, written: Mapping[str, Sequence[Value]]) -> Weights:
    """Return weights that load on each commit. They need no reset, since a reset commits."""
    path = movable_path(spec.code)
    bits = len(written["constant"][0])

    # Each matrix has 4 entries, row by row. H_0 is read in the core's own row, and the others in
    # their row 0. `corners` has the first entry of that row, and `rights` its second.
    entries = written["matrices"]
    starts = [2 * spec.core.row, *range(4, len(entries), 4)]
    corners = [entries[start] for start in starts]
    rights = [entries[start + 1] for start in starts]
    belows = [entries[start + 2] for start in starts]
    common_groups = chunks([*written["constant"], *corners[:-1]], _TERMS_AT_ONCE)

    def registers(name: str, count: int, comment: str) -> list[Signal]:
        return [register(bits, indexed(name, k, count), comment) for k in range(count)]

    weights = registers(
        "weight", len(path), "entry k: the phase that y_k = 1 adds; y_k is stage k + 1's bit of t"
    )
    common_phases = registers("common_phase", len(common_groups), "their sum is added to both cols")
    own_phases = registers("own_phase", 2, "what the last matrix adds to each col")
    with m.If(written["commit"][0]):
        for k, digit in enumerate(path):
            # w_k is "across" of H_k, plus "down" of H_(k+1), plus the digit's linear coefficient.
            added = [rights[k], belows[k + 1], written["linear"][digit]]
            subtracted = [corners[k], corners[k + 1]]
            m.d.sync += weights[k].eq(_phase_sum(added, subtracted))
        for phase, group in zip(common_phases, common_groups):
            m.d.sync += phase.eq(_phase_sum(group))
        m.d.sync += own_phases[0].eq(corners[-1])
        m.d.sync += own_phases[1].eq(rights[-1])

    col_phases = registers("col_phase", 2, "")
    for phase, own_phase in zip(col_phases, own_phases):
        m.d.sync += phase.eq(_phase_sum([*common_phases, own_phase]))
    return Weights(weights, col_phases)


def _phase_sum(added: Sequence[Value], subtracted: Sequence[Value] = ()) -> Value:
    """Return the sum of `added` less that of `subtracted`, mod q, which is 2 or 4."""
    bits = len(added[0])
    if bits == 1:
        return functools.reduce(operator.xor, [*added, *subtracted])
    total = functools.reduce(operator.add, added)
    for phase in subtracted:
        total -= phase
    return total[:bits]
