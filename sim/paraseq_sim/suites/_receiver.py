"""The tests of a receiver. Its model is the definition."""

import itertools

import numpy as np

from ..bench import Pacing, StandardBench, bench_test, take
from ..models import Beat, ReceiverModel


def _model(bench: StandardBench) -> ReceiverModel:
    assert isinstance(bench.model, ReceiverModel)
    return bench.model


def _matched(model: ReceiverModel, row: int, rotation: complex, offset: int) -> list[Beat]:
    """Return the burst that drives bin `offset` of a row to a limit."""
    core = model.spec.core
    pulses = model.members(row).repeat(core.hold, axis=1)[:, : model.span + 1]
    periods = np.zeros((len(pulses), model.period_beats * core.lanes), complex)
    periods[:, offset : offset + model.span + 1] = pulses * rotation * model.peak
    beats = [model.inputs(model.clipped(period)) for period in periods]
    return [beat for col in model.cols for beat in beats[col]]


@bench_test()
async def bursts_at_the_rails(bench: StandardBench) -> None:
    """Noise between two matched bursts shows any memory of the burst before."""
    model = _model(bench)
    rotations = (1, 1j) if model.out_axes == 2 else (1,)
    cases = list(itertools.product(rotations, model.spec.core.rows))
    affordable = max(bench.job.budget // (6 * model.frame_inputs), 1)
    chosen = cases[: min(affordable, 8)]
    bursts = 0
    for rotation, row in chosen:
        inputs = _matched(model, row, -rotation, 0) + bench.random_inputs(model.frame_inputs)
        inputs += _matched(model, row, rotation, model.bins - 1)
        gaps = bench.numbers.geometric(7 / 8, len(inputs)) - 1
        stalls = bench.numbers.geometric(7 / 8, len(inputs)) - 1
        run = await bench.feed(inputs, Pacing(gaps, stalls))
        bursts += run.beats // model.frame_beats
    bench.coverage.covered.append(
        f"{bursts} bursts: noise, and both rails of {len(chosen)} of the {len(cases)} results"
    )


@bench_test(lambda job: job.has_a_reset)
async def full_rate_after_a_reset_in_mid_burst(bench: StandardBench) -> None:
    """Resets fall at the end of a period, when every sum holds something, and in a profile."""
    model = _model(bench)
    places = sorted({max(model.period_beats - 1, 1), model.first_input})
    is_short = 8 * model.frame_inputs <= bench.job.budget
    for beat in places:
        await bench.cut(beat)
        if is_short or beat == places[-1]:
            await bench.run(model.frame_beats, doing=f"after a reset on beat {beat:,}")
    if is_short:
        await bench.cut_after(take(model.frame_beats + 1))
        await bench.run(model.frame_beats, doing="after a reset in a profile")
    else:
        bench.coverage.skipped.append("a reset in a second burst's profile, which is too far off")
