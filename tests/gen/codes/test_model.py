"""The sum of tables against the paper, the standard and the literal product."""

import itertools
import math
import pickle
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from standards import GOLAY_80211AD, RECURSION_80211AD
from strategies import codes


def test_example_1():
    assert paraseq.golay(q=4, m=2, linear=[1, 0]).table().tolist() == [
        [[0, 1, 0, 3], [0, 1, 2, 1]],
        [[0, 3, 0, 1], [0, 3, 2, 3]],
    ]


def test_example_2():
    code = paraseq.golay(q=4, m=2, linear=[1, 0])
    assert str(paraseq.gbf(code)) == "2*x0*x1 + x0"
    np.testing.assert_allclose(paraseq.matrix_product(code)[0, 0], [1, 1j, 1, -1j], atol=1e-12)


def test_example_3():
    q, pi, c = 4, [2, 0, 3, 1], [1, 3, 0, 2]
    x = [np.arange(16) >> k & 1 for k in range(4)]
    f = 2 * sum(x[a] * x[b] for a, b in itertools.pairwise(pi)) + sum(np.multiply(x, np.c_[c])) + 3
    code = paraseq.golay(q, 4, permutation=pi, linear=c, constant=3)
    assert (code.member(0, 0) == f % q).all()
    assert (code.member(1, 0) == (f + 2 * x[pi[0]]) % q).all()
    assert paraseq.is_complementary_set(code.table()[:, 0], q)
    # The paper prints the mate without its factor q/2.
    assert not paraseq.is_complementary_set([f % q, (f + x[pi[0]]) % q], q)


@pytest.mark.parametrize("length", [32, 64, 128])
def test_80211ad(length):
    code = paraseq.recursion(2, *RECURSION_80211AD[length], reverse=True)
    for col, name in enumerate("ab"):
        assert (1 - 2 * code.member(0, col).astype(int)).tolist() == GOLAY_80211AD[name, length]


@settings(max_examples=150)
@given(codes())
def test_any_code_equals_the_literal_product_and_is_complete(code):
    table = code.table()
    assert table.shape == (code.size, code.size, code.length) and table.dtype.kind == "u"
    samples = np.exp(2j * np.pi / code.q * table)
    np.testing.assert_allclose(samples, paraseq.matrix_product(code), atol=1e-9)
    assert paraseq.is_complete_code(table, code.q)


@settings(max_examples=60)
@given(codes(20000), st.data())
def test_a_window_is_a_slice_of_the_literal_product(code, data):
    row, col = (data.draw(st.integers(0, code.size - 1)) for _ in range(2))
    start = data.draw(st.integers(0, code.length))
    count = code.length - start - data.draw(st.integers(0, code.length - start))
    window = np.exp(2j * np.pi / code.q * code.member(row, col, start, count))
    assert np.allclose(window, paraseq.matrix_product(code)[row, col, start : start + count])


@pytest.mark.parametrize("start", [0, 2**47 - 700, 123456789012345, 2**48 - 1500])
def test_a_window_of_the_longest_code(start):
    pi = np.random.default_rng(1).permutation(48).tolist()
    code = paraseq.golay(2, 48, permutation=pi)
    expected = [
        (sum(t >> a & t >> b & 1 for a, b in itertools.pairwise(pi)) + (t >> pi[0])) % 2
        for t in range(start, start + 1500)
    ]
    assert code.member(1, 0, start, 1500).tolist() == expected


@pytest.mark.parametrize(("q", "matrix", "m"), [(4, "fourier:4", 11), (3, "fourier:3", 14)])
def test_peak_memory_is_under_twice_the_result(q, matrix, m):
    code = paraseq.seed(q, [matrix] * (m + 1), permutation=np.random.default_rng(2).permutation(m))
    tracemalloc.start()
    member = code.member(1, 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * member.nbytes


def test_a_stage_permutation_moves_whole_stages():
    plain = paraseq.seed(6, ["fourier:6"] * 4).member(1, 2).reshape(6, 6, 6)  # [y2, y1, y0]
    moved = paraseq.seed(6, ["fourier:6"] * 4, permutation=[1, 2, 0]).member(1, 2).reshape(6, 6, 6)
    for y2, y1, y0 in np.ndindex(6, 6, 6):
        assert moved[y2, y1, y0] == plain[y0, y2, y1]


def test_a_digit_takes_its_radix_along():
    assert paraseq.seed(6, ["fourier:6"] * 3, permutation=[1, 3, 0, 2]).radices == (2, 2, 3, 3)


def test_codes_are_values():
    code = paraseq.golay(4, 3, permutation=[0, 1, 2], linear=[4, 0, -4], constant=5)
    assert {code, pickle.loads(pickle.dumps(code))} == {paraseq.golay(4, 3, constant=1)}
    with pytest.raises(AttributeError):
        code.q = 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda code: code.table(), "past the limit"),
        (lambda code: code.member(0, 0), "past the limit"),
        (lambda code: code.member(2, 0, 0, 1), "row: 2 is out of range; use 0 to 1"),
        (lambda code: code.member(0, -1, 0, 1), "col: -1"),
        (lambda code: code.member(0, 0, 2**40 - 1, 2), "count: 2 is out of range; use 0 to 1"),
        (lambda code: code.member(0, 0, 1.5), "start: 1.5 is not an integer"),
        (paraseq.matrix_product, "limited"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(paraseq.InputError, match=message):
        call(paraseq.golay(2, 40))


def test_a_schedule_strings_members_together():
    code = paraseq.golay(4, 2, linear=[1, 0])
    schedule = [paraseq.Segment(col=1, repeat=3), paraseq.Segment(row=1, phase=-1)]
    spec = paraseq.Spec(code, schedule=schedule)
    expected = [0, 1, 2, 1] * 3 + [3, 2, 3, 0]
    for start in range(17):
        for count in range(17 - start):
            assert spec.waveform(start, count).tolist() == expected[start : start + count]


@pytest.mark.parametrize("bits", [2, 3, 8, 16, 32])
@pytest.mark.parametrize("q", [2, 3, 4, 6, 7, 12, 1020, 1024])
def test_constellation(q, bits):
    peak = 2 ** (bits - 1) - 1
    for f, point in enumerate(paraseq.constellation(q, bits).tolist()):
        for value, turns in zip(point, (Fraction(f, q), Fraction(f, q) - Fraction(1, 4))):
            exact = peak * math.cos(2 * math.pi * turns)
            if turns.denominator in (3, 6):  # the cosine is exactly a half
                assert value == math.copysign((peak + 1) // 2, exact)
            else:
                assert abs(value - exact) < 0.5 + peak * 1e-15
