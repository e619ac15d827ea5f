"""`paraseq verify`, in the test's own process."""

import shlex

from typer.testing import CliRunner

import paraseq
from paraseq_cli._app import app


def verify(line, code, text=""):
    """Check the exit code, and that the output has `text`. Returns the output."""
    seed = [] if "--seed" in line else ["--seed", "1"]
    done = CliRunner().invoke(app, ["verify", *shlex.split(line), *seed])
    found = done.exit_code, done.output
    if isinstance(done.exception, paraseq.InputError):
        found = 2, str(done.exception)
    else:
        assert not done.exception or isinstance(done.exception, SystemExit), done.exception
    assert found[0] == code and text in found[1], found
    assert ("Verified" in found[1]) == (code == 0)
    return found[1]
