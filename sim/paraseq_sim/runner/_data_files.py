"""The files that a design reads as it runs, with `$readmemh` or textio.

The simulator runs in a scratch folder. It gets copies and not links, so that a design that writes
a file never replaces one of the user's.
"""

import filecmp
import itertools
import os
import re
import shutil
from pathlib import Path

from paraseq import InputError

from ._design import Design
from ._text import compiled_text

_LARGEST = 1 << 24  # bytes of a file that is copied only because its extension fits
_READS = re.compile(r"(?i)\$readmem|\$fopen|\bfile\b")
_WRITES = re.compile(r'(?i)\$dumpfile|\$writemem|"[wa]b?\+?"|(write|append)_mode|\bis\s+out\b')


def simulation_folder(work: Path) -> Path:
    """Return the folder in which the simulator runs.

    It is deep enough that a name such as "../../rom/chips.hex" stays within `work`.
    """
    folder = work / "1/2/3/4/5/sim"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def copy_data_files(design: Design, work: Path) -> None:
    """Copy each file that one of the design's strings names, or could name."""
    source = compiled_text(design)
    if not _READS.search(source):
        return
    strings = {value.strip('"') for value in design.parameters.values()}
    for line in source.splitlines():
        if not _WRITES.search(line):
            strings.update(re.findall(r'"([^"\0]{1,200})"', line))
    source_folders = [file.parent for file in design.all_files]
    search_path = list(dict.fromkeys([Path.cwd(), *source_folders, *design.includes]))

    for name in sorted(strings):
        _copy_by_name(name, search_path, work)
    _copy_by_extension(strings, search_path, work)


def _copy_by_name(name: str, search_path: list[Path], work: Path) -> None:
    # A string may be too long for a file name. os.path then says no, where pathlib raises.
    files = [base / name for base in search_path if os.path.isfile(base / name)]  # noqa: PTH113
    if not files:
        return
    first, *others = files
    for other in others:
        if not filecmp.cmp(other, first, shallow=False):
            raise InputError(
                f"the design reads {name}, which is both {first} and {other}, and they "
                "differ; remove one, or run this from another folder"
            )
    _copy(first, name, work)


def _copy_by_extension(strings: set[str], search_path: list[Path], work: Path) -> None:
    """Copy the files whose folder and extension appear in the strings.

    A name may be put together as the design runs, as in {FOLDER, "/rom", digit, ".hex"}.
    """
    extensions = {text[text.rfind(".") :] for text in strings if re.search(r"\.\w+$", text)}
    if not extensions:
        return
    parents = {text.rpartition("/")[0] for text in strings}
    folders = [name for name in {"", *strings, *parents} if not Path(name).is_absolute()]
    for base, folder in itertools.product(search_path, folders):
        if not os.path.isdir(base / folder):  # noqa: PTH112
            continue
        for file in (base / folder).iterdir():
            if file.suffix in extensions and _is_small_file(file):
                _copy(file, str(Path(folder, file.name)), work)


def _is_small_file(file: Path) -> bool:
    return file.is_file() and os.access(file, os.R_OK) and file.stat().st_size <= _LARGEST


def _copy(file: Path, name: str, work: Path) -> None:
    copy = (simulation_folder(work) / name).resolve()
    if copy.is_relative_to(work) and not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
