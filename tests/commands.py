"""The commands, run in this process."""

import contextlib
import shlex

from typer.testing import CliRunner

from paraseq import InputError
from paraseq_cli._app import app


def run(line, folder):
    """The exit code and the text of a command, run in a folder."""
    with contextlib.chdir(folder):
        done = CliRunner().invoke(app, shlex.split(line))
    if isinstance(done.exception, InputError):
        return 2, str(done.exception)
    assert isinstance(done.exception, SystemExit | None), done.exc_info
    return done.exit_code, done.output
