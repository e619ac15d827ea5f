"""The tests of a detector. The model says what each input holds, so any input is a fair test."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ..bench import (
    FIFO_BEATS,
    Pace,
    Pacing,
    Run,
    StandardBench,
    bench_test,
    pacing_corners,
    stall,
    take,
    take_until_sent,
    wait,
)
from ..models import Beat, DetectorModel
from ._detector_signals import WRONG_MEMBERS, Samples, Signals

Case = TypeVar("Case")

_STALL = 40  # clocks; the input stops within them
_LONG_STALL = FIFO_BEATS + 128
_LONG_RUN = 4096  # beats, unless --beats asks for more
_SILENCE = 300  # beats; past a counter of 8 bits
_WITH_STALLS = "with gaps in the input and stalls"


def _model(bench: StandardBench) -> DetectorModel:
    assert isinstance(bench.model, DetectorModel)
    return bench.model


def _signals(bench: StandardBench) -> Signals:
    return Signals(_model(bench), bench.numbers)


def _affordable(bench: StandardBench, cases: Sequence[Case], frames_each: int = 1) -> list[Case]:
    """The first of the cases, as many as there is time for, and two at least."""
    beats_each = frames_each * bench.model.frame_inputs
    return list(cases[: max(bench.effort // beats_each, 2)])


def _inputs(bench: StandardBench, x: Samples) -> tuple[list[Beat], list[int]]:
    """The beats that carry these samples, and the starts of the frames in them.

    Silence follows just until the last response is due, at sample n + (K + 1) M.
    """
    model = _model(bench)
    member = model.preamble.member_length
    starts = model.starts_in(np.pad(x, (0, member)))
    due = starts[-1] + model.preamble.length + member + 1 if starts else 0
    return model.inputs(np.pad(x, (0, max(due - len(x), 0)))), starts


def _random_pacing(bench: StandardBench, inputs: int) -> Pacing:
    """Few gaps, since a frame is long, and many stalls, since a response is short."""
    gaps = bench.numbers.geometric(7 / 8, inputs) - 1
    stalls = bench.numbers.geometric(1 / 2, inputs) - 1
    return Pacing(gaps, stalls)


async def _play(bench: StandardBench, x: Samples, doing: str) -> list[int]:
    """Send the samples with gaps and stalls; and if they are few, at full rate first.

    Returns the starts of their frames.
    """
    inputs, starts = _inputs(bench, x)
    if len(inputs) <= bench.effort // 2:
        await bench.feed(inputs, doing=doing)
    await bench.feed(inputs, _random_pacing(bench, len(inputs)), f"{doing}, {_WITH_STALLS}")
    return starts


def _in_a_row(frames: Sequence[Samples], bench: StandardBench) -> tuple[Samples, list[int]]:
    """The frames with a little silence before each, and the sample at which each begins."""
    parts, places, length = [], [], 0
    for frame in frames:
        silence = np.zeros(bench.rng.randint(1, 2 * bench.spec.core.lanes))
        parts += [silence, frame]
        places.append(length + len(silence))
        length += len(silence) + len(frame)
    return np.concatenate(parts), places


def _report(bench: StandardBench, reached: int, wanted: int, what: str) -> None:
    """Say how many of some cases were checked."""
    if reached:
        bench.coverage.covered.append(f"{what}: {reached} of {wanted}")
    if reached < wanted:
        bench.coverage.skipped.append(f"{what}: the other {wanted - reached} of {wanted}")


@bench_test()
async def latency_and_rate(bench: StandardBench) -> None:
    """A clean frame from the very first sample after the reset."""
    model, own = _model(bench), bench.job.own
    inputs, starts = _inputs(bench, model.frame(model.peak - 1))
    run = await bench.feed(inputs)
    if 0 not in starts:
        bench.coverage.skipped.append("a clean frame, since the threshold is too high for one")
        return
    counts = run.counts
    assert counts.first_beat is not None and counts.first_input is not None
    bench.job.pace = Pace(delay=counts.first_beat)
    bench.coverage.covered.append("a frame at sample 0, whose response came by sample (K + 1) M")
    if own:
        if (latency := counts.first_beat - counts.first_input) != own.latency:
            raise run.fault(f"expected a latency of {own.latency} clocks, got {latency}")
        bench.coverage.covered.append(f"the latency of {latency} clocks, and the full rate")


@bench_test()
async def random_stalls(bench: StandardBench) -> None:
    """First at random. Then with a stall on every output beat, and a gap before every input."""
    inputs, _ = _inputs(bench, _signals(bench).frame())
    runs = [await bench.feed(inputs, _random_pacing(bench, len(inputs)))]
    for clocks in (1, 2) if 4 * len(inputs) <= bench.effort else (1,):
        lengths = np.full(len(inputs), clocks)
        runs.append(await bench.feed(inputs, Pacing(stalls=lengths)))
        runs.append(await bench.feed(inputs, Pacing(gaps=lengths)))
    if stalls := sum(run.counts.stalls for run in runs):
        bench.coverage.covered.append(f"{stalls:,} clocks of stalls, with the stream rules")


@bench_test()
async def start_on_every_lane(bench: StandardBench) -> None:
    signals, lanes = _signals(bench), bench.spec.core.lanes
    x = np.zeros(0)
    for lane in range(lanes):
        silence = np.zeros(lanes + (lane - len(x)) % lanes)
        x = np.concatenate([x, silence, signals.frame()])
    starts = await _play(bench, x, "with a frame on each lane")
    _report(bench, len({start % lanes for start in starts}), lanes, "lanes on which a frame starts")


@bench_test()
async def frames_back_to_back(bench: StandardBench) -> None:
    """With no gap; and then as close as the hold-off allows, and one sample closer."""
    model, signals, lanes = _model(bench), _signals(bench), bench.spec.core.lanes
    x = np.concatenate([signals.frame() for _ in range(3)])
    starts = await _play(bench, x, "with frames back to back")
    if model.preamble.length in np.diff(starts):
        bench.coverage.covered.append("frames back to back")

    hold_off, reached = model.hold_off, 0
    for lane in range(lanes):
        x = signals.overlapping([lane, lane + hold_off, lane + 2 * hold_off - 1])
        starts = await _play(bench, x, f"with frames {hold_off:,} and {hold_off - 1:,} apart")
        reached += hold_off in np.diff(starts)
    _report(bench, reached, lanes, "lanes with frames (K - 1) M samples apart")


@bench_test()
async def one_member_short(bench: StandardBench) -> None:
    """Each member in turn is silent, noise or another col. A whole frame comes last."""
    model, signals = _model(bench), _signals(bench)
    members = len(model.preamble.members)
    ends_first = [0, members - 1, *bench.rng.sample(range(1, members - 1), members - 2)]
    chosen = ends_first[: max(bench.reach // model.frame_inputs, 2)]
    cases = [(k, bench.rng.choice(WRONG_MEMBERS)) for k in chosen]
    if len(WRONG_MEMBERS) * len(cases) * model.frame_inputs <= bench.effort:
        cases = [(k, kind) for k in chosen for kind in WRONG_MEMBERS]

    frames = []
    for k, kind in cases:
        wrong = signals.wrong_member(k, kind)
        # With a low threshold, noise or another col may pass.
        if signals.margins(k, wrong[:: model.preamble.hold]) > 0:
            wrong = np.zeros_like(wrong)
        frames.append(signals.with_member(signals.frame(), k, wrong))
    x, places = _in_a_row([*frames, signals.frame()], bench)
    starts = await _play(bench, x, "with frames that are one member short")
    refused = {k for (k, _), place in zip(cases, places) if place not in starts}
    _report(bench, len(refused), members, "members without which a frame is not found")


@bench_test()
async def members_on_the_limit(bench: StandardBench) -> None:
    """One member only just passes the rule, or only just fails: each col, on each lane."""
    model, signals, lanes = _model(bench), _signals(bench), bench.spec.core.lanes
    place_of_col = {member.col: k for k, member in enumerate(model.preamble.members)}
    cases = [(k, lane) for lane in range(lanes) for k in place_of_col.values()]
    chosen = cases[: max(bench.reach // (2 * model.frame_inputs), 1)]
    repeats = max(min(bench.effort // (4 * len(chosen) * model.frame_inputs), 4), 1)

    parts = []
    length = 0
    planned = []
    for k, lane in chosen * repeats:
        for passes in (False, True):
            if (member := signals.member_on_the_limit(k, passes)) is None:
                continue
            silence = np.zeros(model.preamble.member_length + lanes)
            silence = silence[: len(silence) - (length + len(silence) - lane) % lanes]
            parts += [silence, signals.with_member(signals.frame(), k, member)]
            planned.append((k, lane, passes, length + len(silence)))
            length += len(silence) + model.preamble.length
    x = np.concatenate(parts) if parts else np.zeros(1)
    starts = set(await _play(bench, x, "with members that only just pass or fail"))

    # A case counts if its passing frame was found, and its failing frame was not.
    found = {(k, lane) for k, lane, passes, start in planned if passes and start in starts}
    refused = {
        (k, lane) for k, lane, passes, start in planned if not passes and start not in starts
    }
    reached = len(found & refused)
    _report(bench, reached, len(cases), "cols and lanes that only just pass and only just fail")


@bench_test()
async def inputs_at_the_rails(bench: StandardBench) -> None:
    """Frames that drive the sums to each limit, and then each rail held."""
    model = _model(bench)
    gains = [-1, 1] if model.in_axes == 1 else [-1 - 1j, 1 + 1j, 1 - 1j, -1 + 1j, -1, 1j]
    chosen = _affordable(bench, gains)
    frames = [model.frame(gain * model.peak) for gain in chosen]
    for rail in (-model.peak, model.peak):
        frames.append(model.clipped(np.full(2 * model.preamble.member_length, rail * (1 + 1j))))
    x, _ = _in_a_row(frames, bench)
    starts = await _play(bench, x, "with inputs at the rails")
    bench.coverage.covered.append(
        f"inputs at both rails of {model.in_shape.bits} bits, with {len(starts)} frames in them"
    )


@bench_test()
async def silence_and_noise(bench: StandardBench) -> None:
    """One long run with no reset. It ends with frames so weak that the rule's + L decides."""
    model, signals, job = _model(bench), _signals(bench), bench.job
    lanes = bench.spec.core.lanes
    beats = max(job.budget if job.asked_for_beats else _LONG_RUN, model.frame_inputs)
    quiet = max(_SILENCE, model.frame_inputs) * lanes
    parts = [np.zeros(quiet), signals.noise(quiet, 1), signals.noise(beats * lanes, model.peak)]
    gains = _affordable(bench, [1, 2, 4, 8, 16])
    parts += [model.clipped(gain * model.frame(1)) for gain in gains]
    x = np.concatenate([*parts, signals.frame()])
    await _play(bench, x, "with silence and noise")
    bench.coverage.covered.append(
        f"{len(x) // lanes:,} beats of silence, noise and weak frames with no reset between them"
    )


