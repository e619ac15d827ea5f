"""Writing a file for `-o`: whole or not at all, and never over someone else's.

A table or a plot has no room for a mark, so an empty file in the user's cache remembers each one
that paraseq wrote, under a hash of its path and content.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO


@contextlib.contextmanager
def output_file(path: Path, force: bool, least_bytes: int = 0) -> Iterator[BinaryIO]:
    from paraseq import InputError

    path = path.resolve() if path.is_symlink() else path
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a plain file; give a file's name")
    if path.exists() and not force and not _mark(path).exists():
        raise InputError(
            f"{path} exists, and is not as paraseq wrote it; choose another name, or add --force"
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    if least_bytes > (free := shutil.disk_usage(path.parent).free):
        raise InputError(
            f"{path} would take {least_bytes:,} bytes or more, and {free:,} are free; "
            "choose a window with --start and --count"
        )
    with tempfile.TemporaryDirectory(prefix=".paraseq-", dir=path.parent) as staging:
        with (staged := Path(staging, "new")).open("wb") as file:
            yield file
        staged.replace(path)
    with contextlib.suppress(OSError):  # without a cache, the next run only needs --force
        (mark := _mark(path)).parent.mkdir(parents=True, exist_ok=True)
        mark.touch()


def _mark(path: Path) -> Path:
    from paraseq.support import cache_folder

    with path.open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(path.resolve())))
    return cache_folder("written") / digest.hexdigest()
