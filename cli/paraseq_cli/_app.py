"""The list of commands, and the exit code for each kind of error."""

import os
import signal
import sys
import traceback
from typing import Annotated

import typer

from .commands import (
    build,
    check,
    compare,
    count,
    detect,
    identify,
    lengths,
    plot,
    presets,
    prove,
    random,
    search,
    show,
    synth,
    table,
    verify,
)
from .flags import Command, EachFlagOnce, ReadingCommand
from .output import BAD_INPUT, TOOL_BROKE, complain

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # rich takes longer to load than help may take
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_PARSERS: dict[object, type[Command]] = {
    verify: EachFlagOnce,
    check: ReadingCommand,
    compare: ReadingCommand,
    detect: ReadingCommand,
    identify: ReadingCommand,
}
for command in (
    build,
    table,
    show,
    plot,
    count,
    random,
    search,
    check,
    compare,
    detect,
    identify,
    verify,
    prove,
    synth,
    presets,
    lengths,
):
    app.command(cls=_PARSERS.get(command, Command))(command)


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

    Exit codes: 0 it holds; 1 the check ran and failed; 2 bad input, or it cannot tell;
    3 a tool is missing or broke.
    """


def main() -> None:
    # Unwinding ends the tools that are running, and removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="paraseq")
    except Exception as error:
        from paraseq import InputError
        from paraseq.support import ToolError

        if isinstance(error, InputError):
            sys.exit(complain(str(error), BAD_INPUT))
        if isinstance(error, OSError):
            where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
            sys.exit(complain(f"{where}{error.strerror or error}", BAD_INPUT))
        if isinstance(error, ToolError):
            sys.exit(complain(str(error), TOOL_BROKE))
        if isinstance(error, MemoryError):
            sys.exit(complain("there is not enough memory for this input", BAD_INPUT))
        # Python would exit with 1, which reads as a verdict.
        traceback.print_exc()
        sys.exit(complain("paraseq broke, and has no verdict; please report this", TOOL_BROKE))
