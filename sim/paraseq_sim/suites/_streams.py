"""The cocotb tests that every kind of core must pass. `Bench` checks each clock of them."""

from collections.abc import Sequence
from typing import Any

import cocotb
from cocotb.triggers import Timer

from ..bench import Harness, job

BEATS = 600  # about as many as one test runs clock by clock


def _enough(bench: Harness, beats: int) -> int:
    return max(beats // bench.model.beats_per_input, 2)


@cocotb.test()
async def latency_and_rate(dut: Any) -> None:
    bench = await Harness.of(dut)
    await bench.drain()  # nothing comes unasked, and no output is X though no input has changed
    await bench.play(bench.random_inputs(_enough(bench, BEATS // 2)), BEATS)
    latency, given = bench.given[0] - bench.taken[0], bench.given
    if job().latency not in (None, latency):
        raise AssertionError(f"expected a latency of {job().latency} clocks, got {latency}")
    if gaps := given[-1] - given[0] + 1 - len(given):
        raise AssertionError(f"expected no gap while inputs wait, got {gaps} idle clocks")


@cocotb.test()
async def random_stalls(dut: Any) -> None:
    bench = await Harness.of(dut)
    for inputs, outputs in ((0.5, 0.5), (0.8, 0.1), (0.1, 0.7)):
        bench.stall(inputs, outputs)
        await bench.play(bench.random_inputs(_enough(bench, BEATS // 3), legal=False), BEATS // 2)
        await bench.reset()


@cocotb.test()
async def stall_on_the_last_beat(dut: Any) -> None:
    bench = await Harness.of(dut)
    frame = bench.model.beats_per_input
    for count in (1, 3) if frame <= BEATS // 4 else (1,):
        inputs = bench.random_inputs(count)
        bench.send_all(inputs)
        if frame > BEATS:  # too far off for this test: stall the first beat, as bulk runs the last
            inputs = []
        elif frame > 4:
            await bench.receive(frame - 4)
        # Take one beat at a time, so that each is seen stalled, the last among them.
        for _ in range(8):
            bench.stall(outputs=1)
            await bench.clocks(3)
            await bench.until(lambda: dut.m_axis_tvalid.value or not bench.scoreboard.pending)
            await bench.clocks(3)
            bench.stall()
            await bench.clocks(1)
        if inputs:
            await bench.drain()


@cocotb.test()
async def reset_in_mid_frame(dut: Any) -> None:
    bench = await Harness.of(dut)
    for delay in (*range(1, 9), 13, 21, 34, 55):
        bench.stall(outputs=bench.rng.choice([0, 0.5, 1]))
        bench.send_all(bench.random_inputs(_enough(bench, delay) + 2, legal=False))
        await bench.clocks(delay)
        await bench.reset(bench.rng.choice([1, 1, 3]))
        bench.stall()
        if delay % 2:
            await bench.drain()  # nothing from before the reset comes out after it
    await bench.play(bench.random_inputs(_enough(bench, 50)), BEATS // 2)


@cocotb.test()
async def no_path_from_input_to_output(dut: Any) -> None:
    bench = await Harness.of(dut)
    bench.stall(0.3, 0.5)
    bench.send_all(bench.random_inputs(_enough(bench, 100), legal=False))
    outputs = [name for name in job().widths if name not in job().inputs]
    ours, combinational = job().latency is not None, set()

    async def changed_by(names: Sequence[str]) -> list[str]:
        before = {name: str(getattr(dut, name).value) for name in outputs}
        saved = {name: getattr(dut, name).value for name in names}
        for name in names:
            getattr(dut, name).value = bench.rng.getrandbits(job().widths[name])
        await Timer(1, "ns")
        changed = [name for name in outputs if str(getattr(dut, name).value) != before[name]]
        for name, value in saved.items():
            getattr(dut, name).value = value
        await Timer(1, "ns")
        return changed

    for _ in range(100):
        await bench.clocks(1)
        # AXI4-Stream only forbids that a beat waits for tready, and AXI4-Lite any such path.
        illegal = [name for name in await changed_by(["m_axis_tready"]) if name.startswith("m_")]
        combinational.update(await changed_by(job().inputs))
        illegal += [name for name in combinational if ours or name.startswith("s_axi_")]
        if illegal:
            raise AssertionError(f"{illegal[0]} changed with an input between clock edges")
    if combinational:
        names = ", ".join(sorted(combinational))
        job().notes.append(f"{names} follows an input combinationally, which AXI4-Stream allows")
    job().note("random stalls on both streams, resets in mid-frame, and the stream rules")
