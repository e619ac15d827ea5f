"""Every example in the README and the docs, in the order of its page."""

import doctest
import gc
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import paraseq
from building import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
SET_UP = re.compile(r"(?m)^(make|pip|\.) .*")  # .ci/run does these, in a clean clone


@pytest.mark.quick_cases(3)
@pytest.mark.icarus
@pytest.mark.ghdl
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "PARASEQ_CACHE": str(tmp_path / ".cache")}
    for language, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()):
        if name := re.match(r"# (\w+\.(py|toml))\n", text):
            (tmp_path / name[1]).write_text(text)
        if language == "toml":
            paraseq.loads(text)
        elif language == "sh":
            # The programs among the examples have tests of their own.
            script = re.sub(r"(?m)^python (\S+).*", r"test -f \1", SET_UP.sub("", text))
            command = ["sh", "-ec", script]
            done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
            assert done.returncode == 0, text + done.stdout + done.stderr


@pytest.mark.filterwarnings("ignore::amaranth.hdl.UnusedElaboratable")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_python_sessions_and_links(page):
    assert not doctest.testfile(str(page), module_relative=False).failed
    gc.collect()  # so that the filter above sees the components that a page only shows
    for file, anchor in re.findall(
        r"(?<=[\w`]\])\(([\w./]+[./]\w+)(?:#([\w-]+))?\)", page.read_text()
    ):
        assert (page.parent / file).exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", (page.parent / file).read_text())
            assert anchor in [title.lower().replace(" ", "-") for title in titles]
