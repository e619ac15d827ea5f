"""How --help and docs/reference/commands.md describe a flag.

Typer's own text shows Python's types, and changes from one version of Typer to the next.
"""

import types
from collections.abc import Iterable
from enum import Enum
from pathlib import Path
from typing import Annotated, Any, Union, get_args, get_origin

_METAVARS = {int: "N", float: "X", Path: "FILE", str: "NAME"}


def metavar_for(annotation: Any) -> str | None:
    """Return the word that stands for a flag's value, such as N for an integer."""
    value_type = annotation
    while get_origin(value_type) in (Annotated, Union, types.UnionType, list):
        value_type = get_args(value_type)[0]
    if issubclass(value_type, Enum):
        return choices_metavar(member.value for member in value_type)
    return _METAVARS.get(value_type)


def choices_metavar(choices: Iterable[object]) -> str:
    return f"<{'|'.join(map(str, choices))}>"


def is_argument(parameter: Any) -> bool:
    """Return whether the parameter is given by its position, and not by a flag."""
    return bool(parameter.param_type_name == "argument")


def heading_of(parameter: Any) -> str:
    if is_argument(parameter):
        return "Arguments"
    return getattr(parameter, "rich_help_panel", None) or "Options"


def usage_of(parameter: Any) -> str:
    """Return the parameter as it is typed, such as `-o, --out DIR`."""
    if is_argument(parameter):
        return parameter.metavar if parameter.required else f"[{parameter.metavar}]"
    names = ", ".join(sorted(parameter.opts, key=len))
    if parameter.secondary_opts:
        return f"{names} / {', '.join(parameter.secondary_opts)}"
    return names if parameter.is_flag else f"{names} {parameter.metavar}"


def meaning_of(parameter: Any) -> str:
    """Return the parameter's help, with its default.

    A default of None has no value to show, so such a flag's own help says what happens without it.
    """
    text: str = parameter.help
    if is_argument(parameter) or parameter.is_flag:
        return text
    if parameter.required:
        return f"{text} Required."
    if parameter.default is None:
        return text
    return f"{text} Default: {parameter.default}."
