"""Algebraic normal forms, to text and back; and members as arrays."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from paraseq import InputError, parse_gbf
from strategies import codes


@settings(max_examples=60)
@given(codes())
def test_text_and_latex_evaluate_to_the_literal_product(code):
    f = paraseq.gbf(code, code.size - 1, code.size // 2)
    for text in (str(f), f.latex()):
        assert parse_gbf(text, code.q, code.radices) == f
    samples = np.exp(2j * np.pi / code.q * f.table())
    assert np.allclose(samples, paraseq.matrix_product(code)[code.size - 1, code.size // 2])


def test_bases():
    assert str(paraseq.gbf(paraseq.seed(3, ["fourier:3"] * 3), 2, 0)) == "y0*y1 + 2*y0"
    assert str(paraseq.gbf(paraseq.seed(6, ["fourier:3"] * 2), 1, 0)) == "2*g1(y0) + 4*g2(y0)"
    matrix = paraseq.gbf_matrix(paraseq.golay(4, 1))
    assert "0 & 2 x_{0} \\\\\n2 x_{0} & 0" in matrix.latex() and "f[1][0] = 2*x0" in str(matrix)


def test_example_10():
    for i, text in enumerate(["(1-x0)(1-x1)", "x_0(1-x_1)", "(1−x0)·x1", "x0x1"]):  # noqa: RUF001
        assert parse_gbf(text, 4, 2).table().tolist() == [int(y == i) for y in range(4)]
    for i, text in enumerate(["2y0^2+1", "2*y0**2+2*y0", "2 y_{0}^{2} + y_0"]):
        assert parse_gbf(text, 3, [3]) == parse_gbf(f"g{i}(y0)", 3, [3])
    assert parse_gbf("q/2 y0^3 - 1", 10, [4]).table().tolist() == [9, 4, 9, 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os')", "expected a number.* at character 1"),
        ("x0 + x9", "only 3 digits"),
        ("x1 2", "expected \\+ or the end"),
        ("(x0", "closing bracket"),
        ("x0^x1", "exponent"),
        ("", "the end"),
        ("(" * 5000, "nest too deep"),
    ],
)
def test_bad_text(text, message):
    with pytest.raises(InputError, match=message):
        parse_gbf(text, 4, 3)


@settings(max_examples=300)
@given(st.text("xyg012q/^*+-() _{}", max_size=12))
def test_any_text_parses_or_is_refused(text):
    try:
        f = parse_gbf(text, 4, [2, 3])
    except InputError:
        return
    assert parse_gbf(str(f), 4, [2, 3]) == f


@settings(max_examples=40)
@given(codes(64))
def test_theorem_1_every_code_is_complete_as_arrays(code):
    arrays = np.array([[code.array(i, j) for j in range(code.size)] for i in range(code.size)])
    assert arrays.shape[2:] == code.radices
    if code.radices:
        assert arrays[0, 0][(1,) + (0,) * (len(code.radices) - 1)] == code.member(0, 0)[1]
        assert paraseq.is_complete_code(arrays, code.q)
        assert paraseq.is_complementary_set(arrays[:, 0], code.q)


def test_a_pair_of_sequences_need_not_be_a_pair_of_arrays():
    pair = np.array([[0, 1, 1, 0, 1, 0, 1, 1, 1, 0], [0, 1, 1, 1, 1, 1, 1, 0, 0, 1]])
    assert paraseq.is_complementary_set(pair, 2)
    assert not paraseq.is_complementary_set(pair.reshape(2, 2, 5), 2)
