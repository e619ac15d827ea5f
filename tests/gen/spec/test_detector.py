import numpy as np
import pytest

import paraseq
from detecting import GUARDED_PAIR, frame_of, members_of
from paraseq import InputError, Pulses, Segment, Spec
from paraseq.dsp import false_detection_exponent, one_decibel_offset, zero_zone
from paraseq.spec import preamble_of, response_bits, threshold_sixteenths

CODE = paraseq.load("802.11ad-32").code
PREAMBLE = paraseq.load("802.11ad-sc-preamble")


@pytest.mark.parametrize(("name", "first"), [("sc", 17), ("control", 50)])
def test_the_presets_sum_gu512_and_gv512(name, first):
    spec = paraseq.load(f"802.11ad-{name}-preamble")
    assert [guard for _, guard in members_of(spec)] == [True] * first + [False] * 8 + [True]
    assert paraseq.loads(paraseq.dumps(spec)) == spec


def test_the_default_threshold_rises_until_no_sidelobe_passes():
    pair = Spec(CODE).replace(kind="detector")
    assert threshold_sixteenths(PREAMBLE.replace(kind="detector")) == 6
    assert threshold_sixteenths(pair) == 7
    low = pair.replace(threshold="6/16")
    assert "25 samples early" in low.core.notes(low)[0]


def test_a_note_tells_of_sidelobes_within_the_bins():
    bare = Spec(CODE).replace(kind="detector")
    guarded = Spec(CODE, schedule=GUARDED_PAIR).replace(kind="detector", lead=8)
    assert "sidelobes within its 32 bins" in bare.core.notes(bare)[0]
    assert guarded.core.notes(guarded) == []


def test_the_facts_of_the_80211ad_preamble():
    spec = PREAMBLE.replace(kind="detector", input="complex")
    preamble = preamble_of(spec)
    assert response_bits(spec) == 16 + 10 + 1
    assert zero_zone(preamble, is_complex=True) == (128, 128)
    tone = np.exp(2j * np.pi * one_decibel_offset(preamble) * np.arange(1024))
    assert 20 * np.log10(abs(tone.mean())) == pytest.approx(-1, abs=0.001)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("is_complex", [False, True])
def test_the_estimate_of_false_detections_is_near_their_count(is_complex):
    noise = np.random.default_rng(1).normal(size=(1 << 20, 2)) @ [1, 1j]
    sixteenths = 3 if is_complex else 4
    spec = paraseq.load("802.11ad-128").replace(kind="detector", threshold=sixteenths / 16)
    count = len(paraseq.detect(spec, noise if is_complex else noise.real))
    estimate = len(noise) * 10 ** false_detection_exponent(
        preamble_of(spec), is_complex, sixteenths
    )
    assert estimate / 2 < count < 2 * estimate


def test_the_row_is_the_schedules():
    spec = Spec(CODE, schedule=[Segment(row=1), Segment(row=1, col=1)]).replace(kind="detector")
    assert spec.core.row == 1
    assert [f.start for f in paraseq.detect(spec, np.pad(50 * frame_of(spec), 70))] == [70]


@pytest.mark.parametrize(
    ("schedule", "keys", "text"),
    [
        ([Segment()], {}, "two members or more"),
        ([Segment(repeat=2, guard=True)], {}, "every entry of the schedule is a guard"),
        ([Segment(guard=True)], {"kind": "correlator"}, "is a guard"),
        ([Segment(), Segment(row=1)], {}, "rows 0 and 1"),
        ([Segment(repeat=2)], {"row": 1}, "not the schedule's row"),
        ([Segment()], {"kind": "correlator", "scaling": "halve"}, "schedule"),
        ([Segment()], {"kind": "correlator", "programmable": True}, "schedule"),
        ([Segment(repeat=4000)], {"hold": 16}, "limit of 1,048,576 samples"),
        ([], {"threshold": 0.4}, "multiple of 1/16"),
        ([], {"threshold": 1}, "multiple of 1/16"),
        ([], {"threshold": "high"}, "6/16"),
        ([], {"bins": 33}, "bins"),
        ([], {"bins": 6, "lanes": 4}, "multiple of lanes"),
        ([], {"lead": 2, "lanes": 4}, "multiple of lanes"),
        ([], {"lead": 8, "bins": 8}, "less than bins"),
    ],
)
def test_what_is_refused(schedule, keys, text):
    with pytest.raises(InputError, match=text):
        Spec(CODE, schedule=schedule).replace(**{"kind": "detector", **keys})


def test_a_detector_refuses_pulses():
    with pytest.raises(InputError, match=r"\[pulses\]"):
        Spec(CODE, pulses=Pulses(period=64, count=2)).replace(kind="detector")
