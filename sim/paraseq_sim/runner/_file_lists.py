"""File lists: the `.f` files that simulators take with `-f`."""

import os
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from paraseq import InputError
from paraseq.support import brief

_STRING_OR_COMMENT = re.compile(r'"[^"\n]*"|(?<!\S)/\*.*?\*/|(?:(?<!\S)#|//)[^\n]*', re.S)
# These only choose a language, a time scale or messages, and the bench sets all three.
_IGNORED = re.compile(r"-(sv|sverilog|sv2k|g20\d\d|W\S+|timescale=\S+)|\+(v2k|libext\+\S*)")


@dataclass
class Listed:
    """The files, include folders and macros that some sources and file lists name."""

    files: list[Path] = field(default_factory=list)
    includes: list[Path] = field(default_factory=list)
    defines: dict[str, str | None] = field(default_factory=dict)


def expand_file_lists(paths: Iterable[Path]) -> Listed:
    """Return the files, with each `.f` file replaced by what it lists."""
    listed = Listed()
    for path in paths:
        if path.suffix.lower() == ".f":
            _read(path, listed, within=())
        else:
            listed.files.append(path)
    return listed


def _read(file: Path, listed: Listed, within: tuple[Path, ...]) -> None:
    """Add what a file list names to `listed`. `within` has the lists that led to this one."""
    if file in within:
        raise InputError(
            f"{file} lists itself, directly or through another list; remove that entry"
        )
    words = iter(_words(file))
    for word in words:
        if word.startswith("+incdir+"):
            listed.includes += [_locate(name, file) for name in _plus_arguments(word)]
        elif word in ("-I", "-incdir"):
            listed.includes.append(_locate(next(words, ""), file))
        elif word.startswith("-I"):
            listed.includes.append(_locate(word.removeprefix("-I"), file))
        elif word.startswith("+define+"):
            for macro in _plus_arguments(word):
                _define(macro, listed)
        elif word.startswith("-D"):
            _define(word.removeprefix("-D"), listed)
        elif word in ("-f", "-F"):
            _read(_locate(next(words, ""), file), listed, (*within, file))
        elif word == "-v":
            listed.files.append(_locate(next(words, ""), file))
        elif _IGNORED.fullmatch(word):
            continue
        elif word.startswith(("-", "+")):
            raise InputError(
                f"{file} has the option {brief(word)}; a file list may hold files, +incdir+, "
                "+define+ and -f"
            )
        elif word.lower().endswith(".f"):
            _read(_locate(word, file), listed, (*within, file))
        else:
            listed.files.append(_locate(word, file))


def _plus_arguments(word: str) -> list[str]:
    """Return ["a", "b"] for a word such as "+incdir+a+b"."""
    return [argument for argument in word.split("+")[2:] if argument]


def _define(macro: str, listed: Listed) -> None:
    if macro:
        name, equals, value = macro.partition("=")
        listed.defines[name] = value if equals else None


def _locate(name: str, file_list: Path) -> Path:
    """Return the path of a listed file or folder: beside the list, or in the working folder."""
    name = os.path.expandvars(name).replace("\\", "/")
    for path in (file_list.parent / name, Path(name)):
        if name and path.exists():
            return path.resolve()
    raise InputError(
        f"{file_list} lists {brief(name)}, which is neither beside it nor in the working folder"
    )


def _words(file: Path) -> list[str]:
    """Return the words of a file list, without comments and quotation marks."""
    raw = file.read_bytes()
    is_utf16 = raw.startswith((b"\xff\xfe", b"\xfe\xff"))  # as PowerShell writes it
    text = raw.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    lexer = shlex.shlex(_STRING_OR_COMMENT.sub(_without_comment, text), posix=False)
    lexer.whitespace_split = True
    lexer.commenters = ""
    # An apostrophe belongs to a Verilog number, and a backslash to a Windows path.
    lexer.quotes = '"'
    try:
        return [word[1:-1] if word.startswith('"') else word for word in lexer]
    except ValueError:
        raise InputError(f"{file} has a quotation mark that is not closed") from None


def _without_comment(found: re.Match[str]) -> str:
    is_string = found[0].startswith('"')
    return found[0] if is_string else " "
