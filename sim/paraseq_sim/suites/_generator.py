"""The tests of what a generator plays."""

import itertools

import numpy as np

from paraseq import Spec, is_complete_code
from paraseq.spec import angle_steps

from ..bench import Job, Pacing, Run, StandardBench, bench_test, skip, wait
from ..models import Frame, GeneratorModel, Values

_SAMPLED_MEMBERS = 16
_PULSES = 4  # of start
_RESTING = 1000  # clocks after which a start pulse counts as ignored
_UNCHECKED = "the complementarity check of the capture, since"


def _model(bench: StandardBench) -> GeneratorModel:
    assert isinstance(bench.model, GeneratorModel)
    return bench.model


@bench_test(lambda job: job.wiring.member)
async def plays_the_member(bench: StandardBench) -> None:
    wiring = bench.wiring
    spec = bench.spec
    frame = bench.model.frame_beats
    covered = bench.coverage.covered
    skipped = bench.coverage.skipped
    assert wiring.member
    then = wiring.member.then
    has_start = wiring.has("start")
    if then == "repeat":
        frames = 2
    elif has_start:
        frames = _PULSES
    else:
        frames = 1
    if frame > bench.job.budget:
        runs = await bench.run(bench.job.budget)
    else:
        affordable = max(bench.job.budget // frame, 2)
        runs = await bench.run(frame * min(frames, affordable))

    member, _, _ = runs[-1].expected.locate(0)
    assert isinstance(member, Frame)
    title = member.title() if len(wiring.cols) == 1 else f"each member of row {member.row}"
    if runs[0].beats < frame:
        samples = runs[0].beats * spec.core.lanes
        covered.append(f"the first {samples:,} of {spec.frame_length:,} samples of {title}")
        skipped.append("the rest of the frame, and what follows it; a higher --beats reaches more")
        return
    covered.append(f"all {spec.frame_length:,} samples of {title}")
    if len(runs) > 1:
        covered.append(f"{len(runs)} frames, each after a pulse, with idle clocks between")
    if then != "repeat" and not runs[-1].checker.may_go_on:
        await _nothing_follows(bench, runs[-1])
        if has_start:
            await bench.frame(len(runs), frame, doing="after a long rest")
    elif then != "repeat":
        cause = "it has no valid" if has_start else "the verdict covers one frame; give --then"
        skipped.append(f"what follows the frame, since {cause}")
    if len(wiring.cols) == 1 and not (spec.schedule or spec.pulses):
        skipped.append("the other members, since this design plays one")


async def _nothing_follows(bench: StandardBench, run: Run) -> None:
    """Watch the output for longer than a design may be quiet between frames."""
    before = run.counts.clocks
    clocks = bench.job.patience
    if bench.job.asked_for_beats:
        clocks = max(clocks, bench.job.budget)
    await run.play(wait(clocks))
    what = "no beat follows" if bench.wiring.has("valid") else "the output stands after"
    bench.coverage.covered.append(f"that {what} a frame, for {run.counts.clocks - before:,} clocks")


def _is_started_again(job: Job) -> bool:
    member = job.wiring.member
    if not member or member.then == "repeat":
        return False
    return job.wiring.has("start") and job.wiring.has("valid")


@bench_test(_is_started_again)
async def start_just_after_a_frame(bench: StandardBench) -> None:
    """A design may ignore a pulse that comes so soon. If it plays, the frame must be right."""
    frame = bench.model.frame_beats
    if 8 * frame > bench.reach:
        skip(bench, "a start pulse just after a frame, since a frame is too long")
    run = bench.running()
    await run.reach(frame)
    for number, idle in enumerate((0, 1, 2), 1):
        await run.play(wait(idle))
        run = bench.pulsed(number, f"with a start pulse {idle + 1} clocks after a frame's end")
        await run.play(wait(bench.job.pace.delay + 1))
        if not run.beats:
            await run.play(wait(_RESTING))
        if not run.beats:
            run = bench.pulsed(number)
        await run.reach(frame)


@bench_test(lambda job: job.takes_commands)
async def every_member(bench: StandardBench) -> None:
    """If they do not all fit the budget, a sample of them is played."""
    model = _model(bench)
    spec = model.spec
    members = model.members()
    if len(members) * model.frame_beats > bench.job.budget:
        await _some_members(bench)
        return
    run = bench.start()
    run.checker.kept = []
    await bench.feed([model.command(*member) for member in members], run=run)
    played = run.beats // model.frame_beats
    whole = "the schedule" if spec.schedule else f"all {played:,} {_frames_noun(spec)}"
    bench.coverage.covered.append(f"all {spec.frame_length:,} samples of {whole}")
    _check_complementarity(bench, run)


def _frames_noun(spec: Spec) -> str:
    return "bursts" if spec.pulses else "members"


async def _some_members(bench: StandardBench) -> None:
    """Play as many whole members as the budget allows. If that is none, play the starts of some."""
    model = _model(bench)
    spec = model.spec
    members = model.members()
    budget = bench.job.budget
    count = min(len(members), _SAMPLED_MEMBERS)
    if budget >= model.frame_beats:
        count = min(count, budget // model.frame_beats)
    chosen = sorted(bench.rng.sample(members, count))
    beats = min(model.frame_beats, max(budget // count, 1))
    bench.coverage.skipped.append(f"{_UNCHECKED} the capture is partial")

    runs = [await bench.feed([model.command(*member)], beats=beats) for member in chosen]
    samples = min(run.beats for run in runs) * spec.core.lanes
    extent = "all" if samples >= spec.frame_length else f"the first {samples:,} of"
    if spec.schedule:
        which = "the schedule"
    else:
        which = f"{count} of {len(members):,} {_frames_noun(spec)}: {', '.join(map(str, chosen))}"
    bench.coverage.covered.append(f"{extent} {spec.frame_length:,} samples of {which}")


def _check_complementarity(bench: StandardBench, run: Run) -> None:
    """Decode the beats of every member to phases, and check that they are a complete code."""
    spec = bench.spec
    model = _model(bench)
    q = spec.code.q
    # A carrier adds nothing to a chip's first sample, and the others are left out below.
    points = model.waveforms.points[: -1 : angle_steps(spec) // q]
    keys = _as_keys(points)
    if reason := _why_phases_cannot_be_checked(spec, keys):
        bench.coverage.skipped.append(f"{_UNCHECKED} {reason}")
        return

    phases_by_key = np.argsort(keys).astype(np.uint16)
    blocks = []
    for beats in run.checker.kept or ():
        for words in np.array_split(beats.data, beats.clocks // 4096 + 1):
            samples = model.unpack(words).reshape(-1, points.shape[1])
            places = np.searchsorted(keys[phases_by_key], _as_keys(samples))
            blocks.append(phases_by_key[places % q])

    size = spec.code.size
    span = spec.core.hold * spec.code.length
    period = spec.pulses.period if spec.pulses else span
    played = np.concatenate(blocks).reshape(size, -1, period)
    # In either order, a burst's first N pulses play the cols in turn.
    if not is_complete_code(played[:, :size, : span : spec.core.hold], q):
        raise run.fault("the captured members are not a complete complementary code")
    bench.coverage.covered.append("the captured phases are a complete complementary code, exactly")


def _as_keys(samples: Values) -> Values:
    """Return one integer for each [sample, axis], which differs if the samples do."""
    if samples.shape[1] == 1:
        return samples[:, 0]
    return np.asarray((samples[:, 0] << 32) + samples[:, 1])


def _why_phases_cannot_be_checked(spec: Spec, keys: Values) -> str | None:
    q = spec.code.q
    if spec.schedule:
        return "a schedule plays one waveform"
    if spec.pulses and spec.pulses.count < spec.code.size:
        return "a burst of fewer than N pulses lacks some cols"
    if q > 2 and spec.core.output in ("real", "pulser"):
        return "one sample with no Q does not tell a phase"
    if len(np.unique(keys)) < q:
        return f"{spec.core.iq_bits}-bit I/Q is too coarse to decode {q} phases"
    return None


@bench_test(lambda job: job.takes_commands)
async def random_commands(bench: StandardBench) -> None:
    """Junk in the padding, payloads, bad commands, and each phase where frames are short enough."""
    model = _model(bench)
    q = bench.spec.code.q
    beats = max(bench.job.budget // 32, 64)
    count = min(beats // model.frame_beats, max(q, 64))
    if count < 2:
        for command in bench.random_inputs(8):
            await bench.feed([command], beats=min(beats // 8, model.frame_beats))
        return
    phases = itertools.cycle(bench.rng.sample(range(q), q))
    commands = []
    for command, phase in zip(bench.random_inputs(count), phases):
        without_phase = command.tdata & ~0xFFFF0000
        commands.append(command._replace(tdata=without_phase | (phase << 16)))
    await bench.feed(commands)
    commands = [*bench.random_inputs(min(count, 32), legal=False), model.worst_input()]
    await bench.feed(commands, Pacing(gaps=bench.numbers.integers(3, size=len(commands))))
