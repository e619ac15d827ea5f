"""What a reviewer, and a vendor's tool, asks of the emitted text."""

import importlib.metadata
import random
import re

import numpy as np
import pyslang
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
import paraseq_sim
from building import EXAMPLES, built, spec_of
from detecting import detectors
from paraseq_hdl import verilog
from strategies import any_cores, codes

KINDS = ["generator", "programmable", "correlator", "receiver"]
PREAMBLE = paraseq.load("802.11ad-sc-preamble").replace(name="dut", lanes=8)
RADAR = paraseq.load(EXAMPLES / "radar.toml").replace(name="dut")
CORRELATOR = spec_of(paraseq.load("802.11ad-128").code, kind="correlator", input_bits=8, lanes=4)
PULSES = paraseq.Spec(paraseq.golay(2, 3), "dut", pulses=paraseq.Pulses(period=30, count=4))
WITH_ROM = spec_of(paraseq.golay(100, 3, linear=[1, 37, 80]), iq_bits=8)
NOISY_SCHEDULE = [paraseq.Segment(col=k * k // 7 % 2, phase=k**3 // 11) for k in range(4500)]


def logic(text):
    return re.sub(r"//.*", "", text)


def check_rules(text):
    assert not re.search(r"(?<![\w\]])([\w\[\]]+) \^ \1(?![\w\[])", logic(text))
    assert not re.search(r"\(\* (?!X_INTERFACE)", text)
    assert all(int(stop) - int(start) <= 5000 for start, stop in loops(text))
    for section in text.split("// ---- ")[1:]:
        memories = len(re.findall(r"reg .*_ram\w*\[0:|_rom\d*_word <=", section))
        assert section.count("always @") <= 1 + memories
    # slang holds Verilog to the standard, by which a name is declared before it is used.
    compilation = pyslang.ast.Compilation()
    compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromText(text))
    assert not [found.code for found in compilation.getAllDiagnostics() if found.isError()]


def loops(text):
    return re.findall(r"for \(\w+ = (\d+); \w+ < (\d+);", text)


@pytest.mark.parametrize("target", ["generic", "ice40"])
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=6)
@given(data=st.data())
def test_random_cores_follow_the_rules(kind, target, data):
    check_rules(verilog(data.draw(any_cores(kind)).replace(target=target)))


@settings(max_examples=4)
@given(detectors())
def test_random_detectors_follow_the_rules(spec):
    check_rules(verilog(spec))


def test_no_loop_is_too_long_for_quartus():
    text = verilog(spec_of(paraseq.golay(2, 16), kind="correlator", input_bits=2))
    assert "_ram[0:32766]" in text and not re.search(r"initial.*_ram\[", text)
    check_rules(text)


def test_sums_are_signed_and_lanes_are_arrays(tmp_path):
    file = built(CORRELATOR, tmp_path, "vhdl")
    text, vhdl = file.read_text(), file.with_suffix(".vhd").read_text()
    assert "reg signed [8:0] stage2_a[0:11];" in text
    assert "stage3_b[k] <= stage2_a[k] - stage2_b[k];" in text
    assert "type stage2_a_type is array (0 to 11) of signed(8 downto 0);" in vhdl
    assert "stage3_b(k) <= resize(stage2_a(k), 10) - resize(stage2_b(k), 10);" in vhdl


def test_vhdl_has_the_verilogs_interface_attributes(tmp_path):
    file = built(spec_of(paraseq.golay(2, 3), kind="programmable"), tmp_path, "vhdl")
    in_verilog = re.findall(r'(X_INTERFACE_\w+) = (".*")', file.read_text())
    pattern = r'(X_INTERFACE_\w+) of \w+ : signal is\s+(".*")'
    assert re.findall(pattern, file.with_suffix(".vhd").read_text()) == in_verilog
    assert len(in_verilog) == 4 + 7 + 17 + 1


