"""Lists in text of no known language: what was pasted from a program, or from its output."""

import re
from collections.abc import Iterator

from ...support import MAX_READ, InputError
from ..blocks import TOO_MANY_SAMPLES, Numbers
from .matlab import matlab_value
from .python import python_value
from .tables import (
    CHANGED,
    VERILOG_BITS,
    Assignment,
    Bits,
    Lines,
    NoLiteral,
    NumberType,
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
_LIST = r"[\[{][\s(]*+[-+]?[0-9.ij][-+0-9.eij)]*+[\s,;]++[-+0-9(ij.]"  # to its second number
# A string of bits, signs or hex digits. It may be cut off where the examined text ends.
_QUOTED_CHIPS = r'"(?:[01_ ]{4,}+|[-+]{4,}+|(?:0x|[0-9a-fA-F]{2})[0-9a-fA-F_]{2,}+)(?:"|$)'
# An opening bracket, a sized literal or a string, but not the bracket of an index.
_START = re.compile(rf"""(?<![\w\])])(?:'?[\[{{]|{VERILOG_BITS}|"[^"\n]*+")""")
_FIRST_NUMBER = re.compile(r"""[\s\[{(]*+[-+]?(?:[0-9.]|[ij]\b|'[0-9])""")
_BRACKET = re.compile(r"[\[\]{}]")
_WIDTH = re.compile(r"\[\w+(?:[-:;] ?\w+)?\]|\[\w+-1:0\]")  # such as [8] or [7:0]
# What stands before a literal, such as `g(1, :) = -`: name, index, mark, and what follows the mark.
_NAME = re.compile(
    r"""(?P<name>[^\W\d][\w.]*+)["']?[ \t]*+(?P<index>(?:\([^()=]*\)|\[[^\[\]=]*\]|\{\d+\})*+)"""
    r"""(?::[^=:\n]*+(?==))?[ \t]*+(?P<mark>:=|<-|[-+*/^]?=(?!=)|:)\s*+(?P<before>[^=:\n]*)$"""
)
_REST_OF_STATEMENT = re.compile(r"[^;\n]{0,200}")
# A statement that changes a variable, such as `g[0] *= -1` or `g.reverse()`.
_WRITE = re.compile(
    r"(?<![\w.])([\w.]++)[ \t]*+(?:(?<=\.reverse)|(?<=\.sort)"
    r"|(?:\([^()=\n]*+\)|\[[^\[\]=\n]*+\])*+[ \t]*+\.?[-+*/^]?=(?!=))"
)
_TOKEN = re.compile(
    rf"[\[\]{{}};\n,]|{VERILOG_BITS}"
    r"|[^\s\[\]{};,]++(?:[ \t]*+[-+][ \t]*+[0-9]++\.[0-9e+-]*+j)?"  # numpy prints `1.  -0.j`
)
# Many plain numbers in a row, which are taken in one step.
_PLAIN_ROW = re.compile(
    r"(?:[-+]?[0-9]{1,18}+(?:\.[0-9]{1,30}+)?+(?:,[ \t]*+|[ \t]++)(?=[-+]?[0-9.]++[, \t]))"
    r"{16,4096}+"
)
# Numbers that stand in no brackets: a line of three or more, or sixteen in a row.
_LOOSE = re.compile(
    r"(?m)^[ \t]*+(?:[-+]?[0-9.]++[ \t,;]*+){3,}+$|(?<![0-9.])(?:[-+]?[0-9.]++[ \t,]++){16}"
)


def shows_lists(text: str) -> bool:
    """Return whether the text has a list in brackets, a sized literal, or JSON's quoted chips."""
    head = _without_comments(text[:100_000])
    starts_as_json = re.match(r'\s*[\[{][\s\[{]*"', head)
    if starts_as_json and re.search(_QUOTED_CHIPS, head):
        return True
    return bool(re.search(f"{_LIST}|{VERILOG_BITS}", head))


def read_pasted(text: str) -> list[Table]:
    """Return a table for each literal, under the name that it is assigned to, or as "list 1"."""
    text = _without_comments(text)
    if text.count(",") + text.count(" ") > 4 * MAX_READ:
        raise InputError(TOO_MANY_SAMPLES)
    lines = Lines(text)
    variables: dict[str, Variable] = {}
    new_lines_end_rows = text.count("[") + text.count("{") == 1  # as in MATLAB's matrices
    outside = []  # the pieces of the text, with a placeholder for each literal and its name
    unnamed = 0
    at = 0
    for start, end in _literals(text):
        line = lines.at(start)
        literal = text[start:end]
        named = _NAME.search(text[max(at, start - 200) : start])
        if named:
            before = named["before"]
        else:
            line_start = text.rfind("\n", at, start) + 1
            before = text[max(at, line_start) : start]
        after = _REST_OF_STATEMENT.match(text, end)
        value = attempt(_value, literal, line, new_lines_end_rows)
        value = _in_expression(value, before, literal, after[0] if after else "")

        if named or not isinstance(value, str):
            if not named:
                unnamed += 1
            name = named["name"] if named else f"list {unnamed}"
            variable = variables.setdefault(name, Variable(Table(name, line)))
            prominent = _is_prominent(value, literal)
            variable.assignments.append(Assignment(line, value, _index(named), (), prominent))
            variable.table.types = _declared_types(named[0]) if named else []

        name_start = start - len(named[0]) if named else start
        outside += [text[at:name_start], blanked(text[name_start:end]).replace(" ", "x")]
        at = end
    tables = {name: variable.resolve() for name, variable in variables.items()}
    return _with_the_rest(tables, "".join([*outside, text[at:]]))


def _without_comments(text: str) -> str:
    return _COMMENTS.sub(lambda found: blanked(found[0]) if found[1] else found[0], text)


def _literals(text: str) -> Iterator[tuple[int, int]]:
    """Yield where each outermost list, sized literal and string starts and ends."""
    at = 0
    while found := _START.search(text, at):
        start, at = found.span()
        if found[0][-1] not in "[{":
            is_a_key = text.startswith(":", at)
            if not is_a_key:
                yield start, at
        elif _FIRST_NUMBER.match(text, at):
            at = _end_of_list(text, at)
            if not _WIDTH.fullmatch(text[start : min(at, start + 30)]):
                yield start, at


def _end_of_list(text: str, at: int) -> int:
    """Return the offset after the bracket that closes an open list, or the end of the text."""
    depth = 1
    for bracket in _BRACKET.finditer(text, at):
        depth += 1 if bracket[0] in "[{" else -1
        if depth == 0:
            return bracket.end()
    return len(text)


def _is_prominent(value: Value, literal: str) -> bool:
    numbers = len(re.findall(r"[0-9]+|\b[ij]\b", literal[:500]))
    return isinstance(value, Bits) or (numbers > 2 and not literal.startswith('"'))


def _declared_types(declaration: str) -> list[NumberType]:
    """Return the types that follow the name, as in Rust's `GA: [u8; 8] =`."""
    words = re.findall(r"\w+", declaration)[1:]
    return [kind for kind in map(sized_type, words) if kind]


def _index(named: re.Match[str] | None) -> tuple[int, ...] | None:
    """Return the `Assignment.index` of a target, such as (1,) for the row in `g(1, :) =`."""
    if not named:
        return ()
    if not named["index"]:
        is_an_update = named["mark"][0] in "-+*/^"
        return None if is_an_update else ()
    before_name = named.string[: named.start()].rpartition("\n")[2]
    if re.search(r"\w[ \t]+$", before_name):  # in `int g[8] =` the brackets hold a size
        return ()
    place = re.fullmatch(r"[(\[{]([0-9]{1,9})(?:, ?:)?[)\]}]", named["index"])
    return (int(place[1]),) if place else None


def _in_expression(value: Value, before: str, literal: str, after: str) -> Value:
    """Return the value of the expression round a literal, or `value` if it stands alone.

    For `-[1 2]'` or `np.array([1, 2], dtype=np.int8)`, MATLAB's parser is tried, then Python's.
    """
    prefix = re.search(r"(?:[-+]\s*|[\w.]+\(|\(|[\w.()]+\s*\.?[*/]\s*)*$", before[-100:])
    start = re.sub(r"^\((?=array)", "", prefix[0]) if prefix else ""  # numpy's tuple of arrays
    goes_on = re.match(r"\.?'|[\[.]\S|\s*\.?[-+*/^]", after)
    is_bare = not start.strip("( ") or re.fullmatch(r"\s*-\s+", before)  # YAML's dash is not a sign
    if (is_bare and not goes_on) or isinstance(value, str):
        return value
    open_brackets = start.count("(") - start.count(")")
    expression = start + literal + _rest_of_expression(after, open_brackets)
    found = attempt(matlab_value, expression)
    if isinstance(found, NoLiteral):
        try:
            return python_value(expression.strip())
        except NoLiteral as fault:
            return NoLiteral(fault.problem)
        except InputError:
            return NoLiteral(found.problem)
    return found


def _rest_of_expression(text: str, depth: int) -> str:
    """Return the text up to the comma or the bracket that ends an expression `depth` deep."""
    for offset, mark in enumerate(text):
        if mark in "([":
            depth += 1
        elif mark in ")]":
            depth -= 1
        if depth < 0 or (depth == 0 and mark == ","):
            return text[:offset]
    return text


def _value(text: str, line: int, new_lines_end_rows: bool) -> Value:
    if text[0] == '"':
        return text[1:-1]
    if text[0].isdigit():
        return verilog_bits(text)
    text = re.sub(r"\.\.\. *\n", " ", text)  # MATLAB's continued lines
    if "..." in text:
        raise NoLiteral("'...' stands for numbers that were left out; save them all")
    value = attempt(_brackets, text, new_lines_end_rows)
    if isinstance(value, NoLiteral):  # such as [1/sqrt(2), (1 + 1j)]
        other = attempt(matlab_value, text if new_lines_end_rows else text.replace("\n", " "))
        if isinstance(other, NoLiteral):
            raise NoLiteral(value.problem, line + value.line)
        return other
    return value


def _brackets(text: str, new_lines_end_rows: bool) -> Value:
    """Parse nested lists of plain numbers, with commas or spaces between them."""
    numbers = Numbers()
    is_pattern = text[0] == "'"  # SystemVerilog's '{...} is an array, and {...} is one word
    at = 1 if is_pattern else 0
    previous = ""
    open_lists: list[list[list[Value]]] = []  # the rows of each
    while found := _TOKEN.search(text, at):
        token = found[0]
        at = found.end()
        if token in ("[", "{"):
            open_lists.append([[]])
        elif token in ("]", "}"):
            value = _closed_list(open_lists.pop(), may_be_a_word=token == "}" and not is_pattern)
            if not open_lists:
                return value
            open_lists[-1][-1].append(value)
        elif token == ";" or (token == "\n" and new_lines_end_rows and previous != ","):
            open_lists[-1].append([])
        elif token == "," and previous in (",", "[", "{"):
            raise NoLiteral("an element is missing before a comma", text.count("\n", 0, at))
        elif row := _PLAIN_ROW.match(text, found.start()):
            open_lists[-1][-1] += map(numbers.__getitem__, row[0].replace(",", " ").split())
            at = row.end()
        elif token not in (",", "\n", "'"):
            value = _entry(token, numbers)
            if value is None:
                raise not_a_number(token, text.count("\n", 0, at))
            open_lists[-1][-1].append(value)
        if token != "\n":
            previous = token
    raise NoLiteral("a bracket is not closed")


def _closed_list(rows: list[list[Value]], may_be_a_word: bool) -> Value:
    """Return the value of a list: its one row, its rows, or the word that its bits make."""
    filled: list[Value] = [row for row in rows if row]
    value = filled[0] if len(filled) == 1 else filled
    if may_be_a_word and value and all(isinstance(entry, Bits) for entry in value):
        return concatenated(value)
    return value


def _entry(token: str, numbers: Numbers) -> Value:
    """Return the value of one token, or None if it is not a number."""
    if re.fullmatch(VERILOG_BITS, token.lstrip("-")):
        bits = verilog_bits(token.lstrip("-"))
        return -bits.word.value if token[0] == "-" else bits
    plain = re.sub(r"\s|(?<=[0-9.])[fFuUlL]+$", "", token)  # without C's suffixes
    if plain.startswith("(") and plain.endswith(")"):
        plain = plain[1:-1]
    if plain in ("+", "-"):
        return None
    return prefixed_word(plain) or numbers[plain]


def _with_the_rest(tables: dict[str, Table], rest: str) -> list[Table]:
    """Return the tables, refusing any that the text outside the lists may change.

    Numbers in that text would go unread, so they become a table with a fault.
    """
    lines = Lines(rest)
    for found in _WRITE.finditer(rest):
        if table := tables.get(re.sub(r"\.(reverse|sort)$", "", found[1])):
            table.refuse(CHANGED, lines.at(found.start()))
    if loose := _LOOSE.search(rest):
        fault = NoLiteral("these stand outside the lists, so put them in brackets or remove them")
        unread = Table("numbers", lines.at(loose.start()), fault=fault, prominent=True)
        return [*tables.values(), unread]
    return list(tables.values())
