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
    """The top level of a spec file."""

    name: str | None = None
    code: Keys
    core: Keys = Field(default_factory=dict)
    schedule: list[Keys] | None = None
    pulses: Keys | None = None


# Where each table's keys belong, for the message about a key in the wrong place.
_HOMES: dict[str, type[Section]] = {
    "the top of the file, above [code]": _Document,
    "[core]": Core,
    "[code]": CodeKeys,
    "[pulses]": Pulses,
}


def load(path: str | os.PathLike[str]) -> Spec:
    """Return the spec in a TOML file, or a preset.

    Parameters
    ----------
    path
        The file. Its stem is the spec's name, unless the spec gives one. If there is no such file,
        the name of a preset; `paraseq presets` lists them.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.load("802.11ad-128").code.length
    128
    """
    file = Path(path)
    if not file.is_file() and file.suffix != ".toml":
        if str(file) in PRESETS:
            return loads(preset_text(str(file)))
        looks_like_a_preset = str(file).startswith(("802", "dvb"))
        if looks_like_a_preset and not file.exists():
            raise InputError(f"{file}: it is no file and no preset; {suggest(str(file), PRESETS)}")
    try:
        return loads(decode(read_bytes(file, MAX_SPEC_BYTES)), legal_name(file.stem))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def loads(text: str, name: str = "code") -> Spec:
    """Return the spec in TOML text.

    Parameters
    ----------
    text
        The content of a spec file.
    name
        The spec's name, unless the text gives one.

    Examples
    --------
    >>> import paraseq
    >>> spec = paraseq.loads('''
    ... [code]
    ... kind = "golay"
    ... q = 2
    ... m = 5
    ... ''')
    >>> spec.code.length
    32
    """
    document = validated(_Document, _parsed(text), _HOMES)
    with inside("code"):
        code = _read_code(document.code, q=None, depth=0)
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
    """Return TOML text that `loads` reads back.

    Parameters
    ----------
    value
        A spec, or a code alone.

    Examples
    --------
    >>> import paraseq
    >>> print(paraseq.dumps(paraseq.golay(q=4, m=2, linear=[1, 0])), end="")
    [code]
    kind = "golay"
    q = 4
    m = 2
    linear = [1, 0]
    """
    if isinstance(value, Code):
        return "\n".join(_code_sections(value, "code", "[code]"))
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
        raise InputError(
            f"nesting is past the limit of {MAX_DEPTH} deep; nest fewer lists or tables"
        ) from None
    except ValueError as error:
        problem = f"not valid TOML: {error}"
        if where := re.search(r"at line (\d+)", str(error)):
            line = text.split("\n")[int(where[1]) - 1]
            problem += f": {brief(line)}"
        raise InputError(problem) from None


def _read_code(keys: Keys, q: int | None, depth: int) -> Code:
    """Return the code of `[code]`, or of a table inside it, which inherits its parent's `q`."""
    if depth > MAX_DEPTH:
        raise InputError(f"nesting is past the limit of {MAX_DEPTH} deep; nest fewer codes")
    kind = keys.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        fault = "this key is missing" if kind is None else f"{brief(kind)} is not a kind"
        raise InputError(f"{fault}; {suggest(str(kind or ''), KINDS)}", "kind")
    section, construct = KINDS[kind]
    if q is not None:
        keys = {"q": q} | keys
    checked = validated(section, keys, _HOMES)
    if q is not None and checked.q != q:
        raise InputError(f"{brief(checked.q)} differs from q = {q} above; remove it", "q")
    checked_q(checked.q)

    def argument(key: str, value: Any) -> Any:
        """Return a key's value, with a code in place of each nested table."""
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return [argument(f"{key}[{k}]", entry) for k, entry in enumerate(value)]
        if isinstance(value, dict):
            with inside(key):
                return _read_code(value, checked.q, depth + 1)
        return value

    return construct(**{key: argument(key, value) for key, value in checked if key != "kind"})


def _code_sections(code: Code, path: str, header: str) -> Iterator[str]:
    """Yield the table of a code, and then those of the codes inside it."""
    keys: Keys = {"kind": code.kind}
    if path == "code":  # nested codes inherit it
        keys["q"] = code.q
    nested: list[str] = []
    for field in _fields_to_write(code):
        value = getattr(code, field.name)
        inner = f"{path}.{field.name}"
        if isinstance(value, Code):
            nested += _code_sections(value, inner, f"[{inner}]")
        elif isinstance(value, tuple) and value and isinstance(value[0], Code):
            for part in value:
                nested += _code_sections(part, inner, f"[[{inner}]]")
        elif value != field.default:
            keys[field.name] = value
    yield _section(header, keys)
    yield from nested


def _fields_to_write(code: Code) -> list[dataclasses.Field[Any]]:
    """Return the kind's own fields, and then those that all kinds have, except for q."""
    common = dataclasses.fields(Code)
    own = dataclasses.fields(code)[len(common) :]
    return [field for field in (*own, *common) if field.name != "q"]


def _section(header: str, keys: Keys) -> str:
    # JSON's numbers, lists, booleans and plain strings are TOML's too.
    lines = [header]
    for key, value in keys.items():
        text = json.dumps(value)
        is_long_list_of_lists = len(text) > 80 and isinstance(value[0], tuple)
        if is_long_list_of_lists:
            text = "[\n" + "".join(f"  {json.dumps(entry)},\n" for entry in value) + "]"
        lines.append(f"{key} = {text}")
    return "\n".join(lines) + "\n"