def header(spec):
    return " ".join(line[2:].strip() for line in verilog(spec).partition("\n\n")[0].splitlines())


@settings(max_examples=25)
@given(codes(32))
def test_the_headers_formula_gives_every_member(code):
    text = re.search(r"f\(row, col, t\) = (.*?) +\(mod", header(spec_of(code, output="phase")))[1]
    if text.endswith("has it all)"):
        return
    primes = paraseq.support.prime_radices(code.size)
    expression = re.sub(r"g(\d+)\((\w+)\)", r"(\2 == \1)", text).replace("^", "**")
    angles = np.angle(paraseq.matrix_product(code)) / (2 * np.pi)
    for (row, col, t), phase in np.ndenumerate(np.rint(angles * code.q).astype(int)):
        names = {"row": row, "col": col}
        for prefixes, value, radices in (
            ("xy", t, code.radices),
            (["row"], row, primes),
            (["col"], col, primes),
        ):
            for k, digit in enumerate(paraseq.support.to_digits(value, radices)):
                names |= {f"{prefix}{k}": digit for prefix in prefixes}
        assert (eval(expression, names) - phase) % code.q == 0


def test_the_header_tells_of_the_frame_and_the_version():
    text = header(PREAMBLE)
    assert "16 x member (0, 0) (guard) 1 x member (0, 0), with 2 added to f (guard)" in text
    assert "counter -> terms -> sum -> skid buffer -> phase ROM -> m_axis" in text
    assert "Latency: 8 clocks" in text
    assert f"Made by paraseq {importlib.metadata.version('paraseq')}." in text
    pulses = RADAR.pulses
    assert f"{pulses.count} pulses, one every {pulses.period:,} samples" in header(RADAR)


def without_initial_values(text):
    text = re.sub(r"(?m)^ *initial .*| initial \w+ = [^;]*;", "", text)
    assert "initial" not in logic(text)
    return text


def with_random_initial_values(text):
    rng = random.Random(3)

    def noise(found):
        return f"{found[1]}'d{rng.getrandbits(int(found[1]))}"

    def line(found):
        return re.sub(r"-?(\d+)'s?[bdh][0-9a-f]+", noise, found[0])

    return re.sub(r"\binitial .*", line, text)


CORES = {
    "phase ROM": WITH_ROM,
    "correlator": spec_of(paraseq.golay(2, 5), kind="correlator", input_bits=3),
    "schedule": spec_of(paraseq.golay(4, 4), schedule=NOISY_SCHEDULE[:5], lanes=4),
    "quarter ROM": spec_of(paraseq.golay(1024, 3, linear=[1, 50, 333]), lanes=2),
    "schedule ROM": spec_of(paraseq.golay(4, 1), schedule=NOISY_SCHEDULE, output="phase"),
    "pulses": PULSES,
    "programmable": spec_of(paraseq.golay(4, 2), kind="programmable"),
    "wide correlator": CORRELATOR,
    "receiver": PULSES.replace(kind="receiver", input_bits=3),
    "detector": spec_of(paraseq.golay(2, 4), kind="detector", input_bits=6),
}


@pytest.mark.icarus
@pytest.mark.quick_cases(0)
@pytest.mark.parametrize(
    ("name", "target"), [(name, target) for target in ("generic", "ice40") for name in CORES]
)
def test_no_core_needs_its_initial_values(tmp_path, monkeypatch, name, target):
    """An ASIC flow drops them all. As X they spread, and as noise they also decide each `if`."""
    monkeypatch.chdir(tmp_path)  # for the waveform of a failure
    spec, file = CORES[name].replace(target=target), tmp_path / "dut.v"
    for change in (without_initial_values, with_random_initial_values):
        file.write_text(change(verilog(spec)))
        report = paraseq_sim.verify_rtl(spec, [file], "dut", seed=1, beats=1000, simulator="icarus")
        assert report.passed, report
