"""`table`, `show`, and what all commands share."""

import json
import os
import pty
import re
import subprocess
import sys

import numpy as np
import pytest

import paraseq
from building import EXAMPLES

EXAMPLE_1 = '[code]\nkind = "golay"\nq = 4\nm = 2\nlinear = [1, 0]\n'


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "one.toml").write_text(EXAMPLE_1)
    return "one.toml"


def test_table(cli, spec):
    assert cli("table", spec).stdout == "0,1,0,3\n0,1,2,1\n0,3,0,1\n0,3,2,3\n"
    assert cli("table", spec, "--col", 1, "--start", 1, "--count", 2).stdout == "1,2\n3,2\n"
    assert "row: 2 is out of range" in cli("table", spec, "--row", 2, code=2).stderr


def test_table_across_chunks(cli, tmp_path):
    code = paraseq.golay(1024, 19, linear=range(100, 119))
    (tmp_path / "big.toml").write_text(paraseq.dumps(code))
    cli("table", "big.toml", "-o", "big.npy")
    assert (np.load(tmp_path / "big.npy") == code.table()).all()
    line = cli("table", "big.toml", "--row", 1, "--col", 0).stdout
    assert list(map(int, line.split(","))) == code.member(1, 0).tolist()


def test_table_replaces_only_its_own_files(cli, tmp_path, spec):
    for row in (0, 1):
        cli("table", spec, "--row", row, "-o", "t.csv")
    assert (tmp_path / "t.csv").read_text() == "0,3,0,1\n0,3,2,3\n"
    (tmp_path / "t.csv").write_text("mine")
    assert "--force" in cli("table", spec, "-o", "t.csv", code=2).stderr
    assert (tmp_path / "t.csv").read_text() == "mine"
    cli("table", spec, "-o", "t.csv", "--force")
    (tmp_path / "huge.toml").write_text(paraseq.dumps(paraseq.golay(2, 48)))
    assert "are free" in cli("table", "huge.toml", "-o", "t.csv", code=2).stderr
    assert (tmp_path / "t.csv").read_text().startswith("0,1,0,3\n")


def test_table_streams_and_stops_quietly_with_its_reader():
    command = [sys.executable, "-m", "paraseq_cli", "table", EXAMPLES / "long.toml"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(16) == b"0,0,0,1,0,0,1,0,"  # Rudin-Shapiro
        process.stdout.close()
        assert process.stderr.read() == b"" and process.wait() == 0


def test_show(cli, spec):
    facts = json.loads(cli("show", spec, "--json").stdout)
    assert (facts["q"], facts["size"], facts["length"], facts["gbf"]) == (4, 2, 4, "2*x0*x1 + x0")
    assert 1 < facts["pmepr"] <= 2 + 1e-6
    text = cli("show", EXAMPLES / "long.toml").stdout
    assert "x30*x31" in text and "at most N = 2" in text


def test_progress_is_shown_on_a_terminal(tmp_path):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "paraseq_cli", "show", EXAMPLES / "long.toml", "--json"]
    out = subprocess.check_output(command, stderr=theirs, env=os.environ | {"TERM": "xterm"})
    assert b"Reading" in os.read(ours, 10000) and json.loads(out)
    os.close(ours), os.close(theirs)


def test_help_and_version(cli):
    assert re.fullmatch(r"paraseq \d+\.\d+\.\d+\n", cli("--version").stdout)
    assert "  paraseq build" in cli("build", "-h").stdout
