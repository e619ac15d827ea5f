"""Places for files that must not meet others."""

import contextlib
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    """A temporary folder with no space in its path, under which Verilator could not build."""
    parent = "/tmp" if " " in tempfile.gettempdir() and Path("/tmp").is_dir() else None
    with tempfile.TemporaryDirectory(prefix="paraseq-", dir=parent) as folder:
        yield Path(folder).resolve()


def unused_path(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{n}") for n in itertools.count(2))
    return next(p for p in itertools.chain([path], numbered) if not (p.exists() or p.is_symlink()))
