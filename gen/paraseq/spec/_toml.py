"""Specs to and from TOML."""

import dataclasses
import json
import os
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import Field

from ..codes import KINDS, Code, CodeKeys, code_tables
from ..support import (
    MAX_DEPTH,
    MAX_SPEC_BYTES,
    InputError,
    Keys,
    Section,
    brief,
    checked_q,
    decode,
    inside,
    legal_name,
    read_bytes,
    suggest,
    validated,
)
from ._core import Core
from ._kinds import core_options
from ._presets import PRESETS, preset_text
from ._pulses import Pulses
from ._spec import Segment, Spec


class _Document(Section):
    name: str | None = None
    code: Keys
    core: Keys = Field(default_factory=dict)
    schedule: list[Keys] | None = None
    pulses: Keys | None = None


_HOMES: dict[str, type[Section]] = {
    "the top of the file, above [code]": _Document,
    "[core]": Core,
    "[code]": CodeKeys,
    "[pulses]": Pulses,
}


def load(path: str | os.PathLike[str]) -> Spec:
    """Read a spec file, whose stem is the default name; or else the preset of that name."""
    file = Path(path)
    if not file.is_file() and file.suffix != ".toml":
        if str(file) in PRESETS:
            return loads(preset_text(str(file)))
        if not file.exists() and str(file).startswith(("802", "dvb")):
            raise InputError(f"{file}: it is no file and no preset; {suggest(str(file), PRESETS)}")
    try:
        return loads(decode(read_bytes(file, MAX_SPEC_BYTES)), legal_name(file.stem))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def loads(text: str, name: str = "code") -> Spec:
    """Read a spec from TOML text. `name` is used if the text gives none."""
    document = validated(_Document, _parsed(text), _HOMES)
    with inside("code"):
        code = _node(document.code, None, 0)
        code_tables(code)  # a nesting whose tables are too large is refused here, not at first use
    with inside("core"):
        core = core_options(document.core, _HOMES)
    if document.schedule == []:
        raise InputError("[] is empty; give one entry or more, or remove the key", "schedule")
    schedule = []
    for k, keys in enumerate(document.schedule or []):
        with inside(f"schedule[{k}]"):
            schedule.append(validated(Segment, keys, _HOMES))
    with inside("pulses"):
        pulses = None if document.pulses is None else validated(Pulses, document.pulses, _HOMES)
    return Spec(code, name if document.name is None else document.name, core, schedule, pulses)


def dumps(value: Spec | Code) -> str:
    """The TOML text that `loads` reads back as an equal spec, or as a spec with an equal code."""
    if isinstance(value, Code):
        return "\n".join(_node_sections(value, "code", "[code]"))
    sections = [f'name = "{value.name}"\n', dumps(value.code)]
    if core := value.core.stated_keys():
        sections.append(_section("[core]", core))
    if value.pulses:
        sections.append(_section("[pulses]", value.pulses.model_dump()))
    for segment in value.schedule:
        keys = segment.model_dump(exclude=None if segment.guard else {"guard"})
        sections.append(_section("[[schedule]]", keys))
    return "\n".join(sections)


def _parsed(text: str) -> Keys:
    if len(text) > MAX_SPEC_BYTES:
        raise InputError(f"the spec is larger than the limit of {MAX_SPEC_BYTES >> 20} MB")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"nesting is past the limit of {MAX_DEPTH} deep") from None
    except ValueError as error:
        where = re.search(r"at line (\d+)", str(error))
        line = f": {brief(text.split(chr(10))[int(where[1]) - 1])}" if where else ""
        raise InputError(f"not valid TOML: {error}{line}") from None


def _node(keys: Keys, q: int | None, depth: int) -> Code:
    if depth > MAX_DEPTH:
        raise InputError(f"nesting is past the limit of {MAX_DEPTH} deep")
    kind = keys.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        fault = "this key is missing" if kind is None else f"{brief(kind)} is not a kind"
        raise InputError(f"{fault}; {suggest(str(kind or ''), KINDS)}", "kind")
    section, construct = KINDS[kind]
    node = validated(section, keys if q is None else {"q": q} | keys, _HOMES)
    if q is not None and node.q != q:
        raise InputError(f"{brief(node.q)} differs from q = {q} above; remove it", "q")
    checked_q(node.q)

    def part(key: str, value: Any) -> Any:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return [part(f"{key}[{k}]", entry) for k, entry in enumerate(value)]
        if isinstance(value, dict):
            with inside(key):
                return _node(value, node.q, depth + 1)
        return value

    return construct(**{key: part(key, value) for key, value in node if key != "kind"})


def _node_sections(code: Code, path: str, header: str) -> Iterator[str]:
    fields = dataclasses.fields(code)
    fields = fields[:1] + fields[4:] + fields[1:4]  # q, the kind's own keys, the common keys
    keys: Keys = {"kind": code.kind}
    parts: list[tuple[Code, str, str]] = []
    for field in fields:
        value, inner = getattr(code, field.name), f"{path}.{field.name}"
        if isinstance(value, Code):
            parts.append((value, inner, f"[{inner}]"))
        elif isinstance(value, tuple) and value and isinstance(value[0], Code):
            parts += [(entry, inner, f"[[{inner}]]") for entry in value]
        elif value != field.default and (field.name != "q" or path == "code"):
            keys[field.name] = value
    yield _section(header, keys)
    for part in parts:
        yield from _node_sections(*part)


def _section(header: str, keys: Keys) -> str:
    # JSON's numbers, lists, booleans and plain strings are TOML's too.
    lines = [header]
    for key, value in keys.items():
        text = json.dumps(value)
        if len(text) > 80 and isinstance(value[0], tuple):
            text = "[\n" + "".join(f"  {json.dumps(entry)},\n" for entry in value) + "]"
        lines.append(f"{key} = {text}")
    return "\n".join(lines) + "\n"
