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
    libraries: Mapping[str, tuple[Path, ...]] = field(default_factory=dict)  # VHDL's, but for work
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
        """Return a name as the simulator spells it, which for VHDL is in lower case."""
        return name.lower() if self.is_vhdl else name


def make_design(
    sources: Iterable[StrPath],
    top: str,
    includes: Iterable[StrPath] = (),
    defines: Mapping[str, object] | None = None,
    parameters: Mapping[str, object] | None = None,
    libraries: Mapping[str, StrPath | Iterable[StrPath]] | None = None,
) -> Design:
    """Check the arguments that `simulate` and `verify_rtl` share, and return them as a Design."""
    listed = expand_file_lists(existing(sources))
    in_libraries = _library_files(libraries or {})
    files = list(dict.fromkeys([*existing(listed.files), *in_libraries.pop("work", ())]))
    if not files:
        raise InputError("no source file was given, or none is listed; give Verilog or VHDL files")
    is_vhdl = _is_vhdl(files[0])
    if any(_is_vhdl(file) != is_vhdl for file in files):
        raise InputError("give Verilog files or VHDL files; no simulator here takes a mix")
    if in_libraries and not is_vhdl:
        raise InputError("only VHDL has libraries; give Verilog files with --rtl", "library")

    folders = [*_paths(includes), *listed.includes]
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"{folder} is not a folder", "include")
    defines = {**listed.defines, **(defines or {})}
    if is_vhdl and (folders or defines):
        raise InputError("VHDL has no include folders and no defines; give generics as parameters")

    macros = _checked_macros(defines)
    values = _checked_parameters(parameters or {}, is_vhdl)
    _check_identifier(top, "top")
    return Design(
        sources=tuple(files if is_vhdl else _packages_first(files)),
        top=top.lower() if is_vhdl else top,
        includes=tuple(folder.resolve() for folder in folders),
        defines=macros,
        parameters=values,
        libraries=in_libraries,
    )


def _checked_macros(defines: Mapping[str, object]) -> dict[str, str]:
    macros = {}
    for name, value in defines.items():
        _check_identifier(name, "define")
        text = "1" if value is None else str(value)
        if not text.isprintable():
            raise InputError(f"{brief(text)} is not one line of text", "define")
        macros[name] = text
    return macros


def _checked_parameters(parameters: Mapping[str, object], is_vhdl: bool) -> dict[str, str]:
    """Return each parameter's value as the simulator takes it."""
    values = {}
    for name, value in parameters.items():
        if isinstance(value, bool) and not is_vhdl:
            value = int(value)
        text = str(value)
        if not re.fullmatch(_VALUE, text, re.ASCII):
            raise InputError(
                f"{brief(text)} is no number, sized literal or plain text; "
                "give a value such as 12, 8'hff or rom.hex",
                "parameter",
            )
        # In Verilog, PORT.NAME is a parameter of an interface port.
        identifiers = [name] if is_vhdl else str(name).split(".", 1)
        for identifier in identifiers:
            _check_identifier(identifier, "parameter")
        values[name] = text.strip('"') if is_vhdl else _verilog_literal(text)
    return values


def _verilog_literal(text: str) -> str:
    """Return a value as Verilog writes it: 0x10 becomes 16, and a word or a path gets quotes."""
    if re.fullmatch("0x[0-9a-fA-F]+", text):
        return str(int(text, 16))
    is_bare_text = re.fullmatch(r"[\w./-]+", text) and not re.fullmatch(_NUMBER, text)
    return f'"{text}"' if is_bare_text else text


def _paths(paths: StrPath | Iterable[StrPath]) -> list[Path]:
    if isinstance(paths, str | os.PathLike):
        return [Path(paths)]
    return [Path(path) for path in paths]


def _library_files(
    libraries: Mapping[str, StrPath | Iterable[StrPath]],
) -> dict[str, tuple[Path, ...]]:
    found: dict[str, tuple[Path, ...]] = {}
    for name, paths in libraries.items():
        if not re.fullmatch(r"[A-Za-z](_?[A-Za-z0-9])*", name) or name.lower() in ("ieee", "std"):
            raise InputError(
                f"{brief(name)} cannot be the name of a VHDL library; "
                "use an identifier other than ieee and std",
                "library",
            )
        files = existing(expand_file_lists(existing(_paths(paths))).files)
        if others := [file for file in files if not _is_vhdl(file)]:
            raise InputError(f"{others[0]} is no VHDL file, and only VHDL has libraries", "library")
        found[name.lower()] = (*found.get(name.lower(), ()), *files)
    return found


def _check_identifier(name: str, key: str) -> None:
    """Refuse a name that is not safe to write into Verilog or a command."""
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]{0,200}", str(name)):
        raise InputError(
            f"{brief(name)} is not a Verilog identifier; "
            "use letters, digits and _, with no digit first",
            key,
        )


def existing(paths: Iterable[StrPath]) -> list[Path]:
    """Return the absolute paths of files, each of which must exist."""
    files = [Path(path) for path in paths]
    for file in files:
        if not file.is_file():
            raise InputError(f"{file} is not a file")
    return [file.resolve() for file in files]


def _is_vhdl(file: Path) -> bool:
    return file.suffix.lower() in (".vhd", ".vhdl")


def _packages_first(files: Sequence[Path]) -> list[Path]:
    """Return the files in order, but with each SystemVerilog package before those that use it."""
    texts = {file: re.sub(rb"//.*", b"", file.read_bytes()) for file in files}
    file_of_package = {}
    for file, text in texts.items():
        for package in re.findall(rb"\bpackage\s+(\w+)\s*;", text):
            file_of_package[package] = file

    ordered: list[Path] = []
    visited: set[Path] = set()

    def place(file: Path) -> None:
        if file in visited:
            return
        visited.add(file)
        for package in re.findall(rb"\b(\w+)\s*::", texts[file]):
            if package in file_of_package:
                place(file_of_package[package])
        ordered.append(file)

    for file in files:
        place(file)
    return ordered
