"""How a function becomes a command, which parses its flags and lists them."""

from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

import typer
import typer.main
from typer.core import TyperCommand

from ..output import refuse_in_junit
from ._groups import CommandFunction, expand_flags
from ._help import heading_of, is_argument, meaning_of, metavar_for, usage_of


class Command(TyperCommand):
    """A command of paraseq. Except for `check_args` and `flag_help`, Typer calls these methods."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse the flags. A usage error goes to the --junit file too, so no old pass stands."""
        given = list(args)  # parsing empties the list
        try:
            self.check_args(ctx, list(args))
            return super().parse_args(ctx, args)
        except Exception as error:
            takes_junit = any(parameter.name == "junit" for parameter in self.params)
            path = _junit_path(given)
            # Only usage errors have this method. Their class moves between versions of Typer.
            if takes_junit and path and hasattr(error, "format_message"):
                refuse_in_junit(path, "--force" in given, str(self.name), error.format_message())
            raise

    def check_args(self, ctx: Any, args: list[str]) -> None:
        """Refuse a command line before its flags are read. By default, none is refused."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """Return the usage line's words: the arguments, the required flags, and then the rest."""
        arguments = [entry for entry in self.params if is_argument(entry)]
        required = [entry for entry in self.params if entry.required and not is_argument(entry)]
        flags = [f"{min(entry.opts, key=len)} {entry.metavar}" for entry in required]
        return [*map(usage_of, arguments), *flags, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for heading, rows in self.flag_help(self.get_params(ctx)).items():
            with formatter.section(heading):
                formatter.write_dl(rows)

    def flag_help(self, parameters: list[Any]) -> dict[str, list[tuple[str, str]]]:
        """Return each parameter's usage and meaning, by heading. The command's own come first."""
        sections: dict[str, list[tuple[str, str]]] = defaultdict(list, Arguments=[], Options=[])
        for parameter in parameters:
            sections[heading_of(parameter)].append((usage_of(parameter), meaning_of(parameter)))
        return {heading: rows for heading, rows in sections.items() if rows}


class EachFlagOnce(Command):
    """Refuses a flag that is given twice. Only the last would count, and less would be checked."""

    def check_args(self, ctx: Any, args: list[str]) -> None:
        _, _, given = self.make_parser(ctx).parse_args(args)
        for parameter in given:
            if given.count(parameter) > 1 and not parameter.multiple:
                ctx.fail(f"{parameter.opts[0]} is given twice, and is not repeatable.")


def make_command(function: CommandFunction, command_type: type[Command]) -> Command:
    """Return the command that calls a function. Its help is the function's docstring."""
    expanded = expand_flags(function)
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.command(cls=command_type)(expanded)
    command = typer.main.get_command(app)
    assert isinstance(command, Command)
    for parameter in command.params:
        if parameter.metavar is None:
            parameter.metavar = metavar_for(expanded.__annotations__[str(parameter.name)])
    return command


def _junit_path(args: list[str]) -> Path | None:
    """Return the file of --junit, from a command line that could not be parsed."""
    for word, next_word in pairwise([*args, ""]):
        if word.startswith("--junit="):
            return Path(word.removeprefix("--junit="))
        if word == "--junit" and next_word and not next_word.startswith("-"):
            return Path(next_word)
    return None
