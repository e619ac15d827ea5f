"""What a CI job relies on: --junit, build --check, and a --help that it can be written from."""

import re
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest

from building import EXAMPLES

GOLAY = EXAMPLES / "golay128.toml"


def outcomes(file):
    cases = ElementTree.parse(file).iter("testcase")
    return [
        next((e.tag for e in case if e.tag in ("failure", "error")), "passed") for case in cases
    ]


@pytest.fixture
def files(tmp_path):
    (tmp_path / "pair.toml").write_text('[code]\nkind = "golay"\nq = 2\nm = 3\n')
    (tmp_path / "right.txt").write_text("+++-++-+\n+++---+-\n")
    (tmp_path / "wrong.txt").write_text("++--++-+\n+++---++\n")
    return tmp_path / "out.xml"


@pytest.mark.parametrize("command", [["check"], ["compare", "pair.toml"]], ids=["check", "compare"])
def test_junit_follows_every_exit(cli, files, command):
    for arguments, code, outcome in [
        (["right.txt"], 0, "passed"),
        (["gone\x01<.txt"], 2, "error"),
        (["wrong.txt"], 1, "failure"),
        (["right.txt", "--no-such-flag"], 2, "error"),
    ]:
        cli(*command, *arguments, "--junit", files, code=code)
        assert outcomes(files) == [outcome]


def test_junit_of_prove_and_verify(cli, files, tmp_path):
    cli("build", "pair.toml", "--no-verify", "-o", "core")
    cli("prove", "core", f"--junit={files}")
    assert outcomes(files) == ["passed"]
    # As when CI restores the file, and not the cache that remembers it.
    other_cache = {"PARASEQ_CACHE": str(tmp_path / "other")}
    cli("verify", "core", "--junit", files, code=3, env=other_cache | {"PATH": ""})
    assert outcomes(files) == ["error"] and "no usable simulator" in files.read_text()


def test_a_killed_command_leaves_no_green_file(cli, files, tmp_path):
    cli("check", "right.txt", "--junit", files)
    cli("build", GOLAY, "--no-verify", "-o", "core")
    command = [sys.executable, "-m", "paraseq_cli", "verify", "core", "--junit", files]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        while outcomes(files) == ["passed"] and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGKILL)
    assert outcomes(files) == ["error"] and "did not finish" in files.read_text()


def test_junit_replaces_no_file_of_the_users(cli, files):
    files.write_text("mine")
    cli("check", "right.txt", "--junit", files, code=2)
    cli("check", "--no-such-flag", "--junit", files, code=2)
    assert files.read_text() == "mine"
    cli("check", "right.txt", "--junit", files, "--force")
    assert outcomes(files) == ["passed"]


def test_build_check(cli, tmp_path):
    def check(*flags, code):
        before = {file: file.read_bytes() for file in tmp_path.glob("rtl/*")}
        out = cli("build", GOLAY, "-o", "rtl", "--check", *flags, code=code).stdout
        assert before == {file: file.read_bytes() for file in tmp_path.glob("rtl/*")}
        return re.findall(r"rtl/(\S+): ", out)

    assert "golay128.v" in check(code=1) and not (tmp_path / "rtl").exists()
    cli("build", GOLAY, "-o", "rtl", "--no-verify")
    verilog = tmp_path / "rtl/golay128.v"
    verilog.write_bytes(verilog.read_bytes().replace(b"\n", b"\r\n"))  # as Git does on Windows
    (tmp_path / "rtl/test_golay128.py").write_text("# my own tests")
    assert check(code=0) == []
    assert {"golay128.v", "golay128.md", "golay128.toml"} < set(check("--lanes", 2, code=1))
    verilog.write_text(verilog.read_text() + "// mine")
    assert check(code=1) == ["golay128.v"]


def test_the_help_of_verify_has_groups_and_each_default(cli):
    text = cli("verify", "--help").stdout
    assert len(re.findall(r"(?m)^\S.*:\n  --", text)) >= 6
    entries = re.split(r"(?m)^  (?=-)", text.partition("Arguments:")[2])[1:]
    assert len(entries) > 45
    for entry in entries:
        assert re.search(r"Default:|No default|--help", " ".join(entry.split())), entry
