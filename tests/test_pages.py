"""The manual's pages of keys and commands are what docs/pages.py writes from today's code."""

import subprocess
import sys

from building import ROOT


def test_the_generated_pages_are_up_to_date(tmp_path):
    subprocess.run([sys.executable, "-m", "docs.pages", tmp_path], cwd=ROOT, check=True)
    stale = [
        name
        for name in ("keys.md", "commands.md")
        if (tmp_path / name).read_text() != (ROOT / "docs/reference" / name).read_text()
    ]
    assert not stale, "run `python -m docs.pages` to write them again"
