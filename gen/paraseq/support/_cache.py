"""The cache: files that only save time, and may be deleted."""

import os
from pathlib import Path


def cache_folder(name: str) -> Path:
    """Return the path of one part of the cache. The folder may not exist yet."""
    user_caches = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    root = os.environ.get("PARASEQ_CACHE") or Path(user_caches, "paraseq")
    return Path(root, name).absolute()
