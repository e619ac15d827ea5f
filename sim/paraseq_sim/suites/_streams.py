"""The tests that every design starts with: at full rate, for long, and under random stalls."""

import numpy as np
from numpy.typing import NDArray

from ..bench import LONG, Job, Pace, Pacing, Run, StandardBench, bench_test, joined, wait
from ..models import Model

_SHORT = 300  # beats
_LONG_RUN = 4096  # beats, unless --beats or the kind of design asks for more
_MOST_PULSES = 300  # of start, unless --beats asks for more; past a counter of 8 bits
_MOST_CLOCKS = 1 << 26


def _inputs_per_beat(model: Model) -> float:
    """Return how many inputs each beat needs. It is above 1 only for a receiver."""
    return max(model.frame_inputs / model.frame_beats, 1)


def _measured_pace(run: Run, model: Model) -> Pace:
    """Return the pace of a run at full rate."""
    first_beat = run.counts.first_beat
    assert first_beat is not None
    clocks = run.checker.last_clock - first_beat
    steps = max(run.beats - 1, 1)  # from one beat to the next
    rests = 0 if model.takes_samples else steps // model.frame_beats
    rest = run.counts.longest_rest if rests else 0
    within_frames = max((clocks - rests * rest) / steps, _inputs_per_beat(model))
    return Pace(first_beat, within_frames + rest / model.frame_beats, rest)


@bench_test()
async def latency_and_rate(bench: StandardBench) -> None:
    """It comes first, since the other tests plan their runs by the pace that it measures."""
    model = bench.model
    own = bench.job.own
    frame = model.frame_beats
    beats = min(2 * frame + 2, 2 * _SHORT)
    if model.takes_samples and not own:  # a hint needs results that no old sample reaches
        beats = bench.wiring.resetting.warm_up + frame + _SHORT
    if model.frame_inputs > frame or bench.restarts:
        beats = min(frame, beats)
    (run,) = await bench.run(beats)
    bench.job.pace = _measured_pace(run, model)

    if own and run.counts.first_input is not None:
        latency = bench.job.pace.delay - run.counts.first_input
        if latency != own.latency:
            raise run.fault(f"expected a latency of {own.latency} clocks, got {latency}")
        bench.coverage.covered.append(f"the latency of {latency} clocks, and the full rate")


@bench_test(lambda job: job.wiring.has("ready") or job.wiring.has("enable"))
async def random_stalls(bench: StandardBench) -> None:
    """Gaps and stalls together, in stretches with few or many of each."""
    numbers = bench.numbers
    model = bench.model
    beats = 2 * _SHORT + bench.wiring.resetting.warm_up
    if bench.clocks_for(beats) > bench.effort:
        beats = min(beats, max(model.frame_beats, 16) + bench.wiring.resetting.warm_up)

    def chances(count: int) -> NDArray[np.float64]:
        return numbers.choice([0.1, 0.5, 0.7], count // 24 + 1).repeat(24)[:count]

    inputs = beats if bench.wiring.member else bench.inputs_for(beats)
    gaps = numbers.geometric(1 - chances(inputs)) - 1
    clocks = min(2 * bench.clocks_for(beats), 4 * _SHORT if bench.wiring.member else LONG)
    ready = wait(1, numbers.random(clocks) > chances(clocks))
    if bench.wiring.member:
        ready = joined(wait(max(bench.job.pace.delay - 8, 0)), ready[: 2 * model.frame_beats + 16])
        beats = min(beats, 8 * model.frame_beats)
    runs = await bench.run(beats, Pacing(gaps, ready=ready), legal=False)

    covered = bench.coverage.covered
    if stalls := sum(run.counts.stalls for run in runs):
        covered.append(f"{stalls:,} clocks of random stalls, with the stream rules")
    if bench.wiring.has("enable") and gaps.any() and not bench.job.takes_commands:
        gap_clocks = sum(run.counts.gaps for run in runs)
        covered.append(f"{gap_clocks:,} clocks of random gaps in {bench.enable_title}")


def _plays_on(job: Job) -> bool:
    member = job.wiring.member
    return not member or member.then == "repeat" or job.wiring.has("start")


@bench_test(_plays_on)
async def long_run(bench: StandardBench) -> None:
    """One run with no reset in it, for a counter that goes wrong only after many frames."""
    job = bench.job
    model = bench.model
    member = bench.wiring.member
    pace = job.pace.clocks_per_beat
    frame = model.frame_beats
    if job.asked_for_beats:
        # --beats counts what a receiver takes, since it gives so few.
        wanted = int(np.ceil(job.budget / _inputs_per_beat(model)))
    elif job.own or model.takes_samples:
        wanted = int(_LONG_RUN / pace)
    else:
        wanted = max(int((job.budget // 2 + _SHORT) / pace), min(4 * frame, _SHORT))
        if member and member.then != "repeat":
            wanted = min(wanted, _MOST_PULSES * frame)
    beats = min(max(wanted, 1), int(_MOST_CLOCKS / pace)) + bench.wiring.resetting.warm_up
    if beats < wanted:
        bench.coverage.skipped.append(f"beats after the first {beats:,}, since they come so slowly")

    runs = await bench.run(beats, counts_frames=True)
    beats = sum(run.beats for run in runs)
    text = f"{beats:,} beats with no reset between them"
    if model.takes_samples:
        text = f"{runs[0].counts.taken:,} beats of noise with no reset between them"
    elif beats >= 2 * frame:
        text += f", which is {beats // frame:,} frames"
    bench.coverage.covered.append(text)
