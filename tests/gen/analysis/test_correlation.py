"""The exact check, and PMEPR, against their definitions."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from strategies import codes


@pytest.mark.parametrize(("q", "length"), [(2, 4), (4, 3), (3, 2), (6, 2)])
def test_every_short_pair_against_direct_correlation(q, length):
    found = 0
    for tail in itertools.product(range(q), repeat=2 * length - 2):
        pair = np.c_[[0, 0], np.reshape(tail, (2, -1))]
        total = sum(np.correlate(s, s, "full") for s in np.exp(2j * np.pi * pair / q))
        expected = np.allclose(total[: length - 1], 0)
        assert paraseq.is_complementary_set(pair, q) == expected
        found += expected
    assert (found > 0) == (q % 2 == 0)


@settings(max_examples=50)
@given(codes(), st.data())
def test_one_wrong_chip_is_noticed(code, data):
    table = code.table()
    where = tuple(data.draw(st.integers(0, n - 1)) for n in table.shape)
    table[where] = (int(table[where]) + 1) % code.q
    assert not paraseq.is_complete_code(table, code.q)


def test_a_tiny_sidelobe_is_not_zero():
    # At shift 1 these sum to (1 - w)^3, of modulus 2e-7: below any usual tolerance.
    steps = [0, 513, 513, 513, 2, 2, 2, 515]
    assert abs(np.exp(2j * np.pi * np.array(steps) / 1024).sum()) < 1e-6
    assert not paraseq.is_complementary_set([[0, step] for step in steps], 1024)


def test_complementary_rows_alone_are_no_complete_code():
    row = paraseq.golay(2, 3).table()[0]
    assert paraseq.is_complementary_set(row, 2)
    assert not paraseq.is_complete_code([row, row], 2)
    assert not paraseq.is_complete_code([row], 2)


@pytest.mark.parametrize("phases", [[[1, -1], [1, 1]], [[0.0, 1.0]], [0, 1], [[0], [0, 1]], [[]]])
def test_what_is_not_phases_is_refused(phases):
    with pytest.raises(paraseq.InputError, match="phases"):
        paraseq.is_complementary_set(phases, 2)


@pytest.mark.parametrize("length", [1, 2, 3, 8, 31, 64, 100])
@pytest.mark.parametrize("q", [2, 8])
def test_pmepr_against_a_dense_grid(length, q):
    rng = np.random.default_rng(length)
    for _ in range(5):
        phases = rng.integers(q, size=length)
        samples = np.exp(2j * np.pi * phases / q)
        dense = abs(np.fft.fft(samples, 1 << 19)).max() ** 2 / length
        assert paraseq.pmepr(phases, q) == pytest.approx(dense, rel=1e-6)
        assert paraseq.pmepr(3 * samples, None) == pytest.approx(dense, rel=1e-6)


@pytest.mark.parametrize("frequency", [0.1234567, 0.7654321, -1e-8])
def test_pmepr_of_a_long_tone_is_its_length(frequency):
    length = 300_001
    tone = 1e-150 * np.exp(2j * np.pi * frequency * np.arange(length))
    assert paraseq.pmepr(tone, None) == pytest.approx(length, rel=1e-6)
