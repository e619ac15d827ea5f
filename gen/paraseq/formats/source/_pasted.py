"""Lists in text of no known language: what was pasted from a program, or from its output."""

import re
from collections.abc import Iterator

from ...support import MAX_READ, InputError
from ..blocks import Numbers
from .matlab import matlab_value
from .python import python_value
from .tables import (
    CHANGED,
    VERILOG_BITS,
    Assignment,
    Bits,
    Lines,
    NoLiteral,
    Table,
    Value,
    Variable,
    attempt,
    blanked,
    concatenated,
    not_a_number,
    prefixed_word,
    sized_type,
    verilog_bits,
)

_COMMENTS = re.compile(r'"[^"\n]*"|(//.*|/\*(?s:.*?)(?:\*/|\Z)|[%#].*)')
_LIST = r"[\[{][\s(]*+[-+]?[0-9.ij][-+0-9.eij)]*+[\s,;]++[-+0-9(ij.]"
_QUOTED_CHIPS = r'"(?:[01_ ]{4,}+|[-+]{4,}+|(?:0x|[0-9a-fA-F]{2})[0-9a-fA-F_]{2,}+)"'
_START = re.compile(rf"""(?<![\w\])])(?:'?[\[{{]|{VERILOG_BITS}|"[^"\n]*+")""")
_NAME = re.compile(
    r"""(?P<name>[^\W\d][\w.]*+)["']?[ \t]*+(?P<index>(?:\([^()=]*\)|\[[^\[\]=]*\]|\{\d+\})*+)"""
    r"""(?::[^=:\n]*+(?==))?[ \t]*+(?P<mark>:=|<-|[-+*/^]?=(?!=)|:)\s*+(?P<before>[^=:\n]*)$"""
)
_WRITE = re.compile(
    r"(?<![\w.])([\w.]++)[ \t]*+(?:(?<=\.reverse)|(?<=\.sort)"
    r"|(?:\([^()=\n]*+\)|\[[^\[\]=\n]*+\])*+[ \t]*+\.?[-+*/^]?=(?!=))"
)
_TOKEN = re.compile(
    rf"[\[\]{{}};\n,]|{VERILOG_BITS}"
    r"|[^\s\[\]{};,]++(?:[ \t]*+[-+][ \t]*+[0-9]++\.[0-9e+-]*+j)?"  # numpy prints `1.  -0.j`
)
_PLAIN_ROW = re.compile(
    r"(?:[-+]?[0-9]{1,18}+(?:\.[0-9]{1,30}+)?+(?:,[ \t]*+|[ \t]++)(?=[-+]?[0-9.]++[, \t]))"
    r"{16,4096}+"
)
_LOOSE = re.compile(
    r"(?m)^[ \t]*+(?:[-+]?[0-9.]++[ \t,;]*+){3,}+$|(?<![0-9.])(?:[-+]?[0-9.]++[ \t,]++){16}"
)


def shows_lists(text: str) -> bool:
    """Whether the text has a list in brackets, a sized literal, or JSON's quoted chips."""
    head = _without_comments(text[:100_000])
    is_json = re.match(r'\s*[\[{][\s\[{]*"', head) and re.search(
        _QUOTED_CHIPS[:-1] + '(?:"|$)', head
    )
    return bool(is_json or re.search(f"{_LIST}|{VERILOG_BITS}", head))


def read_pasted(text: str) -> list[Table]:
    text = _without_comments(text)
    if text.count(",") + text.count(" ") > 4 * MAX_READ:
        raise InputError(f"it is past the limit of {MAX_READ:,} samples")
    lines, variables = Lines(text), dict[str, Variable]()
    new_lines_end_rows = text.count("[") + text.count("{") == 1
    outside, at, unnamed = [], 0, 0
    for start, end in _literals(text):
        line = lines.at(start)
        named = _NAME.search(text[max(at, start - 200) : start])
        value = attempt(_value, text[start:end], line, new_lines_end_rows)
        before = (
            named["before"] if named else text[max(at, text.rfind("\n", at, start) + 1) : start]
        )
        after = re.compile(r"[^;\n]{0,200}").match(text, end)
        value = _in_expression(value, before, text[start:end], after[0] if after else "")
        unnamed += not named and not isinstance(value, str)
        name = named["name"] if named else f"list {unnamed}"
        if named or not isinstance(value, str):
            numbers = len(re.findall(r"[0-9]+|\b[ij]\b", text[start : min(end, start + 500)]))
            prominent = isinstance(value, Bits) or (numbers > 2 and text[start] != '"')
            given = Assignment(line, value, _index(named, text, start), (), prominent)
            variable = variables.setdefault(name, Variable(Table(name, line)))
            variable.assignments.append(given)
            words = re.findall(r"\w+", named[0])[1:] if named else []  # as in `GA: [u8; 8] =`
            variable.table.types = [kind for kind in map(sized_type, words) if kind]
        kept = start - (len(named[0]) if named else 0)
        outside += [text[at:kept], blanked(text[kept:end]).replace(" ", "x")]
        at = end
    tables = {name: variable.resolved() for name, variable in variables.items()}
    return _with_the_rest(tables, "".join([*outside, text[at:]]))


def _without_comments(text: str) -> str:
    return _COMMENTS.sub(lambda found: blanked(found[0]) if found[1] else found[0], text)


