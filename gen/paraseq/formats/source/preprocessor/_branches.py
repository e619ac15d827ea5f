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
_INCLUDE_GUARD = re.compile(r"(?i)\w*_(h|hh|hpp|vh|svh|included)_*")
_QUOTES = rf"""R"\((?s:.*?)(?:\)"|\Z)|{STRING}|(?<!\w)'(?:[^'\\\n]|\\.)'"""

Guesses = Mapping[str, bool]  # what is assumed of each condition that the file does not decide
Way = tuple[int, bool]  # the line of such a condition, and whether it holds


class Dialect(NamedTuple):
    """How one language spells its directives and its tables."""

    prefix: str  # before a macro's name where it is used
    directive: re.Pattern[str]  # with the groups `name` and `rest`
    declaration: str  # of a table, with {name} and {value}
    table: re.Pattern[str]  # finds a table's `name` and `value` in a branch that is off
    predefined: Mapping[str, str | None]  # None if it is known to be undefined
    truth: Callable[[str], bool | None] = lambda expression: None  # of an `#if`, if it is known
    line_comment: str = "//.*"


@dataclass
class _Group:
    """An `#if` and its other branches."""

    line: int
    live: bool  # whether the current branch is on
    done: bool  # whether no later branch can be taken
    by_guess: bool = False  # whether the branch is on or off by a guess
    is_comment: bool = False  # as `#if 0` is
    guesses: dict[str, bool] = field(default_factory=dict)  # that lead to this branch
    guard: Guard = frozenset()  # the same, with those of the groups round it


