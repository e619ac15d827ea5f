"""The fast correlator against its definition."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from paraseq.dsp import network
from strategies import codes, correlations, filter_codes, staged_codes


@settings(max_examples=80)
@given(codes(64), st.integers(0, 63))
def test_it_equals_the_definition(code, row):
    x = np.random.default_rng(row).normal(size=(2 * code.length + 3, 2)) @ [1, 1j]
    row %= code.size
    assert np.allclose(paraseq.correlate(code, x, row), correlations(code, x, row))


@settings(max_examples=80)
@given(staged_codes([(2, 2), (4, 2), (2, 4), (4, 4), (2, 8), (4, 8)]), st.booleans())
def test_halving_is_within_its_bound(code, is_complex):
    parts = np.random.default_rng(1).choice([-128, 127, 5], size=(3 * code.length, 2))
    x = parts @ [1, 1j] if is_complex else parts[:, 0]
    error = paraseq.correlate(code, x, 1, scaling="halve") - correlations(code, x, 1) / code.length
    assert max(abs(error.real).max(), abs(error.imag).max()) <= np.log2(code.length) / 2


def test_integers_stay_integers():
    out = paraseq.correlate(paraseq.golay(2, 2), np.array([100, 100, 100, -100], np.int8))
    assert out.tolist() == [[-100, 0, 100, 400], [100, 0, 100, 0]] and out.dtype.kind == "i"


@pytest.mark.parametrize(
    ("q", "matrix", "adders"),
    [
        (2, "walsh:2", 2),
        (4, "fourier:4", 8),
        (
            2,
            np.array(paraseq.butson.walsh(2, 16))[[3, 9, 0, 1, 2, *range(4, 9), *range(10, 16)]],
            64,
        ),
    ],
)
def test_a_matrix_that_factors_takes_n_log_n_adders(q, matrix, adders):
    layers = network(paraseq.seed(q, [matrix] * 4), 0, True).layers
    assert sum(map(len, layers)) == 3 * 2 * adders  # three stages, I and Q


def test_any_other_takes_n_squared_at_most():
    layers = network(paraseq.seed(2, [paraseq.butson.paley(2, 12)] * 2), 0, False).layers
    assert sum(len(node) == 2 for layer in layers for node in layer) <= 12 * 11


@pytest.mark.parametrize(
    ("code", "keys", "message"),
    [
        (paraseq.golay(8, 3), {}, "q = 2 or 4"),
        (paraseq.golay(2, 17), {}, "limit of 65,536"),
        (paraseq.table(2, pair=[[0, 0], [0, 1]]), {"scaling": "halve"}, "recursion, not table"),
        (paraseq.golay(2, 16), {"hold": 32}, "core.hold"),
        (paraseq.golay(2, 6), {"lanes": 32}, "1 to 16"),
        (paraseq.golay(2, 6), {"row": 2}, "core.row"),
        (paraseq.golay(2, 6), {"output": "phase"}, "not for a correlator"),
        (paraseq.seed(2, [paraseq.butson.paley(2, 12)] * 2), {"scaling": "halve"}, "power of two"),
    ],
)
def test_cores_that_are_refused(code, keys, message):
    with pytest.raises(paraseq.InputError, match=message):
        paraseq.Spec(code).replace(kind="correlator", **keys)


@settings(max_examples=80)
@given(filter_codes(100), st.integers(1, 3), st.booleans())
def test_adders_serve_every_kind_of_code(code, hold, is_complex):
    parts = np.random.default_rng(1).integers(-99, 99, (3 * hold * code.length, 2), np.int16)
    x, row = parts @ [1, 1j] if is_complex else parts[:, 0], code.size - 1
    found = paraseq.correlate(code, x, row, hold=hold)
    for start in range(hold):
        assert (found[:, start::hold] == correlations(code, x[start::hold], row)).all()


def test_blocks_join_up():
    code, x = paraseq.golay(4, length=60), np.random.default_rng(1).integers(-99, 99, 300_000)
    assert (paraseq.correlate(code, x) == correlations(code, x, 0)).all()


@pytest.mark.parametrize(("length", "most"), [(100, 16), (128, 14), (260, 26), (676, 36)])
def test_links_share_their_sums(length, most):
    layers = network(paraseq.golay(2, length=length), 0, False).layers
    adders = (
        len(node) - 1 + all(t.sign < 0 for t in node) for layer in layers for node in layer if node
    )
    assert sum(adders) <= most
