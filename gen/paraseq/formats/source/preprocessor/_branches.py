"""One pass over a file's directives, which leaves the text that a compiler would see."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ....support import InputError, decode, read_bytes
from ..tables import Condition, Guard, Lines
from ._macros import STRING, Macro, Macros

_LARGEST_INCLUDE = 1 << 20  # bytes
_MOST_INCLUDES = 64
_GUARD = re.compile(r"(?i)\w*_(h|hh|hpp|vh|svh|included)_*")
_QUOTES = rf"""R"\((?s:.*?)(?:\)"|\Z)|{STRING}|(?<!\w)'(?:[^'\\\n]|\\.)'"""

Guesses = Mapping[str, bool]  # what is assumed of each condition that the file does not decide


class Dialect(NamedTuple):
    prefix: str  # before a macro's name where it is used
    directive: re.Pattern[str]  # with the groups `name` and `rest`
    declaration: str  # of a table, with {name} and {value}
    table: re.Pattern[str]  # finds a table's `name` and `value` in a branch that is off
    predefined: Mapping[str, str | None]  # None if it is known to be undefined
    truth: Callable[[str], bool | None] = lambda expression: None
    line_comment: str = "//.*"


@dataclass
class _Group:
    """An `#if` and its other branches."""

    line: int
    live: bool
    done: bool  # whether no later branch can be taken
    by_guess: bool = False  # whether the branch is on or off by a guess
    is_comment: bool = False  # as `#if 0` is
    guesses: dict[str, bool] = field(default_factory=dict)  # that lead to this branch
    guard: Guard = frozenset()  # the same, with those of the groups round it


