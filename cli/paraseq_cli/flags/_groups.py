"""Groups of flags that several commands take."""

import functools
import inspect
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Annotated, Any

import typer

Command = Callable[..., None]
Flags = dict[str, Any]  # those that were given


def flag_group(name: str, flags: Mapping[str, Any]) -> Callable[[Command], Command]:
    """A decorator that puts the flags in place of a parameter, which then gets their values."""
    keyword = inspect.Parameter.KEYWORD_ONLY
    added = [inspect.Parameter(k, keyword, default=None, annotation=v) for k, v in flags.items()]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            values = {key: arguments.pop(key) for key in flags}
            given = {key: value for key, value in values.items() if value is not None}
            plain = {key: str(v) if isinstance(v, StrEnum) else v for key, v in given.items()}
            command(**{name: plain}, **arguments)

        parameters = list(inspect.signature(command).parameters.values())
        at = [parameter.name for parameter in parameters].index(name)
        parameters[at : at + 1] = added
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {entry.name: entry.annotation for entry in parameters}
        return wrapper

    return decorate


def flag(
    kind: Any, text: str, *names: str, metavar: str | None = None, heading: str | None = None
) -> Any:
    """`heading` is what --help lists it under."""
    option = typer.Option(*names, help=text, metavar=metavar, rich_help_panel=heading)
    return Annotated[kind | None, option]
