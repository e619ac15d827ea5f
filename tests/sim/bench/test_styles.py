"""Designs in the styles of public RTL, right and wrong, and what the report says of them."""

import shutil
from pathlib import Path

import pytest

from building import ROOT
from verifying import verify

DESIGNS = ROOT / "tests/cases/designs"
pytestmark = pytest.mark.icarus


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DESIGNS, tmp_path / "a b"))


def answers():
    for number, line in enumerate((DESIGNS / "answers.txt").read_text().splitlines(), 1):
        if line and not line.startswith("#"):
            when, code, text, flags = (part.strip() for part in line.split("|"))
            marks = [pytest.mark.sweep] * (when == "sweep") + [pytest.mark.ghdl] * (".vhd" in flags)
            yield pytest.param(flags, int(code), text, marks=marks, id=f"line {number}")


@pytest.mark.parametrize(("flags", "code", "text"), list(answers()))
def test_answers(flags, code, text):
    verify(flags, code, text)


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


LANES = "qpsk64.toml --lanes 8 --rtl iq_lanes.v --top iq_lanes --valid valid --data i --data q"
SCALED = "rs64.toml --rtl scaled.v --top scaled --sample x --valid valid --data ra --data rb"
STREAM = "rs32.toml --rtl stream.v --top stream --valid valid --data data --then repeat"
FILTER = "corr32.toml --col 0 --sample x --enable en --valid valid --data y"
COMPLEX = (
    "corr32.toml --input complex --rtl stream_corr.v --top stream_corr --col 0 --sample in_data"
)
COMPLEX += " --enable in_valid --sample-ready in_ready --valid out_valid --ready out_ready"
DAC = "802.11ad-32 --iq-bits 12 --rtl dac.v --top dac --valid valid --data i --data q"
REPEATS = "rs32.toml --valid valid --data chip --then repeat"


@pytest.mark.parametrize(
    ("line", "fits"),
    [
        (LANES, "--data-order lane-reversed,iq"),
        pytest.param(SCALED, "--gain 1/64 --tolerance 6", marks=pytest.mark.sweep),
        pytest.param(
            f"{COMPLEX} --data out_data --data-order qi",
            "--sample-order qi",
            marks=pytest.mark.sweep,
        ),
        pytest.param(
            f"{DAC} --parameter OFFSET=1",
            "--encoding offset --amplitude 1500",
            marks=pytest.mark.sweep,
        ),
    ],
    ids=["order", "gain", "sample order", "encoding"],
)
def test_the_flags_that_a_failure_names_make_it_pass(line, fits):
    assert "polarity" not in verify(line, 1, fits)
    verify(f"{line} {fits}", 0)


def test_no_hint_leads_to_a_weaker_check():
    assert "--tie" not in verify(STREAM, 2, "Perhaps: --ready ready --last last")
    assert "--warm-up" not in verify(
        f"{FILTER} --rtl uncleared.v --top uncleared", 1, "old samples"
    )


def test_a_frame_that_is_too_long_is_skipped_and_not_covered():
    Path("long.toml").write_text('[code]\nkind = "golay"\nq = 2\nm = 16\n[core]\noutput = "phase"')
    line = "long.toml --rtl late_wrap.v --top late_wrap --parameter M=16 --valid valid --data chip"
    lines = verify(f"{line} --beats 5000 --sim icarus", 0, "the first 5,000 of 65,536").splitlines()
    (covered,) = (line for line in lines if "covered: a reset on" in line)
    assert "of the frame's 62 corner beats" in covered and "on 62 " not in covered
    assert any("skipped: a reset on beats" in line for line in lines)


def test_a_skipped_test_is_not_counted_as_passed():
    """This reset waits for the enable, so the test with the enable low cannot pass."""
    edit("late_gap.v", "if (rst)", "if (rst && en)")
    line = "rs1024.toml --rtl late_gap.v --top late_gap --enable en --valid valid --data chip"
    text = verify(f"{line} --junit out.xml", 0, "skipped: resets while en is low")
    junit = Path("out.xml").read_text()
    assert junit.count("<skipped") == 1
    assert f"Verified: {junit.count('<testcase ') - 1} cocotb tests" in text


