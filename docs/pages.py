"""Write reference/keys.md and reference/commands.md from the code: `python -m docs.pages`.

With a folder as its argument, it writes them there.
"""

import inspect
import json
import re
import sys
import textwrap
from pathlib import Path

import typer.main

from paraseq.spec import CORE_OPTIONS, Key, Pulses, core_keys, declared_keys, kinds_with
from paraseq_cli._app import app
from paraseq_cli.commands import COMMANDS

NOTICE = "<!-- Written by `python -m docs.pages` from {source}. Edit that, and run it again. -->"

KEYS_INTRODUCTION = """\
The `[core]` table of a [spec](spec.md) says what to build from the code, and `[pulses]` makes a
burst of it. Both tables are optional. [Cores](cores.md) has the ports and the timing.

```toml
[code]
kind = "golay"
q = 2
m = 5

[core]
kind = "receiver"
input_bits = 12

[pulses]
period = 256
count = 2
```

[`build`, `verify` and `synth`](commands.md) also take the keys as flags, which replace the spec's.
So `input_bits = 12` is `--input-bits 12`, and `sync = false` is `--no-sync`."""

COMMANDS_INTRODUCTION = """\
`paraseq COMMAND --help` prints the same text as this page, and `paraseq --version` the version."""


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def as_toml(value: object) -> str:
    return f"`{json.dumps(value)}`"  # for these values, JSON is TOML too


def summary_of(thing: object) -> str:
    """Return the first paragraph of a docstring, on one line."""
    return " ".join((inspect.getdoc(thing) or "").partition("\n\n")[0].split())


def values_of(key: Key) -> str:
    if key.choices:
        return ", ".join(map(as_toml, key.choices))
    if key.about.limits:
        lowest, highest = key.about.limits
        return f"{lowest:,} to {highest:,}"
    words = {bool: "`true`, `false`", int: "integer", float: "number", tuple: "list of integers"}
    return words.get(key.type, "text")


def default_of(key: Key) -> str:
    if key.is_required:
        return "must be given"
    return key.about.default or as_toml(key.default)


def key_name(key: Key) -> str:
    """Return a key's name, as a link to its details if it has any."""
    return f"[`{key.name}`](#{key.name})" if key.about.details else f"`{key.name}`"


def key_sections(keys: list[Key]) -> list[str]:
    """Return the table of some keys, and then the details of each."""
    rows = [[key_name(key), values_of(key), default_of(key), key.about.meaning] for key in keys]
    sections = [table(["key", "values", "default", "meaning"], rows)]
    for key in keys:
        if key.about.details:
            sections += [f"### {key.name}", inspect.cleandoc(key.about.details)]
    return sections


def keys_page() -> list[str]:
    keys = list(core_keys().values())
    kinds = []
    for kind, options in CORE_OPTIONS.items():
        taken = [key for key in keys if key.name != "kind" and kind in kinds_with(key.name)]
        kinds.append([as_toml(kind), summary_of(options), ", ".join(map(key_name, taken))])
    return [
        "# Keys of a core",
        NOTICE.format(source="gen/paraseq/spec"),
        KEYS_INTRODUCTION,
        "## Kinds of core",
        "A key that the kind does not take is an error, unless it is set to its default.",
        table(["`kind`", "what it does", "its keys"], kinds),
        "## Core keys",
        *key_sections(keys),
        "## Pulse keys",
        *key_sections(list(declared_keys(Pulses))),
    ]


def with_code_spans(text: str) -> str:
    """Return help text as Markdown, in which each flag is set as code."""
    return re.sub(r"(?<![\w`-])(--[a-z][\w-]*|-o\b)", r"`\1`", text)


def usage_cell(usage: str) -> str:
    """Return a flag or an argument as a table's cell, in which a bar would end the cell."""
    flag, _, choices = usage.partition(" <")
    if not choices:
        return " or ".join(f"`{form}`" for form in usage.split("|"))
    words = choices.removesuffix(">").split("|")
    return f"`{flag}`: {', '.join(f'`{word}`' for word in words)}"


def help_sections(docstring: str) -> list[str]:
    """Return a docstring's paragraphs. A block that --help does not wrap becomes a code block."""
    sections = []
    for paragraph in docstring.split("\n\n"):
        if paragraph.startswith("\b\n"):
            title, _, body = paragraph.removeprefix("\b\n").partition("\n")
            sections += [title, f"```text\n{textwrap.dedent(body)}\n```"]
        else:
            sections.append(with_code_spans(paragraph))
    return sections


def flag_sections(command, first_listed_in: dict) -> list[str]:
    """Return a command's tables of flags. One that an earlier command has becomes a link to it."""
    sections = []
    for heading, entries in command.flag_help(command.params).items():
        title = f"**{with_code_spans(heading)}.**"
        first = first_listed_in.setdefault((heading, *entries), command.name)
        if first != command.name and heading not in ("Arguments", "Options"):
            sections.append(f"{title} As for [`{first}`](#{first}).")
            continue
        rows = [[usage_cell(usage), with_code_spans(meaning)] for usage, meaning in entries]
        sections += [title, table(["name", "meaning"], rows)]
    return sections


def commands_page() -> list[str]:
    root = typer.main.get_command(app)
    functions = [function for group in COMMANDS.values() for function in group]
    overview = [[f"[`{f.__name__}`](#{f.__name__})", summary_of(f)] for f in functions]
    sections = [
        "# Commands",
        NOTICE.format(source="cli/paraseq_cli"),
        COMMANDS_INTRODUCTION,
        table(["command", "what it does"], overview),
        *help_sections(root.help)[1:],
    ]
    first_listed_in: dict = {}
    for name, command in root.commands.items():
        usage = " ".join(["paraseq", name, *command.collect_usage_pieces(None)])
        sections += [f"## {name}", f"```text\n{usage}\n```", *help_sections(command.help)]
        sections += flag_sections(command, first_listed_in)
    return sections


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "reference"
    for name, sections in (("keys.md", keys_page()), ("commands.md", commands_page())):
        (folder / name).write_text("\n\n".join(sections) + "\n", encoding="utf-8", newline="\n")
