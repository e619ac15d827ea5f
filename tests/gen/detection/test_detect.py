import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from detecting import GUARDED_PAIR, Definition, detectors, frame_of, noisy_frames
from paraseq import InputError, Spec
from paraseq.detection import _frames, _search
from standards import preamble_80211ad

PREAMBLE = paraseq.load("802.11ad-sc-preamble")
SENT = np.array([1, 1j, -1, -1j])[preamble_80211ad("sc")]


def through(taps, delay=500):
    return np.pad(np.convolve(SENT, taps), (delay, 300))


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=40)
@given(detectors(), st.integers(0, 99))
def test_it_is_the_definition(spec, seed):
    x = noisy_frames(spec, seed)
    with pytest.MonkeyPatch.context() as patch:  # so that frames straddle blocks
        patch.setattr(_search, "_BLOCK", 37)
        patch.setattr(_frames, "_BATCH", 50)
        found = [(frame.start, frame.response.tolist()) for frame in paraseq.detect(spec, x)]
    assert found == Definition(spec, x).frames(spec.core.threshold)


@pytest.mark.parametrize("seed", range(4))
def test_the_response_is_1024_times_the_taps(seed):
    rng, taps = np.random.default_rng(seed), np.zeros(128, complex)
    taps[rng.choice(128, 9, replace=False)] = rng.integers(-60, 60, (9, 2)) @ [1, 1j]
    strongest = rng.integers(1, 100)
    taps[strongest] = 900 - 200j
    (frame,) = paraseq.detect(PREAMBLE.replace(kind="detector", lead=int(strongest)), through(taps))
    assert frame.start == 500 + strongest
    assert frame.response.tolist() == (1024 * taps).tolist()


def test_guards_remove_the_sidelobes_of_a_pair():
    code = paraseq.load("802.11ad-64").code
    responses = {}
    for name, schedule in (("bare", ()), ("guarded", GUARDED_PAIR)):
        spec = Spec(code, schedule=schedule).replace(kind="detector", lead=20)
        (frame,) = paraseq.detect(spec, np.pad(100 * frame_of(spec).real, 200))
        responses[name] = frame.response
    assert responses["guarded"].tolist() == [0] * 20 + [12800] + [0] * 43
    assert np.count_nonzero(responses["bare"]) > 1


def test_other_numbers_are_scaled_to_the_inputs_range():
    (frame,) = paraseq.detect(PREAMBLE.replace(kind="detector", input_bits=8), through([0.001]))
    assert frame.response[0] == 127 * 1024


@pytest.mark.parametrize("hold", [1, 3])
@pytest.mark.parametrize("frequency", [0.00137, -0.0004])
def test_a_frequency_offset_is_measured_and_can_be_taken_out(hold, frequency):
    spec, x = PREAMBLE.replace(hold=hold), through([1000, 0, 250]).repeat(hold)
    x = (x * np.exp(2j * np.pi * frequency * (np.arange(len(x)) / hold - 500))).round()
    with pytest.warns(UserWarning, match="more than 1 dB"):
        (frame,) = paraseq.detect(spec, x)
    assert frame.frequency == pytest.approx(frequency, abs=2e-6)
    assert abs(frame.response[0]) < 0.89 * 1000 * 1024

    (frame,) = paraseq.detect(spec, x, correct_frequency=True)
    assert frame.response[: 4 * hold : hold] / 1024 == pytest.approx([1000, 0, 250, 0], abs=15)


@pytest.mark.filterwarnings("error")
def test_a_small_offset_gets_no_warning():
    x = through([1000])
    (frame,) = paraseq.detect(PREAMBLE, x * np.exp(2j * np.pi * 0.0002 * np.arange(len(x))))
    assert frame.frequency == pytest.approx(0.0002, abs=1e-6)


@pytest.mark.parametrize("kept", [400, 3000, 3327])
def test_a_frame_that_the_end_cuts_off_is_skipped(kept):
    with pytest.warns(UserWarning, match="frame at sample 3,328, so it is skipped"):
        frames = paraseq.detect(PREAMBLE, 50 * np.concatenate([SENT, SENT[:kept]]))
    assert [frame.start for frame in frames] == [0]


def test_a_response_needs_its_last_sample():
    spec = paraseq.load("802.11ad-128").replace(kind="detector", bins=10)
    x = np.pad(9 * frame_of(spec).real, (0, 9))
    assert len(paraseq.detect(spec, x)) == 1
    with pytest.warns(UserWarning, match="skipped"):
        assert paraseq.detect(spec, x[:-1]) == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "x", [[], [3], np.zeros(9000), np.ones(9000), np.random.default_rng(1).normal(size=50_000)]
)
def test_there_is_no_frame_in_silence_or_noise(x):
    assert paraseq.detect(PREAMBLE, x) == []


@pytest.mark.parametrize(
    ("samples", "text"),
    [
        ([0, 32768], "32,768 does not fit in input_bits = 16"),
        ([-32769j], "-32,769 does not fit"),
        ([0.5, np.nan], "NaN"),
        ([[1, 2], [3, 4]], "one axis"),
        ([[1], [2, 3]], "one axis"),
        (["1"], "one axis"),
    ],
)
def test_bad_samples_are_refused(samples, text):
    with pytest.raises(InputError, match=text):
        paraseq.detect(PREAMBLE, samples)
