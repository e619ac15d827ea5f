"""Golay pairs of every known length."""

import hashlib
import itertools
import json

import numpy as np
import pytest

import paraseq


def known(q):
    """Up to 1,000, by the rules of Turyn, and of Craigen, Holzmann and Kharaghani."""
    found = set()
    for a, b, c, d, e, u in itertools.product(
        range(10), range(7), range(5), range(3), range(3), range(5)
    ):
        if q == 2:
            found.add(2**a * 10**b * 26**c)
        elif b + c + d + e <= a + 2 * u + 1 and u <= c + e:
            found.add(2 ** (a + u) * 3**b * 5**c * 11**d * 13**e)
    return sorted(n for n in found if n <= 1000)


@pytest.mark.parametrize(("q", "count"), [(2, 31), (4, 109)])
def test_each_length_is_a_complete_code_and_the_literal_product(cli, q, count):
    lengths = known(q)
    assert len(lengths) == count
    assert json.loads(cli("lengths", "--q", q, "--json").stdout)["lengths"] == lengths
    for length in lengths:
        code = paraseq.golay(q, length=length)
        assert code.length == length and paraseq.is_complete_code(code.table(), q)
        assert np.allclose(paraseq.matrix_product(code), np.exp(2j * np.pi / q * code.table()))
        assert paraseq.loads(paraseq.dumps(code)).code == code


def test_the_codes_never_change():
    tables = (paraseq.golay(q, length=n).table().tobytes() for q in (2, 4) for n in known(q))
    assert hashlib.sha256(b"".join(tables)).hexdigest()[:16] == "bfeac976b37b18dd"


def test_a_power_of_two_is_the_standard_pair_and_nothing_long_is_stored():
    assert paraseq.golay(6, length=64) == paraseq.golay(6, 6)
    assert len(paraseq.golay(4, length=10**12 * 3**4).member(1, 1, 10**13, 9)) == 9


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"q": 2, "length": 1000 - 1}, "nearest are 832 and 1000"),
        ({"q": 2, "length": 6}, "nearest are 4 and 8; a multiple of 4"),
        ({"q": 4, "length": 9}, "nearest are 8 and 10"),
        ({"q": 4, "length": 0}, "out of range"),
        ({"q": 4, "length": 8, "m": 3}, "remove one"),
    ],
)
def test_what_is_refused(keys, message):
    with pytest.raises(paraseq.InputError, match=message):
        paraseq.golay(**keys)
