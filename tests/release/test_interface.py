"""A program written against a release keeps working: the interface may only grow."""

import json
from pathlib import Path

import pytest

from release import interface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)


def recorded(release, part):
    return json.loads(release.read_text())[part]


def broken_calls(old, new):
    """Why a call that fitted the `old` parameters may not fit the `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = now.pop(name)
        if kind == "POSITIONAL_OR_KEYWORD" and (new_place, new_kind) != (place, kind):
            yield f"{name} has moved"
        if default not in (None, new_default):
            yield f"{name} has another default"
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("VAR"):
            yield f"{name} is new, and required"


def test_python_names_and_signatures(release):
    now, old = interface.python_names(), recorded(release, "python_names")
    assert not old.keys() - now.keys()
    assert not [(name, why) for name in old for why in broken_calls(old[name], now[name])]


def test_each_break_of_a_signature_is_seen(release):
    q, m, *keys = old = recorded(release, "python_names")["paraseq.golay"]
    for new in (
        [q, *keys],
        [m, q, *keys],
        [q, m, *keys, ["more", "KEYWORD_ONLY", None]],
        [q, m, *keys[:-1], [*keys[-1][:2], "1"]],
    ):
        assert list(broken_calls(old, new))
    assert not list(broken_calls(old, [*old, ["more", "KEYWORD_ONLY", "0"]]))


def test_commands_and_flags(release):
    now, old = interface.command_flags(), recorded(release, "command_flags")
    assert not old.keys() - now.keys()
    for flag, was in old.items():
        assert now[flag]["takes a value"] == was["takes a value"], flag
        assert now[flag]["default"] == was["default"], flag
        assert now[flag]["repeats"] or not was["repeats"], flag
        assert set(now[flag]["choices"]) >= set(was["choices"]), flag
    commands = {flag.rpartition(" ")[0] for flag in old}
    for flag, facts in now.items():
        if facts["required"] and flag.rpartition(" ")[0] in commands:
            assert old[flag]["required"], flag


@pytest.mark.xdist_group("json")  # one process, so that the commands run once
def test_json_keys(release):
    now = interface.json_keys()
    for command, keys in recorded(release, "json_keys").items():
        assert not set(keys) - set(now[command]), command


@pytest.mark.parametrize("part", ["ports", "component_members", "register_writes"])
def test_ports_and_registers(release, part):
    now = getattr(interface, part)()
    for core, was in recorded(release, part).items():
        assert now[core] == was, core
