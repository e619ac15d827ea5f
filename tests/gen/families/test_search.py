"""The search skips most sequences, and still gives what measuring each of them gives."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import paraseq
from paraseq import Family
from paraseq.families import _search

MEASURES = {
    "pmepr": paraseq.pmepr,
    "sidelobe": paraseq.peak_sidelobe,
    "merit": paraseq.merit_factor,
}


def ranking(codes, by):
    """Measure each distinct code. The sort is stable, so of equal values the earliest is first."""
    values = {code: round(MEASURES[by](code.member(0, 0), code.q), 5) for code in codes}
    sign = -1 if by == "merit" else 1
    return sorted(((value, code) for code, value in values.items()), key=lambda e: sign * e[0])


def searched(family, by, **arguments):
    with ThreadPoolExecutor(1) as executor:
        return paraseq.search(family, by, executor=executor, **arguments)


@pytest.fixture
def many_rounds(monkeypatch):
    """Even a small family then takes several rounds, of parts with several batches."""
    monkeypatch.setattr(_search, "_BATCH", 100)
    monkeypatch.setattr(_search, "_MOST_PARTS", 13)


@pytest.mark.parametrize(
    ("q", "size", "m"), [(2, 2, 4), (2, 2, 3), (3, 3, 2), (6, 2, 2), (4, 4, 1), (2, 2, 0)]
)
def test_the_winners_and_their_ties_are_those_of_measuring_all(q, size, m, many_rounds):
    family = Family(q, size, m)
    codes = [family.code(index) for index in range(0, family.count, q)]
    for by in MEASURES:
        expected = ranking(codes, by)
        for top in (1, 11):
            assert searched(family, by, top=top) == expected[:top]


@pytest.mark.parametrize(
    ("q", "size", "m", "samples"),
    [(2, 2, 3, 80), (4, 4, 2, 40), (6, 6, 2, 20), (2, 12, 2, 20), (2, 2, 13, 6), (2, 2, 0, 5)],
)
def test_the_same_for_samples(q, size, m, samples, many_rounds):
    family = Family(q, size, m)
    codes = [family.random((3 << 32) + k) for k in range(samples)]
    for by in MEASURES:
        assert searched(family, by, top=4, samples=samples, seed=3) == ranking(codes, by)[:4]


@pytest.mark.parametrize(("q", "m", "by"), [(4, 5, "pmepr"), (2, 5, "pmepr"), (4, 4, "sidelobe")])
def test_few_sequences_are_measured_even_where_all_tie(q, m, by, monkeypatch):
    made, make = [], Family.code
    monkeypatch.setattr(Family, "code", lambda *arguments: made.append(1) or make(*arguments))
    family, done = Family(q, 2, m), []
    searched(family, by, progress=done.append)
    assert sum(done) == family.count // q and 0 < len(made) < sum(done) / 100
