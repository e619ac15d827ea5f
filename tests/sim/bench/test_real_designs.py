"""Designs in the forms that people have, each with its right answer."""

import shutil

import pytest

import paraseq
import paraseq_sim
import verifying
from building import EXAMPLES, ROOT, built

pytestmark = pytest.mark.icarus
GHDL = pytest.mark.ghdl
DUT = "g64.toml --top dut --data d --valid vld --enable ce --rtl"
GEN = "g64.toml --rtl gen.sv --rtl pkg.sv --top gen --clock i_clk --reset i_rst --data o_chip"
STARTED = f"{GEN} --include inc --start i_start"
IQ = "g16.toml --rtl two_ports.v --valid valid"
FIR = "c16.toml --rtl fir.v --top fir16 --sample x --enable en --data ra"
CORR = "g64.toml --kind correlator --input-bits 8 --rtl corr.v --top corr --sample x --enable ce"
VHDL = "g64.toml --rtl gen.vhd --top GEN --data D --valid vld"


@pytest.fixture
def verify(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests/cases/rtl", tmp_path / "a b")
    shutil.copytree(EXAMPLES / "plain", tmp_path / "a b", dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path / "a b")

    def run(line, code, text="", edit=None):
        if edit:
            file = tmp_path / "a b" / edit[0]
            assert edit[1] in file.read_text()
            file.write_text(file.read_text().replace(edit[1], edit[2]))
        verifying.verify(line, code, text)

    return run


@pytest.mark.quick_cases(0, 1, 7, 12, 14, 15, 16, *range(25, 38), 40)
@pytest.mark.parametrize(
    ("line", "code", "text"),
    [
        (f"{DUT} ignores_ce.v", 1, "more beats than it had enables"),
        (f"{DUT} error.v", 1, "error.v:6: my assertion failed"),
        (f"{DUT} sva.sv", 1, "t is 20"),
        (f"{DUT} stop.v", 1, "$stop"),
        (f"{DUT} frame2wrong.v", 0, "covers one frame"),
        (f"{DUT} frame2wrong.v --then repeat", 1, "frame 2: member (0, 0), sample 0"),
        (f"{DUT} stops.v --then repeat", 1, "frame 2: "),
        (f"{DUT} stops.v --then stop", 0, "no beat follows"),
        (f"{DUT} frame2wrong.v --then stop", 1, "got another beat"),
        (f"{STARTED} --valid o_vld --tie i_sel=0", 0, "4 frames"),
        (f"{STARTED} --latency 2 --tie i_sel=1 --col 1", 0, "member (0, 1)"),
        (f"{STARTED} --latency 70 --tie i_sel=0", 1, "--latency 2"),
        (f"{STARTED} --valid o_vld", 2, "--tie i_sel=0"),
        (f"{STARTED} --valid o_vld --tie i_sel=0 --parameter M=5", 1, "sample 32"),
        (f"{STARTED} --parameter N=5", 2, "no parameter N"),
        (f"{GEN} --start i_start", 2, "include file defs.svh is missing"),
        ("g64.toml --rtl gen.sv --rtl pkg.sv --include inc --top gen --data d", 2, "--clock i_clk"),
        (f"{IQ} --top two_ports --data i --data q", 0, ""),
        (f"{IQ} --top two_ports --data i", 2, "expected 1 x I and Q"),
        (f"{IQ} --top quiet --data d --amplitude 9000", 0, ""),
        (f"{IQ} --top quiet --data d --amplitude 9002", 1, "another amplitude"),
        (f"{IQ} --top quiet_and_wrong --data d --amplitude 9000", 1, "sample 13"),
        (f"{FIR} --data rb --latency 1", 0, "gaps in the strobe"),
        (f"{FIR} --data rb", 1, "--latency 1"),
        (f"{FIR} --col 1 --latency 1", 1, "member (0, 1), sample 0"),
        (f"{FIR} --latency 1", 2, "--col"),
        (f"{CORR} --valid vld --data y --col 0", 0, "col 0"),
        ("c16.toml --rtl fir.v --rtl firwrap.v --top firwrap", 0, "note: s_axis_tready follows"),
        ("c16.toml --rtl firwrap.v --top firwrap", 2, "fir16 is missing"),
        ("g64.toml --rtl stop.v --top dut", 2, "--data"),
        (f"{DUT} stops.v --valid vld", 2, "--valid is given twice"),
        (f"{DUT} stops.v --iq-bits 8", 2, "does not apply"),
        (f"{DUT} stops.v --input real", 2, "does not apply"),
        (f"{DUT} stops.v --amplitude 9", 2, "does not apply"),
        (f"{DUT} stops.v --name dut", 2, "built folder"),
        (f"{DUT} stops.v --sim ghdl", 2, "no simulator of Verilog"),
        (f"{FIR} --data rb --then stop", 2, "does not apply"),
        (f"{DUT} stops.v --parameter 'A=1); $finish; ('", 2, "no number"),
        pytest.param(f"{VHDL} --then repeat", 0, "GHDL", marks=GHDL),
        pytest.param(f"{VHDL} --parameter m=5", 1, "sample 48", marks=GHDL),
        pytest.param(f"{VHDL} --rtl stop.v", 2, "mix", marks=GHDL),
    ],
    ids=range(41),
)
def test_answers(verify, line, code, text):
    verify(line, code, text)


MATCHED = "802.11ad-32 --kind correlator --input-bits 8 --rtl matched32.v --top matched32"
MATCHED += " --sample x --enable strobe --valid valid --data ra --data rb"
BURST = "802.11ad-32 --rtl burst.sv --top burst --start start --valid valid --data i --data q"
BURST += " --tie use_gb=0 --amplitude 12000"
WRONG_AGAIN = """logic again;
  always_ff @(posedge clk) again <= !rst && (again || valid && left == 0);
  assign q = again ? 100 : 0;"""
ERROR = 'if (k==20) $error("my assertion failed");'


@pytest.mark.quick_cases(0, 11, 13)
@pytest.mark.parametrize(
    ("line", "edit", "code", "text"),
    [
        (f"{DUT} error.v", ("error.v", ERROR, "if (k==20) $finish;"), 1, "$finish"),
        (f"{DUT} error.v", ("error.v", ERROR, 'if (k==70) $fatal(1, "late");'), 1, "late"),
        (f"{DUT} error.v", ("error.v", ERROR, "if (!rst) assert (k != 9);"), 1, "assertion"),
        (f"{DUT} error.v", ("error.v", "my assertion", "my" + "\\n*" * 9), 1, "my * * *"),
        (f"{DUT} error.v --define N=99999", ("error.v", "k==20", "k==`N"), 0, ""),
        (f"{DUT} stops.v --then stop", ("stops.v", "v<=ce;", "if (ce) v<=1;"), 0, ""),
        (MATCHED, ("matched32.v", "[13:0] a[0:32]", "[13:0] a[0:33]"), 0, ""),
        (MATCHED, ("matched32.v", "[13:0] a[0:32]", "[11:0] a[0:32]"), 1, "matched_at_full_scale"),
        (MATCHED, ("matched32.v", "if (strobe) begin", "begin"), 1, "gaps in the strobe"),
        (MATCHED, ("matched32.v", "b[t] <= 0;", "if (t == 0) b[t] <= 0;"), 1, "got X or Z"),
        (BURST, ("burst.sv", "assign q = 0;", WRONG_AGAIN), 1, "frame 2"),
        (BURST, ("burst.sv", "left <= 32", "left <= 33"), 1, "got another beat"),
        (BURST, ("burst.sv", "left <= 0;", "left <= 1;"), 1, "low until start"),
        *(
            pytest.param(
                VHDL, ("gen.vhd", "d<=f(t);", f"d<=f(t); {statement}"), code, text, marks=GHDL
            )
            for statement, code, text in [
                ('assert t /= 9 report "nine" severity error;', 1, "nine"),
                ('assert t /= 9 report "nine" severity failure;', 1, "nine"),
                ('assert t /= 9 report "nine" severity warning;', 0, ""),
                ("if t = 9 then std.env.stop; end if;", 1, "stop"),
            ]
        ),
    ],
    ids=range(17),
)
def test_edited_designs(verify, line, edit, code, text):
    verify(line, code, text, edit)


@pytest.mark.sweep
def test_verilator_quotes_an_assertion_that_icarus_cannot_compile(verify):
    claim = 'assert property (@(posedge clk) disable iff (rst) k != 20) else $error("k is 20");'
    verify(f"{DUT} error.v", 1, "k is 20", ("error.v", f"always @(posedge clk) {ERROR}", claim))


@pytest.mark.sweep
def test_an_error_in_elaboration_fails(verify):
    edit = "error.v", f"always @(posedge clk) {ERROR}", 'if (1) $error("bad width");'
    verify(f"{DUT} error.v --sim verilator", 1, "bad width", edit)


def test_verilator_starts_registers_at_random(tmp_path):
    (tmp_path / "a.v").write_text(
        "module a(input c, output reg [63:0] r); always @(posedge c) r <= ~r; endmodule"
    )
    (tmp_path / "t.py").write_text(
        "import cocotb\nfrom cocotb.triggers import Timer\n@cocotb.test()\nasync def t(dut):\n"
        "    await Timer(1, 'ns')\n    assert 0 < int(dut.r.value) < 2**64 - 1\n"
    )
    report = paraseq_sim.simulate([tmp_path / "a.v"], "a", tmp_path / "t.py", simulator="verilator")
    assert report.passed and "no X" in str(report)


def test_of_two_tests_with_one_name_the_failing_one_counts(tmp_path):
    file = built(paraseq.load("802.11ad-32"), tmp_path)
    report = paraseq_sim.simulate([file], file.stem, ROOT / "tests/cases/rtl/same_name.py")
    assert not report.passed and len(report.tests) == 2


@GHDL
def test_vhdl_93_in_any_order_with_integer_ports(verify, tmp_path):
    (tmp_path / "a b/top.vhd").write_text("""library ieee; use ieee.std_logic_1164.all;
use ieee.std_logic_unsigned.all; library radar; use radar.taps.all;
entity Top is generic (SIGN : integer); port (Clk, Rst : in std_logic;
  Input : in integer range -128 to 127; Output : out integer range -512 to 512); end;
architecture a of Top is signal default : integer := 0; begin  -- a keyword of VHDL-2008
  Output <= default;
  process (Clk) variable past : row := (0, 0, 0, 0); begin if rising_edge(Clk) then
    past := past(1 to 3) & Input;
    if Rst = '1' then past := (others => 0); end if;
    default <= past(0) + past(1) + past(2) + SIGN * past(3);
  end if; end process; end;""")
    (tmp_path / "a b/taps.vhd").write_text(
        "package taps is type row is array (0 to 3) of integer; end;"
    )
    (tmp_path / "a b/c4.toml").write_text(paraseq.dumps(paraseq.golay(2, 2)))
    line = "c4.toml --kind correlator --input-bits 8 --rtl top.vhd --top top --sample input"
    line += " --data output --col 0 --latency 1 --parameter sign=-1"
    verify(f"{line} --rtl taps.vhd", 0)
    verify(line, 2, "taps is missing")


def test_vhdl_without_ghdl_is_exit_3(cli, tmp_path):
    arguments = "--rtl", EXAMPLES / "plain/golay.vhd", "--top", "golay", "--data", "chip"
    done = cli("verify", "802.11ad-32", *arguments, code=3, env={"PATH": str(tmp_path)})
    assert "apt install ghdl" in done.stderr
