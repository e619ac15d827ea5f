"""The cocotb tests of a receiver. Its model is the definition."""

import itertools
from typing import Any

import cocotb
import numpy as np

from ..bench import Harness, job
from ..models import Beat, ReceiverModel
from ._streams import no_path_from_input_to_output

__all__ = ["no_path_from_input_to_output"]  # cocotb runs the tests that a module holds

_SHORT = 2048  # beats of a burst that is also run clock by clock


async def _start(dut: Any, bulk: bool = True) -> tuple[Harness, ReceiverModel]:
    bench = await Harness.of(dut, bulk=bulk)
    assert isinstance(bench.model, ReceiverModel)
    return bench, bench.model


def _matched(model: ReceiverModel, row: int, rotation: complex, offset: int) -> list[Beat]:
    """The burst that drives one bin of a row to a limit."""
    core = model.spec.core
    pulses = model.members(row).repeat(core.hold, axis=1)[:, : model.span + 1]
    periods = np.zeros((len(pulses), model.period_beats * core.lanes), complex)
    periods[:, offset : offset + model.span + 1] = pulses * rotation * model.peak
    beats = [model.inputs(model.clipped(period)) for period in periods]
    return [beat for col in model.cols for beat in beats[col]]


@cocotb.test()
async def bursts_at_the_rails(dut: Any) -> None:
    """Noise between two matched bursts shows any memory of the burst before."""
    bench, model = await _start(dut)
    rotations = (1, 1j) if model.out_axes == 2 else (1,)
    cases = list(itertools.product(rotations, model.spec.core.rows))
    chosen = cases[: min(max(job().budget // (6 * model.burst_beats), 1), 8)]
    for rotation, row in chosen:
        inputs = _matched(model, row, -rotation, 0) + bench.random_inputs(model.burst_beats)
        await bench.bulk(inputs + _matched(model, row, rotation, model.bins - 1), pauses=True)
    job().note(
        f"{3 * len(chosen)} bursts under random stalls of both streams: noise, and both rails of "
        f"{len(chosen)} of the {len(cases)} results"
    )


@cocotb.test()
async def full_rate_after_a_reset_in_mid_burst(dut: Any) -> None:
    bench, model = await _start(dut)
    # At the end of a period, and in the last pulse, when every sum holds something.
    for beats in (model.period_beats - 1, model.first_bins):
        await bench.bulk(bench.random_inputs(max(beats, 1)))
    if 4 * model.burst_beats <= job().budget:  # and with a part of a profile still to come
        profile = model.bins // model.spec.core.lanes
        await bench.bulk(bench.random_inputs(2 * model.burst_beats), profile + 1, stalls=False)
    await bench.bulk(bench.random_inputs(model.burst_beats), stalls=False)
    job().note("a reset in mid-burst, and that the input never waits while the output does not")


@cocotb.test()
async def latency_and_stream_rules(dut: Any) -> None:
    bench, model = await _start(dut, bulk=False)
    await bench.drain()
    if model.burst_beats > _SHORT:
        job().note("the latency, since a burst is too long to run clock by clock", skipped=True)
        return
    bench.send_all(bench.random_inputs(model.burst_beats))
    await bench.drain()
    latency = bench.given[0] - bench.taken[model.first_bins]
    if job().latency not in (None, latency):
        raise AssertionError(f"expected a latency of {job().latency} clocks, got {latency}")
    for inputs, outputs in ((0.1, 0.7), (0.5, 0.5)):
        bench.stall(inputs, outputs)
        bench.send_all(bench.random_inputs(model.burst_beats))
        await bench.drain()
        bench.send_all(bench.random_inputs(model.burst_beats))
        await bench.clocks(bench.rng.randint(1, min(2 * model.burst_beats, 300)))
        await bench.reset()
    bench.stall(outputs=1)
    bench.send_all(bench.random_inputs(model.burst_beats))
    await bench.until(lambda: dut.m_axis_tvalid.value)
    await bench.clocks(3)
    await bench.reset()  # with a stalled profile in the core
    bench.stall()
    await bench.play(bench.random_inputs(model.burst_beats), model.bins)
