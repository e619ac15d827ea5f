"""How every command parses its flags and lists them."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from typer.core import TyperCommand

from ..output import refuse_in_junit


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """A usage error is an exit too, after which no earlier --junit file may stand."""
        given = list(args)
        try:
            self.check_args(ctx, list(args))
            return super().parse_args(ctx, args)
        except Exception as error:
            has_junit = any(parameter.name == "junit" for parameter in self.params)
            if has_junit and hasattr(error, "format_message") and (path := _junit_path(given)):
                refuse_in_junit(path, "--force" in given, str(self.name), error.format_message())
            raise

    def check_args(self, ctx: Any, args: list[str]) -> None:
        """What a command refuses before its flags are read."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Under the heading that each flag names, in the order in which they are declared."""
        groups: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                groups[getattr(parameter, "rich_help_panel", None) or usual].append(record)
        for heading in sorted(groups, key=lambda heading: heading == "Options"):
            with formatter.section(heading):
                formatter.write_dl(groups[heading])


class EachFlagOnce(Command):
    """Of a flag that is given twice only the last would count, and less would be checked."""

    def check_args(self, ctx: Any, args: list[str]) -> None:
        given = self.make_parser(ctx).parse_args(args)[2]
        for parameter in given:
            if given.count(parameter) > 1 and not parameter.multiple:
                ctx.fail(f"{parameter.opts[0]} is given twice, and is not repeatable.")


def _junit_path(args: list[str]) -> Path | None:
    for flag, value in zip(args, [*args[1:], ""]):
        if flag.startswith("--junit="):
            return Path(flag.partition("=")[2])
        if flag == "--junit" and value and not value.startswith("-"):
            return Path(value)
    return None
