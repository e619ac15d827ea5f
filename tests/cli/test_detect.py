import json

import numpy as np
import pytest
from scipy.io import loadmat

from commands import run
from standards import preamble_80211ad

SENT = np.array([1, 1j, -1, -1j])[preamble_80211ad("sc")]
TAPS = [30, 0, 0, 400 - 100j, 0, -90j]
DETECT = "detect 802.11ad-sc-preamble"


def capture(*delays):
    return np.concatenate([np.pad(np.convolve(SENT, TAPS), (delay, 0)) for delay in delays])


def facts(line, folder, code=0):
    found, text = run(f"{DETECT} {line} --json", folder)
    assert found == code, text
    return json.loads(text)


def starts(line, folder):
    return [frame["start"] for frame in facts(line, folder)["frames"]]


@pytest.mark.parametrize("suffix", [".csv", ".npy", ".mat"])
def test_it_writes_each_frames_response(suffix, tmp_path):
    capture(100, 50).astype(np.complex64).tofile(tmp_path / "air.cf32")
    found = facts(f"air.cf32 --bins 8 --lead 3 -o h{suffix}", tmp_path)
    assert found["scale"] == 1 and [frame["start"] for frame in found["frames"]] == [103, 3486]
    if suffix == ".csv":
        responses = np.loadtxt(tmp_path / "h.csv", complex, delimiter=",")
    elif suffix == ".npy":
        responses = np.load(tmp_path / "h.npy")
    else:
        responses = loadmat(tmp_path / "h.mat")["response"]
    assert (responses / 1024).tolist() == [[*TAPS, 0, 0]] * 2


def test_it_draws_them(tmp_path):
    np.save(tmp_path / "air.npy", capture(100))
    code, text = run(f"{DETECT} air.npy -o h.png", tmp_path)
    assert code == 0 and "1 frame of" in text
    assert (tmp_path / "h.png").read_bytes().startswith(b"\x89PNG")


def test_hold_is_the_key_and_drops_no_samples(tmp_path):
    x = capture(100).repeat(2)[1:] / 1000
    np.savetxt(tmp_path / "air.csv", np.column_stack([x.real, x.imag]), delimiter=",")
    found = facts("air.csv --hold 2 --input-bits 12", tmp_path)
    assert [frame["start"] for frame in found["frames"]] == [205]
    assert found["scale"] == pytest.approx(2047 / abs(x.view(float)).max())
    assert facts("air.csv", tmp_path, code=1)["frames"] == []


def test_each_file_is_searched_by_itself(tmp_path):
    np.save(tmp_path / "a.npy", capture(100))
    np.save(tmp_path / "b.npy", capture(7))
    frames = facts("a.npy b.npy", tmp_path)["frames"]
    assert [(frame["file"], frame["start"]) for frame in frames] == [("a.npy", 103), ("b.npy", 10)]


@pytest.mark.parametrize("layout", ["rows", "columns"])
def test_a_start_is_counted_within_its_sequence(layout, tmp_path):
    rows = np.array([np.pad(capture(delay), (0, 300 - delay)) for delay in (100, 7)])
    np.save(tmp_path / "air.npy", rows if layout == "rows" else rows.T)
    frames = facts(f"air.npy --layout {layout}", tmp_path)["frames"]
    assert [(frame["sequence"], frame["start"]) for frame in frames] == [(0, 103), (1, 10)]


def test_it_warns_of_a_frequency_offset_unless_it_takes_it_out(tmp_path):
    x = capture(100)
    np.save(tmp_path / "air.npy", x * np.exp(2j * np.pi * 0.00137 * np.arange(len(x))))
    assert "more than 1 dB" in run(f"{DETECT} air.npy", tmp_path)[1]
    corrected = facts("air.npy --correct-frequency", tmp_path)
    assert corrected["frames"][0]["frequency"] == pytest.approx(0.00137, abs=1e-5)
    assert corrected["notes"] == []


def test_with_no_whole_frame_it_exits_1_and_writes_nothing(tmp_path):
    np.save(tmp_path / "air.npy", capture(100)[:3000])
    code, text = run(f"{DETECT} air.npy -o h.csv", tmp_path)
    assert code == 1 and "No frame" in text and "a frame at sample 103, so it is skipped" in text
    assert not (tmp_path / "h.csv").exists()


def test_the_threshold_is_a_flag(tmp_path):
    """Two equal paths each have half of the level, or a little more."""
    np.save(tmp_path / "air.npy", np.pad(np.convolve(SENT, [90, 90]), 100))
    assert starts("air.npy --threshold 0.25", tmp_path) == [100]
    assert facts("air.npy --threshold 12/16", tmp_path, code=1)["frames"] == []


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ("--input-bits 8", "does not fit in input_bits = 8"),
        ("-o h.txt", "no known file extension"),
        ("--threshold 0.3", "multiple of 1/16"),
    ],
)
def test_bad_input_exits_2(flags, text, tmp_path):
    np.save(tmp_path / "air.npy", capture(100))
    code, message = run(f"{DETECT} air.npy {flags}", tmp_path)
    assert code == 2 and text in message
