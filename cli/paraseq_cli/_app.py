"""The top level of the command line, and the exit code for each kind of error."""

import inspect
import os
import signal
import sys
import traceback
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from .commands import COMMANDS, verify
from .flags import Command, EachFlagOnce, make_command
from .output import BAD_INPUT, TOOL_BROKE, complain

_FUNCTIONS = {function.__name__: function for group in COMMANDS.values() for function in group}


class _LazyCommands(Mapping[str, Command]):
    """The commands by name. Each is made only when it is used, since its flags import the model."""

    def __getitem__(self, name: str) -> Command:
        function = _FUNCTIONS[name]
        return make_command(function, EachFlagOnce if function is verify else Command)

    def __iter__(self) -> Iterator[str]:
        return iter(_FUNCTIONS)

    def __len__(self) -> int:
        return len(_FUNCTIONS)


class _TopLevel(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.commands = _LazyCommands()  # type: ignore[assignment]

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """List the commands under their headings, each with the whole of its summary."""
        width = max(map(len, _FUNCTIONS))  # so that the columns of all the headings line up
        for heading, functions in COMMANDS.items():
            rows = [(function.__name__.ljust(width), _summary(function)) for function in functions]
            with formatter.section(heading):
                formatter.write_dl(rows)


def _summary(function: object) -> str:
    """Return the first paragraph of a command's docstring."""
    return (inspect.getdoc(function) or "").partition("\n\n")[0]


app = typer.Typer(
    cls=_TopLevel,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # rich takes longer to load than help may take
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"paraseq {version('paraseq')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Complementary sequences: from a spec file to a verified FPGA core.

    \b
    Examples:
      paraseq build examples/golay128.toml
      paraseq show examples/ternary.toml
      paraseq table examples/golay128.toml --row 0 -o pair.csv

    \b
    Exit codes:
      0  It succeeded, or the check passed.
      1  The check ran, and failed.
      2  The input is bad, or too poor for a verdict.
      3  A tool is missing, or broke.
    """


def main() -> None:
    """Run the command in `sys.argv`, and exit with its code."""
    # Unwinding ends the tools that are running, and removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="paraseq")
    except Exception as error:
        sys.exit(_report(error))


def _report(error: Exception) -> int:
    """Print an error, and return the exit code for it."""
    from paraseq import InputError
    from paraseq.support import ToolError

    if isinstance(error, InputError):
        return complain(str(error), BAD_INPUT)
    if isinstance(error, OSError):
        where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        return complain(f"{where}{error.strerror or error}", BAD_INPUT)
    if isinstance(error, ToolError):
        return complain(str(error), TOOL_BROKE)
    if isinstance(error, MemoryError):
        return complain("there is not enough memory for this input; try a smaller one", BAD_INPUT)
    # Left to itself, Python would exit with 1, which reads as a failed check.
    traceback.print_exception(error)
    return complain(
        "paraseq broke, and has no verdict; please report this, with the lines above", TOOL_BROKE
    )