@bench_test()
async def long_stall(bench: StandardBench) -> None:
    """A stall in the middle of a response: first with input that waits, and then with an ADC."""
    model, signals = _model(bench), _signals(bench)
    count = max(min(_LONG_STALL // model.frame_inputs, 64), 1) + 1
    inputs, starts = _inputs(bench, np.concatenate([signals.frame() for _ in range(count)]))
    if not starts:
        bench.coverage.skipped.append("a long stall, since no frame is found")
        return
    half = take(model.frame_beats // 2)
    run = bench.start("after a long stall")
    run.send(inputs)
    await run.play(half, stall(_LONG_STALL))
    await _finish(bench, run)
    bench.coverage.covered.append(f"a stall of {_LONG_STALL:,} clocks")

    # Lost beats shift the frames after them, so more silence must follow.
    silence = [Beat(0)] * (_STALL + 2 * model.preamble.member_length // bench.spec.core.lanes + 2)
    run = bench.start("with an input that does not wait")
    run.stream(inputs + silence)
    await run.play(half, stall(_STALL), take_until_sent())
    await _finish(bench, run)
    if lost := run.counts.overruns:
        bench.coverage.covered.append(f"{lost:,} beats lost in a stall, each with its event")
    else:
        bench.coverage.skipped.append(f"lost beats, since a stall of {_STALL} clocks lost none")


async def _finish(bench: StandardBench, run: Run) -> None:
    await run.drain()
    bench.finish(run)


@bench_test(lambda job: job.has_a_reset)
async def frame_just_after_a_reset(bench: StandardBench) -> None:
    """The reset falls within a frame or its response, and a new frame begins at once."""
    model, signals = _model(bench), _signals(bench)
    frame = model.frame_inputs
    in_a_response = frame + (bench.job.own.latency if bench.job.own else 0) - 1
    beats = [in_a_response, *pacing_corners(model).ends_first()]
    for beat in beats[: max(bench.reach // (4 * frame), 3)]:
        inputs, _ = _inputs(bench, np.concatenate([signals.frame(), signals.frame()]))
        await bench.cut_within(inputs, wait(beat + 1))
        x = np.pad(signals.frame(), (bench.rng.choice([0, 0, 1]), 0))
        inputs, _ = _inputs(bench, x)
        pacing = _random_pacing(bench, len(inputs))
        await bench.feed(inputs, pacing, f"after a reset on beat {beat:,}, {_WITH_STALLS}")

    inputs, starts = _inputs(bench, np.concatenate([signals.frame(), signals.frame()]))
    if starts:
        await bench.cut_within(inputs, stall(_STALL))
        await _play(bench, signals.frame(), "after a reset in a stall")


@bench_test(lambda job: job.has_a_reset)
async def frame_across_a_reset(bench: StandardBench) -> None:
    """What came before the reset counts as 0, and a start before sample 0 is no start."""
    model, signals, lanes = _model(bench), _signals(bench), bench.spec.core.lanes
    member = model.preamble.member_length
    lost_samples = dict.fromkeys([1, member, model.hold_off, lanes, member // 2 + 1])
    chosen = _affordable(bench, list(lost_samples), frames_each=2)
    for lost in chosen:
        frame = signals.frame()
        # The frame's first samples end a beat, so that the reset can fall right after them.
        before = -(-lost // lanes)
        inputs, _ = _inputs(bench, np.pad(frame, (before * lanes - lost, 0)))
        await bench.cut_within(inputs, wait(before + 1))
        x = np.concatenate([frame[lost:], signals.frame()])
        await _play(bench, x, f"after a reset that took a frame's first {lost:,} samples")
    bench.coverage.covered.append(f"{len(chosen)} frames that a reset cut in two")
