"""The manual's diagrams are what docs/diagrams draws from today's cores."""

import subprocess
import sys

from building import ROOT


def pictures(folder):
    files = [*folder.glob("*-blocks.svg"), *folder.glob("*-timing.svg")]
    return {file.name: file.read_text(encoding="utf-8") for file in files}


def test_the_diagrams_are_up_to_date(tmp_path):
    subprocess.run([sys.executable, "-m", "docs.diagrams", tmp_path], cwd=ROOT, check=True)
    drawn = pictures(tmp_path)
    committed = pictures(ROOT / "docs" / "images")
    assert "generator-timing.svg" in drawn
    stale = sorted(name for name in drawn | committed if drawn.get(name) != committed.get(name))
    assert not stale, "run `python -m docs.diagrams`, and check the text beside each new picture"
