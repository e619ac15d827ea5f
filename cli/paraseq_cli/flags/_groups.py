"""Flags that are not written out in a command's signature.

Typer makes one flag from each parameter. Two markers in a parameter's annotation go beyond that:

- `FlagGroup`: the parameter stands for several flags, and gets the given ones as a dict.
- `ChoicesOf`: the flag takes the same words as a key of `[core]`.

`expand_flags` turns a function with such markers into one that Typer understands.
"""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any, TypeVar, get_args

import typer

CommandFunction = Callable[..., None]
Flags = dict[str, Any]  # the flags of a group that were given, with their values
Marker = TypeVar("Marker")


@dataclass(frozen=True)
class FlagGroup:
    """`declare` returns each flag's annotation by name. It runs only when the command is used."""

    declare: Callable[[], Mapping[str, Any]]


@dataclass(frozen=True)
class ChoicesOf:
    """It stands between a flag's type and its `typer.Option`."""

    key: str


def flag(
    value_type: Any,
    text: str,
    *names: str,
    metavar: str | None = None,
    heading: str | None = None,
    callback: Callable[..., Any] | None = None,
) -> Any:
    """Return the annotation of one flag of a group. `heading` is what --help lists it under."""
    option = typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel=heading, callback=callback
    )
    return Annotated[value_type | None, option]


def one_of(words: Iterable[str]) -> Any:
    """Return the type of a flag that takes one of these words."""
    members = {word: word for word in words}
    return StrEnum("Choice", members)


def expand_flags(function: CommandFunction) -> CommandFunction:
    """Return a wrapper of the function, whose signature has one parameter for each flag."""
    groups: dict[str, Mapping[str, Any]] = {}
    with_choices: list[str] = []
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(function).parameters.items():
        if group := _marker(parameter, FlagGroup):
            groups[name] = group.declare()
            parameters += [_keyword(key, hint, None) for key, hint in groups[name].items()]
        elif choices := _marker(parameter, ChoicesOf):
            with_choices.append(name)
            option = get_args(parameter.annotation)[-1]
            parameters.append(_keyword(name, _annotation(choices, option), parameter.default))
        else:
            parameters.append(_keyword(name, parameter.annotation, parameter.default))

    @functools.wraps(function)
    def wrapper(**arguments: Any) -> None:
        for name in with_choices:
            arguments[name] = _plain(arguments[name])
        for name, flags in groups.items():
            values = {key: _plain(arguments.pop(key)) for key in flags}
            arguments[name] = {key: value for key, value in values.items() if value is not None}
        function(**arguments)

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _marker(parameter: inspect.Parameter, marker_type: type[Marker]) -> Marker | None:
    entries = get_args(parameter.annotation)
    return next((entry for entry in entries if isinstance(entry, marker_type)), None)


def _keyword(name: str, annotation: Any, default: Any) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, default=default, annotation=annotation)


def _annotation(choices: ChoicesOf, option: Any) -> Any:
    from paraseq.spec import core_keys

    return Annotated[one_of(core_keys()[choices.key].choices) | None, option]


def _plain(value: Any) -> Any:
    """Return a choice as a `str`. Typer gives an enum's member, which a spec would refuse."""
    return str(value) if isinstance(value, StrEnum) else value