@pytest.mark.sweep
def test_beats_holds_for_a_correlator_and_for_paraseqs_ports():
    late = "reg [15:0] n = 0; always @(posedge clk) n <= rst ? 0 : n + en;"
    edit("saturating.v", "assign y =", f"{late} assign y = n == 9000 ? 0 :")
    line = f"{FILTER} --rtl saturating.v --top saturating --saturate"
    verify(f"{line} --beats 10000", 1, "sample 8999 since reset")
    late = (
        "reg [17:0] n; always @(posedge aclk) n <= aresetn ? n + 1 : 0;\n  wire chip = &n[16:9] ^"
    )
    edit("axis_gen.v", "wire chip =", late)
    verify(
        "rs32.toml --rtl axis_gen.v --top axis_gen --parameter M=5 --beats 140000", 1, "frame 4,"
    )


@pytest.mark.sweep
def test_a_design_may_be_quiet_for_100000_clocks_and_no_longer():
    edit("paced.v", "[15:0] rest", "[19:0] rest")
    line = "rs32.toml --rtl paced.v --top paced --valid valid --data chip"
    verify(f"{line} --parameter QUIET=100000", 0)
    verify(f"{line} --parameter QUIET=200000", 1, "got none")
    verify(f"{line} --parameter GAP=90000 --then stop", 1, "got another beat")


@pytest.mark.sweep
def test_a_synchronised_reset_with_no_enable():
    edit("synced_reset.v", "clk, rst_n, en,", "clk, rst_n,")
    edit("synced_reset.v", "reg [1:0] running;", "reg [1:0] running;\n  wire en = 1;")
    line = "corr32.toml --rtl synced_reset.v --top synced_reset --col 0 --sample x --data y"
    line += " --reset rst_n --reset-low --reset-clocks 4"
    verify(f"{line} --valid valid", 0)
    verify(f"{line} --latency 1", 0)
    verify(f"{line} --valid valid --parameter BUG=1", 1)


@pytest.mark.quick_cases(0)
@pytest.mark.parametrize(
    ("reset", "code", "text"),
    [
        ("if (rst) line[8*31-1:8] <= 0;", 1, "after a reset with en low"),
        ("if (rst) line <= 0;", 0, "met full delay lines"),
        ("if (rst && en) line <= 0;", 0, "skipped: resets while en is low"),
    ],
    ids=["misses a word", "whole", "needs the enable"],
)
def test_a_delay_that_only_its_neighbours_flush_is_not_reset(reset, code, text):
    edit("uncleared.v", "    valid <=", f"    {reset}\n    valid <=")
    verify(f"{FILTER} --rtl uncleared.v --top uncleared", code, text)


@pytest.mark.quick_cases(0)
@pytest.mark.parametrize(
    ("old", "new", "code", "text"),
    [
        (
            "if (busy) t <= t + 1;",
            "if (busy || start && was) t <= t + 1;",
            1,
            "after a frame's end",
        ),
        ("t != 127 : start;", "t != 127 : start && !was;", 0, ""),
        ("t != 127 : start;", "t != 127 : start && rest < 5000;", 1, "after a long rest"),
    ],
    ids=["loses a clock", "ignores it", "sleeps"],
)
def test_a_start_pulse_very_soon_or_very_late(old, new, code, text):
    timers = "reg was; reg [31:0] rest; always @(posedge clk) was <= active;"
    timers += " always @(posedge clk) rest <= rst || busy ? 0 : rest + 1;"
    edit("pulser.v", "reg busy;", f"reg busy; {timers}")
    edit("pulser.v", old, new)
    line = "802.11ad-32 --hold 4 --rtl pulser.v --top pulser --start start --valid active"
    verify(f"{line} --data pos --data neg --encoding pulser", code, text)


