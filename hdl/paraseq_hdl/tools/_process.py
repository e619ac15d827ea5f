"""Running outside tools."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from paraseq.support import ToolError

_LONGEST_QUOTED_LINE = 300  # characters


def run(
    command: Sequence[str],
    cwd: Path | None = None,
    *,
    stdin: str = "",
    env: Mapping[str, str] | None = None,
    timeout: float | None = None,
) -> subprocess.CompletedProcess[str]:
    """Run a program to its end, and return its exit code and output.

    On a timeout or an interrupt, the program is killed along with its children.
    """
    try:
        process = subprocess.Popen(
            command,
            cwd=cwd,
            env=env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
    except OSError as error:
        raise ToolError(
            f"cannot run {command[0]}: {error.strerror}; check that it is installed and on PATH"
        ) from None
    with process:
        try:
            stdout, stderr = process.communicate(stdin, timeout)
        except subprocess.TimeoutExpired:
            _kill_with_children(process)
            raise ToolError(
                f"{Path(command[0]).name} timed out after {timeout:g} s, and was stopped; "
                "try a smaller design, or a less busy machine"
            ) from None
        except BaseException:  # such as Ctrl-C, which does not reach a session of its own
            _kill_with_children(process)
            raise
    return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)


def _kill_with_children(process: subprocess.Popen[str]) -> None:
    with contextlib.suppress(ProcessLookupError):
        if hasattr(os, "killpg"):  # Windows has no process groups of this kind
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()


def tail(text: str, lines: int = 12) -> str:
    """Return the last lines of a tool's output, indented and cut short, to quote in a message."""
    last_lines = text.strip().splitlines()[-lines:]
    return "\n".join(f"  {line[:_LONGEST_QUOTED_LINE]}" for line in last_lines)
