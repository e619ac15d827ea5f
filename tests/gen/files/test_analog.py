"""`compare --analog`, on captures that the benchmarks' channel model makes."""

import json

import numpy as np
import pytest

import paraseq
from captures import FAULTS, Link, exit_code, trial, with_fault
from paraseq import InputError
from standards import GOLAY_80211AD, preamble_80211ad

PAIR, PREAMBLE = paraseq.load("802.11ad-128"), paraseq.load("802.11ad-sc-preamble")
GA, GB = (np.array(GOLAY_80211AD[name, 128], complex) for name in "ab")
CHIPS = 1j ** np.array(preamble_80211ad("sc"))
PATHS = {0: 1, 2: -0.5j, 15: 0.3}


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def compare(tmp_path):
    def run(samples, spec=PREAMBLE, **flags):
        np.save(tmp_path / "x.npy", samples)
        return paraseq.compare(spec, tmp_path / "x.npy", analog=True, **flags)

    return run


@pytest.mark.quick_cases(0, 3)
@pytest.mark.parametrize("snr", [5, 10, 15, 25])
def test_right_frames_never_fail_and_wrong_ones_never_pass(snr):
    right = [trial(seed, snr, None) for seed in range(20)]
    wrong = [trial(seed, snr, fault) for seed in range(5) for fault in FAULTS]
    assert 1 not in right and 0 not in wrong
    if snr == 25:
        assert right.count(0) > 17 and wrong.count(1) > 20


def test_taps_and_frequency_do_not_hide_a_step_of_one_phase_in_eight():
    assert trial(200883, 25, "phase step") != 0


def test_data_around_a_frame_make_no_wrong_chip_where_the_channel_has_a_null():
    assert trial(100380, 30, None) != 1


@pytest.mark.parametrize("frequency", [-0.002, 0, 0.0013])
def test_the_report_has_each_frame_s_channel(compare, rng, frequency):
    link = Link(snr=25, rate=2, paths=PATHS, frequency=frequency, offset=0.5j)
    found = compare(link.capture(np.tile(np.pad(CHIPS, 100), 3), rng), hold=2)
    assert found.passed and [frame.start for frame in found.frames] == [200, 7256, 14312]
    assert found.offset == pytest.approx(0.5j, abs=0.01)
    for frame in found.frames:
        taps = dict(frame.taps)
        assert frame.frequency == pytest.approx(frequency, abs=1e-6)
        assert [taps[k] / taps[0] for k in PATHS] == pytest.approx(list(PATHS.values()), abs=0.01)
        assert 10 ** (-25 / 20) < frame.evm < 0.1


def test_swapped_members_are_each_wrong_chip(compare, rng):
    members = CHIPS.reshape(26, 128).copy()
    members[[19, 20]] = members[[20, 19]]
    found = compare(Link(snr=20, paths=PATHS).capture(np.pad(members.ravel(), 50), rng))
    assert found.wrong_chips == (abs(members.ravel() - CHIPS) > 0.1).sum() > 0


@pytest.mark.parametrize("degrees", [25, 45, 90, 180])
def test_a_phase_step_never_passes(rng, degrees):
    chips = CHIPS * np.exp(1j * np.radians(degrees) * (np.arange(len(CHIPS)) > 1664))
    assert exit_code(PREAMBLE, Link(snr=25).capture(np.pad(chips, 50), rng))


def test_frames_are_pooled_but_each_is_judged(compare, rng):
    frames = np.tile(np.pad(CHIPS, 30), (6, 1))
    with pytest.raises(InputError, match=r"SNR of 12 dB, and it would take about 1[4-6] dB"):
        compare(Link(snr=12).capture(frames[0], rng))
    found = compare(Link(snr=12).capture(frames.ravel(), rng))
    assert found.passed and "only the frames together" in str(found)
    frames[4, 1030] *= -1
    found = compare(Link(snr=12).capture(frames.ravel(), rng))
    assert [frame.first_wrong for frame in found.frames] == [(), (), (), (), (1000,), ()]
    frames[:, 1030] = 0
    assert not compare(Link(snr=12).capture(frames.ravel(), rng)).passed
    assert exit_code(PAIR, Link(snr=3).capture(np.tile(np.pad(GA, 9), 200), rng)) == 2


def test_a_frame_that_is_cut_off_is_skipped(compare, rng):
    found = compare(Link().capture(np.concatenate([CHIPS[300:], CHIPS, CHIPS[:-9]]), rng))
    assert found.passed and [frame.start for frame in found.frames] == [3028]
    assert len(found.notes) == 2 and "from sample 6356" in found.notes[1]


@pytest.mark.parametrize(("rate", "carrier"), [(4, 0.25), (8, 0.125), (3.3, 0.26), (5, -0.1)])
@pytest.mark.parametrize("fault", [None, "missing chip"])
def test_carriers(compare, rng, rate, carrier, fault):
    chips = with_fault(CHIPS, fault, 4, rng) if fault else CHIPS
    link = Link(snr=30, rate=rate, roll_off=0.3, paths=PATHS, frequency=0.001)
    samples = link.capture(np.pad(chips, 50), rng)
    samples *= np.exp(2j * np.pi * carrier * np.arange(len(samples)))
    for x in (samples, samples.real):
        found = compare(x + 0.3, samples_per_chip=rate, carrier=carrier)
        assert (found.passed, found.wrong_chips) == (not fault, bool(fault))


