"""Folders with VHDL and Amaranth beside the Verilog."""

import json
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
import paraseq_sim
from building import built, spec_of
from strategies import any_cores

pytestmark = [pytest.mark.icarus, pytest.mark.ghdl]
SPEC = spec_of(paraseq.golay(4, 3), output="phase")


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ["generator", "programmable", "correlator", "receiver"])
@settings(max_examples=2)
@given(data=st.data())
def test_random_specs_pass_the_bench_in_each_language(tmp_path_factory, kind, data):
    spec, folder = data.draw(any_cores(kind)), tmp_path_factory.mktemp("core")
    report = paraseq_sim.build(
        spec, folder, languages=["vhdl", "amaranth"], seed=1, beats=2000
    ).report
    assert report.passed and "each of verilog, vhdl, amaranth" in str(report), report


def test_each_language_is_verified_as_it_stands(cli, tmp_path):
    built(SPEC, tmp_path, "vhdl", "amaranth")
    for name, old, new in (
        ("dut.vhd", "m_axis_tlast <= ", "m_axis_tlast <= not "),
        ("dut_amaranth.py", "m_axis_tlast.eq(", "m_axis_tlast.eq(~"),
    ):
        (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    tests = json.loads(cli("verify", ".", "--json", code=1).stdout)["tests"]
    failed = {test["name"].partition(":")[0] for test in tests if not test["passed"]}
    assert failed == {"vhdl", "amaranth"}


def test_a_rebuild_keeps_the_languages_and_without_ghdl_the_earlier_core(cli, tmp_path):
    out = built(SPEC, tmp_path / "out", "vhdl").parent
    (tools := tmp_path / "bin").mkdir()
    for tool in ("iverilog", "vvp"):
        (tools / tool).symlink_to(shutil.which(tool))
    done = cli("build", out / "dut.toml", "-o", out, "--lanes", 2, code=3, env={"PATH": str(tools)})
    assert "apt install ghdl" in done.stderr and (out / "unverified/dut.vhd").exists()
    assert paraseq.load(out / "dut.toml") == SPEC
    (out / "dut.vhd").unlink()
    built(SPEC, out)
    assert not list(out.glob("*.vhd"))


@pytest.mark.parametrize("name", ["Signal", "a__b", "a_", "_a", "unsigned_", "IEEE", "ACLK"])
def test_names_that_vhdl_cannot_take(tmp_path, name):
    with pytest.raises(paraseq.InputError, match="VHDL"):
        built(SPEC.replace(name=name), tmp_path, "vhdl")
    assert built(SPEC.replace(name=name), tmp_path).exists()
