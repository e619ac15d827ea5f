"""Stalls and gaps, driven on purpose onto each corner of a frame."""

import math

import numpy as np

from ..bench import (
    FEW,
    FIFO_BEATS,
    Corners,
    Job,
    Lengths,
    Pacing,
    Run,
    StandardBench,
    bench_test,
    output_corners,
    pacing_corners,
    skip,
    stall,
    take,
    wait,
)
from ..models import ceil_div

_APART = 8  # beats between lone stalls or gaps, in which a skid buffer empties again
_OUTLASTING = 70  # clocks; longer than a pipeline, or a small timer
_LONG_STALL = FIFO_BEATS + 128  # with the beats in the pipeline before the FIFO; a long gap too


def _passes(bench: StandardBench, corners: Corners, clocks_per_beat: float) -> list[Lengths]:
    """Return, for each of some frames in a row, the clocks by which each beat is delayed.

    A frame that is too long gets one pass over its start.
    """
    frame = corners.frame
    reach = int(bench.reach / clocks_per_beat)
    is_too_long = frame > reach and not bench.model.takes_samples
    on_corners = np.zeros(max(reach // 4, 2 * FEW) if is_too_long else frame, np.int64)
    on_corners[[beat for beat in corners.beats if beat < len(on_corners)]] = 1
    if is_too_long:
        return [2 * on_corners]
    everywhere = np.ones(frame, np.int64) if 5 * frame <= bench.reach else on_corners
    if frame * clocks_per_beat > bench.effort:  # no time for more, so the second must be long
        return [everywhere, _OUTLASTING * on_corners]

    passes = [everywhere, 2 * everywhere, _OUTLASTING * on_corners]
    lone = [(np.arange(frame) % _APART == k).astype(np.int64) for k in range(min(_APART, frame))]
    variations = [*lone, 3 * on_corners, *(2 * lengths for lengths in lone)]
    restart = bench.job.pace.delay if bench.restarts else 0
    spent = 0.0
    for lengths in variations:
        clocks = frame * clocks_per_beat + lengths.sum() + restart
        if spent + clocks <= bench.effort:
            passes.append(lengths)
            spent += clocks
    return passes


def _after_warm_up(bench: StandardBench, passes: list[Lengths]) -> Lengths:
    """Join the passes. Whole frames at full rate go first, for results that are not compared."""
    frames = ceil_div(bench.wiring.resetting.warm_up, len(passes[0]))
    return np.concatenate([np.zeros(frames * len(passes[0]), np.int64), *passes])


@bench_test(lambda job: job.wiring.has("ready"))
async def stall_on_each_corner(bench: StandardBench) -> None:
    corners = output_corners(bench.model, bench.lead)
    frame = bench.model.frame_beats
    passes = _passes(bench, corners, bench.job.pace.clocks_per_beat)
    stalls = _after_warm_up(bench, passes)
    beats = len(stalls)
    if len(passes[0]) == frame and not bench.restarts:
        beats += FEW  # the start of the next frame
    await bench.run(beats, Pacing(stalls=stalls))

    # A frame's last beats are another matter when no input waits behind them.
    if bench.wiring.has_own_ports and 3 * bench.clocks_for(frame) <= bench.effort:
        for length in (1, 2, 5):
            inputs = bench.random_inputs(bench.model.frame_inputs)
            await bench.feed(inputs, Pacing(stalls=np.full(frame, length)))


async def _stall_until_full(bench: StandardBench, run: Run, most_clocks: int) -> None:
    """Go on with a stall. A design that takes samples is full once it has long refused them."""
    while run.counts.stalls < most_clocks:
        taken = run.counts.taken
        await run.play(wait(_LONG_STALL, ready=False))
        if not run.counts.stalls:  # the beat never came, which `reach` reports
            return
        if bench.model.takes_samples and run.counts.taken == taken:
            return


@bench_test(lambda job: job.wiring.has("ready"))
async def long_stall(bench: StandardBench) -> None:
    """A stall is long enough to fill a FIFO, with input waiting all the while."""
    frame = bench.model.frame_beats
    pace = bench.job.pace.clocks_per_beat
    # Where every frame is the same, an overflow may only show once the FIFO's pointers wrap.
    needed = math.ceil(_LONG_STALL * pace) * (2 if bench.wiring.member else 1)
    most = min(needed, max(4 * bench.reach, 2 * _LONG_STALL))
    ends_soon = frame > 1 and bench.clocks_for(frame) + most <= bench.effort
    clocks = most
    is_full = True
    for first in [0, frame - 1] if ends_soon else [0]:
        run = bench.running("after a long stall")
        await run.play(take(first), stall(_LONG_STALL))
        await _stall_until_full(bench, run, most)
        if most <= run.counts.stalls < needed:  # the time ran out first
            is_full = False
        clocks = min(clocks, run.counts.stalls)

        # All that it took in meanwhile must come out, and it must go on from there.
        if bench.wiring.member:
            beats = min(first + _LONG_STALL, run.expected.beats)
        else:
            beats = min(run.checker.beats_owed(), first + _LONG_STALL) + min(frame, 64)
        await run.reach(beats + bench.wiring.resetting.warm_up)
        bench.finish(run)

    text = f"a stall of {clocks:,} clocks"
    fifo = f"a FIFO of up to {FIFO_BEATS:,} beats"
    fills = is_full and not (bench.restarts and frame < FIFO_BEATS)
    bench.coverage.covered.append(f"{text}, enough to fill {fifo}" if fills else text)
    if not is_full:
        bench.coverage.skipped.append(
            f"a stall that fills {fifo}, since they come so slowly; a higher --beats reaches it"
        )


def _has_a_gap_for_each_beat(job: Job) -> bool:
    return job.wiring.has("enable") and not job.takes_commands


@bench_test(_has_a_gap_for_each_beat)
async def gap_before_each_corner(bench: StandardBench) -> None:
    model = bench.model
    pace = bench.job.pace
    corners = pacing_corners(model, bench.lead)
    if model.takes_samples:
        gaps = _after_warm_up(bench, _passes(bench, corners, 1))
        gaps[-model.frame_inputs // 2] = _LONG_STALL
        await bench.feed(bench.random_inputs(len(gaps)), Pacing(gaps))
        return

    # A generator may need several enables for each beat, and each of them gets that beat's gap.
    by_beat = np.concatenate(_passes(bench, corners, pace.clocks_per_beat))
    enables = np.arange(round(len(by_beat) * pace.clocks_per_beat))
    gaps = by_beat[np.minimum(enables / pace.clocks_per_beat, len(by_beat) - 1).astype(int)]
    gaps[len(gaps) * 3 // 4] = _LONG_STALL
    await bench.run(len(by_beat), Pacing(gaps))
    # A gap that outlasts all that may be under way shows each beat that had no enable.
    for place in (0, 1, 5):
        outlasting = np.zeros(place + 1, np.int64)
        outlasting[place] = pace.delay + _OUTLASTING
        await bench.run(min(model.frame_beats, 64), Pacing(early_gaps=outlasting))


@bench_test(lambda job: job.takes_commands)
async def command_on_each_last_beat(bench: StandardBench) -> None:
    """The next command comes on each clock around a frame's end, and not long before it."""
    frame = bench.clocks_for(bench.model.frame_beats) - bench.job.pace.delay
    waits = [*range(max(frame - FEW, 0), frame + bench.lead + FEW)]
    if 3 * frame > bench.reach:
        skip(bench, "a command that comes just as a frame ends, since a frame is too long")
    room = max(bench.effort // (2 * frame + 2 * bench.lead + 64), 1)
    if len(waits) > room:
        waits = bench.rng.sample(waits, room)
    # Each pair starts from idle: its first command comes once the one before has played.
    gaps = np.array([(frame + 2 * bench.lead + FEW, clocks) for clocks in waits]).ravel()
    gaps[-2] += _LONG_STALL  # the last pair comes after a long rest
    if len(waits) > 1:
        gaps[0] = 0
    await bench.feed(bench.random_inputs(len(gaps)), Pacing(gaps))
