"""Scratch folders, and names for files that must not replace others."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    """Make a temporary folder. Its path has no space, since Verilator cannot build under one."""
    parent = "/tmp" if " " in tempfile.gettempdir() and Path("/tmp").is_dir() else None
    with tempfile.TemporaryDirectory(prefix="paraseq-", dir=parent) as folder:
        yield Path(folder).resolve()


def unused_path(path: Path) -> Path:
    """Return `path` if nothing is there, and else the first free one of NAME-2, NAME-3, ..."""
    candidate = path
    number = 1
    while candidate.exists() or candidate.is_symlink():
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate
