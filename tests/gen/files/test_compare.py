"""`compare`, on tables and captures that are made here from the standard's values."""

import json
from dataclasses import replace

import numpy as np
import pytest

import paraseq
from standards import GOLAY_80211AD, preamble_80211ad

PAIR, PREAMBLE = paraseq.load("802.11ad-128"), paraseq.load("802.11ad-sc-preamble")
GA, GB = (np.array(GOLAY_80211AD[name, 128], float) for name in "ab")
CHIPS = np.round(1j ** np.array(preamble_80211ad("sc")))


@pytest.fixture
def compare(tmp_path):
    def run(samples, spec=PAIR, **flags):
        np.save(tmp_path / "x.npy", samples)
        return paraseq.compare(spec, tmp_path / "x.npy", **flags)

    return run


def amid(waveform, before=77, after=50):
    return np.pad(waveform, (before, after))


@pytest.mark.parametrize(
    ("samples", "flags", "start"),
    [
        (GA, {}, 0),
        (GA < 0, {}, 0),
        (amid(0.3 * GB), {"col": 1}, 77),
        (np.where(GA > 0, 127, -128), {}, 0),
        (np.concatenate([-GA, GB, GA, GA]), {}, 256),
        (amid(np.repeat(GA, 3)), {"hold": 3}, 77),
        (np.array([GB, GA]), {}, 128),
        (np.transpose([GB, GA]), {}, 0),
        (GA.reshape(8, 16), {}, 0),
        (amid(2047 * CHIPS), {"spec": PREAMBLE}, 77),
        (np.array(preamble_80211ad("sc")), {"spec": PREAMBLE}, 0),
        (np.transpose([CHIPS.real, CHIPS.imag]), {"spec": PREAMBLE}, 0),
    ],
    ids=range(12),
)
def test_the_waveform_is_found(compare, samples, flags, start):
    found = compare(samples, **flags)
    assert (found.passed, found.start, found.wrong_chips) == (True, start, 0), found


@pytest.mark.parametrize(
    ("samples", "spec", "mismatch"),
    [
        (amid(-GA), PAIR, "negated"),
        (GA[::-1], PAIR, "time reversed"),
        (amid(GB), PAIR, "member (0, 1)"),
        (GA.reshape(-1, 32)[:, ::-1].ravel(), PAIR, "bit order reversed within each word of 32"),
        (amid(CHIPS.conj()), PREAMBLE, "conjugated"),
        (1j * CHIPS, PREAMBLE, "rotated by the phase 1"),
        (CHIPS.imag + 1j * CHIPS.real, PREAMBLE, "I and Q swapped"),
    ],
    ids=range(7),
)
def test_a_convention_mismatch_fails_and_is_named(compare, samples, spec, mismatch):
    found = compare(samples, spec)
    assert not found.passed and mismatch in str(found), found


@pytest.mark.parametrize("value", [-100, 0, 99, 101, 200, 100 + 1j])
@pytest.mark.parametrize("hold", [1, 4])
def test_one_wrong_sample_is_one_wrong_chip(compare, value, hold):
    samples = np.repeat(100 * GA, hold).astype(complex)
    samples[41 * hold - 1] = value * GA[40]
    found = compare(amid(samples), hold=hold)
    assert (found.passed, found.start, found.first_wrong) == (False, 77, (40 * hold,))


@pytest.mark.parametrize("analog", [False, True])
def test_a_waveform_that_is_cut_off_fails(compare, analog):
    for samples in (GA[1:], amid(GA[:-1], after=0), amid(GA[:-1]), GA[:9]):
        assert not compare(samples, analog=analog).passed


@pytest.mark.parametrize("q", [3, 8, 1024])
@pytest.mark.parametrize("suffix", [".coe", ".mem", ".csv", ".mat", ".h", ".sigmf-meta"])
def test_tables_are_compared_with_their_spec(cli, tmp_path, q, suffix):
    code = paraseq.seed(q, ["fourier:3" if q == 3 else "walsh:2"] * 5, linear=[1, 2, 5, 77])
    from_table = paraseq.formats.select(paraseq.Spec(code))
    for iq_bits in (None, 16):
        for name in {suffix, suffix.replace("meta", "data")}:
            with (tmp_path / f"t{name}").open("wb") as file:
                paraseq.formats.WRITERS[name](replace(from_table, iq_bits=iq_bits), file)
        found = paraseq.compare(paraseq.Spec(code), tmp_path / f"t{suffix}", row=1, col=1)
        assert found.passed and found.start == (code.size + 1) * code.length, found


def captured(rng, waveform, hold=1, snr=20):
    samples = amid(np.repeat(waveform, hold), 500, 500) * 3 * np.exp(1j)
    noise = rng.normal(size=(len(samples), 2)) @ [1, 1j] * 3 * 10 ** (-snr / 20) / np.sqrt(2)
    return samples + noise + (2 - 5j)


@pytest.mark.parametrize("seed", range(5))
def test_analog_captures(compare, seed):
    rng, hold = np.random.default_rng(seed), 1 + seed % 3
    found = compare(captured(rng, GA, hold), analog=True, hold=hold)
    assert found.passed and found.start == 500
    assert (found.gain, found.phase) == pytest.approx((3, 57.3), rel=0.05)
    assert found.offset == pytest.approx(2 - 5j, abs=0.1)
    assert found.evm == pytest.approx(0.1 / np.sqrt(hold), rel=0.2)
    flipped = GA * np.where(np.arange(128) == rng.integers(128), -1, 1)
    assert compare(captured(rng, flipped), analog=True).wrong_chips == 1
    assert compare(captured(rng, GB), analog=True).mismatches == ("member (0, 1)",)
    assert "conjugated" in compare(captured(rng, CHIPS.conj()), PREAMBLE, analog=True).mismatches


@pytest.mark.parametrize("m", [1, 2, 3, 4, 5])
def test_noise_alone_fails_though_some_of_it_has_the_right_signs(compare, m):
    rng, spec = np.random.default_rng(m), paraseq.Spec(paraseq.golay(2, m))
    for noise in (rng.normal(size=1 << 16), rng.normal(size=(1 << 16, 2)) @ [1, 1j], np.ones(99)):
        assert not compare(noise, spec, analog=True).passed


def test_the_command(cli, tmp_path):
    np.savetxt(tmp_path / "a.txt", amid(GA * np.where(np.arange(128) < 2, -1, 1)))
    facts = json.loads(cli("compare", "802.11ad-128", "a.txt", "--json", code=1).stdout)
    assert (facts["start"], facts["wrong_chips"], facts["first_wrong"]) == (77, 2, [0, 1])


@pytest.mark.parametrize("size", [1, 2, 3, 100])
def test_one_chip_that_is_a_step_too_large_leaves_the_others_right(compare, size):
    samples = size * GA
    samples[5] += GA[5]
    assert compare(samples).first_wrong == (5,)


def flipped(chips, *places):
    return chips * np.where(np.isin(np.arange(len(chips)), places), -1, 1)


@pytest.mark.parametrize(("wrong", "copies"), [(0, 2), (1, 2), (16, 2), (17, 1)])
def test_a_copy_has_seven_of_eight_chips_right(compare, wrong, copies):
    found = compare(np.concatenate([amid(GA), amid(3 * flipped(GA, *range(0, 7 * wrong, 7)))]))
    assert [frame.start for frame in found.frames] == [77, 332][:copies]
    assert found.wrong_chips == wrong * (copies - 1) and found.passed == (not found.wrong_chips)


def test_a_short_waveform_has_no_faulty_copies(compare):
    a32 = np.array(GOLAY_80211AD["a", 32])
    found = compare(amid(np.concatenate([flipped(a32, 3), a32])), paraseq.load("802.11ad-32"))
    assert found.passed and [frame.start for frame in found.frames] == [109]
    assert found.notes[0].startswith("32 samples that are not zero lie outside the copies")


