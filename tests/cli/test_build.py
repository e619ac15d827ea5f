"""`paraseq build`, as users run it."""

import json
import os
import shutil
import sys

import pytest

import paraseq
import paraseq_cli
import paraseq_sim
from building import EXAMPLES, built, spoil

GOLAY = EXAMPLES / "golay128.toml"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.quick_cases(0)
@pytest.mark.parametrize("name", ["wigig128", "ternary", "quaternary4096"])
def test_examples_build_and_verify(cli, tmp_path, name):
    done = cli("build", EXAMPLES / f"{name}.toml", "-o", "my cores", "--json")
    facts = json.loads(done.stdout)
    assert facts["verified"] and not facts["skipped"] and not done.stderr
    assert all((tmp_path / file).is_file() for file in facts["files"])
    assert f"{facts['latency']} clocks" in (tmp_path / "my cores" / f"{name}.md").read_text()
    assert paraseq.load(tmp_path / "my cores" / f"{name}.toml") == paraseq.load(
        EXAMPLES / f"{name}.toml"
    )


def test_flags_replace_keys(cli, tmp_path):
    done = cli("build", GOLAY, "--no-verify", "--name", "wide", "--lanes", 4, "--iq-bits", 8)
    assert "Verified" not in done.stdout
    assert "output wire [63:0]" in (tmp_path / "build/wide/wide.v").read_text()
    assert paraseq.load(tmp_path / "build/wide/wide.toml").core.lanes == 4


def test_without_a_simulator_the_files_are_still_written(cli, tmp_path):
    done = cli("build", GOLAY, "-o", "out", code=3, env={"PATH": str(tmp_path)})
    assert "apt install iverilog" in done.stderr and "Verified" not in done.stdout
    assert (tmp_path / "out/golay128.v").is_file()


def test_without_a_simulator_the_earlier_core_stays(cli, tmp_path):
    out, no_tools = built(paraseq.load(GOLAY), tmp_path / "out").parent, {"PATH": str(tmp_path)}
    before = contents(out)
    cli("build", GOLAY, "-o", out, code=3, env=no_tools)
    assert not (out / "unverified").exists()  # it is the same core
    done = cli("build", GOLAY, "-o", out, "--lanes", 2, "--json", code=3, env=no_tools)
    assert contents(out) == before and json.loads(done.stdout)["folder"] == str(out / "unverified")
    assert paraseq.load(out / "unverified/golay128.toml").core.lanes == 2


def test_a_simulator_that_runs_nothing_verifies_nothing(cli, tmp_path):
    for tool in ("iverilog", "vvp"):
        (tmp_path / tool).write_text("#!/bin/sh\necho Icarus Verilog version 12.0\n")
        (tmp_path / tool).chmod(0o755)
    done = cli("build", GOLAY, code=3, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert "gave no results" in done.stderr and "Verified" not in done.stdout


def test_a_core_that_fails_leaves_the_earlier_one(tmp_path, monkeypatch, capsys):
    built(paraseq.load(GOLAY), tmp_path / "out")
    before = contents(tmp_path / "out")
    spoil(broken := built(paraseq.load(GOLAY), tmp_path / "broken"), "m_axis_tlast", "0")
    monkeypatch.setattr(
        paraseq_sim.folders._files, "core_sources", lambda *_: {"verilog": broken.read_text()}
    )
    monkeypatch.setattr(sys, "argv", ["paraseq", "build", str(GOLAY), "-o", str(tmp_path / "out")])
    with pytest.raises(SystemExit, match="1"):
        paraseq_cli.main()
    assert "Verified" not in capsys.readouterr().out
    assert contents(tmp_path / "out") == before
    assert {"golay128.v", "golay128-failure.vcd"} <= set(contents(tmp_path / "out/failed"))


def test_edits_are_never_lost(cli, tmp_path):
    out = built(paraseq.load(GOLAY), tmp_path / "out").parent
    (out / "test_golay128.py").write_text("# mine")
    (out / "golay128.v").write_text("// mine")
    for lanes in (2, 4):
        assert "Kept" in cli("build", GOLAY, "-o", out, "--no-verify", "--lanes", lanes).stdout
    assert (out / "test_golay128.py").read_text() == "# mine"
    assert (out / "golay128.v.bak").read_text() == "// mine"
    assert "4 x iq" in (out / "golay128.v").read_text()


def test_someone_elses_file_is_not_overwritten(cli, tmp_path):
    (tmp_path / "golay128.md").write_text("my notes")
    assert "golay128.md is in the way" in cli("build", GOLAY, "-o", ".", code=2).stderr
    assert contents(tmp_path) == {"golay128.md": b"my notes"}


def test_building_beside_the_spec_keeps_its_comments(cli, tmp_path):
    shutil.copy(GOLAY, tmp_path)
    cli("build", "golay128.toml", "-o", ".", "--no-verify")
    cli("build", "golay128.toml", "-o", ".", "--no-verify", "--lanes", 2, code=2)
    assert (tmp_path / "golay128.toml").read_text() == GOLAY.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.toml"], "missing.toml: cannot read"),
        ([GOLAY, "--lanes", 3], "core.lanes: 3"),
        ([GOLAY, "--name", "../x"], "holds a path"),
        ([GOLAY, "--sim", "xsim"], "xsim"),
        ([GOLAY, "-o", GOLAY / "x"], "is not a folder"),
    ],
)
def test_bad_input_writes_nothing(cli, tmp_path, arguments, message):
    done = cli("build", *arguments, code=2)
    assert message in done.stderr and not done.stdout and not list(tmp_path.iterdir())