class Pass:
    """Preprocesses a file under one set of guesses. The result is in its attributes."""

    def __init__(self, file: str, text: str, dialect: Dialect, guesses: Guesses) -> None:
        self._folder = Path(file).parent
        self._dialect = dialect
        self._guesses = guesses
        self.macros = Macros(dialect.prefix)
        self._undefined = set()  # the macros that are known not to be defined
        for name, body in dialect.predefined.items():
            if body is None:
                self._undefined.add(name)
            else:
                self.macros.define(f"{name} {body}", 0)
        self._groups: list[_Group] = []  # those that are open, outermost first
        self._includes = {Path(file).name}
        self.definitions: list[tuple[str, Macro]] = []  # of the file's own macros
        self.included_lines: set[int] = set()
        self.dead: list[tuple[int, str, bool]] = []  # line, text, and whether it is `#if 0`
        self.taken: set[Way] = set()
        self.undecided: dict[Way, dict[str, bool]] = {}  # not taken, with the guesses that would
        self.guards: dict[int, Guard] = {}  # of the lines that are there only by a guess
        self.text = self._run(text)

    def _run(self, text: str, included_at: int = 0) -> str:
        """Return a file's text as a compiler sees it. A header has the line of its `include`."""
        text = _without_comments(text, self._dialect.line_comment)
        lines = Lines(text)
        outer_groups = len(self._groups)
        directives = [found for found in self._dialect.directive.finditer(text) if found["name"]]
        own_macros = _defined_names(directives)

        def code(start: int, end: int) -> str:
            return self._code(text[start:end], 0 if included_at else lines.at(start))

        pieces = []
        at = 0
        for found in directives:
            pieces.append(code(at, found.start()))
            at = found.end()
            line = included_at or lines.at(found.start())
            name = found["name"]
            rest = found["rest"].replace("\\\n", " ").strip()
            if name in ("if", "ifdef", "ifndef"):
                done = not self._is_live()
                self._groups.append(_Group(line, live=False, done=done, guard=self._guard()))
                self._branch(name, rest, line, own_macros)
            elif name in ("elif", "elsif", "elifdef", "elifndef", "else", "endif"):
                if len(self._groups) == outer_groups:
                    raise InputError(
                        f"line {line}: this {name} belongs to no condition; "
                        "remove it, or add its `if`"
                    )
                self._branch(name, rest, line, own_macros)
            elif self._is_live():
                pieces.append(self._obey(name, rest, line, included_at))
            elif name == "define" and not included_at:
                self._dead_macro(rest, line)
            pieces.append("\n" * found[0].count("\n"))
        pieces.append(code(at, len(text)))
        if any(not group.live or group.by_guess for group in self._groups[outer_groups:]):
            raise InputError(f"line {self._groups[-1].line}: this condition has no endif")
        del self._groups[outer_groups:]
        return "".join(pieces)

    def _is_live(self) -> bool:
        return not self._groups or self._groups[-1].live

    def _guard(self) -> Guard:
        return self._groups[-1].guard if self._groups else frozenset()

    def _note_guard(self, text: str, first_line: int) -> None:
        guard = self._guard()
        if not guard or not first_line:
            return
        for line, code in enumerate(text.split("\n"), first_line):
            if code.strip() and self.guards.setdefault(line, guard) != guard:
                self.guards[line] = frozenset()  # the line has several branches

    def _code(self, text: str, line: int) -> str:
        """Return the text between directives, expanded or blanked. In a header, `line` is 0."""
        text = text.replace("\\\n", "\n")
        if self._is_live():
            self._note_guard(text, line)
            return self.macros.expand(text)
        off = next(group for group in self._groups if not group.live)
        if line and not off.by_guess:
            self.dead.append((line, text, off.is_comment))
        return "\n" * text.count("\n")

    def _dead_macro(self, definition: str, line: int) -> None:
        """Record a macro in a branch that is off as a declaration, since it may be a table."""
        words = definition.split(None, 1)
        if len(words) == 2:
            self._code(self._dialect.declaration.format(name=words[0], value=words[1]), line)

    def _branch(self, name: str, rest: str, line: int, own_macros: set[str]) -> None:
        """Enter the next branch of the innermost group, or close the group."""
        group = self._groups[-1]
        if name == "endif":
            self._groups.pop()
            return
        group.is_comment = name == "if" and rest == "0"
        if group.done:
            group.live = False
            return
        is_taken, condition, is_negated = self._truth(name, rest, own_macros)
        if is_taken is None:
            holds = self._guess(condition, line)
            is_taken = not holds if is_negated else holds
        group.live = is_taken
        group.done = is_taken

    def _guess(self, condition: str, line: int) -> bool:
        """Return the guess for an undecided condition, and record how to take the other way."""
        guess = self._guesses.get(condition, False)
        path: dict[str, bool] = {}
        for outer in self._groups:
            path |= outer.guesses
        if condition not in path:
            self.undecided[line, not guess] = {**path, condition: not guess}
            self.taken.add((line, guess))
        names = re.findall(r"(?<![\w'])(?!defined\b)[A-Za-z_]\w*", self.macros.expand(condition))
        group = self._groups[-1]
        group.guesses[condition] = guess
        group.by_guess = True
        group.guard |= {Condition(condition, guess, frozenset(names))}
        return guess

    def _truth(self, name: str, rest: str, own_macros: set[str]) -> tuple[bool | None, str, bool]:
        """Return whether a branch is taken, or None; its condition; and whether that is negated."""
        if name == "else":
            return True, "", False
        if name in ("if", "elif"):
            simple = re.fullmatch(r"(?P<negated>!?)\s*defined[\s(]*(?P<macro>\w+)[\s)]*", rest)
            if not simple:
                return self._dialect.truth(self._expanded_condition(rest)), rest, False
            is_negated = bool(simple["negated"])
            macro = simple["macro"]
        else:
            is_negated = name.endswith("ndef")
            macro = rest.partition(" ")[0]
        if macro in self.macros.defined:
            return not is_negated, macro, is_negated
        # An include guard, or a default for a macro that the compiler may be given.
        is_a_default = is_negated and (macro in own_macros or _INCLUDE_GUARD.fullmatch(macro))
        if macro in self._undefined or is_a_default:
            return is_negated, macro, is_negated
        return None, macro, is_negated

    def _expanded_condition(self, text: str) -> str:
        """Return an `#if`'s expression, with values for the macros that the file decides."""

        def one_if_defined(found: re.Match[str]) -> str:
            name = found[1] or found[2]
            return "1" if name in self.macros.defined else name

        def zero_if_undefined(found: re.Match[str]) -> str:
            return "0" if found[0] in self._undefined else found[0]

        text = re.sub(r"defined\s*(?:\(\s*(\w+)\s*\)|(\w+))", one_if_defined, text)
        return re.sub(r"\w+", zero_if_undefined, self.macros.expand(text))

    def _obey(self, name: str, rest: str, line: int, included_at: int) -> str:
        """Carry out a `define`, an `undef` or an `include`, and return the text that it adds."""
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
        """Return the text of a header beside the source, or None. No other file is opened."""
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


def _defined_names(directives: list[re.Match[str]]) -> set[str]:
    """Return the macros that the directives define, in whichever branch."""
    names: set[str] = set()
    for directive in directives:
        if directive["name"] == "define":
            names.update(directive["rest"].split("(")[0].split()[:1])
    return names


def _without_comments(text: str, line_comment: str) -> str:
    """Return the text without its comments and C++'s raw strings. No line moves."""

    def replaced(found: re.Match[str]) -> str:
        token = found[0]
        if not token.startswith(("/", "R")):  # a string, which only hides comment marks
            return token
        if token.startswith("//") and token.endswith("\\"):
            return " \\"
        is_unclosed = token.startswith("/*") and not token[2:].endswith("*/")
        if is_unclosed and re.search(r"[={]", token):  # so it may hide a table or a write
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {line}: this comment is not closed; add its */")
        # Escaped, so that a directive goes on after a comment of several lines.
        line_ends = "\\\n" * token.count("\n")
        return ('""' if token.startswith("R") else " ") + line_ends

    return re.sub(rf"{_QUOTES}|{line_comment}|/\*(?s:.*?)(?:\*/|\Z)", replaced, text)
