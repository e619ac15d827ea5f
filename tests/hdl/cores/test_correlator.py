"""Wide sweeps of the correlator in Amaranth's simulator, against its definition."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from amaranth_bench import simulate
from paraseq_hdl import Correlator
from strategies import correlations, staged_codes


def filtered(core, x, lanes):
    beats, rng, out = x.reshape(-1, lanes), random.Random(1), []

    async def testbench(ctx):
        sent = 0
        while len(out) < len(x):
            ctx.set(core.inp.valid, sent < len(beats) and rng.random() < 0.8)
            for lane, value in zip(core.inp.payload.data, beats[min(sent, len(beats) - 1)]):
                ctx.set(lane.i, int(value.real))
                if x.dtype.kind == "c":
                    ctx.set(lane.q, int(value.imag))
            ctx.set(core.out.ready, rng.random() < 0.8)
            sent += ctx.get(core.inp.valid & core.inp.ready)
            if ctx.get(core.out.valid & core.out.ready):
                for lane in ctx.get(core.out.payload).data:
                    out.append([complex(r.i, getattr(r, "q", 0)) for r in lane])
            await ctx.tick()

    simulate(core, testbench)
    return np.transpose(out)


def check(code, lanes, is_complex, scaling, bits=4):
    row, peak = code.size - 1, 1 << bits - 1
    matched = -peak * paraseq.matrix_product(code)[row, 0].round()
    noise = np.random.default_rng(0).integers(-peak, peak, size=(code.length + lanes, 2)) @ [1, 1j]
    x = np.concatenate([matched, -matched, noise])
    x = np.minimum(x.real, peak - 1) + (1j * np.minimum(x.imag, peak - 1) if is_complex else 0)
    x = x[: len(x) // lanes * lanes]
    kind = "complex" if is_complex else "real"
    core = Correlator(code, row=row, input=kind, input_bits=bits, lanes=lanes, scaling=scaling)
    out, exact = filtered(core, x, lanes), correlations(code, x, row)
    if scaling == "full":
        assert out.tolist() == exact.tolist()
    else:
        assert abs((out - exact / code.length).ravel().view(float)).max() <= np.log2(code.length)
        assert out.tolist() == paraseq.correlate(code, x, row, scaling="halve").tolist()


@settings(max_examples=50)
@given(
    staged_codes([(2, 2), (4, 2), (4, 2), (2, 4), (4, 4), (2, 8)]),
    st.sampled_from([1, 1, 2, 3, 4]),
    st.booleans(),
    st.sampled_from(["full", "halve"]),
)
def test_any_code(code, lanes, is_complex, scaling):
    check(code, lanes, is_complex, scaling)


@pytest.mark.parametrize(("q", "size", "m"), [(2, 12, 1), (4, 6, 2), (2, 1, 0)])
def test_sizes_that_are_no_power_of_two(q, size, m):
    matrix = paraseq.butson.known(q, size)[0] if size > 1 else [[0]]
    check(paraseq.seed(q, [matrix] * (m + 1)), 1, q == 4, "full")
