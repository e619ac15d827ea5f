"""The files that a design reads as it runs, with `$readmemh` or textio.

The simulator runs in a scratch folder. It gets copies and not links, so that a design that writes
a file never replaces one of the user's.
"""

import filecmp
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
    """Deep enough in `work` that a name such as "../../rom/chips.hex" stays within it."""
    folder = work / "1/2/3/4/5/sim"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def copy_data_files(design: Design, work: Path) -> None:
    """Copy each file that one of the design's strings names, or could name."""
    if not _READS.search(source := compiled_text(design)):
        return
    lines = [line for line in source.splitlines() if not _WRITES.search(line)]
    strings = {text for line in lines for text in re.findall(r'"([^"\0]{1,200})"', line)}
    strings |= {value.strip('"') for value in design.parameters.values()}
    homes = [Path.cwd(), *(file.parent for file in design.all_files), *design.includes]
    homes = list(dict.fromkeys(homes))

    for name in sorted(strings):
        files = [home / name for home in homes if os.path.isfile(home / name)]  # noqa: PTH113
        if others := [file for file in files[1:] if not filecmp.cmp(file, files[0], shallow=False)]:
            raise InputError(
                f"the design reads {name}, which is both {files[0]} and {others[0]}, and they "
                "differ; remove one, or run this from another folder"
            )
        for file in files[:1]:
            _copy(file, name, work)

    # A name may be put together as the design runs, as in {FOLDER, "/rom", digit, ".hex"}.
    extensions = {text[text.rfind(".") :] for text in strings if re.search(r"\.\w+$", text)}
    folders = {"", *strings, *(text.rpartition("/")[0] for text in strings)} if extensions else ()
    for home in homes:
        for folder in folders:
            if not Path(folder).is_absolute() and os.path.isdir(home / folder):  # noqa: PTH112
                for file in (home / folder).iterdir():
                    if file.suffix in extensions and _is_small_file(file):
                        _copy(file, str(Path(folder, file.name)), work)


def _is_small_file(file: Path) -> bool:
    return file.is_file() and os.access(file, os.R_OK) and file.stat().st_size <= _LARGEST


def _copy(file: Path, name: str, work: Path) -> None:
    copy = (simulation_folder(work) / name).resolve()
    if copy.is_relative_to(work) and not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
