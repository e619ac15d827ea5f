"""The tests of a correlator. Beside the bit-true model, they use its definition."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..bench import Run, StandardBench, bench_test
from ..models import Beat, CorrelatorModel

_DIRECT = 256  # outputs of each run that are also summed term by term
_MOST_AT_ONCE = 1 << 21  # of those terms
_MOST_MATCHED = 16


def _model(bench: StandardBench) -> CorrelatorModel:
    assert isinstance(bench.model, CorrelatorModel)
    return bench.model


def _members(bench: StandardBench) -> NDArray[Any]:
    """Return the members whose results are on the design's ports, as samples with their hold."""
    model = _model(bench)
    members = model.matched[list(bench.wiring.cols)]
    return members.repeat(model.spec.core.hold, axis=1)


async def _play(bench: StandardBench, x: NDArray[Any], doing: str = "") -> Run:
    """Check the results for samples x. Noise goes first, for as long as none are compared."""
    model = _model(bench)
    inputs = bench.random_inputs(bench.wiring.resetting.warm_up) + model.inputs(model.clipped(x))
    run = await bench.feed(inputs, doing=doing)
    _check_the_model(bench, inputs)
    return run


def _check_the_model(bench: StandardBench, inputs: Sequence[Beat]) -> None:
    """Compare the model with direct sums, since it could share a mistake with the design."""
    model = type(_model(bench))(bench.spec)
    core = model.spec.core
    length = model.matched.shape[1]
    (response,) = model.respond(inputs)
    out = response.values(0, response.beats).reshape(-1, *model.out_shape[1:3])
    x = np.append(np.zeros(model.span), model.samples(inputs))
    taps = model.matched.conj().T
    allowed = 0.0
    if core.scaling == "halve":
        taps = taps / length
        allowed = math.log2(length)  # each stage rounds

    chosen = [model.span % len(out), *bench.rng.sample(range(len(out)), min(len(out), _DIRECT))]
    for part in np.array_split(chosen, 1 + len(chosen) * length // _MOST_AT_ONCE):
        exact = np.array([x[n : n + model.span + 1 : core.hold] for n in part]) @ taps
        error = np.stack([exact.real, exact.imag], -1)[..., : out.shape[2]] - out[part]
        is_wrong = abs(error).max(axis=(1, 2)) > allowed
        if is_wrong.any():
            k = is_wrong.argmax()
            raise AssertionError(
                f"sample {part[k]}: the sums are {exact[k].tolist()}, got {out[part[k]].tolist()}"
            )


@bench_test()
async def impulse_response(bench: StandardBench) -> None:
    model = _model(bench)
    lanes = bench.spec.core.lanes
    values: list[complex] = [-model.peak, model.peak]
    if model.in_axes == 2:
        values.append(-1j * model.peak)
    if 3 * model.frame_beats > bench.effort:
        values = values[:1]
    # Each impulse is on another lane than the one before.
    x = np.zeros((len(values), (model.frame_beats + 2) * lanes + 1), complex)
    x[:, 0] = values
    silence = np.zeros(model.span + 1 if bench.wiring.resetting.warm_up else 0)  # flushes the noise
    await _play(bench, np.append(silence, x))
    cols = bench.wiring.cols
    if bench.spec.schedule:
        which = "the schedule"
    elif len(cols) == bench.spec.code.size:
        which = "every col"
    else:
        which = f"col {cols[0]}"
    bench.coverage.covered.append(
        f"the impulse response of {which}, to {len(values)} impulses at full scale"
    )


@bench_test()
async def matched_at_full_scale(bench: StandardBench) -> None:
    """The inputs that drive each result to each of its limits, and then each rail held."""
    model = _model(bench)
    rotations = (-1, 1, -1j, 1j) if model.out_axes == 2 else (-1, 1)
    cases = list(itertools.product(rotations, _members(bench)))
    room = min(max(bench.job.budget // (4 * model.frame_beats), 2), _MOST_MATCHED)
    parts = [rotation * member for rotation, member in cases[:room]]
    matched = len(parts)
    if model.in_axes == 2:  # I and Q both at a rail, as an intermediate sum may need
        parts += [(1 + 1j) * part for part in parts[: room - len(parts)]]
    held_rails = [np.full(model.span + 1, rail * (1 + 1j)) for rail in (-1, 1)]
    parts += held_rails[: room - len(parts)]
    await _play(bench, model.peak * np.concatenate(parts))
    bench.coverage.covered.append(
        f"{matched} of {len(cases)} matched inputs, at both rails of {model.in_shape.bits} bits"
    )


@bench_test(lambda job: job.wiring.tolerance.rails is not None)
async def sums_at_the_rails(bench: StandardBench) -> None:
    """Sums just within and just beyond what the port holds, where a clip is off by one."""
    model = _model(bench)
    tolerance = bench.wiring.tolerance
    assert tolerance.rails is not None
    rail = int(tolerance.rails.min())
    is_a_tap = model.matched[0] != 0  # a guard's chips are not
    length = int(is_a_tap.sum())
    tap_numbers = (is_a_tap.cumsum() - 1).repeat(model.spec.core.hold)
    goals = [round(sign * (rail + k) / tolerance.gain) for sign in (1, -1) for k in range(-1, 4)]
    goals = [goal for goal in goals if abs(goal) <= length * (model.peak - 1)]
    rotations = (1, 1j) if model.out_axes == 2 else (1,)
    cases = list(itertools.product(_members(bench), rotations, goals))
    cases = cases[: max(bench.effort // model.frame_beats, len(goals))]
    # Over the taps k, the amplitudes (goal + k) // length add up to exactly `goal`.
    parts = [
        member * rotation * ((goal + tap_numbers) // length) for member, rotation, goal in cases
    ]
    await _play(bench, np.concatenate([np.zeros(1), *parts]))
    if not parts:
        bench.coverage.skipped.append("saturation, since no sum reaches the port's rails")


@bench_test()
async def random_samples(bench: StandardBench) -> None:
    """Two runs of noise. The reset between them meets full delay lines, which no zero flushes."""
    model = _model(bench)
    frame = model.frame_beats
    lanes = bench.spec.core.lanes
    beats = max(min(2 * frame + 500, bench.job.budget // 4), frame + 16)

    def noise(peak: int) -> NDArray[Any]:
        odd = bench.numbers.integers(-peak, peak, (beats * lanes, 2)) | 1  # so none is zero
        return np.asarray(odd @ [1, 1j])

    # Small samples first, since a design that saturates hides much of a large sum.
    small = max(model.peak // 16, 1)
    first = await _play(bench, np.append(noise(small)[: (frame + 64) * lanes], noise(model.peak)))
    second = await _play(bench, noise(model.peak), "after a reset with its delay lines full")
    text = f"{first.beats + second.beats:,} beats of noise"
    resetting = bench.wiring.resetting
    zeros = 0 if bench.wiring.has("enable") else (resetting.clocks or 0)
    unseen_beats = max(resetting.warm_up, zeros)
    if frame > 1 and unseen_beats >= frame - 1:
        bench.coverage.skipped.append("that the reset clears the delay lines")
    else:
        text += ", with a reset that met full delay lines"
    bench.coverage.covered.append(text)
