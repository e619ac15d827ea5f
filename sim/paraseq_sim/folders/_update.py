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
    """The changes that bring a folder up to date, from how it stood when they were planned."""

    write: dict[str, str] = field(default_factory=dict)  # text under each file name
    set_aside: list[str] = field(default_factory=list)  # edited files, which become NAME.bak
    remove: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    replaces_a_core: bool = False
    in_the_way: list[str] = field(default_factory=list)  # files that paraseq did not write
    owned: dict[str, str] = field(default_factory=dict)  # the digests for the new manifest


def plan_update(package: Package, folder: Path) -> Update:
    """Return the changes to make, or raise InputError if a file of the user's is in the way."""
    update = _update(package, folder)
    if update.in_the_way:
        raise InputError(
            f"{folder / update.in_the_way[0]} is in the way, and paraseq did not write it; "
            "move it, or choose another folder with -o"
        )
    return update


def differences(package: Package, folder: Path) -> dict[Path, str]:
    """Return each file that an update would write, remove or refuse to replace, and why."""
    update = _update(package, folder)
    found = {}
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
    """Compare the package with the folder and its manifest, and return the changes to make."""
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is not a folder; choose another with -o")
    manifest = folder / f"{package.spec.name}{MANIFEST_SUFFIX}"
    recorded = read_manifest(manifest).files if manifest.exists() else {}

    update = Update(owned=dict(recorded))
    for name, text in package.files.items():
        _plan_file(update, folder / name, text, recorded.get(name), package.spec)
    for name in sorted(recorded.keys() - package.files.keys()):
        _plan_leftover(update, folder, name, recorded[name])

    keys = {
        "latency": package.latency,
        "files": update.owned,
        "languages": package.languages,
        "target": package.spec.core.target,
    }
    update.write[manifest.name] = Manifest.model_validate(keys).model_dump_json(indent=2) + "\n"
    return update


def _plan_file(update: Update, path: Path, text: str, recorded: str | None, spec: Spec) -> None:
    """Plan for a file of the new core. `recorded` is its digest in the manifest, if it has one."""
    name = path.name
    wanted = digest(text.encode())
    found = _digest_of(path)
    if found == wanted:
        update.owned[name] = wanted
        return

    is_users = found is not None and found != recorded
    if is_users:
        if path.suffix == ".toml" and _says_the_same(path, spec):
            return
        if recorded is None or not path.is_file():
            update.in_the_way.append(name)
            return
        if name == f"test_{spec.name}.py":
            update.notes.append(f"Kept {path}, which you have edited.")
            return
        update.set_aside.append(name)
    update.write[name] = text
    update.owned[name] = wanted
    if found is not None:
        update.replaces_a_core = True


def _plan_leftover(update: Update, folder: Path, name: str, recorded: str) -> None:
    """Plan for a file that the earlier core had, and the new one does not."""
    # A manifest is a file like any other, so a name in it may point anywhere.
    is_in_the_folder = Path(name).name == name
    found = _digest_of(folder / name) if is_in_the_folder else None
    if found is None:
        del update.owned[name]
    elif found == recorded:
        update.remove.append(name)
        update.replaces_a_core = True
        del update.owned[name]
    else:
        update.notes.append(f"Kept your edited {folder / name}; it is for the earlier core.")


def install(package: Package, folder: Path) -> list[str]:
    """Write the files, and return what the user should know about their own."""
    plan_update(package, folder)  # so that a refusal makes no folder
    folder.mkdir(parents=True, exist_ok=True)
    # Everything is on the disk before anything is replaced, so a full disk loses nothing.
    with tempfile.TemporaryDirectory(prefix=".paraseq-", dir=folder) as staging:
        write_files(package.files, Path(staging))
        update = plan_update(package, folder)  # as late as can be, to see the latest edits
        manifest = {name: text for name, text in update.write.items() if name not in package.files}
        write_files(manifest, Path(staging))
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
    """Return a file's digest, or None if nothing is there."""
    if path.is_file():
        return digest(path.read_bytes())
    if path.exists() or path.is_symlink():
        return "not a file"  # which equals no digest
    return None


def _says_the_same(path: Path, spec: Spec) -> bool:
    """Return whether the file describes the same core, apart from what `--target` sets."""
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
