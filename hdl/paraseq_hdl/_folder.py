"""Built folders. A manifest beside each core records which files are paraseq's to replace."""

import hashlib
import itertools
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError

from paraseq import InputError, Spec, load

from ._package import Package

FORMAT = 1
_SUFFIX = ".paraseq.json"


class Manifest(BaseModel):
    format: int = FORMAT
    latency: int
    files: dict[str, str]  # the SHA-256 of each file as it was written


@dataclass(frozen=True)
class Built:
    """A core in a built folder, as it now stands."""

    spec: Spec
    latency: int
    verilog: Path


def open_folder(folder: Path, name: str | None = None) -> Built:
    names = sorted(path.name.removesuffix(_SUFFIX) for path in folder.glob(f"*{_SUFFIX}"))
    if not names:
        raise InputError(f"{folder} is not a built folder: it holds no NAME{_SUFFIX}")
    if name is None and len(names) == 1:
        name = names[0]
    if name not in names:
        raise InputError(f"{folder} holds {', '.join(names)}; choose one with --name")
    latency = _read_manifest(folder / f"{name}{_SUFFIX}").latency
    if not (verilog := folder / f"{name}.v").is_file():
        raise InputError(f"{verilog} is missing; build it again")
    return Built(load(folder / f"{name}.toml").replace(name=name), latency, verilog)


class Update:
    """What it takes to put a package into a folder. Planning it changes nothing."""

    def __init__(self, package: Package, folder: Path, source: Path | None = None) -> None:
        self._folder = folder
        self._manifest = f"{package.spec.name}{_SUFFIX}"
        self._write = dict(package.files)
        self._set_aside: list[Path] = []
        self._kept: list[Path] = []
        if not (parent := next(p for p in (folder, *folder.parents) if p.exists())).is_dir():
            raise InputError(f"{parent} is not a folder; choose another with -o")
        path = folder / self._manifest
        earlier = _read_manifest(path).files if path.exists() else {}
        owned = {name: _digest(text.encode()) for name, text in package.files.items()}

        for name in package.files:
            path = folder / name
            if not path.exists() and not path.is_symlink():
                continue
            found = _digest(path.read_bytes()) if path.is_file() else ""
            if found in (owned[name], earlier.get(name)):
                continue
            if source and path.is_file() and path.samefile(source) and load(path) == package.spec:
                del self._write[name]  # the user's own spec already says the same
                owned.pop(name)
                owned |= {name: earlier[name]} if name in earlier else {}
            elif name not in earlier or not path.is_file():
                raise InputError(
                    f"{path} is in the way, and paraseq did not write it; "
                    "move it, or choose another folder with -o"
                )
            elif name == f"test_{package.spec.name}.py":
                del self._write[name]
                owned[name] = earlier[name]
                self._kept.append(path)
            else:
                self._set_aside.append(path)
        manifest = Manifest(latency=package.latency, files=earlier | owned)
        self._write[self._manifest] = manifest.model_dump_json(indent=2) + "\n"

    def apply(self) -> list[str]:
        """Write the files, and return what the user should know about their edits."""
        notes = [f"Kept {path}, which you have edited." for path in self._kept]
        self._folder.mkdir(parents=True, exist_ok=True)
        # Everything is on the disk before anything is replaced, so a full disk loses nothing.
        with tempfile.TemporaryDirectory(prefix=".paraseq-", dir=self._folder) as staging:
            write_files(self._write, Path(staging))
            for path in self._set_aside:
                backup = path.rename(unused_path(path.with_name(f"{path.name}.bak")))
                notes.append(f"Moved your edited {path} to {backup}.")
            for name in self._write:
                Path(staging, name).replace(self._folder / name)
        return notes


def write_files(files: dict[str, str], folder: Path) -> None:
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())


def unused_path(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{n}") for n in itertools.count(2))
    return next(p for p in itertools.chain([path], numbered) if not (p.exists() or p.is_symlink()))


def _digest(content: bytes) -> str:
    # Git on Windows rewrites line ends, and that is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _read_manifest(path: Path) -> Manifest:
    try:
        keys = json.loads(path.read_bytes())
        newer = keys["format"] > FORMAT
        manifest = None if newer else Manifest.model_validate(keys)
    except (OSError, ValueError, ValidationError, KeyError, TypeError):
        raise InputError(f"{path} is damaged; restore it, or build into another folder") from None
    if manifest is None:
        raise InputError(f"{path} was written by a newer paraseq; upgrade to open it")
    return manifest
