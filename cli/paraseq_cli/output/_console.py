"""Results go to stdout; progress and errors go to stderr, and progress only to a terminal."""

import contextlib
import dataclasses
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any

# The exit codes.
FAILED = 1
BAD_INPUT = 2
TOOL_BROKE = 3


def complain(message: str, code: int) -> int:
    """Print an error, and return the exit code that was given."""
    print(f"error: {message}", file=sys.stderr)
    return code


def result(text: str, facts: Mapping[str, Any], as_json: bool) -> None:
    """Print a result: its text for people, or its facts as JSON for programs."""
    with piped():
        print(json.dumps(facts, indent=2) if as_json else text)


@contextlib.contextmanager
def piped() -> Iterator[None]:
    """End the block quietly if the reader of stdout leaves early, as `head` does."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes stdout again as it exits, and that must not fail either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextlib.contextmanager
def progress(text: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Show a spinner, or a bar if the total is known.

    It yields a function, to be called with each amount of work done. Each step that the packages
    log takes the place of the text.
    """
    if not sys.stderr.isatty():
        yield lambda amount: None
        return
    from rich.console import Console
    from rich.progress import (
        BarColumn,
        Progress,
        SpinnerColumn,
        TextColumn,
        TimeElapsedColumn,
        TimeRemainingColumn,
    )

    timing = [BarColumn(), TimeRemainingColumn()] if total else [TimeElapsedColumn()]
    with Progress(
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        *timing,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as display:
        task = display.add_task(text, total=total)
        with _following_steps(lambda step: display.update(task, description=step)):
            yield lambda amount: display.advance(task, amount)


@contextlib.contextmanager
def _following_steps(show: Callable[[str], None]) -> Iterator[None]:
    """Call `show` with each message that the packages log within the block."""
    import logging

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            show(record.getMessage())

    handler = Handler()
    loggers = [logging.getLogger(name) for name in ("paraseq", "paraseq_hdl", "paraseq_sim")]
    for logger in loggers:
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(handler)


def plain_facts(value: Any) -> Any:
    """Return a value as JSON can hold it: a record as a dict, a complex number as [real, imag]."""
    if dataclasses.is_dataclass(value):
        return {key: plain_facts(entry) for key, entry in vars(value).items()}
    if hasattr(value, "_asdict"):
        return {key: plain_facts(entry) for key, entry in value._asdict().items()}
    if isinstance(value, tuple):
        return [plain_facts(entry) for entry in value]
    if isinstance(value, complex):
        return [round(value.real, 9), round(value.imag, 9)]
    return value
