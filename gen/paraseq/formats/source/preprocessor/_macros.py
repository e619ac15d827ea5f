"""Macros, and their expansion. Every line stays where it is."""

import re
from typing import NamedTuple

from ....support import InputError

STRING = r'"(?:[^"\\\n]|\\.)*+"'
_MOST_DEPTH = 50
_MOST_GROWTH = 32 << 20  # characters
_MOST_EXPANSIONS = 1 << 18
_BRACKETS = re.compile(rf"{STRING}|'.'|[(),{{}}\[\]]")


class Macro(NamedTuple):
    line: int
    body: str
    parameters: tuple[str, ...] | None = None


class Macros:
    """`prefix` is Verilog's backtick, or nothing for C."""

    def __init__(self, prefix: str) -> None:
        self.defined: dict[str, Macro] = {}
        self.used: set[str] = set()
        self._prefix, self._growth, self._expansions = prefix, 0, 0
        start = prefix or r"(?<![\w.])|(?<=[A-Za-z_\])]\.)"
        self._names = re.compile(rf"{STRING}|(?:{start})([A-Za-z_]\w*)")

    def define(self, text: str, line: int) -> str | None:
        """Returns the macro's name."""
        if not (found := re.fullmatch(r"(?s)\s*(\w+)(?:\(([^)]*)\))?(.*)", text)):
            return None
        parameters = None if found[2] is None else tuple(map(str.strip, found[2].split(",")))
        self.defined[found[1]] = Macro(line, found[3].strip(), parameters)
        return found[1]

    def expand(self, text: str, active: tuple[str, ...] = ()) -> str:
        """`active` macros are being expanded, and so are not expanded again."""
        pieces, at = [], 0
        while found := self._names.search(text, at):
            name, end = found[1], found.end()
            macro = self.defined.get(name) if name not in active else None
            arguments: list[str] | None = []
            while macro and macro.parameters is None and self._is_another_name(macro, active):
                macro = self.defined[macro.body.removeprefix(self._prefix)]
            if macro and macro.parameters is not None:
                arguments, end = self._arguments(text, end)
            if macro and arguments is not None:
                self.used.add(name)
                body = self._substituted(macro, arguments, active)
                body = self.expand(self._counted(body, name, active), (*active, name))
                new_lines = "\n" * text.count("\n", found.start(), end)
                gap = "" if self._prefix else " "  # Verilog has `WIDTH'hFF
                pieces += [text[at : found.start()], gap, body, gap, new_lines]
            else:
                pieces.append(text[at:end])
            at = end
        return "".join([*pieces, text[at:]])

    def _is_another_name(self, macro: Macro, active: tuple[str, ...]) -> bool:
        """Whether it only names a macro that takes arguments, which then follow it."""
        name = macro.body.removeprefix(self._prefix)
        return name in self.defined and name not in active and bool(self.defined[name].parameters)

    def _counted(self, body: str, name: str, active: tuple[str, ...]) -> str:
        self._growth += len(body)
        self._expansions += 1
        too_much = self._growth > _MOST_GROWTH or self._expansions > _MOST_EXPANSIONS
        if too_much or len(active) > _MOST_DEPTH:
            line = self.defined[name].line
            raise InputError(f"line {line}: the macro {name[:40]} expands past the limit")
        return body

    def _arguments(self, text: str, at: int) -> tuple[list[str] | None, int]:
        if not (opening := re.compile(r"\s*\(").match(text, at)):
            return None, at
        arguments, start, depth = [], opening.end(), 0
        openers, closers = ("({[", ")}]") if self._prefix else ("(", ")")
        for mark in _BRACKETS.finditer(text, start):
            if not depth and mark[0] in ",)":
                arguments.append(text[start : mark.start()].replace("\n", " ").strip())
                start = mark.end()
                if mark[0] == ")":
                    return arguments, start
            depth += (mark[0] in openers) - (mark[0] in closers)
        raise InputError("the arguments of a macro lack their closing bracket")

    def _substituted(self, macro: Macro, arguments: list[str], active: tuple[str, ...]) -> str:
        values = {}
        for k, parameter in enumerate(macro.parameters or ()):
            name, _, default = map(str.strip, parameter.partition("="))
            if name.endswith("..."):
                values[name[:-3].strip() or "__VA_ARGS__"] = ",".join(arguments[k:])
            else:
                values[name] = (arguments[k] if k < len(arguments) else "") or default
        glue = "``" if self._prefix else "##"
        if glue not in macro.body:
            values = {name: self.expand(value, (*active, "")) for name, value in values.items()}

        def replaced(found: re.Match[str]) -> str:
            if found[2] not in values:
                return found[0]
            if found[1] and not self._prefix:
                return '""'
            self._growth += len(values[found[2]])
            return (found[1] + values[found[2]]) if self._growth < _MOST_GROWTH else ""

        body = re.sub(rf"{STRING}|{glue}|(#?)(\w+)", replaced, macro.body) if values else macro.body
        return "".join(map(str.strip, body.split(glue)))
