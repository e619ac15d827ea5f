"""`paraseq_sim.build` loses nothing."""

import json

import pytest

import paraseq
import paraseq_sim
from building import built, spec_of

SPEC = spec_of(paraseq.golay(2, 3), output="phase")


def test_the_result_has_the_files_and_the_report(tmp_path):
    done = paraseq_sim.build(SPEC, tmp_path / "out", seed=3)
    assert done.report.passed and done.report.seed == 3
    assert {*done.files, tmp_path / "out/dut.paraseq.json"} == set((tmp_path / "out").iterdir())


@pytest.fixture
def during_the_simulation(monkeypatch):
    def arrange(action):
        def simulate(*arguments):
            action()
            return paraseq_sim.Report("any", 0, {"test": None})

        monkeypatch.setattr(paraseq_sim.folders._build, "verify_built", simulate)

    return arrange


def test_an_edit_during_the_simulation_is_kept(tmp_path, during_the_simulation):
    built(SPEC, tmp_path)
    during_the_simulation(
        lambda: [(tmp_path / n).write_text("mine") for n in ("dut.v", "test_dut.py")]
    )
    paraseq_sim.build(SPEC.replace(lanes=2), tmp_path)
    assert (tmp_path / "dut.v.bak").read_text() == (tmp_path / "test_dut.py").read_text() == "mine"


def test_a_new_file_during_the_simulation_stops_the_build(tmp_path, during_the_simulation):
    during_the_simulation(lambda: (tmp_path / "dut.md").write_text("mine"))
    with pytest.raises(paraseq.InputError, match="dut.md is in the way"):
        paraseq_sim.build(SPEC, tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("edited", [False, True])
def test_another_kinds_files_go_unless_they_are_edited(tmp_path, edited):
    built(SPEC.replace(kind="programmable"), tmp_path)
    if edited:
        (tmp_path / "dut.h").write_text("mine")
    notes = paraseq_sim.build(SPEC, tmp_path, verify=False).notes
    assert (tmp_path / "dut.h").exists() == edited and "dut.h" in notes[0]


def test_a_manifest_cannot_remove_a_file_elsewhere(tmp_path):
    outside = built(SPEC, tmp_path / "other")
    manifest = built(SPEC, tmp_path / "out").with_suffix(".paraseq.json")
    keys = json.loads(manifest.read_text())
    keys["files"]["../other/dut.v"] = keys["files"]["dut.v"]
    manifest.write_text(json.dumps(keys))
    built(SPEC, tmp_path / "out")
    assert outside.exists()
