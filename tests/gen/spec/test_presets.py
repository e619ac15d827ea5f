"""The presets against the standards."""

import hashlib

import numpy as np
import pytest

import paraseq
from standards import GOLAY_80211AD, PUBLISHED_PREAMBLE, preamble_80211ad


@pytest.mark.parametrize("length", [32, 64, 128])
def test_80211ad_pairs(length):
    pair = 1 - 2 * paraseq.load(f"802.11ad-{length}").code.table()[0].astype(int)
    assert pair.tolist() == [GOLAY_80211AD[name, length] for name in "ab"]


@pytest.mark.parametrize("kind", ["sc", "control"])
def test_80211ad_preambles(kind):
    assert paraseq.load(f"802.11ad-{kind}-preamble").waveform().tolist() == preamble_80211ad(kind)


def test_the_published_preamble():
    assert hashlib.sha256(bytes(preamble_80211ad("sc"))).hexdigest() == PUBLISHED_PREAMBLE


def test_cck_by_the_standards_formula():
    spec = paraseq.load("802.11b-cck")
    assert spec.core.payload and spec.code == paraseq.golay(4, 3)
    for a, b, c, d in np.ndindex(4, 4, 4, 4):
        word = [a + b + c + d, a + c + d, a + b + d, a + d + 2, a + b + c, a + c, a + b + 2, a]
        code = paraseq.golay(4, 3, linear=[-b, -c, -d], constant=a + b + c + d)
        assert code.member(0, 0).tolist() == [phase % 4 for phase in word]


def test_a_misspelt_preset():
    with pytest.raises(paraseq.InputError, match="did you mean '802.11ad-128'"):
        paraseq.load("802.11ad128")
