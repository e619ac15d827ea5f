"""Layouts and tolerances, against their definitions in plain Python."""

import itertools
import math
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from paraseq_sim.models import Shape
from paraseq_sim.ports import UNKNOWN, Layout, Tolerance
from paraseq_sim.ports._layout import Field

AXES = [st.sampled_from(names) for names in (("lane", "lane-reversed"), ("col",), ("iq", "qi"))]


def words(number, bits):
    return np.frombuffer(number.to_bytes(-(-bits // 8), "little"), np.uint8)[None]


@given(st.data(), st.tuples(*AXES), st.sampled_from(["twos", "offset"]), st.integers(2, 70))
def test_values_lie_where_the_order_says(data, names, encoding, width):
    counts = data.draw(st.tuples(st.integers(1, 3), st.integers(1, 3), st.integers(1, 2)))
    axes = data.draw(st.permutations(range(3)))  # the fastest first
    peak = 1 << min(width, 50) - 1
    flat = st.lists(st.integers(-peak, peak - 1), min_size=18, max_size=18)
    values = np.reshape(data.draw(flat)[: math.prod(counts)], counts)

    steps = [range(counts[a])[:: -1 if names[a] in ("qi", "lane-reversed") else 1] for a in axes]
    number = 0
    for k, index in enumerate(itertools.product(*steps[::-1])):
        value = int(values[tuple(index[::-1][axes.index(axis)] for axis in range(3))])
        value += 1 << width - 1 if encoding == "offset" else 0
        number |= value % (1 << width) << k * width

    fields = tuple(Field(k * width, width) for k in range(values.size))
    layout = Layout(fields, Shape(*counts, 0, 0), tuple(names[a] for a in axes), encoding)
    assert (layout.decode(words(number, layout.width)) == values).all()
    assert (layout.encode(values[None]) == words(number, layout.width)).all()


def test_a_value_that_is_unknown_or_too_large_equals_none():
    layout = Layout((Field(0, 4), Field(4, 68)), Shape(2, 1, 1, 0, 0))
    assert layout.decode(words(5 | 3 << 4, 72), words(2, 72)).ravel().tolist() == [UNKNOWN, 3]
    assert layout.decode(words(5 | 3 << 4 | 1 << 68, 72)).ravel().tolist() == [5, UNKNOWN]


@given(
    st.integers(-300, 300) | st.integers(-(2**49), 2**49),
    st.integers(-4, 4),
    st.fractions(-3, 3, max_denominator=10**7).filter(bool),
    st.fractions(0, 3, max_denominator=4),
    st.none() | st.integers(4, 200),
)
def test_a_tolerance_takes_what_is_near_the_scaled_and_clipped_value(want, off, gain, units, rail):
    exact = want * gain
    targets = (
        [exact] if rail is None else [max(min(exact, rail), low) for low in (-rail, -rail - 1)]
    )
    got = round(targets[0]) + off
    if rail is not None:
        got = max(min(got, rail), -rail - 1)  # the port holds no more
    tolerance = Tolerance(gain, units, None if rail is None else np.array([rail]))
    expected = any(abs(got - target) <= units for target in targets)
    assert tolerance.accepts(np.array([want]), np.array([got])).tolist() == [expected]
    assert not Tolerance(gain, Fraction(3)).accepts(np.array([want]), np.array([UNKNOWN]))
