"""From sequences back to specs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from standards import GOLAY_80211AD
from strategies import PAIRS, seeds


@st.composite
def seed_codes(draw):
    q, size = draw(
        st.sampled_from([(2, 2), (4, 2), (10, 2), (3, 3), (6, 3), (2, 4), (4, 4), (8, 4)])
    )
    return draw(seeds(q, size, draw(st.integers(2, 4))))


@settings(max_examples=60)
@given(seed_codes(), st.sampled_from(["one", "row", "column", "two", "all"]))
def test_any_seed_sequence_or_set_is_recovered(code, part):
    table = code.table()
    given = {"one": table[1, :1], "row": table[1], "column": table[:, 1], "two": table[0, :2]}
    sequences = given.get(part, table.reshape(-1, code.length))
    found = paraseq.identify(sequences, code.q)
    assert found.members[0] == (0, 0)
    product = paraseq.matrix_product(paraseq.loads(paraseq.dumps(found.code)).code)
    for sequence, member in zip(sequences, found.members):
        assert np.allclose(product[member], np.exp(2j * np.pi * sequence / code.q))


@pytest.mark.parametrize("length", [32, 64, 128])
def test_80211ad(length):
    pair = [[int(v < 0) for v in GOLAY_80211AD[name, length]] for name in "ab"]
    assert paraseq.identify(pair, 2).code.table()[0].tolist() == pair
    assert paraseq.identify(pair[0], 2).code.kind == "golay"


def test_what_is_outside_the_families():
    assert "no power of 2 or 3" in paraseq.identify(PAIRS[2][0], 4).finding
    broken = paraseq.golay(2, 6).member(0, 0) ^ (np.arange(64) == 9)
    found = paraseq.identify(broken, 2)
    assert found.code is None and "up to 6 digits" in found.finding
    star = paraseq.identify(paraseq.parse_gbf("x0(x1 + x2 + x3 + x4)", 2, 5).table(), 2)
    assert star.code is None and "[4, 1, 1, 1, 1] neighbours" in star.finding
    assert paraseq.identify([paraseq.golay(2, 6).member(0, 0), broken], 2).members == [(0, 0), None]


@pytest.mark.parametrize("pair", PAIRS)
def test_a_pair_with_no_standard_form_gets_a_table(pair):
    found = paraseq.identify([*pair, (np.array(pair[1]) + 2) % 4], 4)
    assert found.code.table()[0].tolist() == list(pair)
    assert (found.members, found.negated) == ([(0, 0), (0, 1), (0, 1)], [2])