@pytest.mark.parametrize("seed", range(4))
def test_bursts_in_a_row_are_found_at_their_starts(compare, seed):
    spec = paraseq.Spec(PAIR.code, pulses=paraseq.Pulses(period=200, count=16))
    burst = np.tile(np.pad([GA, GB], [(0, 0), (0, 72)]).ravel(), 8)
    link = Link(snr=20, frequency=0.0011, offset=1)
    samples = link.capture(np.pad(np.tile(burst, 2), 500), np.random.default_rng(seed))
    found = compare(samples, spec)
    assert found.passed and [frame.start for frame in found.frames] == [500, 3700]


@pytest.mark.parametrize("fault", [False, True])
def test_a_long_burst_with_a_frequency_offset(compare, rng, fault):
    spec = paraseq.Spec(PAIR.code, pulses=paraseq.Pulses(period=1501, count=32))
    burst = np.tile(np.pad([GA, GB], [(0, 0), (0, 1373)]).ravel(), 16)
    burst[20 * 1501 + 7] *= not fault
    found = compare(Link(20, paths=PATHS, frequency=0.0013).capture(np.pad(burst, 4000), rng), spec)
    assert (found.start, found.first_wrong) == (4000, (20 * 1501 + 7,) * fault)
    assert found.passed != fault and found.frames[0].frequency == pytest.approx(0.0013, abs=1e-6)


def test_a_long_member(compare, rng):
    spec = paraseq.Spec(paraseq.golay(2, 15))
    chips = np.tile(1 - 2.0 * spec.code.member(0, 0), 2)
    found = compare(Link(20, frequency=-0.002).capture(np.pad(chips, 99), rng), spec)
    assert found.passed and [frame.start for frame in found.frames] == [99, 99 + 2**15]


def test_a_weak_carrier_between_pulses_is_no_noise(rng):
    spec = paraseq.Spec(PAIR.code, pulses=paraseq.Pulses(period=200, count=2))
    burst = np.pad([GA, GB], [(0, 0), (0, 72)], constant_values=0.15).ravel()
    assert exit_code(spec, Link(snr=30).capture(np.pad(burst, 50), rng)) == 2


def test_a_spike_is_no_noise(rng):
    assert (
        exit_code(PAIR, Link().capture(np.pad(GA * np.where(np.arange(128) == 9, 4, 1), 9), rng))
        == 2
    )


def test_a_frame_that_is_too_broken_to_judge_gets_a_note(compare, rng):
    broken = GA * np.where(np.arange(128) < 104, 1, -1)
    found = compare(Link().capture(np.pad([GA, broken], [(0, 0), (20, 20)]).ravel(), rng), PAIR)
    assert found.notes == ("a weaker match from sample 188 was not judged",)


def test_another_code_is_not_there_and_no_matter_of_noise(compare, rng):
    other = 1 - 2.0 * paraseq.golay(2, 7).member(0, 0)
    assert not compare(Link(snr=25).capture(np.pad(other, 200), rng), PAIR).passed


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("flags", [{}, {"hold": 2}, {"carrier": 0.25}])
@pytest.mark.parametrize("size", [0, 1e-25, 3, 1e25j])
def test_a_capture_with_no_signal_fails(compare, size, flags):
    t = np.arange(600)
    for shape in (t * 0 + 1, t > 300, t == 300, np.exp(0.3j * t)):
        assert not compare(size * shape * 1.0, PAIR, **flags).passed


def test_a_capture_with_no_noise_and_a_dc_offset(compare):
    assert compare(np.pad(np.repeat(GA, 2), 900) * 1j + 5, PAIR, hold=2).start == 900


@pytest.mark.parametrize(
    ("chips", "link", "spec", "words"),
    [
        (CHIPS, Link(rate=3), PREAMBLE, "--hold 3"),
        (CHIPS, Link(rate=3.3, roll_off=0.3), PREAMBLE, "--samples-per-chip 3.3"),
        (CHIPS, Link(frequency=0.0625), PREAMBLE, "--carrier 0.0625"),
        (CHIPS.conj(), Link(), PREAMBLE, "conjugated"),
        (CHIPS.conj(), Link(rate=2), PREAMBLE, "--hold 2, but the file is conjugated"),
        (CHIPS / 1j ** np.arange(3328), Link(), PREAMBLE, "lacks the spec's pi/2 rotation"),
        (GA * 1j ** np.arange(128), Link(), PAIR, "has a pi/2 rotation"),
    ],
    ids=range(7),
)
def test_what_would_find_it_is_named(compare, rng, chips, link, spec, words):
    found = compare(link.capture(np.pad(chips, 300), rng), spec)
    assert not found.passed and words in str(found), found


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"samples_per_chip": 0.5}, "1 or more"),
        ({"samples_per_chip": float("nan")}, "not a finite number"),
        ({"samples_per_chip": 2, "hold": 2}, "in place of --hold"),
        ({"carrier": 5e6}, "cycles a sample"),
        ({"whole": True}, "give one of them"),
    ],
)
def test_flags_that_make_no_sense(compare, flags, message):
    with pytest.raises(InputError, match=message):
        compare(CHIPS, **flags)


def test_the_command_draws_also_what_it_cannot_tell(cli, tmp_path, rng):
    for snr, code in ((25, 0), (5, 2)):
        np.save(tmp_path / "x.npy", Link(snr, frequency=0.001).capture(np.pad(GA, 40), rng))
        arguments = "802.11ad-128", "x.npy", "--analog", "--json", "--plot", f"{snr}.svg", "--force"
        done = cli("compare", *arguments, code=code)
        assert "Chips after equalising" in (tmp_path / f"{snr}.svg").read_text()
        if not code:
            (frame,) = json.loads(done.stdout)["frames"]
            assert (frame["start"], frame["wrong_chips"]) == (40, 0)
            assert (frame["evm"], frame["frequency"]) == pytest.approx((0.056, 0.001), rel=0.2)
