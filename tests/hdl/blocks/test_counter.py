"""The counter in Amaranth's simulator."""

import random

import numpy as np
import pytest

from amaranth_bench import simulate
from paraseq_hdl.blocks import Counter


@pytest.mark.parametrize(
    "radices",
    [
        [2] * 13,
        [3] * 6,
        [2, 300],
        [300, 2],
        [5, 2, 2, 2, 2, 2, 3],
        [2, 3, 2, 3, 7],
        [26, 10],
        [2],
        [3, 5, 5, 5, 2],
    ],
)
def test_the_counter_counts(radices):
    counter, rng = Counter(radices), random.Random(2)
    states = list(np.ndindex(*radices[::-1]))

    async def testbench(ctx):
        ctx.set(counter.run, 1)
        for digits in states + states[:40]:
            bits = "".join(f"{v:0{(r - 1).bit_length()}b}" for v, r in zip(digits, radices[::-1]))
            assert ctx.get(counter.count) == int(bits, 2)
            assert ctx.get(counter.last) == (digits == states[-1])
            for advance in [0] * (rng.random() < 0.1) + [1]:
                ctx.set(counter.advance, advance)
                await ctx.tick()

    simulate(counter, testbench)
