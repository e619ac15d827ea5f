"""Putting a core's files into a folder: all of them or none, and never over the user's."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from paraseq import InputError, Spec, load

from ..runner import unused_path
from ._files import Package
from ._manifest import MANIFEST_SUFFIX, Manifest, digest, read_manifest


@dataclass
class Update:
    """What it takes, given the folder as it stood when `plan_update` read it."""

    write: dict[str, str] = field(default_factory=dict)  # text under each file name
    set_aside: list[str] = field(default_factory=list)
    remove: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    replaces_a_core: bool = False
    in_the_way: list[str] = field(default_factory=list)  # files that paraseq did not write


def plan_update(package: Package, folder: Path) -> Update:
    """It changes nothing, and raises InputError if a file of the user's is in the way."""
    update = _update(package, folder)
    for name in update.in_the_way:
        raise InputError(
            f"{folder / name} is in the way, and paraseq did not write it; "
            "move it, or choose another folder with -o"
        )
    return update


def differences(package: Package, folder: Path) -> dict[Path, str]:
    """Each file that an update would write, remove or stop at, and why."""
    update, found = _update(package, folder), {}
    for name, text in update.write.items():
        if not (folder / name).exists():
            found[name] = "it is missing"
        elif name in update.set_aside:
            found[name] = "it has been edited"
        elif name in package.files:
            found[name] = "it was built from another spec, or by another version of paraseq"
        elif read_manifest(folder / name) != Manifest.model_validate_json(text):
            found[name] = "it records other files"
    found |= dict.fromkeys(update.in_the_way, "paraseq did not write it")
    found |= dict.fromkeys(update.remove, "it is from an earlier core")
    return {folder / name: why for name, why in found.items()}


def _update(package: Package, folder: Path) -> Update:
    if not (parent := next(p for p in (folder, *folder.parents) if p.exists())).is_dir():
        raise InputError(f"{parent} is not a folder; choose another with -o")
    manifest = folder / f"{package.spec.name}{MANIFEST_SUFFIX}"
    earlier = read_manifest(manifest).files if manifest.exists() else {}
    update, owned = Update(), dict(earlier)

    for name, text in package.files.items():
        path, new = folder / name, digest(text.encode())
        found = _digest_of(path)
        if found == new:
            owned[name] = new
            continue
        if found not in (None, earlier.get(name)):
            if path.suffix == ".toml" and _says_the_same(path, package.spec):
                continue
            if name not in earlier or not path.is_file():
                update.in_the_way.append(name)
                continue
            if name == f"test_{package.spec.name}.py":
                update.notes.append(f"Kept {path}, which you have edited.")
                continue
            update.set_aside.append(name)
        update.write[name], owned[name] = text, new
        update.replaces_a_core |= found is not None

    for name in sorted(earlier.keys() - package.files.keys()):
        # A manifest is a file like any other, so a name in it may point anywhere.
        found = _digest_of(folder / name) if Path(name).name == name else None
        if found is None:
            del owned[name]
        elif found == earlier[name]:
            update.remove.append(name)
            update.replaces_a_core = True
            del owned[name]
        else:
            update.notes.append(f"Kept your edited {folder / name}; it is for the earlier core.")
    keys = {"latency": package.latency, "files": owned, "languages": package.languages}
    keys["target"] = package.spec.core.target
    text = Manifest.model_validate(keys).model_dump_json(indent=2)
    update.write[manifest.name] = f"{text}\n"
    return update


def install(package: Package, folder: Path) -> list[str]:
    """Write the files, and return what the user should know about their own."""
    plan_update(package, folder)  # so that a refusal makes no folder
    folder.mkdir(parents=True, exist_ok=True)
    # Everything is on the disk before anything is replaced, so a full disk loses nothing.
    with tempfile.TemporaryDirectory(prefix=".paraseq-", dir=folder) as staging:
        write_files(package.files, Path(staging))
        update = plan_update(package, folder)  # as late as can be, to see the latest edits
        write_files(
            {k: v for k, v in update.write.items() if k not in package.files}, Path(staging)
        )
        for name in update.set_aside:
            backup = (folder / name).rename(unused_path(folder / f"{name}.bak"))
            update.notes.append(f"Moved your edited {folder / name} to {backup}.")
        for name in update.remove:
            (folder / name).unlink()
            update.notes.append(f"Removed {folder / name}, which was for the earlier core.")
        for name in update.write:
            Path(staging, name).replace(folder / name)
    return update.notes


def write_files(files: Mapping[str, str], folder: Path) -> None:
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())


def _digest_of(path: Path) -> str | None:
    """None if nothing is there, and a value that matches no file if it is no plain file."""
    if path.is_file():
        return digest(path.read_bytes())
    return "not a file" if path.exists() or path.is_symlink() else None


def _says_the_same(path: Path, spec: Spec) -> bool:
    """Whether the file describes the same core. The target does not count: `--target` sets it."""
    try:
        stored = load(path).replace(target=spec.core.target)
    except InputError:
        return False
    if "input" in spec.core.own_keys:
        return stored == spec
    # A transmitter plays a guard like any member, so a copy of a preset without guards still fits.
    return _without_guards(stored) == _without_guards(spec)


def _without_guards(spec: Spec) -> Spec:
    schedule = [segment.model_copy(update={"guard": False}) for segment in spec.schedule]
    return replace(spec, schedule=schedule)
