"""The paper's constructions, each against its printed formula and the literal product."""

import itertools
import math

import numpy as np
import pytest

import paraseq
from building import EXAMPLES
from paraseq import InputError, butson, paper, parse_gbf

PHI = [paper.phi(i) for i in range(1, 7)]
PSI = [paper.psi(i, a) for i in (1, 2) for a in range(4)]
PSI += [paper.psi(i, a) for i in (3, 4) for a in (1, 2, 3)]
PSI += [paper.psi(i, a) for i in range(5, 10) for a in (1, 3)]
GOLAYS = [
    paper.construction_1(4, 3, pi=pi, c=[k, 1, 3 * k], constant=k)
    for k, pi in enumerate([[0, 1, 2], [2, 0, 1], [1, 2, 0], [0, 2, 1]])
]


def digits(radix, m):
    return np.indices((radix,) * m)[::-1].reshape(m, -1)


def check(code, formula):
    """Every member equals `formula(row, col)`, and so does the literal product."""
    indices = range(code.size)
    expected = np.array([[formula(i, j) for j in indices] for i in indices]) % code.q
    assert (code.table() == expected).all()
    assert np.allclose(paraseq.matrix_product(code), np.exp(2j * np.pi * expected / code.q))
    assert paraseq.is_complete_code(expected, code.q)


def test_the_phi_list_is_s_q_2_4():
    assert sorted(PHI) == sorted(butson.dephased(2, 4))


def test_the_psi_list_is_s_q_4_4_and_only_six_come_from_walsh():
    assert sorted(PSI) == sorted(butson.dephased(4, 4))
    binary = [h for h in PSI if butson.equivalent(4, h, "walsh:4")]
    assert sorted(np.array(binary).tolist()) == sorted((2 * np.array(PHI)).tolist())


def test_construction_1():
    x, pi, c = digits(2, 4), [2, 0, 3, 1], [1, 5, 0, 2]
    f = 3 * sum(x[a] * x[b] for a, b in itertools.pairwise(pi)) + c @ x + 4
    code = paper.construction_1(6, 4, pi=pi, c=c, constant=4)
    check(code, lambda i, j: f + 3 * (i * x[pi[0]] + j * x[pi[-1]]))


def test_construction_2():
    y, pi, c1, c2 = digits(3, 3), [2, 0, 1], [1, 0, 2], [2, 1, 0]
    f = 2 * y[2] * y[0] + y[0] * y[1] + c2 @ y**2 + c1 @ y + 1
    code = paper.construction_2([2, 1], pi=pi, c1=c1, c2=c2, constant=1)
    check(code, lambda i, j: f + i * y[2] + j * y[1])
    assert paraseq.Family(3, 3, 4).count == math.factorial(4) * 2**2 * 3**9


def walsh_term(index, low, high):
    return (index & 1) * low + (index >> 1) * high


