"""The cocotb tests of a correlator. Beside the bit-true model, they use its definition."""

import itertools
import math
from typing import Any

import cocotb
import numpy as np
from numpy.typing import NDArray

from ..bench import MOST_INPUTS, Harness, job
from ..models import CorrelatorModel

_DIRECT = 256  # outputs of each run that are also summed term by term


async def _start(dut: Any) -> tuple[Harness, CorrelatorModel, NDArray[Any]]:
    """The bench, its model, and the members of the row as samples."""
    bench = await Harness.of(dut, bulk=True)
    model = bench.model
    assert isinstance(model, CorrelatorModel)
    code, row = model.spec.code, model.spec.core.row
    phases = np.array([code.member(row, col) for col in range(code.size)]) * (4 // code.q)
    return bench, model, np.array([1, 1j, -1, -1j])[phases]


async def _run(bench: Harness, model: CorrelatorModel, members: NDArray[Any], inputs: Any) -> None:
    out, length = model.values(await bench.bulk(inputs)), members.shape[1]
    x = np.concatenate([np.zeros(length - 1), model.samples(inputs)])
    halved = model.spec.core.scaling == "halve"
    for n in [length - 1, *bench.rng.sample(range(len(out)), min(len(out), _DIRECT))]:
        exact = members.conj() @ x[n : n + length] / (length if halved else 1)
        error = np.stack([exact.real, exact.imag], -1)[:, : out.shape[2]] - out[n]
        if abs(error).max() > math.log2(length) * halved:
            raise AssertionError(
                f"sample {n}: the sums are {exact.tolist()}, got {out[n].tolist()}"
            )


@cocotb.test()
async def impulse_response(dut: Any) -> None:
    bench, model, members = await _start(dut)
    impulse = np.zeros(members.shape[1] + 2 * model.spec.core.lanes)
    impulse[0] = -model.peak
    await _run(bench, model, members, model.inputs(impulse))
    job().note("the impulse response: each member of the row, reversed and conjugated")


@cocotb.test()
async def matched_at_full_scale(dut: Any) -> None:
    """The inputs that drive one output to each of its limits."""
    bench, model, members = await _start(dut)
    cases = list(itertools.product((-1, 1, -1j, 1j), range(len(members))))
    room = job().budget * model.spec.core.lanes // (4 * members.shape[1])
    for rotation, col in (chosen := cases[: min(max(room, 1), 16)]):
        x = members[col] * rotation * model.peak
        i, q = (np.minimum(part, model.peak - 1) for part in (x.real, x.imag))
        await _run(bench, model, members, model.inputs(i + 1j * q * (model.in_axes - 1)))
    job().note(f"{len(chosen)} of {len(cases)} matched inputs at full scale, most negative first")


@cocotb.test()
async def random_samples(dut: Any) -> None:
    """Twice: the second run starts with the first still in the delay lines."""
    bench, model, members = await _start(dut)
    frame = -(-members.shape[1] // model.spec.core.lanes)
    beats = min(max(min(3 * frame + 500, job().budget // 4), frame + 16), MOST_INPUTS)
    for _ in range(2):
        await _run(bench, model, members, bench.random_inputs(beats))
    job().note(f"2 runs of {beats:,} random beats, bit for bit, and that reset forgets the past")
