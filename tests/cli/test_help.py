"""What --help shows, and the flags that come from the declarations of keys."""

import inspect
import re
import shlex
import shutil
import subprocess
import sys

import pytest
import typer.main

import paraseq
from building import ROOT
from commands import run
from paraseq.spec import Core, Pulses
from paraseq_cli._app import app

COMMANDS = typer.main.get_command(app).commands


def help_of(name=""):
    code, text = run(f"{name} --help", ".")
    assert code == 0
    return text


def on_one_line(text):
    return " ".join(text.split())


def test_each_summary_is_whole():
    listed = on_one_line(help_of())
    for name, command in COMMANDS.items():
        summary = on_one_line(inspect.cleandoc(command.help).partition("\n\n")[0])
        assert summary.endswith(".") and f" {name} {summary}" in listed


@pytest.mark.parametrize("name", COMMANDS)
def test_no_python_type_shows(name):
    types = r"<(int|str|float|path|list)\b|list\[|\b(INTEGER|TEXT|FLOAT|None)\b|[{}]"
    assert not re.findall(types, help_of(name))


@pytest.mark.parametrize("name", COMMANDS)
def test_each_flag_with_a_value_has_its_default(name):
    entries = []
    for heading, rows in re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", help_of(name)):
        if "Default:" not in heading:
            entries += re.split(r"(?m)^  (?=-)", rows)[1:]
    assert entries
    for entry in entries:
        takes_a_value = re.match(r"(-\w, )?--[\w-]+ [A-Z<]", entry)
        if takes_a_value:
            assert re.search(r"Default: |No default|Required", on_one_line(entry)), entry


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_are_accepted(name):
    examples = re.findall(rf"(?m)^ +paraseq {name}\b([^>\n]*)", help_of(name).replace("\\\n", ""))
    assert examples
    for example in examples:
        COMMANDS[name].make_context(name, shlex.split(example))  # it raises on a usage error


def test_the_list_of_commands_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "paraseq_cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(done.stderr.split())
    assert "typer" in loaded
    assert not {"paraseq", "numpy", "pydantic", "amaranth", "cocotb", "rich.console"} & loaded


@pytest.mark.parametrize("name", ["build", "verify", "synth"])
def test_each_key_is_a_flag(name):
    keys = {*Core.model_fields, *Pulses.model_fields}
    if name == "verify":
        keys.remove("target")  # it changes nothing that a simulation can see
    assert keys <= {parameter.name for parameter in COMMANDS[name].params}


def test_a_flag_tells_all_that_its_key_declares():
    text = on_one_line(help_of("build"))
    assert "--scaling <full|halve> Keep the sums exact" in text
    assert "From 2 to 32. For: generator, programmable. Default: 16." in text


@pytest.mark.parametrize(
    ("flags", "key", "value"),
    [
        ("--kind receiver --period 40 --count 2 --rows 1,0", "rows", (1, 0)),
        ("--kind receiver --period 40 --count 2 --rows [1] --rows 0", "rows", (1, 0)),
        ("--kind detector --threshold 9/16", "threshold", 0.5625),
        ("--trigger", "trigger", True),
        ("--output phase", "output", "phase"),
    ],
)
def test_each_type_of_flag_reaches_the_spec(flags, key, value, tmp_path, monkeypatch):
    specs = []

    def outdated_files(spec, *others):
        specs.append(spec)
        return {}

    monkeypatch.setattr("paraseq_sim.folders.outdated_files", outdated_files)
    assert run(f"build 802.11ad-32 {flags} --check", tmp_path)[0] == 0
    assert getattr(specs[0].core, key) == value
    assert paraseq.loads(paraseq.dumps(specs[0])) == specs[0]


def test_a_list_that_holds_no_numbers_is_refused(tmp_path):
    code, text = run("build 802.11ad-32 --rows a", tmp_path)
    assert code == 2 and "--rows" in text and "such as 0,1" in text


def test_a_new_key_needs_no_change_to_the_command_line(cli, tmp_path):
    """It follows CONTRIBUTING.md, on a copy of the model."""
    spec_folder = shutil.copytree(ROOT / "gen/paraseq", tmp_path / "paraseq") / "spec"
    declaration = '    idle: Annotated[int, About("Idle clocks.", limits=(0, 9))] = 3\n'
    for name, before, added in [
        ("_core.py", "    def completed(", declaration),
        ("_generator.py", '        "target",\n', '        "idle",\n'),
    ]:
        text = (spec_folder / name).read_text()
        (spec_folder / name).write_text(text.replace(before, added + before))

    text = on_one_line(cli("build", "--help").stdout)  # Python finds the copy in its own folder
    assert "--idle N Idle clocks. From 0 to 9. For: generator. Default: 3." in text
    refusal = cli("build", "802.11ad-32", "--idle", 10, code=2).stderr
    assert "core.idle: 10 is out of range; use 0 to 9" in refusal
