"""Writing an output file: whole or not at all, and never over a file that paraseq did not write.

A table or a plot has no room to say who wrote it. So for each file that paraseq writes, it leaves
an empty receipt in the user's cache, named after a hash of the file's path and content.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ..support import InputError, cache_folder


@contextlib.contextmanager
def output_file(path: Path, force: bool, least_bytes: int = 0) -> Iterator[BinaryIO]:
    """Yield a temporary file, which replaces `path` if the block ends without an error."""
    if path.is_symlink():
        path = path.resolve()
    check_replaceable(path, force)
    path.parent.mkdir(parents=True, exist_ok=True)
    free = shutil.disk_usage(path.parent).free
    if least_bytes > free:
        raise InputError(
            f"{path} would take {least_bytes:,} bytes or more, and {free:,} are free; "
            "choose a window with --start and --count"
        )
    with tempfile.TemporaryDirectory(prefix=".paraseq-", dir=path.parent) as staging:
        staged = Path(staging, "new")
        with staged.open("wb") as file:
            yield file
        staged.replace(path)
    with contextlib.suppress(OSError):  # without a cache, the next run only needs --force
        receipt = _receipt(path)
        receipt.parent.mkdir(parents=True, exist_ok=True)
        receipt.touch()


def check_replaceable(path: Path, force: bool) -> None:
    """Raise if writing to `path` would destroy something that paraseq did not write."""
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path} is not a plain file; give a file's name")
    if not force and not _receipt(path).exists():
        raise InputError(
            f"{path} exists, and is not as paraseq wrote it; choose another name, or add --force "
            "(force=True in Python)"
        )


def _receipt(path: Path) -> Path:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(path.resolve())))
    return cache_folder("written") / digest.hexdigest()
