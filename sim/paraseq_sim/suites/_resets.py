"""Resets on each corner of a frame, so that a register with no reset shows."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..bench import (
    FEW,
    FIFO_BEATS,
    Fault,
    Job,
    StandardBench,
    bench_test,
    pacing_corners,
    skip,
    stall,
    take,
    take_until_sent,
    wait,
)

_AFTER = 64  # beats that are checked after a reset, at least
_MOST_CLOCKS = 1 << 20  # on resets that a whole frame follows
_FILLING = 24  # clocks of stall in which a pipeline fills


def _whole_frame(bench: StandardBench) -> int:
    """Return how many beats it takes to show whatever a reset has left behind."""
    beats = bench.model.frame_beats + bench.wiring.resetting.warm_up
    return beats if bench.restarts else beats + FEW


class _Reset(NamedTuple):
    beat: int
    ready: bool  # the output's, during the reset


def _affordable(resets: Iterable[_Reset], cost: Callable[[int], int], clocks: int) -> list[_Reset]:
    """Return the first resets, for as long as their costs add up to no more than `clocks`."""
    chosen = []
    for reset in resets:
        clocks -= cost(reset.beat)
        if clocks < 0:
            break
        chosen.append(reset)
    return chosen


def _planned(bench: StandardBench) -> tuple[list[_Reset], list[_Reset]]:
    """Return the resets after which a whole frame is checked, and those that get only a part."""
    model = bench.model
    check = bench.clocks_for(_whole_frame(bench))
    frame, corners = pacing_corners(model)

    def way_to(beat: int) -> int:
        return beat if model.takes_samples else bench.clocks_for(beat)

    def with_check(beat: int) -> int:
        return way_to(beat) + check

    ends_first = pacing_corners(model).ends_first()
    needed = [_Reset(beat, True) for beat in ends_first]
    # A receiver gives nothing until its burst ends, and a correlator may have to warm up.
    if model.first_input or bench.wiring.resetting.warm_up:
        clocks = bench.reach if bench.job.asked_for_beats else min(bench.reach, _MOST_CLOCKS)
        whole = _affordable(needed, with_check, clocks) or needed[:1]
        short = []
    else:
        whole = _affordable(needed, with_check, min(8 * bench.effort, _MOST_CLOCKS))
        if way_to(frame) - way_to(0) <= bench.reach:
            whole = whole or needed[:1]
            short = _affordable(needed[len(whole) :], way_to, 3 * bench.reach)
        else:  # the frame's end is out of reach, so the earliest corners go first
            short = _affordable(sorted(needed[len(whole) :]), way_to, bench.reach // 2)

    # A design's counter is on a corner some beats before its output is.
    earlier = sorted(set(pacing_corners(model, bench.lead).beats) - set(corners), reverse=True)
    others = [_Reset(beat, bool(beat % 2)) for beat in earlier]
    if bench.wiring.has("ready"):
        stalled = [_Reset(beat, False) for beat in ends_first]
        others = [*stalled[: 2 * FEW], *others[:_AFTER], *stalled[2 * FEW :]]
    return whole + _affordable(others, with_check, bench.effort), sorted(short)


@bench_test(lambda job: job.has_a_reset)
async def reset_on_each_corner(bench: StandardBench) -> None:
    whole, short = _planned(bench)
    beats = _whole_frame(bench)
    for beat, ready in whole:
        await bench.cut(beat, ready=ready)
        await bench.run(beats, doing=f"after a reset on beat {beat:,}")

    # These come in rising order, so that the way to each checks the one before.
    doing = ""
    for beat, ready in short:
        await bench.cut(beat, doing, ready)
        doing = f"after a reset on beat {beat:,}"
        if beat < _AFTER or beat == short[-1].beat:
            await bench.run(min(max(beat, _AFTER), beats), doing=doing)
            doing = ""
    if short:
        bench.coverage.skipped.append(
            f"a whole frame after {len(short)} of the resets, which only a part of one followed"
        )


@bench_test(lambda job: job.has_a_reset)
async def reset_in_mid_frame(bench: StandardBench) -> None:
    """A reset falls on each clock while the pipeline fills, and in stalls."""
    has_ready = bench.wiring.has("ready")
    whole = _whole_frame(bench)
    after = min(whole, _AFTER + bench.wiring.resetting.warm_up)
    if bench.model.takes_samples and bench.clocks_for(whole) <= bench.effort // 16:
        after = whole
    delays = [*range(1, 13), 21, 34, 55]
    delays = delays[: max(bench.effort // (2 * bench.clocks_for(after)), 1)]

    async def check(what: str) -> None:
        doing = f"after a reset {what}"
        if bench.wiring.has_own_ports:  # nothing from before the reset may come out after it
            run = bench.start(doing)
            await bench.feed([], run=run)
            await bench.feed(bench.random_inputs(bench.inputs_for(after)), beats=after, run=run)
        else:
            await bench.run(after, doing=doing)

    for clocks in delays:
        await bench.cut_after(wait(clocks))
        await check(f"on clock {clocks}")
        if has_ready and clocks % 3 == 0:
            await bench.cut_after(wait(clocks, ready=False))
            await check(f"on clock {clocks}")
    if has_ready:
        await bench.cut_after(stall(_FILLING))
        await check("in a stall")
        moved = take(min(bench.model.frame_beats - 1, 3))  # so no pointer is at its reset value
        await bench.cut_after(moved, stall(FIFO_BEATS + _AFTER))
        await check("in a long stall")
    if has_ready and 2 * bench.clocks_for(whole) <= bench.effort:
        for beat in sorted({max(bench.model.frame_beats - k, 0) for k in (1, 2)}):
            await bench.cut_after(take(beat), stall(_FILLING))
            await check(f"in a stall on beat {beat:,}")
    if bench.job.takes_commands:
        for clocks in range(1, 4):  # all ones is a bad command, for a design that has any
            run = bench.start()
            run.send([bench.model.worst_input()])
            await run.play(wait(clocks + 1))
            bench.finish(run)
            await check("just after a command of all ones")


def _has_enable_in_reset(job: Job) -> bool:
    return job.has_a_reset and job.wiring.has("enable") and not job.wiring.has("sample-ready")


@bench_test(_has_enable_in_reset)
async def reset_with_the_enable_low(bench: StandardBench) -> None:
    """With the enable high, registers that are reset can flush one that is not."""
    if bench.job.fault_clocks and bench.job.draws is None:
        skip(bench, "a reset with the enable low, since another test has failed")
    enable = bench.wiring.names["enable"]
    beats = min(_whole_frame(bench), bench.reach // 4)
    await bench.run(beats)  # so the delay lines are full
    if not bench.model.takes_samples:
        await bench.cut(beats // 2)
    usual = bench.enable_in_reset
    bench.enable_in_reset = False
    try:
        await bench.run(beats, doing=f"after a reset with {enable} low")
    except Fault:
        # A reset that waits for the clock enable is a style. One that clears only a part of a delay
        # line is a fault.
        bench.enable_in_reset = usual
        if bench.model.takes_samples and not await _ignores_the_reset(bench, beats):
            raise
        skip(bench, f"resets while {enable} is low, since the design is only reset with it high")


async def _ignores_the_reset(bench: StandardBench, beats: int) -> bool:
    """Return whether a correlator goes on as if a reset with the enable low were only a gap."""
    run = bench.start()
    run.send(bench.random_inputs(beats))
    try:
        await run.play(take_until_sent(), wait(bench.job.pace.delay + _FILLING))
        await run.pulse_reset(_FILLING)
        await bench.feed(bench.random_inputs(beats), run=run)
    except Fault:
        return False
    return True
