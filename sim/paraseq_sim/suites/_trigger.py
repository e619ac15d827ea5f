"""The tests of a generator's trigger. They place the edges, and the checker checks each."""

import itertools
from collections.abc import Iterable

from ..bench import FEW, Rows, StandardBench, TriggeredRun, bench_test, skip, stall, take, wait
from ..models import Frame

_SHORT = 64  # beats that show whether a frame has begun
_IN_RESET = {  # the trigger's last levels in a reset, and the clocks for which it then stays high
    "high through a reset": ([1, 1, 1, 1], 3 * FEW),
    "high from a reset's last clock on": ([0, 0, 0, 1], 3 * FEW),
    "high until a reset ends": ([0, 1, 1, 1], 0),
    "pulsed in a reset": ([1, 0, 1, 0], 0),
}


def _start(bench: StandardBench, doing: str, fewest_clocks: int = 1) -> TriggeredRun:
    run = bench.start(doing, fewest_clocks=fewest_clocks)
    assert isinstance(run, TriggeredRun)
    return run


def _pulses(apart: Iterable[int]) -> list[int]:
    """Return what `drive` takes for pulses of one clock, whose edges are so many clocks apart."""
    clocks = [1, 1]
    for distance in apart:
        clocks += [distance - 1, 1]
    return clocks


async def _play(bench: StandardBench, run: TriggeredRun, clocks: list[int], *sink: Rows) -> None:
    run.drive(clocks)
    if sink:
        await run.play(*sink)
    await run.drain()
    bench.finish(run)


def _is_too_long(bench: StandardBench, frames: int) -> bool:
    return frames * bench.model.frame_beats > 2 * bench.reach


@bench_test()
async def plays_the_frame(bench: StandardBench) -> None:
    spec = bench.spec
    frame = bench.model.frame_beats
    run = await bench.feed(bench.random_inputs(1), beats=min(frame, bench.job.budget))
    (played,) = bench.model.respond(bench.random_inputs(1))
    assert isinstance(played, Frame)
    extent = "all" if run.beats >= frame else f"the first {run.beats * spec.core.lanes:,} of"
    bench.coverage.covered.append(f"{extent} {spec.frame_length:,} samples of {played.title()}")
    if run.beats < frame:
        bench.coverage.skipped.append("the rest of the frame; a higher --beats reaches more")


@bench_test()
async def edges_around_a_frames_end(bench: StandardBench) -> None:
    """An edge comes about a frame after one that found the design idle, and one that did not."""
    frame = bench.model.frame_beats
    if _is_too_long(bench, 1):
        skip(bench, "edges around a frame's end, which is too far; a higher --beats reaches it")
    has_time = 80 * frame <= bench.effort
    offsets = range(-FEW, bench.lead + FEW) if has_time else (-1, 0, 1)
    seen = set()
    for offset in offsets:
        apart = frame + offset
        if apart < 2:  # the trigger must fall in between
            continue
        run = _start(bench, f"with edges {apart:,} clocks apart")
        if has_time:
            await _play(bench, run, _pulses([apart] * 3))
        else:
            run.drive(_pulses([apart]))
            await run.play(wait(apart + bench.job.pace.delay + _SHORT))
            await run.reach(min(run.checker.beats_owed(), frame + FEW))
            bench.finish(run)
        seen |= {edge.apart for edge in run.edges.seen if edge.apart}
    names = {frame - 1: "F - 1", frame: "F", frame + 1: "F + 1"}
    near = [name for apart, name in names.items() if apart in seen]
    bench.coverage.covered.append(
        f"edges {', '.join(near)} clocks after one that played, where F = {frame:,}"
    )


@bench_test()
async def edges_within_a_frame(bench: StandardBench) -> None:
    """Edges come on each odd clock, and then each even one. None may disturb a frame, or wait."""
    frame = bench.model.frame_beats
    dropped = 0
    for first in (2, 3):
        run = _start(bench, "with an edge on every other clock")
        clocks = _pulses([first, *[2] * min(frame + FEW, bench.effort // 8)])
        if _is_too_long(bench, 8):
            run.drive(clocks)
            await run.play(wait(sum(clocks) + _SHORT))
            bench.finish(run)
        else:
            await _play(bench, run, clocks)
        dropped += run.counts.missed
    if dropped:
        bench.coverage.covered.append(f"{dropped:,} early edges, each dropped with its event")


@bench_test()
async def a_long_high_level(bench: StandardBench) -> None:
    """A trigger that stays high plays one frame, and its fall plays none."""
    frame = bench.model.frame_beats
    if _is_too_long(bench, 4):
        skip(bench, "a trigger that stays high past a frame's end; a higher --beats reaches it")
    high = 2 * frame + bench.job.pace.delay + _SHORT
    run = _start(bench, "with the trigger high for long")
    await _play(bench, run, [1, high, _SHORT, max(frame - 1, 1), 1, 1])
    bench.coverage.covered.append(f"a trigger that stays high for {high:,} clocks, and plays once")


@bench_test(lambda job: job.has_a_reset)
async def trigger_in_a_reset(bench: StandardBench) -> None:
    """Each reset cuts a frame short. Nothing may come after it until there is a real edge."""
    beats = min(bench.model.frame_beats, _SHORT)
    for what, (levels, high) in _IN_RESET.items():
        for fewest_clocks in (len(levels), 1):
            await bench.cut_after(wait(3))
            run = _start(bench, f"with the trigger {what}", fewest_clocks)
            run.in_reset = levels
            run.drive([0, high, bench.job.pace.delay + _SHORT, 1])
            await run.reach(beats)
            bench.finish(run)
    clocks = range(0 if bench.job.own else 1, FEW)
    for clock in clocks:
        run = _start(bench, f"with an edge on clock {clock} after a reset")
        run.drive([clock, 1])
        await run.reach(beats)
        bench.finish(run)
    bench.coverage.covered.append(
        f"a trigger that is high through a reset or pulses in it, and edges on clocks {clocks[0]} "
        f"to {clocks[-1]} after one"
    )


@bench_test()
async def edges_under_stalls(bench: StandardBench) -> None:
    """Each edge must either play a whole frame or give the event."""
    frame = bench.model.frame_beats
    if _is_too_long(bench, 8):
        skip(bench, "edges under stalls near a frame's end; a higher --beats reaches them")
    runs = []

    # The last beats wait in the design, and an edge comes in the stall, or just as it ends.
    depth = bench.lead + FEW
    cases = list(itertools.product(range(1, min(depth, frame) + 1), range(-3, 4)))
    room = max(bench.effort // (2 * frame + 2 * _SHORT), 2)
    for waiting, late in bench.rng.sample(cases, min(room, len(cases))):
        run = _start(bench, f"with an edge while {waiting} beats are stalled")
        stall_ends = bench.job.pace.delay + frame - waiting + depth
        await _play(bench, run, _pulses([stall_ends + late]), take(frame - waiting), stall(depth))
        runs.append(run)

    for chance in (0.1, 0.5):
        run = _start(bench, "with random edges and stalls")
        count = min(max(bench.effort // (4 * frame), 4), 200)
        clocks = bench.numbers.integers(1, frame + 2, 2 * count).tolist()
        await _play(bench, run, clocks, wait(1, bench.numbers.random(sum(clocks)) > chance))
        runs.append(run)

    if any(edge.is_held_up for run in runs for edge in run.edges.seen):
        played = sum(run.counts.taken for run in runs)
        dropped = sum(run.counts.missed for run in runs)
        bench.coverage.covered.append(
            f"edges under stalls: {played:,} played whole, and {dropped:,} gave the event"
        )