@pytest.mark.parametrize(
    ("make", "q", "h"),
    [(paper.construction_3, 2, [PHI[0], PHI[4]]), (paper.construction_4, 4, [PSI[15], PSI[2]])],
)
def test_constructions_3_and_4(make, q, h):
    x, y, d, c = digits(2, 6), digits(4, 3), [1, 0, 3], [1, 2, 3, 0, 1, 1]
    f = np.array(h[0])[y[1], y[2]] + np.array(h[1])[y[2], y[0]] + d @ (x[::2] * x[1::2]) + c @ x + 1
    code = make(h, pi=[1, 2, 0], d=d, c=c, constant=1)
    check(code, lambda i, j: f + q // 2 * (walsh_term(i, *x[2:4]) + walsh_term(j, *x[0:2])))


def test_construction_5():
    x, c = digits(2, 4), [1, 0, 1, 1]
    p = x[[2, 0, 3, 1]]
    f = p[0] * p[2] + p[0] * p[3] + p[1] * p[2] + p[2] * p[3] + c @ x
    code = paper.construction_5([paper.phi(1)], pi=[2, 0, 3, 1], d=[0, 1], c=c)
    check(code, lambda i, j: f + walsh_term(i, *p[:2]) + walsh_term(j, *p[2:]))


@pytest.mark.parametrize(("a", "b"), [(0, 1), (1, 2), (2, 0)])
def test_construction_6(a, b):
    def diagonals(u, v):
        return [
            [0, 2 * u, 2 * v, 2 * u + 2 * v],
            [0, 2 * u + v, 2 * v, 2 * u + 3 * v],
            [0, u + 3 * v + 2 * u * v, 2 * u + 2 * v, 3 * u + v + 2 * u * v],
        ]

    p = digits(2, 4)[[3, 1, 0, 2]]
    f = 3 * p[1] * p[2] + 2 * p[0] * p[2] + 2 * p[1] * p[3] + 3 * p[0] * p[1]
    code = paper.construction_6([paper.psi(2, 3)], pi=[3, 1, 0, 2], d=[3, 0], a=a, b=b)
    check(code, lambda i, j: f + diagonals(*p[:2])[a][i] + diagonals(*p[2:])[b][j])


@pytest.mark.parametrize(
    ("make", "q", "terms", "cosets"),
    [(paper.construction_5, 2, PHI, 36), (paper.construction_6, 4, PSI, 954)],
)
def test_reed_muller_cosets_of_constructions_5_and_6(make, q, terms, cosets):
    leaders = [make([h], d=d).array(0, 0) for h in terms for d in np.ndindex(q, q)]
    orders = list(itertools.permutations(range(4)))
    assert len({f.transpose(pi).tobytes() for f in leaders for pi in orders}) == cosets


def test_example_11():
    f1 = "x1x3 + 3x0x3 + 2x1x2 + 2x0x2 + 2x0x1x3"
    f2 = "x0x2 + 3x0x3 + 3x1x2 + x1x3 + 2x0x1x2 + 2x0x1x3 + 2x0x2x3 + 2x1x2x3"
    for i, text in ((5, f1), (9, f2)):
        code = paper.construction_4([paper.psi(i, 1)])
        assert paraseq.gbf(code) == parse_gbf(text, 4, 4)
        assert paraseq.is_complementary_set(code.table()[0], 4)


def test_example_12_the_delay_matrix():
    # Between Walsh matrices, undoing them leaves diag(1, z_0, z_1, z_1 z_0).
    h = (-1.0) ** np.array(butson.walsh(2, 4))
    product = paraseq.matrix_product(paraseq.seed(2, ["walsh:4"] * 2))
    for t in range(4):
        assert np.allclose(h @ product[..., t] @ h / 16, np.diag(np.arange(4) == t))


def test_example_13_of_lemma_9():
    a = paraseq.table(2, [[[0, 0], [1, 0]], [[0, 1], [1, 1]]])
    b = paraseq.table(2, [[[0, 0], [0, 1]], [[0, 1], [0, 0]]])
    printed = [["x0", "x0 + x2"], ["x0 + x1", "x0 + x1 + x2"]]
    code = paraseq.chain(a, [b])
    check(code, lambda i, j: parse_gbf(f"{printed[i][j]} + x0x1 + x0x2", 2, 3).table())


def golay_entry(code, alpha, beta, x):
    pi = code.permutation or range(len(x))
    f = 2 * sum(x[a] * x[b] for a, b in itertools.pairwise(pi)) + code.linear @ x + code.constant
    return f + 2 * alpha * x[pi[0]] + 2 * beta * x[pi[-1]]


def test_theorem_8_and_example_14():
    x, h = digits(2, 3), [butson.walsh(4, 4), butson.fourier(4, 4)]
    code = paper.theorem_8(GOLAYS, *h)
    check(
        code, lambda u, v: golay_entry(GOLAYS[v % 4], u // 4, v // 4, x) + h[u // 4][u % 4][v % 4]
    )


def chosen(x, entry):
    """The sum over s of entry(s) g_s(x_3, x_4)."""
    return sum(entry(s) * (x[3] + 2 * x[4] == s) for s in range(4))


def test_theorem_9():
    x, h = digits(2, 5), np.array(PSI[10:14])
    code = paper.theorem_9(paper.theorem_8(GOLAYS, h[0], h[1]), h[2], h[3])

    def entry(u, v, s):
        ends = h[u // 4][u % 4][s] + h[2 + v // 4][s][v % 4]
        return golay_entry(GOLAYS[s], u // 4, v // 4, x[:3]) + ends

    check(code, lambda u, v: chosen(x, lambda s: entry(u, v, s)))


def test_corollaries_4_to_6():
    pi = [4, 1, 0, 3, 2]
    x, plain = digits(2, 5)[pi], [paper.construction_1(4, 3, c=[k, 1, 2]) for k in range(4)]
    f = chosen(x, lambda s: golay_entry(GOLAYS[s], 0, 0, x[:3]))
    assert (paper.corollary_4(GOLAYS, pi=pi).member(0, 0) == f % 4).all()
    for make, parts in ((paper.corollary_5, GOLAYS), (paper.corollary_6, plain)):
        check(
            make(parts, pi=pi),
            lambda u, v, parts=parts: (
                chosen(x, lambda s: golay_entry(parts[s], u // 4, v // 4, x[:3]))
                + 2 * (walsh_term(u % 4, *x[3:]) + walsh_term(v % 4, *x[3:]))
            ),
        )
    with pytest.raises(InputError, match="use corollary_5"):
        paper.corollary_6(GOLAYS)


def test_corollary_7():
    v = [paper.construction_4([PSI[k]]) for k in (7, 20)]
    x, t1 = digits(2, 7)[:3], np.arange(128) >> 3
    check(
        paper.corollary_7(GOLAYS, v),
        lambda u, w: (
            golay_entry(GOLAYS[w % 4], u // 4, w // 4, x) + v[u // 4].member(u % 4, w % 4)[t1]
        ),
    )


def test_theorem_10_and_corollary_8():
    f0, f1 = paraseq.golay(6, 2, linear=[1, 4]), paraseq.seed(6, ["fourier:3"] * 2)
    u, v = f0.table(), f1.table()
    code = paper.corollary_8(f0, f1, constant=5)
    check(code, lambda i, j: np.add.outer(v[i % 3, j % 3], u[i // 3, j // 3]).ravel() + 5)


def test_theorem_11_and_corollary_9():
    f1, f2 = paper.construction_4([PSI[18]]), GOLAYS[1]
    v, u, t = f1.table(), f2.table(), np.arange(256)
    y, t1, t2 = t % 2, t // 2 % 16, t // 32
    check(paper.corollary_9(f1, f2), lambda i, j: v[i, j // 2 * 2 + y, t1] + u[y, j % 2, t2])


def test_the_last_example():
    f, x = parse_gbf("x0x1 + x0x4 + x1x4 + x2x4 + x3x4", 2, 5), digits(2, 5)
    coset = [(f.table() + c @ x) % 2 for c in x.T]
    assert max(paraseq.pmepr(word, 2) for word in coset) == pytest.approx(3.4493, abs=1e-4)
    code = paraseq.load(EXAMPLES / "paper" / "corollary_9.toml").code
    assert paraseq.gbf(code) == f and code.size == 4
    assert paraseq.is_complementary_set(code.table()[0], 2)
    assert paper.paterson(f, deleted=[0, 1]).size == 8  # all that Paterson's theorem shows
    with pytest.raises(InputError, match="with x4 = 0.*no path"):
        paper.paterson(f, deleted=[4])


def test_paterson_and_rathinakumar_chaturvedi():
    f, x = parse_gbf("2(x3x0 + x0x2) + x1x0 + 3x1x3 + x2 + 1", 4, 4), digits(2, 4)
    for make in (paper.paterson, paper.rathinakumar_chaturvedi):
        check(
            make(f, deleted=[1]),
            lambda u, v: f.table() + 2 * ((u + v) % 2 * x[1] + u // 2 * x[2] + v // 2 * x[3]),
        )


def test_schmidt():
    f = parse_gbf("x3 (x0x1 + x1x2) + (1 - x3)(x1x0 + x0x2)", 2, 4)
    code = paper.schmidt(f, deleted=[3])
    assert paraseq.gbf(code) == f and paraseq.is_complete_code(code.table(), 2)
    with pytest.raises(InputError, match="use schmidt"):
        paper.paterson(f, deleted=[3])


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("paper/*.toml")), ids=lambda path: path.stem)
def test_each_example_spec_equals_the_literal_product(path):
    code = paraseq.load(path).code
    assert np.allclose(np.exp(2j * np.pi / code.q * code.table()), paraseq.matrix_product(code))
