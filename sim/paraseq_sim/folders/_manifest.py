"""The manifest beside each built core, which records the files that are paraseq's to replace."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from paraseq import InputError, Spec, load
from paraseq.spec import Target
from paraseq_hdl.emit import SOURCE_LANGUAGES

FORMAT = 3  # docs/architecture.md says how the formats differ

MANIFEST_SUFFIX = ".paraseq.json"


class Manifest(BaseModel):
    format: int = FORMAT
    latency: int
    files: dict[str, str]  # the SHA-256 of each file as it was written
    languages: list[Literal["verilog", "vhdl", "amaranth"]] = ["verilog"]
    target: Target = "generic"  # the folder's spec may be the user's own, and name another


@dataclass(frozen=True)
class Built:
    """A core in a built folder, as it now stands."""

    spec: Spec
    latency: int
    sources: dict[str, Path]  # by language
    format: int


def open_folder(folder: Path, name: str | None = None) -> Built:
    """Return the core of that name in a built folder. A folder's only core needs no name."""
    names = sorted(
        path.name.removesuffix(MANIFEST_SUFFIX) for path in folder.glob(f"*{MANIFEST_SUFFIX}")
    )
    if not names:
        raise InputError(
            f"{folder} is not a built folder: it holds no NAME{MANIFEST_SUFFIX}; "
            "name a folder that `paraseq build` wrote"
        )
    if name is None and len(names) == 1:
        name = names[0]
    if name not in names:
        raise InputError(f"{folder} holds {', '.join(names)}; choose one with --name")
    manifest = read_manifest(folder / f"{name}{MANIFEST_SUFFIX}")
    sources = source_files(folder, name, ["verilog", *manifest.languages])
    if missing := [file for file in sources.values() if not file.is_file()]:
        raise InputError(f"{missing[0]} is missing; build it again")
    spec = load(folder / f"{name}.toml").replace(name=name, target=manifest.target)
    return Built(spec, manifest.latency, sources, manifest.format)


def source_files(folder: Path, name: str, languages: Iterable[str]) -> dict[str, Path]:
    """Return the path of a core's source in each of these languages."""
    return {key: folder / f"{name}{SOURCE_LANGUAGES[key].suffix}" for key in languages}


def earlier_languages(folder: Path, name: str) -> list[str]:
    """Return the languages of the core in the folder, except any whose file has been deleted."""
    path = folder / f"{name}{MANIFEST_SUFFIX}"
    if not path.is_file():
        return []
    files = source_files(folder, name, read_manifest(path).languages)
    return [language for language, file in files.items() if file.exists()]


def digest(content: bytes) -> str:
    # Git on Windows rewrites line ends, and that is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read_manifest(path: Path) -> Manifest:
    try:
        keys = json.loads(path.read_bytes())
        is_newer = keys["format"] > FORMAT
        if not is_newer:
            return Manifest.model_validate(keys)
    except (OSError, ValueError, ValidationError, KeyError, TypeError):
        raise InputError(f"{path} is damaged; restore it, or build into another folder") from None
    raise InputError(f"{path} was written by a newer paraseq; upgrade to open it")
