"""The tests of a programmable generator's changes of code."""

from collections.abc import Mapping, Sequence

from paraseq import Code, Spec
from paraseq_hdl import register_writes
from paraseq_hdl.blocks import status_offset

from ..bench import LONG, Run, StandardBench, bench_test, skip, stall, wait
from ..drivers import OKAY
from ..models import Beat, ProgrammableModel
from ._commit_race import READ_SHIFTS, STALLED_FOR, CommitRace, fault_under, kept_frames
from ._registers import MOST_WORDS, PLAYING, WAITING, WITHDRAWN, has_status, idle_run

_SWEEP = range(-10, 7)  # clocks around the end of a stall
_EARLY = -28  # such a clock, at which a frame's end is still far off
_MOST_CODES = 16


def _model(bench: StandardBench) -> ProgrammableModel:
    assert isinstance(bench.model, ProgrammableModel)
    return bench.model


def _rounds(spec: Spec, most: int) -> int:
    """Return how many configurations a test has the time to write: from 2 up to `most`."""
    return min(max(MOST_WORDS // len(register_writes(spec, spec.code)), 2), most)


async def _loaded(bench: StandardBench, code: Code, *, compares: bool = True) -> Run:
    """Return an idle run, in which the core and the model have been given this code."""
    run = await idle_run(bench, compares=compares)
    async with run.beside(wait(LONG)):
        await bench.bus.load(register_writes(bench.spec, code))
    bench.model.load(code)
    return run


def _short_stages(bench: StandardBench, most_beats: int) -> list[int]:
    """Return each m whose frames have at most `most_beats` beats, or N if that is more."""
    size = bench.spec.code.size
    longest = max(most_beats, size) * bench.spec.core.lanes
    return [m for m in _model(bench).stage_range() if size**m <= longest]


@bench_test()
async def other_codes(bench: StandardBench) -> None:
    model = _model(bench)
    rng = bench.rng
    spec = bench.spec
    *shorter, longest = model.stage_range()
    stages = [longest, *rng.sample(shorter, len(shorter)), longest, longest]
    stages = stages[: _rounds(spec, _MOST_CODES)]
    most = bench.job.budget // 64 + 1
    checked = 0
    for m in stages:
        run = await _loaded(bench, model.random_code(m, rng))
        commands = bench.random_inputs(min(2 * spec.code.size**2, 16))
        beats = min(int(model.beats_for(commands).sum()), most)
        await bench.feed(commands, beats=beats, run=run)
        checked += run.beats
    bench.coverage.covered.append(
        f"{len(stages)} random codes of m = {sorted(set(stages))}, for {checked:,} beats"
    )


@bench_test()
async def a_write_withdraws_a_commit(bench: StandardBench) -> None:
    model = _model(bench)
    rng = bench.rng
    spec = bench.spec
    bus = bench.bus
    *configuration, commit = register_writes(spec, model.random_code(model.stage_range()[0], rng))
    past_the_end = configuration[-1][0] + 4
    run = await idle_run(bench)
    run.send(bench.random_inputs(1), more=lambda: bench.random_inputs(4))
    await run.play(stall(STALLED_FOR))  # so no frame starts, and a commit has to wait

    async def expect_status(status: int, after: str) -> None:
        if await bus.read(0) != [(OKAY, status & 1)]:
            raise run.fault(f"expected the commit register to read {status & 1} after {after}")
        if has_a_status and await bus.read(status_offset(spec)) != [(OKAY, status)]:
            raise run.fault(f"expected the status register to read {status} after {after}")

    async with run.beside(wait(LONG, ready=False)):
        has_a_status = await has_status(bench)
        await bus.write(*commit, strobes=0b1110)
        await expect_status(PLAYING, "a write that leaves out its byte")
        for address, word in rng.sample(configuration, min(len(configuration), MOST_WORDS // 8)):
            await bus.write(*commit)
            await bus.write(0, 0)
            await bus.write(address, word, strobes=0)
            await bus.write(past_the_end, word)
            await expect_status(WAITING, "writes that change no configuration")
            await bus.write(address, word, strobes=1 << rng.randrange(4))
            await expect_status(WITHDRAWN, f"a write to {address:#x}")
    await run.reach(min(run.checker.beats_owed() + 2 * model.frame_beats, 400))  # the old code
    async with run.beside(wait(LONG, ready=False)):
        await expect_status(WITHDRAWN, "frames of the old code")
    bench.finish(run)
    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        await expect_status(PLAYING, "a reset")
        await bus.load(register_writes(spec, spec.code))
        await expect_status(PLAYING, "a commit that is playing")


@bench_test()
async def status_around_a_commit(bench: StandardBench) -> None:
    model = _model(bench)
    code = model.random_code(_short_stages(bench, 4)[-1], bench.rng)
    run = await _loaded(bench, code)
    async with run.beside(wait(LONG)):
        has_a_status = await has_status(bench)
    if not has_a_status:
        skip(bench, "the status register, which this core lacks")
    race = CommitRace(bench, code, model.with_next_constant(code))
    for event in ("commit", "write"):
        for offset in _SWEEP:
            await race.run(event, offset, bench.rng.choice(READ_SHIFTS))
        for read_shift in READ_SHIFTS:
            await race.run(event, _EARLY, read_shift)
    near = [offset for offset in race.offsets if abs(offset) <= len(READ_SHIFTS)]
    bench.coverage.covered.append(
        f"the status register on {len(near)} clocks around a commit, and a commit or a write on "
        f"each of {len(_SWEEP)} clocks around a frame's end"
    )


@bench_test()
async def settings_change_whole(bench: StandardBench) -> None:
    """Each frame is whole under one code, and never under an older one than it should be."""
    changes = await _load_while_frames_play(bench, stalls=0)
    changes += await _load_while_frames_play(bench, stalls=0.5)
    bench.coverage.covered.append(f"{changes} changes of code while frames play, each frame whole")


async def _load_while_frames_play(bench: StandardBench, stalls: float) -> int:
    """Load several codes while short frames play, and return the changes that were seen."""
    model = _model(bench)
    short = _short_stages(bench, 64)
    codes = [model.random_code(short[-1], bench.rng)]
    run = await _loaded(bench, codes[0], compares=False)
    run.checker.kept = []
    commands = bench.random_inputs(1 << 14)
    run.send(commands)
    ready = wait(1, bench.numbers.random(1 << 14) >= stalls)

    first_commands = {}  # for the number of a code, the first command that must get it
    for k in range(_rounds(bench.spec, 12) // 2):
        shortest_longest_any = (short[0], short[-1], bench.rng.choice(short))
        codes.append(model.random_code(shortest_longest_any[k % 3], bench.rng))
        awaits_the_commit = k % 3 != 1  # else the next configuration's writes may withdraw it
        async with run.beside(ready, wait(LONG)):
            for write in register_writes(bench.spec, codes[-1]):
                await bench.bus.write(*write)
            if awaits_the_commit:
                await bench.bus.until_committed()
        if awaits_the_commit:
            first_commands[len(codes) - 1] = run.counts.taken
    await run.play(wait(4 * 64 + 64))

    changes = _count_changes(bench.spec, run, commands, codes, first_commands)
    if not stalls and run.counts.idle and bench.job.own:
        raise run.fault(f"expected no gap at a change of code, got {run.counts.idle} idle clocks")
    return changes


def _count_changes(
    spec: Spec,
    run: Run,
    commands: Sequence[Beat],
    codes: Sequence[Code],
    first_commands: Mapping[int, int],
) -> int:
    """Find the code of each frame that a run has kept, and return how often it changed."""
    frames = kept_frames(run)
    changes = 0
    playing = 0
    for number, (command, frame) in enumerate(zip(commands, frames)):
        committed = [k for k, first in first_commands.items() if first <= number]
        oldest = max([playing, *committed])
        for fitting in range(oldest, len(codes)):
            fault = fault_under(spec, codes[fitting], command, frame)
            if not fault:
                break
        else:
            raise run.fault(f"a frame is under no one configuration; under the newest, {fault}")
        if fitting > playing:
            changes += 1
            playing = fitting
    if len(frames) <= max(first_commands.values()):
        raise run.fault("expected frames after a change of code, got none")
    return changes
