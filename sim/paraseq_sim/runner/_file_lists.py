"""File lists: the `.f` files that simulators take with `-f`."""

import os
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from paraseq import InputError
from paraseq.support import brief

_COMMENT = re.compile(r'"[^"\n]*"|(?<!\S)/\*.*?\*/|(?:(?<!\S)#|//)[^\n]*', re.S)
# These only choose a language, a time scale or messages, and the bench sets all three.
_IGNORED = re.compile(r"-(sv|sverilog|sv2k|g20\d\d|W\S+|timescale=\S+)|\+(v2k|libext\+\S*)")


@dataclass
class Listed:
    """What some sources and file lists come to."""

    files: list[Path] = field(default_factory=list)
    includes: list[Path] = field(default_factory=list)
    defines: dict[str, str | None] = field(default_factory=dict)


def expand_file_lists(paths: Iterable[Path]) -> Listed:
    listed = Listed()
    for path in paths:
        if path.suffix.lower() == ".f":
            _read(path, listed, within=())
        else:
            listed.files.append(path)
    return listed


def _read(file: Path, listed: Listed, within: tuple[Path, ...]) -> None:
    if file in within:
        raise InputError(f"{file} lists itself")
    words = iter(_words(file))

    def found(name: str) -> Path:
        name = os.path.expandvars(name).replace("\\", "/")
        for path in (file.parent / name, Path(name)):
            if name and path.exists():
                return path.resolve()
        raise InputError(f"{file} lists {brief(name)}, which is neither beside it nor here")

    for word in words:
        if word.startswith("+incdir+"):
            listed.includes += [found(name) for name in word.split("+")[2:] if name]
        elif word.startswith("-I") or word == "-incdir":
            listed.includes.append(
                found(next(words, "") if word in ("-I", "-incdir") else word[2:])
            )
        elif word.startswith(("+define+", "-D")):
            for macro in filter(None, word.split("+")[2:] if word[0] == "+" else [word[2:]]):
                name, equals, value = macro.partition("=")
                listed.defines[name] = value if equals else None
        elif word in ("-f", "-F"):
            _read(found(next(words, "")), listed, (*within, file))
        elif word == "-v":
            listed.files.append(found(next(words, "")))
        elif _IGNORED.fullmatch(word):
            continue
        elif word.startswith(("-", "+")):
            raise InputError(
                f"{file} has the option {brief(word)}; a file list may hold files, +incdir+, "
                "+define+ and -f"
            )
        elif word.lower().endswith(".f"):
            _read(found(word), listed, (*within, file))
        else:
            listed.files.append(found(word))


def _words(file: Path) -> list[str]:
    raw = file.read_bytes()
    is_utf16 = raw.startswith((b"\xff\xfe", b"\xfe\xff"))  # as PowerShell writes it
    text = raw.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    text = _COMMENT.sub(lambda found: found[0] if found[0].startswith('"') else " ", text)
    lexer = shlex.shlex(text, posix=False)
    # An apostrophe belongs to a Verilog number, and a backslash to a Windows path.
    lexer.whitespace_split, lexer.quotes, lexer.commenters = True, '"', ""
    try:
        return [word[1:-1] if word.startswith('"') else word for word in lexer]
    except ValueError:
        raise InputError(f"{file} has a quotation mark that is not closed") from None