@pytest.mark.sweep
def test_a_pulser_with_no_valid_rests_low():
    line = "802.11ad-32 --hold 4 --rtl pulser.v --top pulser --start start --latency 2"
    verify(f"{line} --data pos --data neg --encoding pulser", 0)
    edit("pulser.v", "pos <= (busy ||", "pos <= (busy || pos && !neg ||")
    edit("pulser.v", "neg <= busy &&", "neg <= (busy || neg) &&")
    edit("pulser.v", "GA[t[6:2]] ^", "(busy ? GA[t[6:2]] : neg) ^")
    verify(f"{line} --data pos --data neg --encoding pulser", 1, "the pins low after the frame")


@pytest.mark.sweep
def test_a_reset_that_fails_only_with_the_fifo_full():
    edit("axis_fifo.v", "if (!aresetn) {head, tail} <= 0;", "if (!aresetn) head <= 0;\nRESET")
    edit("axis_fifo.v", "RESET", "if (!aresetn && level !== 512) tail <= 0;")
    verify("rs32.toml --rtl axis_gen.v --rtl axis_fifo.v --top axis_fifo", 1, "in a long stall")


@pytest.mark.ghdl
def test_generics_that_ghdl_cannot_set_itself():
    generics = (
        "BUG : natural := 0; G : real := 0.0; ON_OFF : std_logic; MASK : unsigned(1 downto 0)"
    )
    edit("record_port.vhd", "BUG : natural := 0", generics)
    edit("record_port.vhd", "BUG = 1", "(G /= 2.5 or ON_OFF /= '1' or MASK /= 2)")
    line = "qpsk64.toml --rtl record_port.vhd --top record_port --reset c.rst --enable c.en"
    line += " --valid o.valid --data o.re --data o.im --parameter G=2.5 --parameter on_off=1"
    verify(f"{line} --parameter MASK=10", 0)
    verify(f"{line} --parameter MASK=7", 2, "no value for mask")


@pytest.mark.sweep
def test_no_reset_and_no_enable():
    edit("no_reset.v", "clk, en,", "clk,")
    edit("no_reset.v", "reg [4:0] t", "wire en = 1;\n  reg [4:0] t")
    edit("no_reset.v", "clk,", "clk, rst,")
    verify(f"{REPEATS} --rtl no_reset.v --top no_reset --no-reset --tie rst=0", 0)


@pytest.mark.sweep
def test_paraseqs_ports_with_another_clock_and_reset():
    edit("axis_gen.v", "aclk, aresetn,", "clk, rst,")
    edit("axis_gen.v", "reg [M-1:0] t;", "reg [M-1:0] t;\n  wire aclk = clk, aresetn = !rst;")
    line = "rs32.toml --rtl axis_gen.v --top axis_gen --parameter M=5"
    verify(line, 2, "--clock clk --reset rst")
    verify(f"{line} --clock clk --reset rst --reset-clocks 2", 0)


def test_a_vendors_primitive_is_named():
    edit("synthesis.v", "reg [4:0] t;", "reg [4:0] t;\n`ifdef SYNTHESIS\n  BUFG b ();\n`endif")
    line = f"{REPEATS} --rtl synthesis.v --top synthesis"
    verify(f"{line} --define SYNTHESIS", 2, "BUFG is a vendor's primitive (Xilinx)")
    verify(line, 0, "skipped: the design as it is with SYNTHESIS defined")


@pytest.mark.ghdl
@pytest.mark.sweep
def test_an_unused_vendors_package_does_no_harm():
    line = "rs1024.toml --rtl axis_gen.vhd --top axis_gen"
    edit("axis_gen.vhd", "library ieee;", "library ieee, unisim; use unisim.vcomponents.all;")
    verify(line, 0)
    edit("axis_gen.vhd", "  event_bad", "  b : BUFG port map (open, aclk);\n  event_bad")
    verify(line, 2, "bufg is a vendor's primitive")


