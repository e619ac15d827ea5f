"""`.f` files, as people write them."""

from pathlib import Path

import pytest

from paraseq import InputError
from paraseq_sim.runner import make_design


@pytest.fixture(autouse=True)
def _project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RTL", str(tmp_path / "sim"))
    for name in ("sim/a.v", "a.v", "b.v", "sim/c d.v", "sim/e.v", "sim/more/f.v", "sim/inc/x.vh"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()
    Path("sim/more/more.f").write_text("f.v")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_paths_are_from_the_list_and_else_from_here(tmp_path, encoding):
    text = """// a comment
+incdir+inc+more  # another
+define+A=4'hf+B -DC=2 -sv
/* missing.v */ a.v b.v
"c d.v" ${RTL}/e.v// close
-f more\\more.f
"""
    Path("sim/all.f").write_text(text, encoding, newline="\r\n")
    design = make_design(["sim/all.f"], "top", defines={"C": 3})
    names = ["sim/a.v", "b.v", "sim/c d.v", "sim/e.v", "sim/more/f.v"]
    assert design.sources == tuple(tmp_path / name for name in names)
    assert design.includes == (tmp_path / "sim/inc", tmp_path / "sim/more")
    assert design.defines == {"A": "4'hf", "B": "1", "C": "3"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gone.v", "lists 'gone.v'"),
        ("-y lib", "option '-y'"),
        ("-f all.f", "lists itself"),
        ('"a.v', "not closed"),
        ("+define+1x a.v", "not a Verilog identifier"),
        ("", "or none"),
    ],
)
def test_a_list_that_cannot_be_followed(text, message):
    Path("all.f").write_text(text)
    with pytest.raises(InputError, match=message):
        make_design(["all.f"], "top")