class Pass:
    def __init__(self, file: str, text: str, dialect: Dialect, guesses: Guesses) -> None:
        self._folder, self._dialect, self._guesses = Path(file).parent, dialect, guesses
        self.macros = Macros(dialect.prefix)
        self._undefined = {name for name, body in dialect.predefined.items() if body is None}
        for name, body in dialect.predefined.items():
            if body is not None:
                self.macros.define(f"{name} {body}", 0)
        self._groups: list[_Group] = []
        self._includes = {Path(file).name}
        self.definitions: list[tuple[str, Macro]] = []  # of the file's own macros
        self.included_lines: set[int] = set()
        self.dead: list[tuple[int, str, bool]] = []  # line, text, and whether it is `#if 0`
        self.undecided: dict[tuple[int, bool], dict[str, bool]] = {}  # the guesses for each way
        self.taken: set[tuple[int, bool]] = set()
        self.guards: dict[int, Guard] = {}  # of the lines that are there only by a guess
        self.text = self._run(text)

    def _run(self, text: str, included_at: int = 0) -> str:
        text = _without_comments(text, self._dialect.line_comment)
        lines, pieces, at, depth = Lines(text), [], 0, len(self._groups)
        directives = [found for found in self._dialect.directive.finditer(text) if found["name"]]
        defines = (d["rest"].split("(")[0].split() for d in directives if d["name"] == "define")
        own = {words[0] for words in defines if words}
        for found in directives:
            line = included_at or lines.at(found.start())
            pieces.append(self._code(text[at : found.start()], 0 if included_at else lines.at(at)))
            name, rest, at = found["name"], found["rest"].replace("\\\n", " ").strip(), found.end()
            if name in ("if", "ifdef", "ifndef"):
                done = not self._is_live()
                self._groups.append(_Group(line, live=False, done=done, guard=self._guard()))
                self._branch(name, rest, line, own)
            elif name in ("elif", "elsif", "elifdef", "elifndef", "else", "endif"):
                if len(self._groups) == depth:
                    raise InputError(f"line {line}: this {name} belongs to no condition")
                self._branch(name, rest, line, own)
            elif self._is_live():
                pieces.append(self._obey(name, rest, line, included_at))
            elif name == "define" and not included_at and (words := rest.split(None, 1))[1:]:
                self._code(self._dialect.declaration.format(name=words[0], value=words[1]), line)
            pieces.append("\n" * found[0].count("\n"))
        pieces.append(self._code(text[at:], 0 if included_at else lines.at(at)))
        if any(not group.live or group.by_guess for group in self._groups[depth:]):
            raise InputError(f"line {self._groups[-1].line}: this condition has no endif")
        del self._groups[depth:]
        return "".join(pieces)

    def _is_live(self) -> bool:
        return not self._groups or self._groups[-1].live

    def _guard(self) -> Guard:
        return self._groups[-1].guard if self._groups else frozenset()

    def _note_guard(self, text: str, line: int) -> None:
        guard = self._guard()
        for at, code in enumerate(text.split("\n") if guard and line else (), line):
            if code.strip() and self.guards.setdefault(at, guard) != guard:
                self.guards[at] = frozenset()  # the line has several branches

    def _code(self, text: str, line: int) -> str:
        text = text.replace("\\\n", "\n")
        if self._is_live():
            self._note_guard(text, line)
            return self.macros.expand(text)
        off = next(group for group in self._groups if not group.live)
        if line and not off.by_guess:
            self.dead.append((line, text, off.is_comment))
        return "\n" * text.count("\n")

    def _branch(self, name: str, rest: str, line: int, own: set[str]) -> None:
        group = self._groups[-1]
        if name == "endif":
            self._groups.pop()
            return
        group.is_comment = name == "if" and rest == "0"
        if group.done:
            group.live = False
            return
        truth, condition, is_negated = self._truth(name, rest, own)
        if truth is None:
            guess = self._guesses.get(condition, False)
            path = {key: way for outer in self._groups for key, way in outer.guesses.items()}
            if condition not in path:
                self.undecided[line, not guess] = {**path, condition: not guess}
                self.taken.add((line, guess))
            group.guesses[condition], group.by_guess, truth = guess, True, guess != is_negated
            names = re.findall(
                r"(?<![\w'])(?!defined\b)[A-Za-z_]\w*", self.macros.expand(condition)
            )
            group.guard |= {Condition(condition, guess, frozenset(names))}
        group.live = group.done = truth

    def _truth(self, name: str, rest: str, own: set[str]) -> tuple[bool | None, str, bool]:
        """Whether a branch is taken; or if that is not known, on what it depends, and which way."""
        if name == "else":
            return True, "", False
        is_negated, macro = name.endswith("ndef"), rest.partition(" ")[0]
        if name in ("if", "elif"):
            if not (simple := re.fullmatch(r"(!?)\s*defined[\s(]*(\w+)[\s)]*", rest)):
                known = re.sub(r"defined\s*(?:\(\s*(\w+)\s*\)|(\w+))", self._defined, rest)
                expression = self.macros.expand(known)
                expression = re.sub(
                    r"\w+", lambda x: "0" if x[0] in self._undefined else x[0], expression
                )
                return self._dialect.truth(expression), rest, False
            is_negated, macro = bool(simple[1]), simple[2]
        if macro in self.macros.defined:
            return not is_negated, "", False
        # An include guard, or a default for a macro that the compiler may be given.
        if macro in self._undefined or (is_negated and (macro in own or _GUARD.fullmatch(macro))):
            return is_negated, "", False
        return None, macro, is_negated

    def _defined(self, found: re.Match[str]) -> str:
        name = found[1] or found[2]
        return "1" if name in self.macros.defined else name

    def _obey(self, name: str, rest: str, line: int, included_at: int) -> str:
        if name == "define" and (defined := self.macros.define(rest, line)):
            self._undefined.discard(defined)
            if not included_at:
                self._note_guard(rest, line)
                self.definitions.append((defined, self.macros.defined[defined]))
        elif name == "undef":
            self.macros.defined.pop(rest, None)
            self._undefined.add(rest)
        elif name == "include" and (header := self._header(rest)):
            self.included_lines.add(line)
            return self._run(header, line).replace("\n", " ")
        return ""

    def _header(self, quoted: str) -> str | None:
        """The text of a file beside the source. No other file is opened."""
        found = re.match(r'"(?:\./)?([\w+-][\w.+-]*)"', quoted)
        if not found or found[1] in self._includes or len(self._includes) > _MOST_INCLUDES:
            return None
        self._includes.add(found[1])
        path = self._folder / found[1]
        try:
            is_beside = path.resolve().parent == self._folder.resolve() and path.is_file()
            return decode(read_bytes(path, _LARGEST_INCLUDE)) if is_beside else None
        except (OSError, RuntimeError, InputError):
            return None


def _without_comments(text: str, line_comment: str) -> str:
    def replaced(found: re.Match[str]) -> str:
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            if re.search(r"[={]", found[0]):  # so it may hide a table or a write
                line = text.count("\n", 0, found.start()) + 1
                raise InputError(f"line {line}: this comment is not closed")
        elif found[0].startswith("//") and found[0].endswith("\\"):
            return " \\"
        elif not found[0].startswith(("/", "R")):
            return found[0]
        # Escaped, so that a directive goes on after a comment of several lines.
        return ('""' if found[0][0] == "R" else " ") + "\\\n" * found[0].count("\n")

    return re.sub(rf"{_QUOTES}|{line_comment}|/\*(?s:.*?)(?:\*/|\Z)", replaced, text)
