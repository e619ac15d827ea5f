"""The tests of a receiver's `sync`. In all other tests, each burst follows the last with no gap."""

from collections.abc import Iterable

from ..bench import (
    FEW,
    Job,
    Pacing,
    Run,
    StandardBench,
    bench_test,
    pacing_corners,
    stall,
    take,
    take_until_sent,
)
from ..models import Beat

_LONG_REST = 300  # beats between bursts; past a counter of 8 bits
_STALL = 40  # clocks; the input stops within them


def _has_sync(job: Job) -> bool:
    return job.wiring.has("overrun")


def _burst(bench: StandardBench, strays: Iterable[int] = ()) -> list[Beat]:
    """Return a burst of noise, with a mark on its first beat and on each of `strays`."""
    inputs = bench.random_inputs(bench.model.frame_inputs)
    for beat in (0, *strays):
        inputs[beat] = inputs[beat]._replace(tuser=1)
    return inputs


def _affordable(bench: StandardBench, fewest: int) -> int:
    """Return how many bursts a test has the time for."""
    return max(bench.effort // bench.model.frame_inputs, fewest)


async def _feed(bench: StandardBench, inputs: list[Beat], doing: str, is_paced: bool) -> Run:
    run = bench.start(doing)
    run.adds_marks = False
    gaps = bench.numbers.geometric(0.6, len(inputs)) - 1
    stalls = bench.numbers.geometric(0.6, len(inputs)) - 1
    return await bench.feed(inputs, Pacing(gaps, stalls) if is_paced else Pacing(), run=run)


def _pacings(bench: StandardBench) -> list[bool]:
    """Return whether each run of a test has gaps and stalls. A long burst gets one run."""
    return [False, True] if 8 * bench.model.frame_inputs <= bench.reach else [False]


@bench_test(_has_sync)
async def beats_between_bursts(bench: StandardBench) -> None:
    """Beats before a mark are dropped, both between bursts and after a reset in mid-burst."""
    model = bench.model
    rests = [FEW + 1, 1, 0, 2, _LONG_REST, min(model.frame_inputs + 1, 2 * _LONG_REST), 3]
    rests = rests[: _affordable(bench, 2)]
    for is_paced in _pacings(bench):
        if not bench.wiring.resetting.absent:
            await bench.cut(min(model.frame_inputs // 2, _LONG_REST))
        inputs = [beat for rest in rests for beat in bench.random_inputs(rest) + _burst(bench)]
        inputs += bench.random_inputs(min(model.frame_inputs, bench.effort))  # no profile for these
        await _feed(bench, inputs, "with beats between bursts", is_paced)
    counts = ", ".join(map(str, sorted(set(rests))))
    bench.coverage.covered.append(f"bursts that come after {counts} beats that are dropped")


@bench_test(_has_sync)
async def marks_in_mid_burst(bench: StandardBench) -> None:
    """Stray marks come on each corner, on a burst's last beat, and on all of its beats."""
    last = bench.model.frame_inputs - 1
    corners = pacing_corners(bench.model).beats
    missed = 0
    for is_paced in _pacings(bench):
        inputs = _burst(bench, corners) + _burst(bench, [last]) + bench.random_inputs(FEW)
        if _affordable(bench, 2) >= 4:
            inputs += _burst(bench, range(last + 1)) + _burst(bench)
        run = await _feed(bench, inputs, "with marks in mid-burst", is_paced)
        missed += run.counts.missed
    if missed:
        bench.coverage.covered.append(
            f"{missed:,} marks in mid-burst, each ignored with its event; some on a burst's last "
            "beat, with a mark right after it and with none"
        )


@bench_test(lambda job: _has_sync(job) and job.own)
async def marks_in_a_reset(bench: StandardBench) -> None:
    """An ADC's tvalid stays high in reset. That must give no event, and start no burst."""
    bench.enable_in_reset = True
    await bench.cut(min(bench.model.frame_inputs // 2, _LONG_REST))
    inputs = bench.random_inputs(FEW) + _burst(bench)
    await _feed(bench, inputs, "after marks in a reset", is_paced=False)
    if _affordable(bench, 0) >= 4:
        await bench.cut_after(stall(_STALL))
        await _feed(bench, inputs, "after marks in a reset that met a stall", is_paced=False)
    bench.coverage.covered.append("marks in a reset, which start no burst")


@bench_test(_has_sync)
async def samples_lost_in_a_stall(bench: StandardBench) -> None:
    """The input does not wait. A burst that is short of samples runs over the next mark."""
    bursts = 4 if _affordable(bench, 2) >= 4 else 2
    run = bench.start("with an input that does not wait")
    run.stream([beat for _ in range(bursts) for beat in _burst(bench)])
    await run.play(take(bench.model.frame_beats // 2), stall(_STALL), take_until_sent())
    await run.drain()
    bench.finish(run)
    if lost := run.counts.overruns:
        bench.coverage.covered.append(
            f"{lost:,} beats lost in a stall, each with its overrun event"
        )
    else:
        bench.coverage.skipped.append(f"lost beats, since a stall of {_STALL} clocks lost none")
