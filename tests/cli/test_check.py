"""`table -o`, `check` and `identify`, one after another."""

import json

import pytest

import paraseq
import paraseq_cli
from building import EXAMPLES


@pytest.mark.parametrize("name", ["t.coe", "t.sigmf-meta"])
def test_a_table_is_checked_and_identified(cli, name):
    code = paraseq.load(EXAMPLES / "ternary.toml").code
    cli("table", EXAMPLES / "ternary.toml", "--output", "iq", "-o", name)
    assert cli("check", name, "--complete").stdout.startswith("Complete code: q = 3, size 3")
    assert (paraseq.loads(cli("identify", name).stdout).code.table() == code.table()).all()


def test_failures_exit_with_1(cli, tmp_path):
    (tmp_path / "a.txt").write_text("+++-++-+\n+++---++\n")
    facts = json.loads(cli("check", "a.txt", "--json", code=1).stdout)
    assert facts["wrong_chip"] == {"sequence": 1, "t": 7, "found": 0, "mend": 1}
    assert "does not hold sequences [1]" in cli("identify", "a.txt", code=1).stderr
    (tmp_path / "a.txt").write_text("00000001")
    done = cli("identify", "a.txt", code=1)
    assert done.stdout == "" and "x0*x1*x2" in done.stderr
    assert "cannot read it" in cli("check", "none.txt", code=2).stderr


def test_the_q_of_one_sequence_is_found(cli, tmp_path):
    (tmp_path / "a.txt").write_text("0 1 0 9 0 1 8 1")
    assert paraseq.loads(cli("identify", "a.txt").stdout).code == paraseq.golay(
        16, 3, linear=[1, 0, 0]
    )


@pytest.mark.parametrize(("error", "code"), [(MemoryError, 2), (RecursionError, 3), (KeyError, 3)])
def test_a_crash_is_no_verdict(monkeypatch, error, code):
    def crash(*arguments, **flags):
        raise error

    monkeypatch.setattr(paraseq, "check", crash)
    monkeypatch.setattr("sys.argv", ["paraseq", "check", "a.txt"])
    monkeypatch.setattr("signal.signal", lambda *arguments: None)
    with pytest.raises(SystemExit) as stopped:
        paraseq_cli.main()
    assert stopped.value.code == code