def _literals(text: str) -> Iterator[tuple[int, int]]:
    """Where each outermost list, sized literal and string starts and ends."""
    at = 0
    while found := _START.search(text, at):
        start, at = found.span()
        if found[0][-1] in "[{" and re.compile(
            r"""[\s\[{(]*+[-+]?(?:[0-9.]|[ij]\b|'[0-9])"""
        ).match(text, at):
            depth = 1
            for mark in re.compile(r"[\[\]{}]").finditer(text, at):
                depth += 1 if mark[0] in "[{" else -1
                at = mark.end()
                if not depth:
                    break
            at = len(text) if depth else at
            if not re.fullmatch(
                r"\[\w+(?:[-:;] ?\w+)?\]|\[\w+-1:0\]", text[start : min(at, start + 30)]
            ):  # a width
                yield start, at
        elif found[0][-1] not in "[{" and not text.startswith(":", at):
            yield start, at


def _index(named: re.Match[str] | None, text: str, start: int) -> tuple[int, ...] | None:
    """`g(1, :) =` gives a row. In `int g[8] =` the brackets hold a size."""
    if not named or not named["index"]:
        return None if named and named["mark"][0] in "-+*/^" else ()
    if re.search(r"\w[ \t]+$", named.string[: named.start()].rpartition("\n")[2]):
        return ()
    place = re.fullmatch(r"[(\[{]([0-9]{1,9})(?:, ?:)?[)\]}]", named["index"])
    return (int(place[1]),) if place else None


def _in_expression(value: Value, before: str, literal: str, after: str) -> Value:
    """The value of `-[1 2]'` or `np.array([1, 2], dtype=np.int8)`, which a real parser finds."""
    prefix = re.search(r"(?:[-+]\s*|[\w.]+\(|\(|[\w.()]+\s*\.?[*/]\s*)*$", before[-100:])
    start = re.sub(r"^\((?=array)", "", prefix[0]) if prefix else ""  # numpy's tuple of arrays
    goes_on = re.match(r"\.?'|[\[.]\S|\s*\.?[-+*/^]", after)
    is_bare = not start.strip("( ") or re.fullmatch(r"\s*-\s+", before)  # YAML's dash is no sign
    if (is_bare and not goes_on) or isinstance(value, str):
        return value
    depth, end = start.count("(") - start.count(")"), len(after)
    for k, mark in enumerate(after):
        depth += (mark in "([") - (mark in ")]")
        if depth < 0 or (not depth and mark == ","):
            end = k
            break
    expression = start + literal + after[:end]
    found = attempt(matlab_value, expression)
    if isinstance(found, NoLiteral):
        try:
            return python_value(expression.strip())
        except (InputError, NoLiteral) as fault:
            return NoLiteral(fault.problem if isinstance(fault, NoLiteral) else found.problem)
    return found


def _value(text: str, line: int, new_lines_end_rows: bool) -> Value:
    if text[0] == '"':
        return text[1:-1]
    if text[0].isdigit():
        return verilog_bits(text)
    if "..." in (text := re.sub(r"\.\.\. *\n", " ", text)):
        raise NoLiteral("'...' stands for numbers that were left out; save them all")
    value = attempt(_brackets, text, new_lines_end_rows)
    if isinstance(value, NoLiteral):  # such as [1/sqrt(2), (1 + 1j)]
        other = attempt(matlab_value, text if new_lines_end_rows else text.replace("\n", " "))
        if isinstance(other, NoLiteral):
            raise NoLiteral(value.problem, line + value.line)
        return other
    return value


def _brackets(text: str, new_lines_end_rows: bool) -> Value:
    """Nested lists of plain numbers, with commas or spaces between them."""
    numbers, at, last = Numbers(), int(text[0] == "'"), ""
    open_lists: list[list[list[Value]]] = []  # the rows of each
    while found := _TOKEN.search(text, at):
        token, at = found[0], found.end()
        if token in ("[", "{", "'"):
            open_lists += [[[]]] if token != "'" else []
        elif token in "]}":
            rows = [row for row in open_lists.pop() if row] or [[]]
            value = rows[0] if len(rows) == 1 else rows
            is_word = (
                token == "}"
                and text[0] != "'"
                and value
                and all(isinstance(x, Bits) for x in value)
            )
            if not open_lists:
                return concatenated(value) if is_word else value
            open_lists[-1][-1].append(concatenated(value) if is_word else value)
        elif token == ";" or (token == "\n" and new_lines_end_rows and last != ","):
            open_lists[-1].append([])
        elif token == "," and last in (",", "[", "{"):
            raise NoLiteral("an element is missing", text.count("\n", 0, at))
        elif row := _PLAIN_ROW.match(text, found.start()):
            open_lists[-1][-1] += map(numbers.__getitem__, row[0].replace(",", " ").split())
            at = row.end()
        elif token not in ",\n":
            if (value := _entry(token, numbers)) is None:
                raise not_a_number(token, text.count("\n", 0, at))
            open_lists[-1][-1].append(value)
        last = last if token == "\n" else token
    raise NoLiteral("a bracket is not closed")


def _entry(token: str, numbers: Numbers) -> Value:
    if re.fullmatch(VERILOG_BITS, token.lstrip("-")):
        bits = verilog_bits(token.lstrip("-"))
        return -bits.word.value if token[0] == "-" else bits
    plain = re.sub(r"\s|(?<=[0-9.])[fFuUlL]+$", "", token)
    plain = plain[1:-1] if plain[:1] + plain[-1:] == "()" else plain
    return prefixed_word(plain) or (None if plain in ("+", "-") else numbers[plain])


def _with_the_rest(tables: dict[str, Table], rest: str) -> list[Table]:
    """The text outside the lists may change them, or hold numbers that would go unread."""
    lines = Lines(rest)
    for found in _WRITE.finditer(rest):
        if table := tables.get(re.sub(r"\.(reverse|sort)$", "", found[1])):
            table.refuse(CHANGED, lines.at(found.start()))
    if loose := _LOOSE.search(rest):
        fault = NoLiteral("these stand outside the lists")
        return [
            *tables.values(),
            Table("numbers", lines.at(loose.start()), fault=fault, prominent=True),
        ]
    return list(tables.values())
