# amaranth: UnusedElaboratable=no
"""Wide sweeps of the generator in Amaranth's simulator, against the literal matrix product."""

import random

import numpy as np
import pytest
from hypothesis import given, settings

import paraseq
from amaranth_bench import play
from paraseq_hdl import Generator
from paraseq_hdl.cores import make_core
from strategies import col_of, specs


@settings(max_examples=70)
@given(specs(48).filter(lambda spec: spec.frame_length <= 1000 * spec.core.lanes))
def test_any_spec_equals_its_own_hardware(spec):
    code, q, rng = spec.code, spec.code.q, random.Random(0)
    phases = np.round(np.angle(paraseq.matrix_product(code)) * q / (2 * np.pi)).astype(int)
    digits = np.indices(code.radices[::-1]).reshape(-1, code.length)[::-1]
    commands, expected = [], []
    for _ in range(3):
        row, col, phase = rng.randrange(code.size), rng.randrange(code.size), rng.randrange(q)
        linear = [rng.randrange(q) for _ in code.radices if spec.core.payload]
        commands.append({"row": row, "col": col, "phase": phase})
        commands[-1] |= {f"linear{k}": c for k, c in enumerate(linear)}
        pulses = spec.pulses
        cols = [col_of(pulses, code.size, p) for p in range(pulses.count)] if pulses else [col]
        for s in spec.schedule or [paraseq.Segment(row=row, col=j) for j in cols]:
            f = phases[s.row, s.col] + s.phase + phase + sum(c * x for c, x in zip(linear, digits))
            expected += (f % q).repeat(spec.core.hold).tolist() * s.repeat
            expected += [-1] * (pulses.period - code.length * spec.core.hold if pulses else 0)

    core, frame = make_core(spec), spec.frame_length // spec.core.lanes
    stall = 0.4 * (code.constant % 2)
    out, taken = play(core, commands, 3 * frame, stall)
    samples = [sample for _, data, _ in out for sample in data]
    if spec.core.output == "iq":
        samples = [[sample.i, sample.q] for sample in samples]
        expected = np.vstack([paraseq.constellation(q, spec.core.iq_bits), [0, 0]])[
            expected
        ].tolist()
    assert samples == expected
    assert [last for *_, last in out] == ([0] * (frame - 1) + [1]) * 3
    if not stall:
        first = taken[0] + core.latency
        assert [clock for clock, *_ in out] == list(range(first, first + 3 * frame))


def test_example_1_in_hardware():
    core = Generator(paraseq.golay(4, 2, linear=[1, 0]), lanes=4, output="phase")
    out, _ = play(core, [{"row": row, "col": col} for row in (0, 1) for col in (0, 1)], 4)
    assert [data for _, data, _ in out] == [[0, 1, 0, 3], [0, 1, 2, 1], [0, 3, 0, 1], [0, 3, 2, 3]]


def test_wrong_lanes_are_refused():
    with pytest.raises(paraseq.InputError, match="use one of 1, 3, 9$"):
        Generator(paraseq.seed(3, ["fourier:3"] * 3), lanes=2)
