"""Butson matrices, against the paper and the catalogue of Lampio, Östergård and Szöllősi."""

import itertools

import numpy as np
import pytest

from paraseq import InputError, butson
from paraseq.matrices import obstruction, vanishing_rows

S_Q = {(2, 2): 1, (4, 2): 1, (3, 3): 2, (6, 3): 2, (2, 4): 6, (4, 4): 24, (6, 4): 42, (8, 4): 60}
S_Q |= {(5, 5): 144, (3, 6): 1440, (4, 6): 8640, (6, 6): 37440, (2, 8): 151200}
CLASSES = {(2, 4): 1, (4, 4): 2, (8, 4): 3, (3, 6): 1, (4, 6): 1, (6, 6): 4, (6, 7): 2, (2, 8): 1}
CLASSES |= {(3, 9): 3, (4, 8): 15}


def orthogonal(q, matrix):
    h = np.exp(2j * np.pi * np.array(matrix) / q)
    return np.allclose(h @ h.conj().T, len(h) * np.eye(len(h)))


def scrambled(q, matrix, seed):
    rng, n = np.random.default_rng(seed), len(matrix)
    shuffled = np.array(matrix)[rng.permutation(n)][:, rng.permutation(n)]
    return (shuffled + rng.integers(q, size=(n, 1)) + rng.integers(q, size=n)) % q


@pytest.mark.parametrize(("q", "size"), S_Q)
def test_the_size_of_s_q(q, size):
    terms = butson.dephased(q, size)
    assert len(terms) == S_Q[q, size]
    for k in range(0, len(terms), len(terms) // 50 + 1):
        assert orthogonal(q, terms[k]) and terms.index(terms[k]) == k
        assert butson.dephase(q, terms[k]) == terms[k]
    assert np.zeros((size, size), int) not in terms


@pytest.mark.parametrize(("q", "size"), [(6, 3), (2, 4), (3, 4), (6, 2)])
def test_s_q_against_brute_force(q, size):
    cores = itertools.product(range(q), repeat=(size - 1) ** 2)
    padded = (np.pad(np.reshape(core, (size - 1, size - 1)), (1, 0)) for core in cores)
    expected = [h.tolist() for h in padded if orthogonal(q, h)]
    assert sorted(np.array(h).tolist() for h in butson.dephased(q, size)) == expected


@pytest.mark.parametrize(("q", "size"), [(6, 5), (12, 5), (5, 4), (4, 7), (2, 6), (9, 5)])
def test_a_search_agrees_with_the_obstructions(q, size):
    rows = np.exp(2j * np.pi * vanishing_rows(q, size) / q)
    apart = abs(rows @ rows.conj().T) < 1e-9

    def clique(options, n):
        return n == 0 or any(clique(options & apart[k], n - 1) for k in np.flatnonzero(options))

    assert obstruction(q, size) and not clique(np.ones(len(rows), bool), size - 1)


@pytest.mark.parametrize(("q", "size"), CLASSES)
def test_the_number_of_classes(q, size):
    assert len(butson.classes(q, size)) == CLASSES[q, size]


def test_examples_4_to_9():
    assert butson.classes(3, 2) == [] and butson.classes(6, 2) == [((0, 0), (0, 3))]
    assert butson.walsh(2, 4) == ((0, 0, 0, 0), (0, 1, 0, 1), (0, 0, 1, 1), (0, 1, 1, 0))
    assert butson.kronecker(2, "walsh:2", "walsh:2") == butson.walsh(2, 4)
    assert butson.fourier(4, 4) == ((0, 0, 0, 0), (0, 1, 2, 3), (0, 2, 0, 2), (0, 3, 2, 1))
    for h in butson.dephased(4, 4):
        assert butson.equivalent(4, h, "walsh:4") != butson.equivalent(4, h, "fourier:4")


def test_equivalence_of_large_matrices():
    for q, matrix in [(2, butson.walsh(2, 32)), (2, butson.paley(2, 24)), (4, butson.paley(4, 10))]:
        assert butson.equivalent(q, scrambled(q, matrix, 1), scrambled(q, matrix, 2))
    assert not butson.equivalent(2, "walsh:32", butson.paley(2, 32))
    assert not butson.equivalent(2, "walsh:4", "walsh:8")


def test_built_in_matrices():
    for size in range(4, 65, 4):  # no real size within the limit is missing
        assert all(orthogonal(2, h) for h in butson.known(2, size))
    for q, size in [(4, 6), (4, 10), (4, 26), (4, 50), (3, 6), (3, 9), (6, 7), (12, 36)]:
        assert all(orthogonal(q, h) and not obstruction(q, size) for h in butson.known(q, size))
    assert butson.is_butson(3, [[0, 0, 0], [0, 1, 2], [0, 2, 1]])
    assert not butson.is_butson(4, [[0, 0], [0, 1]]) and not butson.is_butson(2, [[0, 0]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: butson.known(3, 2), "no Butson matrix exists"),
        (lambda: butson.known(2, 10), "exists.*multiple of 4"),
        (lambda: butson.known(6, 11), "exists.*determinant"),
        (lambda: butson.known(10, 7), "exists"),
        (lambda: butson.known(5, 10), "is known to paraseq, though one may exist"),
        (lambda: butson.dephased(4, 12), "out of reach"),
        (lambda: butson.paley(2, 6), "multiple of 4"),
        (lambda: butson.paley(2, 16), "no Paley matrix"),
    ],
)
def test_what_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_catalogue_format(tmp_path):
    file = tmp_path / "bh.txt"
    file.write_bytes(b"\xef\xbb\xbfBH1333000012021\r\n\r\nBH122<0006 \r\n")
    assert butson.read_catalogue(file) == [(3, butson.fourier(3, 3)), (12, ((0, 0), (0, 6)))]
    for line, message in [
        ("BH12220000", "not a Hadamard"),
        ("BH1222000", "3 phases"),
        ("x", "BH1"),
    ]:
        file.write_text(f"BH12220001\n{line}\n")
        with pytest.raises(InputError, match=f"line 2: .*{message}"):
            butson.read_catalogue(file)
