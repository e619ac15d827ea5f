"""A cache of Verilator's own library, which takes most of each compile and never changes."""

import contextlib
import hashlib
import os
import shutil
import tempfile
import time
from pathlib import Path

from paraseq.support import cache_folder
from paraseq_hdl.tools import run

from ._simulators import Simulator

# The default, -Os, is much slower. A large design would be split into files that share a
# precompiled header, which the wheel's makefile cannot use.
MAKE_FLAGS = "OPT_FAST=-O2 OPT_GLOBAL=-O2 VM_PARALLEL_BUILDS=0"


def runtime_folder(simulator: Simulator, waves: bool) -> Path:
    """Return the cache's folder for this Verilator, this compiler and these flags."""
    versions = [run([tool, "--version"]).stdout for tool in (simulator.verilator, "c++")]
    flags = [os.environ.get(name) for name in ("CXX", "CXXFLAGS", "CPPFLAGS")]
    key = repr([*versions, *flags, MAKE_FLAGS, waves]).encode()
    return cache_folder("verilator") / hashlib.sha256(key).hexdigest()[:32]


def restore(folder: Path, build: Path) -> None:
    """Copy the cached object files into `build`, dated so that make leaves them alone."""
    build.mkdir(exist_ok=True)
    for file in folder.glob("*.o"):
        with contextlib.suppress(OSError):
            tomorrow = time.time() + 86_400  # after the makefile, which is not written yet
            os.utime(shutil.copy(file, build), (tomorrow, tomorrow))


def store(folder: Path, build: Path) -> None:
    """Copy the library's object files from `build` into the cache, each whole or not at all."""
    with contextlib.suppress(OSError):  # without a cache, the next run is only slower
        folder.mkdir(parents=True, exist_ok=True)
        for file in build.glob("verilated*.o"):
            if not (folder / file.name).exists():
                with tempfile.TemporaryDirectory(dir=folder) as staging:
                    Path(shutil.copy(file, staging)).replace(folder / file.name)