def test_a_fault_in_bursts_in_a_row_is_not_stepped_over(compare):
    spec = paraseq.Spec(PAIR.code, pulses=paraseq.Pulses(period=130, count=4))
    bursts = np.tile(np.pad([GA, GB], [(0, 0), (0, 2)]).ravel(), 4)
    assert [frame.start for frame in compare(amid(bursts), spec).frames] == [77, 597]
    assert compare(amid(flipped(bursts, 5)), spec).first_wrong == (5,)


def test_every_file_and_column_is_judged(tmp_path):
    np.save(tmp_path / "a.npy", amid(GA))
    np.save(tmp_path / "b.npy", np.transpose([amid(GA, 5), amid(flipped(GA, 9), 5)]))
    np.save(tmp_path / "c.npy", GB)
    files = [tmp_path / name for name in ("a.npy", "b.npy", "c.npy")]
    found = paraseq.compare(PAIR, files)
    assert [(frame.start, frame.wrong_chips) for frame in found.frames] == [(77, 0), (5, 0), (5, 1)]
    assert not found.passed and found.notes == (f"{files[2]} has no copy",)


@pytest.mark.parametrize("analog", [False, True])
def test_in_a_whole_table_the_entry_alone_counts(compare, analog):
    table = 1 - 2.0 * PAIR.code.table()
    assert compare(table, col=1, analog=analog).start == 128
    table[0] = GB, GA
    for samples in (table, table.ravel()):
        assert not compare(samples, analog=analog).passed
        assert not compare(samples, col=1, analog=analog).passed
    assert compare(amid(GB, 77, 307), col=1, analog=analog).start == 77  # as long, but no table


@pytest.mark.parametrize(
    ("samples", "flags", "passed"),
    [
        ([GA, GB], {"row": 0}, True),
        (np.transpose([GA, GB]) * 0.25, {"row": 0}, True),
        (np.repeat([GA, GB], 2).reshape(-1, 16), {"row": 0, "hold": 2}, True),
        (CHIPS, {"spec": PREAMBLE}, True),
        ([GB, GA], {"row": 0}, False),
        ([GA, 2 * GB], {"row": 0}, False),
        ([-GA, -GB], {"row": 0}, False),
        ([GA, GB], {}, False),
        ([GA, GB], {"row": 0, "col": 0}, False),
        (np.append(GA, 0), {"row": 0, "col": 0}, False),
    ],
    ids=range(10),
)
def test_whole_is_what_table_writes_and_nothing_else(compare, samples, flags, passed):
    assert compare(samples, whole=True, **flags).passed == passed


def test_whole_takes_ga_first_wherever_it_stands(tmp_path):
    for tables, passed in (({"gb": GB, "ga": GA}, True), ({"gb": GA, "ga": GB}, False)):
        np.savez(tmp_path / "a.npz", **tables)
        assert paraseq.compare(PAIR, tmp_path / "a.npz", whole=True, row=0).passed == passed


@pytest.mark.parametrize(
    ("samples", "words"),
    [(np.repeat(GA, 3), "--hold 3"), (GA + np.arange(128) % 7 / 30, "give --analog")],
)
def test_what_would_find_it_is_named(compare, samples, words):
    assert words in compare(amid(samples)).problem


@pytest.mark.parametrize(
    ("comment", "words", "refused"),
    [
        ("", ["400", "c00", "000"], False),
        ("", ["7ff", "800", "000"], False),
        ("", ["400", "c00", "800"], True),
        ("", ["001", "fff", "800"], True),
        ("// offset binary", ["400", "c00", "400"], True),
    ],
)
def test_offset_binary_upside_down_is_not_taken_for_twos_complement(
    tmp_path, comment, words, refused
):
    plus, minus, idle = words
    lines = [comment, idle, *np.where(GA > 0, plus, minus), idle]
    (file := tmp_path / "a.mem").write_text("\n".join(lines))
    assert paraseq.compare(PAIR, file, encoding="twos").passed
    assert not paraseq.compare(PAIR, file, encoding="offset").passed
    if refused:
        with pytest.raises(paraseq.InputError, match="--encoding offset"):
            paraseq.compare(PAIR, file)
    else:
        assert paraseq.compare(PAIR, file).passed
