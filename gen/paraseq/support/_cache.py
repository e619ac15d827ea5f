"""The cache: files that only save time, and may be deleted."""

import os
from pathlib import Path


def cache_folder(name: str) -> Path:
    caches = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(os.environ.get("PARASEQ_CACHE") or Path(caches, "paraseq"), name).absolute()
