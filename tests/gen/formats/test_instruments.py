"""What oscilloscopes and logic analysers export, in the forms that their files have."""

import re

import numpy as np
import pytest

import paraseq
from building import ROOT
from paraseq import InputError

CASES = ROOT / "tests/cases/readers"
VOLTS = np.random.default_rng(1).normal(size=40).round(3).tolist()


def rows(form, start=-1e-8, step=2e-9):
    return "".join(form.format(t=start + k * step, v=v, k=k) + "\n" for k, v in enumerate(VOLTS))


def with_settings(text):
    settings = ["Record Length,40", "Sample Interval,2e-9", ",", "Source,CH1", "Pt Fmt,Y"]
    settings += [","] * 40
    return "".join(f"{left},,{line},\n" for left, line in zip(settings, text.splitlines()))


PLAIN = rows("{t:.4e},{v}")
SCOPES = {
    "plain": ("Time (s),CH1 (V)\n" + PLAIN, "CH1"),
    "no header": (PLAIN, None),
    "numpy": ("# t v\n" + rows("{t:.4e} {v}"), "v"),
    "time last": ("CH1,Time\n" + rows("{v},{t:.4e}"), "CH1"),
    "dates": ("Timestamp,CH1\n" + rows("2024-05-01 12:00:{k:02},{v}"), "CH1"),
    "Tektronix TDS": (with_settings(PLAIN), "CH1"),
    "Tektronix MSO": (
        "Model,MSO54\nChannel,CH1\nRecord Length,40\nZero Index,5,5\n\nTIME,CH1\n" + PLAIN,
        "ch1",
    ),
    "Keysight": (f"x-axis,1\nsecond,Volt\n-1.2e-8,\n{PLAIN}7e-8,\n", "1"),
    "Keysight, three digits": ("x-axis,1\nsecond,Volt\n" + rows("{t:.2E},{v}", 9.9e-3, 4e-6), "1"),
    "Infiniium": ("Revision:,0\nPoints:,40\nXInc:,2e-9\nData:,\n" + PLAIN, "1"),
    "Rigol": ("X,CH1,Start,Increment,\nSequence,Volt,-1e-8,2e-9\n" + rows("{k},{v},"), "CH1"),
    "Rigol, no index": ("CH1,Start,Increment,\nVolt,-1e-8,2e-9\n" + rows("{v},"), "CH1"),
    "Rigol, t0": ("Time(s),CH1(V),t0 = -1e-8,tInc = 2e-9,\n" + rows("{t:.4e},{v},,"), "CH1"),
    "Siglent": ("Record Length,Analog:40\nSource,CH1\nSecond,Volt\n" + PLAIN, "CH1"),
    "LeCroy": (
        "LECROYWR,1,Waveform\nSegments,1,SegmentSize,40\nSegment,TrigTime,TimeSinceSegment1\n"
        "#1,24-Feb-2016 16:34:36,0\nTime,Ampl\n" + PLAIN,
        "Ampl",
    ),
    "PicoScope": (
        "Time;Channel A\n(\u00b5s);(mV)\n\n" + rows("{t:.3f};{v}", step=0.002).replace(".", ","),
        "Channel A",
    ),
    "remarks and a footer": ("t,v,note\n" + rows("{t:.4e},{v},good") + "End of data\n", "v"),
}


@pytest.mark.parametrize("scope", SCOPES)
def test_an_oscilloscope_gives_its_channel_alone(read, scope):
    text, channel = SCOPES[scope]
    for flags in [{}, {"column": channel}]:
        (block,) = read("a.csv", text, **flags)
        assert block.values.ravel().tolist() == VOLTS
        assert "no index" in scope or any("time column" in note for note in block.notes)


@pytest.mark.parametrize("scope", SCOPES)
def test_a_damaged_row_is_no_part_of_the_preamble(read, scope):
    second = str(VOLTS[1]).replace(".", "[.,]")
    with pytest.raises(InputError, match="'NaN' is not a number"):
        read("a.csv", re.sub(second, "NaN", SCOPES[scope][0], count=1))


def test_channels_keep_their_names(read):
    (block,) = read("a.csv", "Time,I,Q\ns,V,V\n" + rows("{t:.4e},{v},1"))
    assert (block.column_labels, block.kind) == (["I", "Q"], "iq")
    assert block.values.tolist() == [[v, 1] for v in VOLTS]


CHANGES = "".join(f"{t},{k % 2}\n" for k, t in enumerate(np.cumsum([3, 1, 2, 1, 1, 3] * 4)))


@pytest.mark.parametrize("flags", [{}, {"column": "Channel 0"}])
@pytest.mark.parametrize(
    "body",
    [
        CHANGES,
        CHANGES.replace(",", "e-6,"),
        "".join(f"12:00:{line}\n" for line in CHANGES.split()),
        "".join(f"{k / 10},{v}\n" for k, v in enumerate(VOLTS) if k != 20),
        PLAIN + PLAIN,
    ],
    ids=["changes", "changes in seconds", "changes by the clock", "a lost row", "two segments"],
)
def test_an_uneven_time_is_refused(read, body, flags):
    with pytest.raises(InputError, match="not evenly spaced"):
        read("a.csv", "Time [s],Channel 0\n" + body, **flags)


def test_an_uneven_time_with_no_name_is_refused(read):
    with pytest.raises(InputError, match="column 1, at its value 6: .* not evenly spaced"):
        read("a.csv", CHANGES)