def test_a_data_file_that_is_missing_or_in_two_places():
    line = f"{REPEATS} --rtl rom/hex_rom.v --top hex_rom"
    shutil.copy("rom/wrong.hex", "chips.hex")
    verify(line, 2, "they differ")
    Path("rom/chips.hex").unlink()
    Path("chips.hex").unlink()
    verify(line, 2, "reads chips.hex")


@pytest.mark.sweep
def test_a_data_file_whose_name_is_put_together_and_one_that_is_written():
    Path("data").mkdir()
    Path("rom/chips.hex").rename("data/rom7.hex")
    Path("log.hex").write_text("mine")
    edit("rom/hex_rom.v", '"chips.hex"', '{"../data/", "rom", "7", ".hex"}')
    edit("rom/hex_rom.v", "  initial\n", '  initial #1 $writememh("log.hex", rom);\n  initial\n')
    verify(f"{REPEATS} --rtl rom/hex_rom.v --top hex_rom", 0)
    assert Path("log.hex").read_text() == "mine"


@pytest.mark.sweep
def test_an_interfaces_parameter_and_its_own_clock():
    edit("interface_port.sv", "interface axis_if;", "interface axis_if #(W = 8) (input logic clk);")
    edit("interface_port.sv", "logic [31:0] tdata", "logic [W-1:0] tdata")
    edit("interface_port.sv", "input tready)", "input tready, clk)")
    edit("interface_port.sv", "logic clk, rst", "logic rst")
    edit("interface_port.sv", "posedge clk", "posedge m.clk")
    line = "qpsk64.toml --rtl interface_port.sv --top interface_port --clock m.clk --then repeat"
    line += " --valid m.tvalid --ready m.tready --last m.tlast --data m.tdata"
    verify(line, 2, "got 8 bits")
    verify(f"{line} --parameter m.W=32", 0)


def test_where_icarus_crashes_verilator_goes_on(tmp_path, monkeypatch):
    (tmp_path / "vvp").write_text("#!/bin/sh\nkill -SEGV $$\n")
    (tmp_path / "vvp").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    verify(f"{REPEATS} --rtl paced.v --top paced", 0, "crashed on the design, so Verilator ran it")


@pytest.mark.parametrize(
    ("line", "text"),
    [
        (f"{STREAM} --ready ready --last 'last[0]'", "no vector"),
        (f"{STREAM} --gain 2", "does not apply"),
        (f"{STREAM} --warm-up 2", "does not apply"),
        (f"{STREAM} --encoding offset", "phases have no sign"),
        (f"{STREAM} --no-reset --reset-clocks 2", "no reset"),
        (f"{STREAM} --library dsp=codes_pkg.vhd", "only VHDL has libraries"),
        (f"{STREAM} --library dsp", "NAME=FILE"),
        (f"{STREAM} --data-order col --col 1", "every col"),
        (f"{STREAM.replace('--valid valid', '')} --ready ready", "--valid"),
        (f"{LANES} --data-order iq", "8 values along lane"),
        (f"{LANES} --data-order iq,qi", "same axis"),
        (f"{LANES} --data-order lanes", "no axis"),
        (f"{LANES} --data 'i[3:0]'", "already the data"),
        (f"{LANES} --tie 'x; $finish=0'", "not a Verilog identifier"),
        (f"{SCALED} --gain 0", "every design that gives zeros"),
        (f"{SCALED} --gain 1/0", "no number"),
        (f"{SCALED} --tolerance=-1", "negative"),
        (f"{SCALED} --gain 1/64 --tolerance 32", "could hide a missing tap"),
        (f"{SCALED} --warm-up 100000", "at most"),
        (f"{SCALED} --encoding pulser", "only a generator"),
        (f"{COMPLEX.replace('--sample-ready in_ready', '')} --data out_data", "--sample-ready"),
    ],
    ids=range(21),
)
def test_flags_that_make_no_sense(line, text):
    verify(line, 2, text)
