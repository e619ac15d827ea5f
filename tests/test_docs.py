"""Runs every example in the README and the manual. Each page has an empty folder and `examples/`.

A fenced block is run according to its language:

- `sh`: its commands must succeed. One that ends in `# exit code 1` must give that code.
- `text`, right after `sh`: lines that the commands print, in this order. `...` stands for any text.
- `console`: the same as `sh`, for a command on the reader's own `dump.vcd`, which a test supplies.
- `yaml`: a CI job, whose `paraseq` commands must succeed.
- `pycon`: a doctest. A page's sessions share their variables, and do not see what `sh` wrote.
- `toml`: it must load as a spec.
- Any block whose first line is a comment with a file's name, as `# pair.toml`, is saved as that.
"""

import doctest
import gc
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import paraseq
from building import EXAMPLES, ROOT
from standards import GOLAY_80211AD

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
QUICK_PAGES = {"guides/rom.md"}  # the commands of the others are left to `make test-all`
PAGES_FOR_ANY_SIMULATOR = {"tutorial.md", "guides/rom.md"}

BLOCK = re.compile(
    r"^```(?P<language>\w+)\n(?P<text>.*?)^```\n(?:\n```text\n(?P<output>.*?)^```\n)?",
    re.MULTILINE | re.DOTALL,
)
FILE_NAME = re.compile(r"(?:#|//|--) (\w+\.(?:py|toml|c|v|sv|vhd|mem|csv))\n")
SET_UP = re.compile(r"(?m)^(make|pip|\.) .*")  # .ci/run does these, in a clean clone
EXAMPLE_PROGRAM = re.compile(r"(?m)^python (examples/\S+).*")  # test_examples.py runs these
FAILING_COMMAND = re.compile(r"(?m) +# exit code (\d)$")
LINK = re.compile(r"(?<=[\w`*]\])\((?P<file>[\w./-]+[./][\w-]+|)(?:#(?P<anchor>[\w-]+))?\)")


class Block(NamedTuple):
    language: str
    text: str
    output: str | None


def blocks_of(page):
    return [Block(**found.groupdict()) for found in BLOCK.finditer(page.read_text())]


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


def pages_with(language):
    return [page for page in PAGES if f"```{language}\n" in page.read_text()]


def with_marks(page):
    marks = []
    if name_of(page) not in QUICK_PAGES:
        marks.append(pytest.mark.sweep)
    if name_of(page) not in PAGES_FOR_ANY_SIMULATOR:
        marks += [pytest.mark.icarus, pytest.mark.ghdl]
    return pytest.param(page, marks=marks, id=name_of(page))


def save_if_named(block, folder):
    if name := FILE_NAME.match(block.text):
        (folder / name[1]).write_text(block.text)


def commands_in(block):
    if block.language == "sh":
        return block.text
    if block.language == "console":
        return "".join(re.findall(r"(?m)^\$ (.*\n)", block.text))
    if block.language == "yaml":
        return "".join(re.findall(r"(?m)^ *- (paraseq .*\n)", block.text))
    return ""


def dump_of_ga32():
    """Return a VCD file of a stream that carries Ga32."""
    lines = ["$var wire 1 c clk $end", "$var wire 8 d tdata $end"]
    lines += ["$var wire 1 v tvalid $end", "$var wire 1 r tready $end", "$enddefinitions $end"]
    for clock, chip in enumerate(GOLAY_80211AD["a", 32]):
        lines += [f"#{2 * clock}", "0c", "1v", "1r", f"b{100 * chip % 256:08b} d"]
        lines += [f"#{2 * clock + 1}", "1c"]
    return "\n".join(lines) + "\n"


def missing_line(shown, printed):
    """Return the first of the lines that a page shows which was not printed in its turn."""
    remaining = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() in ("", "..."):
            continue
        pattern = ".*".join(map(re.escape, line.strip().split("...")))
        if not any(re.fullmatch(pattern, candidate.strip()) for candidate in remaining):
            return line
    return None


class Shell:
    """Runs a page's `sh` blocks as one terminal would, so that a `cd` holds for the next block."""

    def __init__(self, folder):
        self.folder = folder
        self.last_folder_file = folder / ".pwd"
        self.env = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "LAST_FOLDER_FILE": str(self.last_folder_file),
        }

    def run(self, commands, output):
        script = SET_UP.sub("", commands)
        script = EXAMPLE_PROGRAM.sub(r"test -f \1", script)
        script = FAILING_COMMAND.sub(r" && exit 1 || test $? = \1", script)
        script += 'printf %s "$PWD" > "$LAST_FOLDER_FILE"'
        done = subprocess.run(
            ["sh", "-ec", script],
            cwd=self.folder,
            env=self.env,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == 0, commands + done.stdout
        assert missing_line(output or "", done.stdout) is None, commands + done.stdout
        self.folder = Path(self.last_folder_file.read_text())


@pytest.mark.parametrize("page", [with_marks(page) for page in pages_with("sh")])
def test_commands(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "dump.vcd").write_text(dump_of_ga32())
    shell = Shell(tmp_path)
    if name_of(page) != "tutorial.md":  # which may need Verilator's library from the usual cache
        shell.env["PARASEQ_CACHE"] = str(tmp_path / ".cache")
    for block in blocks_of(page):
        save_if_named(block, shell.folder)
        if commands := commands_in(block):
            shell.run(commands, block.output)


@pytest.mark.filterwarnings("ignore::amaranth.hdl.UnusedElaboratable")
@pytest.mark.parametrize("page", pages_with("pycon"), ids=name_of)
def test_python_sessions(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PARASEQ_CACHE", str(tmp_path / ".cache"))
    for block in blocks_of(page):
        save_if_named(block, tmp_path)
    # A doctest's output ends at a blank line, so each closing fence becomes one.
    text = re.sub(r"(?m)^```$", "", page.read_text())
    sessions = doctest.DocTestParser().get_doctest(text, {}, name_of(page), str(page), 0)
    result = doctest.DocTestRunner().run(sessions)
    gc.collect()  # so that the filter above sees the components that a page only shows
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", pages_with("toml"), ids=name_of)
def test_specs_load(page):
    for block in blocks_of(page):
        if block.language == "toml":
            paraseq.loads(block.text)


@pytest.mark.parametrize("page", pages_with("python"), ids=name_of)
def test_python_blocks_are_files(page):
    """A block with no name is never saved, so no command could run it."""
    for block in blocks_of(page):
        if block.language == "python":
            assert FILE_NAME.match(block.text), block.text


def anchors_of(page):
    """Return the anchors that GitHub and the site give to a page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text()))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [*PAGES, *ROOT.glob("CONTRIBUTING.md")], ids=name_of)
def test_links(page):
    for link in LINK.finditer(BLOCK.sub("", page.read_text())):
        target = page.parent / link["file"] if link["file"] else page
        assert target.exists(), link[0]
        if link["anchor"]:
            assert link["anchor"] in anchors_of(target), link[0]


@pytest.mark.parametrize(
    ("commands", "output"),
    [
        ("false\ntrue\n", None),
        ("true   # exit code 1\n", None),
        ("sh -c 'exit 2'   # exit code 1\ntrue\n", None),
        ("echo 12 chips\n", "13 ...\n"),
        ("echo first; echo second\n", "second\nfirst\n"),
    ],
)
def test_a_wrong_example_fails(commands, output, tmp_path):
    with pytest.raises(AssertionError):
        Shell(tmp_path).run(commands, output)
