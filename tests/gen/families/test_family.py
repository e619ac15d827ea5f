"""Counting, numbering, drawing and searching the seed sequences."""

import itertools
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import paraseq
from paraseq import Family, InputError, butson


def brute_force_cosets(q, size, m):
    """Every sum of h_k(y_pi(k-1), y_pi(k)), evaluated."""
    y, found = np.indices((size,) * m)[::-1].reshape(m, -1), set()
    for pi in itertools.permutations(range(m)):
        for hs in itertools.product(np.array(list(butson.dephased(q, size))), repeat=m - 1):
            found.add(tuple(sum(h[y[a], y[b]] for h, a, b in zip(hs, pi, pi[1:])) % q))
    return found


@pytest.mark.parametrize(
    ("q", "size", "m", "cosets"),
    [
        (2, 2, 3, 3),
        (4, 2, 4, 12),
        (3, 3, 2, 2),
        (3, 3, 3, 12),
        (2, 4, 2, 6),
        (2, 4, 3, 108),
        (4, 4, 2, 24),
        (4, 4, 3, 1728),
    ],
)
def test_corollary_3_against_brute_force(q, size, m, cosets):
    family, expected = Family(q, size, m), brute_force_cosets(q, size, m)
    linear = q ** len(family.linear_terms)
    assert len(expected) == cosets and family.count == cosets * linear
    assert linear == q ** (size * m - m + 1)
    for k in range(0, cosets, cosets // 100 + 1):
        assert tuple(family.code(k * linear).member(0, 0)) in expected


@pytest.mark.parametrize(
    ("q", "size", "m"), [(2, 2, 4), (3, 3, 2), (2, 4, 1), (4, 2, 1), (6, 3, 0)]
)
def test_indices_are_a_bijection(q, size, m):
    family = Family(q, size, m)
    sequences = [family.code(k).member(0, 0) for k in range(family.count)]
    assert len(set(map(tuple, sequences))) == family.count
    assert [family.index(sequence) for sequence in sequences] == list(range(family.count))
    assert m > 1 or family.count == q ** (size**m)


@pytest.mark.parametrize(("q", "size", "m"), [(1024, 2, 48), (6, 6, 9), (4, 4, 24), (5, 5, 7)])
def test_big_indices(q, size, m):
    family = Family(q, size, m)
    terms = len(family.quadratic_terms)
    assert 2 * family.count == math.factorial(m) * terms ** (m - 1) * q ** (size * m - m + 1)
    for index in (0, family.count // 7, family.count - 1):
        assert family.index(family.code(index)) == index
    with pytest.raises(InputError, match="out of range"):
        family.code(family.count)


def test_the_basis_of_s_l():
    assert list(map(str, Family(3, 3, 1).linear_terms)) == ["1", "2*y0 + 2*y0^2", "y0 + 2*y0^2"]
    assert list(map(str, Family(2, 4, 1).linear_terms)) == [
        "1",
        "x0*x1 + x0",
        "x0*x1 + x1",
        "x0*x1",
    ]


def test_what_is_no_member_has_no_index():
    crossed = paraseq.seed(2, ["walsh:4"] * 4, permutation=[0, 2, 1, 4, 3, 5])
    for sequence in (crossed, [0] * 64, [0] * 16):
        with pytest.raises(InputError, match="no seed sequence"):
            Family(2, 4, 3).index(sequence)


def test_counts_where_there_is_nothing_or_too_much():
    assert [Family(*key, 2).count for key in [(3, 2), (6, 5), (2, 6), (2, 62)]] == [0] * 4
    assert Family(2, 12, 1).count == 2**12
    with pytest.raises(InputError, match="out of reach"):
        _ = Family(4, 12, 2).count


@pytest.mark.parametrize(("q", "size"), [(2, 2), (4, 4), (3, 6), (2, 12), (4, 8), (4, 10)])
def test_random_codes_repeat_and_are_complete(q, size):
    codes = [Family(q, size, 2).random(seed) for seed in (1, 1, 2, 3)]
    assert codes[0] == codes[1] and len(set(codes)) > 1
    assert paraseq.is_complete_code(codes[0].table(), q)


def test_measures():
    barker = [0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0]
    assert paraseq.peak_sidelobe(barker, 2) == pytest.approx(1)
    assert paraseq.merit_factor(barker, 2) == pytest.approx(169 / 12)


@pytest.mark.parametrize("by", ["pmepr", "sidelobe", "merit"])
def test_search_finds_what_a_plain_loop_finds(by):
    family, values = Family(4, 2, 3), []
    for k in range(0, family.count, 4):
        x = 1j ** family.code(k).member(0, 0).astype(int)
        lobes = abs(np.correlate(x, x, "full")[:7])
        power = abs(np.fft.fft(x, 1 << 14)).max() ** 2 / 8
        values.append({"pmepr": power, "sidelobe": lobes.max(), "merit": 32 / sum(lobes**2)}[by])
    found = paraseq.search(family, by, top=40, executor=ThreadPoolExecutor(1))
    expected = sorted(values, reverse=by == "merit")[:40]
    assert [value for value, _ in found] == pytest.approx(expected, abs=1e-4)


def test_samples_give_distinct_results_on_any_executor():
    done, arguments = [], {"top": 200, "samples": 600, "seed": 3}
    found = paraseq.search(Family(2, 2, 3), progress=done.append, **arguments)
    assert len({code for _, code in found}) == len(found) == 48 and sum(done) == 600
    assert found == paraseq.search(Family(2, 2, 3), executor=ThreadPoolExecutor(3), **arguments)
    with pytest.raises(InputError, match="give a number of samples"):
        paraseq.search(Family(4, 4, 6))
