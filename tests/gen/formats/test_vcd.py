"""Value change dumps, written here and by simulators."""

import subprocess

import pytest

from building import ROOT
from paraseq import InputError

CASES = ROOT / "tests/cases/readers"
SENT = [value % 32 for value in range(-8, 8)]
HEAD = """$timescale 1 ns $end $scope module tb $end
$var wire 1 ! clk $end $var wire 4 # d [3:0] $end $var wire 1 $ v $end
$var wire 1 a e [0] $end $var wire 1 b e [1] $end
$scope module u $end $var wire 1 ! clk $end $var wire 4 % d [3:0] $end $upscope $end
$upscope $end $enddefinitions $end
#0 $dumpvars 0! bx # bx % 0$ 0a 0b $end
"""


def clocked(*changes):
    """Each change comes with a rising edge, and is written before it."""
    edges = (f"#{10 * k + 5} {now} 1!\n#{10 * k + 10} 0!\n" for k, now in enumerate(changes))
    return HEAD + "".join(edges)


@pytest.mark.icarus
def test_icarus(read, tmp_path):
    subprocess.run(["iverilog", "-o", "tb", CASES / "stream.v"], cwd=tmp_path, check=True)
    subprocess.run(["vvp", "tb"], cwd=tmp_path, check=True, capture_output=True)
    dump = (tmp_path / "dump.vcd").read_bytes()
    data, level = read("a.vcd", dump, clock="clk", column=["data", "level"], valid="valid")
    assert (data.values.tolist(), data.word_bits, data.label) == (SENT, 5, "tb.data")
    assert level.values.tolist() == [value / 4 for value in range(-8, 8)]


@pytest.mark.ghdl
def test_ghdl(read, tmp_path):
    for command in (["-a", CASES / "stream.vhd"], ["-r", "tb", "--vcd=d", "--stop-time=300ns"]):
        subprocess.run(["ghdl", *command], cwd=tmp_path, check=True, capture_output=True)
    (data,) = read("a", (tmp_path / "d").read_bytes(), clock="CLK", column="data", valid="valid")
    assert (data.values.tolist(), data.word_bits) == (SENT, 5)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (clocked("b1 #", "b1110 #", "", "b11 #"), {}, [1, 14, 14]),
        (clocked("b1 # 1$", "bz # 0$", "b10 # 1$", "x$", ""), {"valid": "v"}, [1, 2]),
        (clocked("1a", "0a 1b", ""), {"column": "e"}, [0, 1, 2]),
        (clocked("b1 # b1 %", "b0 # b0 %", ""), {"column": "d"}, [1, 0]),
        (clocked("b1 # b11 %", "b0 #", ""), {"column": "u.d[3:0]"}, [3, 3]),
        (clocked("b1 #", "$comment b0 # $end", ""), {}, [1, 1]),
        (HEAD + "#5 b1 #\n#7 b10 #\n#7 1!\n#8 0!\n#9 1! 0!\n", {}, [1]),
        (clocked("b1 #", "") + "#30 $dumpoff x! bx # $end\n", {}, [1]),
        (HEAD + "#1 $dumpoff $end #7 $dumpon 1! b1 # $end #8 0! #9 1!", {}, [1]),
    ],
    ids=range(9),
)
def test_values_are_those_before_the_edge(read, text, flags, words):
    (block,) = read("a.vcd", text, **{"clock": "clk", "column": "tb.d"} | flags)
    assert block.values.tolist() == words


GAP = "#30 $dumpoff x! bx # $end\n#90 $dumpon 0! b1 # $end\n#95 1!\n"


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (clocked(""), {"clock": None}, "needs --clock, such as tb.clk.* tb.d\\[3:0\\]"),
        (clocked(""), {"column": None}, "--column; its signals are tb.clk"),
        (clocked(""), {"column": "data"}, "no signal 'data'"),
        (clocked("b1 #"), {"column": "d"}, "fits tb.d\\[3:0\\], tb.u.d\\[3:0\\]"),
        (clocked(""), {"clock": "tb.d"}, "--clock takes a signal of one bit"),
        (clocked(""), {"clock": "v"}, "tb.v never rises"),
        (clocked(""), {"radix": 16}, "leave out --radix"),
        (clocked("b1 #", "b1x #", ""), {}, "line 11: before the edge at #25, '1x' has unknown"),
        (clocked("1$", ""), {"valid": "v"}, "'x' has unknown bits"),
        (clocked("b10001 #", ""), {}, "does not fit in 4 bits"),
        (clocked("b1 #", "") + GAP, {}, "before #95 the dump is off"),
        (clocked("b1 #", "") + "#3 1!", {}, "line 11: '#3' .* earlier"),
        (clocked("b1 #", "?"), {}, "line 9: '\\?' is no value change"),
        (HEAD[:100], {}, "cut short|no declaration"),
    ],
    ids=range(14),
)
def test_what_cannot_be_read_is_named(read, text, flags, message):
    with pytest.raises(InputError, match=message):
        read("a.vcd", text, **{"clock": "clk", "column": "tb.d"} | flags)
