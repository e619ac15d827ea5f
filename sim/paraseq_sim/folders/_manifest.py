"""The manifest beside each built core, which records the files that are paraseq's to replace."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError

from paraseq import InputError, Spec, load

FORMAT = 1

MANIFEST_SUFFIX = ".paraseq.json"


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
    names = sorted(
        path.name.removesuffix(MANIFEST_SUFFIX) for path in folder.glob(f"*{MANIFEST_SUFFIX}")
    )
    if not names:
        raise InputError(f"{folder} is not a built folder: it holds no NAME{MANIFEST_SUFFIX}")
    if name is None and len(names) == 1:
        name = names[0]
    if name not in names:
        raise InputError(f"{folder} holds {', '.join(names)}; choose one with --name")
    latency = read_manifest(folder / f"{name}{MANIFEST_SUFFIX}").latency
    if not (verilog := folder / f"{name}.v").is_file():
        raise InputError(f"{verilog} is missing; build it again")
    return Built(load(folder / f"{name}.toml").replace(name=name), latency, verilog)


def digest(content: bytes) -> str:
    # Git on Windows rewrites line ends, and that is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read_manifest(path: Path) -> Manifest:
    try:
        keys = json.loads(path.read_bytes())
        newer = keys["format"] > FORMAT
        manifest = None if newer else Manifest.model_validate(keys)
    except (OSError, ValueError, ValidationError, KeyError, TypeError):
        raise InputError(f"{path} is damaged; restore it, or build into another folder") from None
    if manifest is None:
        raise InputError(f"{path} was written by a newer paraseq; upgrade to open it")
    return manifest
