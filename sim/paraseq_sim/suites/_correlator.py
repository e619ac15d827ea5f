"""The cocotb tests of a correlator. Beside the bit-true model, they use its definition."""

import itertools
import math
from typing import Any

import cocotb
import numpy as np
from numpy.typing import NDArray

from ..bench import Harness, job
from ..models import CorrelatorModel

_DIRECT = 256  # outputs of each run that are also summed term by term
_MOST_AT_ONCE = 1 << 21  # of those terms


async def _start(dut: Any) -> tuple[Harness, CorrelatorModel, NDArray[Any]]:
    """The bench, its model, and the members of the row as samples."""
    bench = await Harness.of(dut, bulk=True)
    model = bench.model
    assert isinstance(model, CorrelatorModel)
    return bench, model, model.members(model.spec.core.row)


async def _run(bench: Harness, model: CorrelatorModel, members: NDArray[Any], inputs: Any) -> None:
    out, length = model.values(await bench.bulk(inputs)), members.shape[1]
    x, hold = np.concatenate([np.zeros(model.span), model.samples(inputs)]), model.spec.core.hold
    halved = model.spec.core.scaling == "halve"
    chosen = [model.span, *bench.rng.sample(range(len(out)), min(len(out), _DIRECT))]
    taps = members.conj().T / (length if halved else 1)
    for part in np.array_split(chosen, 1 + len(chosen) * length // _MOST_AT_ONCE):
        exact = np.array([x[n : n + model.span + 1 : hold] for n in part]) @ taps
        error = np.stack([exact.real, exact.imag], -1)[..., : out.shape[2]] - out[part]
        for k in np.flatnonzero(abs(error).max(axis=(1, 2)) > math.log2(length) * halved):
            raise AssertionError(
                f"sample {part[k]}: the sums are {exact[k].tolist()}, got {out[part[k]].tolist()}"
            )


@cocotb.test()
async def impulse_response(dut: Any) -> None:
    bench, model, members = await _start(dut)
    impulse = np.zeros(model.span + 1 + 2 * model.spec.core.lanes)
    impulse[0] = -model.peak
    await _run(bench, model, members, model.inputs(impulse))
    job().note("the impulse response: each member of the row, reversed and conjugated")


@cocotb.test()
async def matched_at_full_scale(dut: Any) -> None:
    """The inputs that drive one output to each of its limits."""
    bench, model, members = await _start(dut)
    cases = list(itertools.product((-1, 1, -1j, 1j), range(len(members))))
    room = job().budget * model.spec.core.lanes // (4 * (model.span + 1))
    for rotation, col in (chosen := cases[: min(max(room, 1), 16)]):
        x = members[col].repeat(model.spec.core.hold) * rotation * model.peak
        await _run(bench, model, members, model.inputs(model.clipped(x)))
    job().note(f"{len(chosen)} of {len(cases)} matched inputs at full scale, most negative first")


@cocotb.test()
async def random_samples(dut: Any) -> None:
    """Twice: the second run starts with the first still in the delay lines."""
    bench, model, members = await _start(dut)
    frame = -(-(model.span + 1) // model.spec.core.lanes)
    beats = min(max(min(3 * frame + 500, job().budget // 4), frame + 16), model.most_inputs())
    for _ in range(2):
        await _run(bench, model, members, bench.random_inputs(beats))
    job().note(f"2 runs of {beats:,} random beats, bit for bit, and that reset forgets the past")
