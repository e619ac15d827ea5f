"""Faults in corners that a seed chooses. `make mutants` tries more."""

import random

import pytest

from faults import KINDS

pytestmark = pytest.mark.icarus


@pytest.mark.quick_cases(2, 7)
@pytest.mark.parametrize("kind", KINDS)
def test_a_planted_fault_is_caught(kind):
    assert not KINDS[kind](random.Random(kind)).passes(seed=2)


@pytest.mark.sweep
@pytest.mark.parametrize(
    "kind", ["a gap on one beat", "a FIFO that overflows", "a clip that is off by one"]
)
def test_its_right_twin_passes(kind):
    assert KINDS[kind](random.Random(kind)).without_fault().passes(seed=2)