def test_a_log_of_beats_may_have_gaps(read):
    (block,) = read("a.csv", "time,d\n10,1\n20,1\n50,1\n60,-1\n", column="d")
    assert block.values.tolist() == [1, 1, 1, -1] and "not evenly" in block.notes[-1]


@pytest.mark.parametrize(
    ("header", "table"),
    [
        ("x,y", [[0, 0], [0, 2], [1, 1], [3, 1]]),
        ("first,second", [[0, 0], [0, 0], [0, 1], [1, 0]]),
        ("k,l,m,n", np.outer(range(4), range(4))[:, [1, 0, 2, 3]] % 4),
    ],
)
def test_a_sequence_that_rises_is_no_time(read, header, table):
    text = header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in table)
    assert np.array_equal(read("a.csv", text)[0].values, table)


ILA = "Sample in Buffer,Sample in Window,TRIGGER,u/d[3:0],u/valid\n"
RADICES = "Radix - UNSIGNED,UNSIGNED,UNSIGNED,{},HEX\n"


def beats(words, form="{k},{k},0,{word},{valid}"):
    """The words 1, 14 and 3 are valid."""
    rows = enumerate(zip(words, "01011"))
    return "".join(form.format(k=k, word=word, valid=valid) + "\n" for k, (word, valid) in rows)


BINARY = ["XXXX", "0001", "XXXX", "1110", "0011"]
ANALYSERS = {
    "Vivado": ILA + RADICES.format("HEX") + beats("X1Xe3"),
    "Vivado, signed": ILA + RADICES.format("SIGNED") + beats([0, 1, 0, -2, 3]),
    "Vivado, no radices": ILA + beats(BINARY),
    "SignalTap": "Groups:\nd[3..0] = d[3], d[2], d[1], d[0]\n\nData:\n"
    "time unit: ns, top:t|d[3..0], valid, \n" + beats("X1XE3", "{k}, {word}, {valid}, "),
    "SignalTap, bits": "Data:\ntime unit: ns, d[0], d[1], d[2], d[3], valid, \n"
    + beats([", ".join(word[::-1]) for word in BINARY], "{k}, {word}, {valid}, "),
}


@pytest.mark.parametrize("analyser", ANALYSERS)
def test_an_analyser_gives_the_valid_words(read, analyser):
    (block,) = read("a.csv", ANALYSERS[analyser], column="d", valid="valid")
    assert (block.values.tolist(), block.word_bits) == ([1, 14, 3], 4)
    with pytest.raises(InputError, match="choose with --column"):
        read("a.csv", ANALYSERS[analyser])


@pytest.mark.parametrize("header", ["", "logic,logic\n", "D0,D1\n"])
def test_sigrok_names_its_channels_in_a_comment(read, header):
    text = f"; CSV by libsigrok\n; Channels (2/8): D0, D1\n{header}1,1\n1,0\n0,1\n1,1\n"
    assert read("a.csv", text, column="D0", valid="D1")[0].values.tolist() == [1, 0, 1]


HEX = ILA + RADICES.format("HEX")


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (HEX + beats("1X111"), {"valid": "valid"}, "line 4: 'X' has unknown bits"),
        (HEX + beats("X1X11"), {}, "line 5: 'X' has unknown bits"),
        (HEX + beats("12345"), {"valid": "d"}, "line 4: .* a valid is 0 or 1"),
        (HEX + beats("11111"), {"valid": ["valid", "TRIGGER"]}, "in no row"),
        (HEX + beats("11111"), {"valid": "ready"}, "no column 'ready'; .* u/valid"),
        (HEX + beats("11111"), {"clock": "valid"}, "leave out --clock"),
        ("d[11:0]\n7ff\n0x1\n", {"radix": 16}, "line 3: '0x1' has unknown bits"),
        ("a/d,b/d\n1,1\n", {}, "fits a/d, b/d"),
        ("d,e\n#DIV/0!,1\n1,1\n", {}, "line 2: '#DIV/0!'"),
        ("d,e\n1,1\nsecond half\n1,1\n", {}, "line 3: 'second half'"),
        ("time,d\n0.1,1\n0.2,\n0.3,1\n", {}, "line 3: a cell is empty"),
        (SCOPES["plain"][0], {"column": "Time"}, "is the time"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, flags, message):
    with pytest.raises(InputError, match=message):
        read("a.csv", text, **{"column": "d"} | flags)


def test_a_row_of_dashes_is_units_unless_chips_are_signs(read):
    assert read("a.csv", "a,b\n-,-\n1,1\n1,-1\n", column="b")[0].values.tolist() == [1, -1]
    assert read("a.csv", "a,b\n-,-\n+,-\n", column="a")[0].values.tolist() == [-1, 1]


@pytest.mark.parametrize(
    ("name", "flags", "start"),
    [
        ("scope.csv", {"analog": True, "hold": 4}, 22),
        ("analyser.csv", {"column": "tdata", "valid": ["tvalid", "tready"]}, 0),
        ("stream.vcd", {"column": "tdata", "valid": "tvalid", "clock": "clk"}, 0),
    ],
)
def test_captures_of_ga32(name, flags, start):
    found = paraseq.compare(paraseq.load("802.11ad-32"), CASES / name, **flags)
    assert found.passed and found.start == start
