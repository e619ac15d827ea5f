"""The cocotb tests of what a generator plays."""

import itertools
from typing import Any

import cocotb
import numpy as np

from paraseq import is_complete_code

from ..bench import Harness, job
from ..models import GeneratorModel
from ._resets import late_resets
from ._streams import BEATS

_SAMPLED_MEMBERS = 16


@cocotb.test()
async def every_member(dut: Any) -> None:
    bench = await Harness.of(dut, bulk=True)
    model = bench.model
    assert isinstance(model, GeneratorModel)
    spec, frame, budget = model.spec, model.beats_per_input, job().budget
    members = model.members()
    samples = f"all {spec.frame_length:,} samples"
    stalls = ", with a stall on each last beat" if job().harness else ", under random stalls"
    unit = "bursts" if spec.pulses else "members"
    unchecked = "the complementarity check of the capture, since"

    if len(members) * frame <= budget:
        words = await bench.bulk([model.command(*member) for member in members])
        whole = "the schedule" if spec.schedule else f"all {len(members):,} {unit}"
        job().note(f"{samples} of {whole}{stalls}")
        if spec.schedule:
            job().note(f"{unchecked} a schedule plays one waveform", skipped=True)
        elif not model.packing.decodable:
            coarse = f"{spec.core.iq_bits}-bit I/Q is too coarse to decode {spec.code.q} phases"
            job().note(f"{unchecked} {coarse}", skipped=True)
        else:
            blocks = np.array_split(words, len(words) // 4096 + 1)
            phases = np.concatenate([model.packing.phases(block) for block in blocks])
            size, span = spec.code.size, spec.core.hold * spec.code.length
            # In either order, a burst's first N pulses play the cols in turn.
            played = phases.reshape(size, -1, spec.pulses.period if spec.pulses else span)
            if not is_complete_code(played[:, :size, : span : spec.core.hold], spec.code.q):
                raise AssertionError("the captured members are not a complete complementary code")
            job().note("the captured phases are a complete complementary code, exactly")
        return

    count = min(len(members), _SAMPLED_MEMBERS, budget // frame or _SAMPLED_MEMBERS)
    chosen, beats = sorted(bench.rng.sample(members, count)), min(frame, budget // count or 1)
    for member in chosen:
        await bench.bulk([model.command(*member)], beats)
    which = f"{count} of {len(members):,} {unit}: {', '.join(map(str, chosen))}"
    which = "the schedule" if spec.schedule else which
    if beats == frame:
        job().note(f"{samples} of {which}{stalls}")
    else:
        job().note(
            f"the first {beats * spec.core.lanes:,} of {spec.frame_length:,} samples of {which}"
        )
        if frame > BEATS:
            job().note("tlast and the step to the next frame, which were not reached", skipped=True)
    job().note(f"{unchecked} the capture is partial", skipped=True)


@cocotb.test()
async def random_commands(dut: Any) -> None:
    """Junk in the padding, payloads, and each phase where frames are short enough."""
    bench = await Harness.of(dut, bulk=True)
    model = bench.model
    assert isinstance(model, GeneratorModel)
    q, budget = model.spec.code.q, max(job().budget // 32, 64)
    count = min(budget // model.beats_per_input, max(q, 64))
    if count < 2:
        for command in bench.random_inputs(8):
            await bench.bulk([command], budget // 8)
        return
    phases = itertools.cycle(bench.rng.sample(range(q), q))
    commands = bench.random_inputs(count)
    await bench.bulk(
        [c._replace(tdata=c.tdata & ~0xFFFF0000 | next(phases) << 16) for c in commands]
    )


@cocotb.test()
async def reset_late_in_a_frame(dut: Any) -> None:
    bench = await Harness.of(dut, bulk=True)
    model = bench.model
    assert isinstance(model, GeneratorModel)
    for delay in range(1, 4):  # all ones is a bad command, for a core that has any
        bench.send((1 << model.command_bits) - 1)
        await bench.clocks(delay)
        await bench.reset()
        await bench.drain()
    for delay in range(1, 13):  # a short member ends before its first beat comes out
        bench.send_all(bench.random_inputs(1))
        await bench.clocks(delay)
        await bench.reset()
        await bench.bulk(bench.random_inputs(1), 16)
    for beats in late_resets():
        await bench.bulk(bench.random_inputs(1), beats, stalls=False)
