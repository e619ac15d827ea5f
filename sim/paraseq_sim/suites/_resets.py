"""Resets on each corner of a frame, so that a register with no reset shows."""

from collections.abc import Iterable

from ..bench import (
    FEW,
    Fault,
    Job,
    StandardBench,
    bench_test,
    pacing_corners,
    skip,
    stall,
    take,
    wait,
)

_AFTER = 64  # beats that are checked after a reset, at least
_MOST_CLOCKS = 1 << 20  # for the resets of a receiver, unless --beats asks for more
_FILLING = 24  # clocks of stall in which a pipeline fills


def _has_a_reset(job: Job) -> bool:
    return not job.wiring.resetting.absent


def _whole_frame(bench: StandardBench) -> int:
    """The beats that show whatever a reset has left behind."""
    frame = bench.model.frame_beats
    return frame + bench.wiring.resetting.warm_up + FEW * (not bench.restarts)


def _within(clocks: int, costs: Iterable[tuple[int, int]]) -> set[int]:
    """The first of these beats, for as long as their costs add up to no more than `clocks`."""
    chosen = set()
    for beat, cost in costs:
        if (clocks := clocks - cost) < 0:
            break
        chosen.add(beat)
    return chosen


@bench_test(_has_a_reset)
async def reset_on_each_corner(bench: StandardBench) -> None:
    """A whole frame follows as many of the resets as there is time for.

    The others come in rising order, so that the way to each checks the one before.
    """
    model, whole = bench.model, _whole_frame(bench)
    frame, corners = pacing_corners(model)
    earlier = sorted(set(pacing_corners(model, bench.lead).beats) - set(corners), reverse=True)
    # A receiver gives nothing until its burst ends, and a correlator may have to warm up.
    way_there_checks = not model.first_input and not bench.wiring.resetting.warm_up

    def cost(beat: int) -> int:
        return beat if model.takes_samples else bench.clocks_for(beat)

    check = bench.clocks_for(whole)
    if way_there_checks:
        beats = _within(4 * bench.reach, ((k, cost(k)) for k in corners))
        if corners[-1] not in beats:  # a frame's end matters most, but a long way is slow
            beats = _within(bench.reach // 2, ((k, cost(k)) for k in corners))
            beats |= {frame - 1, frame - FEW} if cost(frame) <= bench.reach else set()
        beats = beats or {0}
        beats |= _within(bench.effort, ((k, cost(k)) for k in earlier if k < max(beats)))
        checked_whole = _within(bench.effort, ((k, check) for k in sorted(beats, reverse=True)))
    else:
        ends_first = sorted(corners, key=lambda k: min(k, frame - 1 - k))
        clocks = bench.reach if bench.job.asked_for_beats else min(bench.reach, _MOST_CLOCKS)
        beats = _within(clocks, ((k, cost(k) + check) for k in ends_first))
        checked_whole = beats = beats | {frame - 1}

    doing = ""
    for beat in sorted(beats):
        await bench.cut(beat, doing=doing)
        doing = f"after a reset on beat {beat:,}"
        if beat in checked_whole or (beat == max(beats) and check <= bench.reach):
            await bench.run(whole, doing=doing)
        elif beat < _AFTER or beat == max(beats):
            await bench.run(min(max(beat, _AFTER), whole), doing=doing)
        else:
            continue
        doing = ""


@bench_test(_has_a_reset)
async def reset_in_mid_frame(bench: StandardBench) -> None:
    """On each clock while the pipeline fills, and with the output stalled."""
    has_ready, whole = bench.wiring.has("ready"), _whole_frame(bench)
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
        for ready in (True, False) if has_ready and clocks % 3 == 0 else (True,):
            await bench.cut_after(wait(clocks, ready))
            await check(f"on clock {clocks}")
    if has_ready:
        await bench.cut_after(stall(_FILLING))
        await check("in a stall")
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
    return _has_a_reset(job) and job.wiring.has("enable") and not job.wiring.has("sample-ready")


@bench_test(_has_enable_in_reset)
async def reset_with_the_enable_low(bench: StandardBench) -> None:
    """A reset that waits for a clock enable is a style, and no fault. So it only gets a note."""
    if bench.job.fault_clocks:
        skip(bench, "a reset with the enable low")
    beats = min(_whole_frame(bench), bench.effort)
    await bench.run(beats)
    await bench.cut(min(beats // 2 + 1, bench.model.frame_beats - 1))
    bench.enable_in_reset = False
    enable = bench.wiring.names["enable"]
    try:
        await bench.run(beats)
    except Fault:
        skip(bench, f"resets while {enable} is low: this design's reset needs {enable} high")
