"""Someone's RTL: its files, its top, and what it is compiled with."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from paraseq import InputError
from paraseq.support import brief

from ._file_lists import expand_file_lists

StrPath = str | os.PathLike[str]

_NUMBER = r"-?[0-9][0-9_]*(\.[0-9]+)?"
# A sized literal; a number, a word or a path; or plain text in quotes. It is written into Verilog.
_VALUE = r"""[0-9]*'[sS]?[bodhBODH][0-9a-fA-F_]+|'[01]'|"[\w ./+:-]*"|[\w./-]+"""


class CompileError(InputError):
    """The simulator refused the design."""


@dataclass(frozen=True)
class Design:
    sources: tuple[Path, ...]
    top: str
    includes: tuple[Path, ...] = ()
    defines: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, str] = field(default_factory=dict)
    libraries: Mapping[str, tuple[Path, ...]] = field(default_factory=dict)  # VHDL's other ones
    # What `analysed` finds:
    vhdl_flags: tuple[str, ...] = ("--std=08",)
    vhdl_library: str = "work"

    @property
    def is_vhdl(self) -> bool:
        return _is_vhdl(self.sources[0])

    @property
    def all_files(self) -> list[Path]:
        return [*self.sources, *(file for files in self.libraries.values() for file in files)]

    @property
    def include_folders(self) -> list[Path]:
        return list(dict.fromkeys([*self.includes, *(source.parent for source in self.sources)]))

    def spelling(self, name: str) -> str:
        """A name as the simulator has it. VHDL knows no case."""
        return name.lower() if self.is_vhdl else name


def make_design(
    sources: Iterable[StrPath],
    top: str,
    includes: Iterable[StrPath] = (),
    defines: Mapping[str, object] | None = None,
    parameters: Mapping[str, object] | None = None,
    libraries: Mapping[str, StrPath | Iterable[StrPath]] | None = None,
) -> Design:
    listed = expand_file_lists(existing(sources))
    in_libraries = _library_files(libraries or {})
    files = list(dict.fromkeys([*existing(listed.files), *in_libraries.pop("work", ())]))
    if len({_is_vhdl(file) for file in files}) != 1:
        raise InputError("give Verilog files or VHDL files; no simulator here takes a mix, or none")
    if in_libraries and not _is_vhdl(files[0]):
        raise InputError("only VHDL has libraries; give Verilog files with --rtl", "library")
    folders = [*_paths(includes), *listed.includes]
    defines = {**listed.defines, **(defines or {})}
    if missing := [folder for folder in folders if not folder.is_dir()]:
        raise InputError(f"{missing[0]} is not a folder", "include")
    vhdl = _is_vhdl(files[0])
    if vhdl and (folders or defines):
        raise InputError("VHDL has no include folders and no defines; give generics as parameters")
    macros = {}
    for name, value in defines.items():
        macros[_checked_identifier(name, "define")] = text = "1" if value is None else str(value)
        if not text.isprintable():
            raise InputError(f"{brief(text)} is not one line of text", "define")
    values = {}
    for name, value in (parameters or {}).items():
        text = str(int(value)) if isinstance(value, bool) and not vhdl else str(value)
        if not re.fullmatch(_VALUE, text, re.ASCII):
            raise InputError(
                f"{brief(text)} is no number, sized literal or plain text", "parameter"
            )
        if vhdl:
            text = text.strip('"')
        elif re.fullmatch(r"[\w./-]+", text) and not re.fullmatch(_NUMBER, text):
            text = str(int(text, 16)) if re.fullmatch("0x[0-9a-fA-F]+", text) else f'"{text}"'
        for part in [name] if vhdl else str(name).split(".", 1):  # PORT.NAME is an interface's
            _checked_identifier(part, "parameter")
        values[name] = text
    top = _checked_identifier(top, "top")
    return Design(
        tuple(files if vhdl else _packages_first(files)),
        top.lower() if vhdl else top,
        tuple(folder.resolve() for folder in folders),
        macros,
        values,
        in_libraries,
    )


def _paths(paths: StrPath | Iterable[StrPath]) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [*map(Path, paths)]


def _library_files(
    libraries: Mapping[str, StrPath | Iterable[StrPath]],
) -> dict[str, tuple[Path, ...]]:
    found: dict[str, tuple[Path, ...]] = {}
    for name, paths in libraries.items():
        if not re.fullmatch(r"[A-Za-z](_?[A-Za-z0-9])*", name) or name.lower() in ("ieee", "std"):
            raise InputError(f"{brief(name)} cannot be the name of a VHDL library", "library")
        files = existing(expand_file_lists(existing(_paths(paths))).files)
        if others := [file for file in files if not _is_vhdl(file)]:
            raise InputError(f"{others[0]} is no VHDL file, and only VHDL has libraries", "library")
        found[name.lower()] = (*found.get(name.lower(), ()), *files)
    return found


def _checked_identifier(name: str, key: str) -> str:
    """`name`, which is about to be written into Verilog or a command."""
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]{0,200}", str(name)):
        raise InputError(f"{brief(name)} is not a Verilog identifier", key)
    return name


def existing(paths: Iterable[StrPath]) -> list[Path]:
    files = [Path(path) for path in paths]
    for file in files:
        if not file.is_file():
            raise InputError(f"{file} is not a file")
    return [file.resolve() for file in files]


def _is_vhdl(file: Path) -> bool:
    return file.suffix.lower() in (".vhd", ".vhdl")


def _packages_first(files: Sequence[Path]) -> list[Path]:
    """The given order, but that a SystemVerilog package comes before the files that use it."""
    texts = {file: re.sub(rb"//.*", b"", file.read_bytes()) for file in files}
    homes = {
        name: file
        for file, text in texts.items()
        for name in re.findall(rb"\bpackage\s+(\w+)\s*;", text)
    }
    ordered: dict[Path, None] = {}

    def place(file: Path, waiting: frozenset[Path]) -> None:
        for name in dict.fromkeys(re.findall(rb"\b(\w+)\s*::", texts[file])):
            if name in homes and homes[name] not in {file, *waiting, *ordered}:
                place(homes[name], waiting | {file})
        ordered[file] = None

    for file in files:
        place(file, frozenset())
    return list(ordered)
