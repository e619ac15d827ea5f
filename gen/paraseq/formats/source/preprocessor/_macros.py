"""Macros, and their expansion. Every line stays where it is."""

import re
from typing import NamedTuple

from ....support import InputError
from ..tables import COPY_THE_TABLES

STRING = r'"(?:[^"\\\n]|\\.)*+"'
_MOST_DEPTH = 50
_MOST_GROWTH = 32 << 20  # characters
_MOST_EXPANSIONS = 1 << 18
_BRACKETS = re.compile(rf"{STRING}|'.'|[(),{{}}\[\]]")


class Macro(NamedTuple):
    """A macro's definition. `parameters` is None if it takes no brackets."""

    line: int
    body: str
    parameters: tuple[str, ...] | None = None


class Macros:
    """The macros that are defined so far. `prefix` is Verilog's backtick, or empty for C."""

    def __init__(self, prefix: str) -> None:
        self.defined: dict[str, Macro] = {}
        self.used: set[str] = set()
        self._prefix = prefix
        self._growth = 0  # characters
        self._expansions = 0
        start = prefix or r"(?<![\w.])|(?<=[A-Za-z_\])]\.)"
        self._names = re.compile(rf"{STRING}|(?:{start})([A-Za-z_]\w*)")

    def define(self, text: str, line: int) -> str | None:
        """Add the macro that follows a `define`, and return its name, or None if it has none."""
        found = re.fullmatch(r"(?s)\s*(\w+)(?:\(([^)]*)\))?(.*)", text)
        if not found:
            return None
        name, listed, body = found.groups()
        parameters = None if listed is None else tuple(map(str.strip, listed.split(",")))
        self.defined[name] = Macro(line, body.strip(), parameters)
        return name

    def expand(self, text: str, active: tuple[str, ...] = ()) -> str:
        """Return the text with its macros expanded, except the `active` ones that it is in."""
        pieces = []
        at = 0
        while found := self._names.search(text, at):
            name = found[1]
            end = found.end()
            macro = self._macro(name, active)
            arguments: list[str] | None = []
            if macro and macro.parameters is not None:
                arguments, end = self._arguments(text, end)
            if macro and arguments is not None:
                self.used.add(name)
                body = self._substituted(macro, arguments, active)
                self._check_growth(body, name, active)
                body = self.expand(body, (*active, name))
                new_lines = "\n" * text.count("\n", found.start(), end)
                gap = "" if self._prefix else " "  # Verilog has `WIDTH'hFF
                pieces += [text[at : found.start()], gap, body, gap, new_lines]
            else:
                pieces.append(text[at:end])
            at = end
        return "".join([*pieces, text[at:]])

    def _macro(self, name: str, active: tuple[str, ...]) -> Macro | None:
        """Return the macro that a name stands for here, or None."""
        macro = None if name in active else self.defined.get(name)
        if macro and macro.parameters is None and self._is_another_name(macro, active):
            return self.defined[macro.body.removeprefix(self._prefix)]
        return macro

    def _is_another_name(self, macro: Macro, active: tuple[str, ...]) -> bool:
        """Return whether it only names a macro that takes arguments, which then follow it."""
        name = macro.body.removeprefix(self._prefix)
        return name in self.defined and name not in active and bool(self.defined[name].parameters)

    def _check_growth(self, body: str, name: str, active: tuple[str, ...]) -> None:
        self._growth += len(body)
        self._expansions += 1
        too_much = self._growth > _MOST_GROWTH or self._expansions > _MOST_EXPANSIONS
        if too_much or len(active) > _MOST_DEPTH:
            problem = f"the macro {name[:40]} expands past the limit"
            raise InputError(f"line {self.defined[name].line}: {problem}; {COPY_THE_TABLES}")

    def _arguments(self, text: str, at: int) -> tuple[list[str] | None, int]:
        """Return the arguments in the brackets at `at`, or None, and the offset after them."""
        if not (opening := re.compile(r"\s*\(").match(text, at)):
            return None, at
        arguments = []
        start = opening.end()
        depth = 0
        openers, closers = ("({[", ")}]") if self._prefix else ("(", ")")
        for mark in _BRACKETS.finditer(text, start):
            if not depth and mark[0] in ",)":
                arguments.append(text[start : mark.start()].replace("\n", " ").strip())
                start = mark.end()
                if mark[0] == ")":
                    return arguments, start
            if mark[0] in openers:
                depth += 1
            elif mark[0] in closers:
                depth -= 1
        raise InputError("the arguments of a macro lack their closing bracket")

    def _substituted(self, macro: Macro, arguments: list[str], active: tuple[str, ...]) -> str:
        """Return the macro's body with its arguments put in, and its tokens pasted together."""
        values = _parameter_values(macro, arguments)
        paste = "``" if self._prefix else "##"
        if paste not in macro.body:
            # The empty name counts this as one more level of nesting.
            values = {name: self.expand(value, (*active, "")) for name, value in values.items()}

        def replaced(found: re.Match[str]) -> str:
            hash_mark, name = found.groups()
            if name not in values:
                return found[0]
            if hash_mark and not self._prefix:  # C's `#x` makes a string
                return '""'
            self._growth += len(values[name])
            return hash_mark + values[name] if self._growth < _MOST_GROWTH else ""

        body = macro.body
        if values:
            body = re.sub(rf"{STRING}|{paste}|(#?)(\w+)", replaced, body)
        return "".join(map(str.strip, body.split(paste)))


def _parameter_values(macro: Macro, arguments: list[str]) -> dict[str, str]:
    """Return the text of each parameter: its argument, or its default."""
    values = {}
    for place, parameter in enumerate(macro.parameters or ()):
        name, _, default = map(str.strip, parameter.partition("="))
        if name.endswith("..."):
            name = name.removesuffix("...").strip() or "__VA_ARGS__"
            values[name] = ",".join(arguments[place:])
        elif place < len(arguments) and arguments[place]:
            values[name] = arguments[place]
        else:
            values[name] = default
    return values
