"""The presets against the standards."""

import hashlib

import numpy as np
import pytest

import paraseq
from paraseq.files import identify_files
from paraseq.formats import ReadOptions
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


AY_WEIGHTS = ["----+--", "---+--+", "---+-++", "---+++-"]


def pair_80211ay(length, stream):
    """By the standard's recursion, on plain sequences."""
    tail = "+" if length == 768 else "+++" if stream <= 2 else "-++"
    weights = [int(f"{sign}1") for sign in AY_WEIGHTS[(stream - 1) // 2] + tail]
    a, b = np.array([1, 1, -1]), np.array([1, 1j, 1])
    if length % 3:
        a, b, weights[0] = [1], [1], -1 if stream % 2 else 1
    else:
        a, b = (a[::-1], b) if stream % 2 else (b.conj(), -a)
    unit, (a, b) = len(a), (np.pad(v, (0, length - len(v))) for v in (a, b))
    for delay, w in zip([1, 8, 2, 4, 16, 32, 64, 128, 256, 512], weights):
        if unit * delay < length:
            a, b = w * a + np.roll(b, unit * delay), w * a - np.roll(b, unit * delay)
    return np.array([a, b])[:, ::-1].conj()


@pytest.mark.parametrize("length", [128, 256, 384, 512, 768, 1024])
def test_80211ay_pairs_and_identify_names_them(tmp_path, length):
    for stream in range(1, 9):
        name, pair = f"802.11ay-{length}-s{stream}", pair_80211ay(length, stream)
        code = paraseq.load(name).code
        assert np.allclose(np.exp(2j * np.pi / code.q * code.table()[0]), pair)
        np.save(tmp_path / "pair.npy", pair)
        assert name in identify_files([tmp_path / "pair.npy"], ReadOptions())[0].presets
    assert pair_80211ay(128, 1).tolist() == [GOLAY_80211AD[name, 128] for name in "ab"]


def test_dvb_t2():
    s1, s2 = (paraseq.load(f"dvb-t2-s{n}").code.table() for n in (1, 2))
    assert np.packbits(s1[0]).tobytes().hex().upper() == "124721741D482E7B"
    for table in (s1, s2):
        for i, j, t in np.ndindex(table.shape):
            assert table[i, j, t] == (((i ^ j) & t).bit_count() + (t & t >> 1).bit_count()) % 2


def test_the_listing_is_short(cli):
    assert len(cli("presets").stdout.splitlines()) < 12
