"""Rows of numbers from lines of text, as people and spreadsheets write them."""

import csv
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...support import InputError, brief
from ..blocks import IMAGINARY, Numbers, check_count
from ._cells import SPOILT
from ._pieces import without

Row = tuple[complex, ...]

COMMENT = re.compile(r"(?:#(?![A-Z/0]{1,9}[!?]|N/A)|%|//).*|/\*(?s:.*?)(?:\*/|\Z)")
_DAMAGED = re.compile(r"[-+.]*[0-9][-+.0-9]*|[-+][.0-9]+\w{1,2}")
_BRACKETED = re.compile(r"(?m)(?:^|[,;\t]) ?\"?(\([0-9.]+\))\"? ?(?:$|[,;\t])")
_MINUS = re.compile(r"(?<!\w)-")
_SIZED_LABEL = re.compile(r"^(\s*[A-Za-z_]\w*) ?[(\[][0-9:., ]{1,30}[)\]](?=\s*[:=])")  # Ga(32):
_QUOTED_LABEL = re.compile(r'"([^\W\d][^"0-9]*[ (][0-9]+\)?)"(?=[,;\t][^,;\t]+[,;\t])')
_MOST_DISTINCT_LINES = 1 << 21  # each takes some 600 bytes here
_MOST_TITLES = 1 << 16
_HEADER_LINES = 4


@dataclass
class TitledRows:
    """The rows of numbers under one title."""

    title: str = ""
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # the words before each row's numbers
    skipped: list[str] = field(default_factory=list)  # titles, headers and labels
    above: list[str] = field(default_factory=list)  # the last lines before the rows, comments too
    delimiter: str = ","  # unless it is a comma, commas are decimal points
    is_delimited: bool = False  # whether it stands between the numbers, and not only spaces
    run: int | None = None  # the length of the runs of chips, if a line has several


class _Line(NamedTuple):
    label: int  # the words before the numbers
    numbers: Row


def sections(text: str, decimal_comma: bool = False) -> list[TitledRows]:
    """The numbers in `text`. Comments, titles, headers and blank rows are left out."""
    if ")" in text and not _MINUS.search(text) and (bracketed := _BRACKETED.search(text)):
        raise InputError(f"{bracketed[1]} may be negative; write numbers with no brackets")
    bare = without(COMMENT, text)
    lines = bare.split("\n")
    distinct = dict.fromkeys(lines)
    if len(distinct) > _MOST_DISTINCT_LINES:
        limit = f"the limit of {_MOST_DISTINCT_LINES:,} different lines"
        raise InputError(f"it is no plain table, and is past {limit} for other text")
    delimiter = _delimiter(list(distinct)[-200:], decimal_comma)
    tokens = {line: _tokens(line, delimiter) for line in distinct}
    _refuse_hex_words(tokens, lines)
    run = None
    if _has_no_gaps([row for row in tokens.values() if row]):
        runs = {len(t) for row in tokens.values() if len(row) > 1 for t in row if _is_run(t)}
        run = runs.pop() if len(runs) == 1 else None
        check_count(sum(len(token) for row in tokens.values() for token in row) // 2)
        tokens = {line: _spread(row) for line, row in tokens.items()}

    # Among rows of digits, a row of dashes is a rule or a row of units, and not chips.
    dashes = [line for line, row in tokens.items() if set(row) == {"-"}]
    if dashes and sum(bool(re.search("[0-9]$", line)) for line in lines[:50]) > 2:
        tokens |= {line: ["a rule of dashes"] for line in dashes}

    values, parsed = Numbers(), {}
    for line, row in tokens.items():
        try:
            parsed[line] = _parsed(row, values)
        except InputError as error:
            raise InputError(f"line {lines.index(line) + 1}: {error}") from None
    found = _under_titles(lines, tokens, parsed)
    found[0].run = run
    if not (found := [section for section in found if section.rows]):
        raise InputError("it holds no numbers")
    written, end = lines if bare is text else text.split("\n", found[-1].lines[0]), 0
    for section in found:
        first = section.lines[0] - 1
        section.above = written[max(end, first - _HEADER_LINES) : first]
        section.delimiter, end = delimiter, section.lines[-1]
        section.is_delimited = delimiter != " " and delimiter in lines[first]
    return found


def _under_titles(
    lines: Sequence[str], tokens: Mapping[str, Sequence[str]], parsed: Mapping[str, _Line]
) -> list[TitledRows]:
    # "Table 2" is a title, but "a 1 -1" is a row; so is "t0 1", if all rows have a label.
    width = max((len(p.numbers) for p in parsed.values()), default=0)
    all_labelled = all(p.label for p in parsed.values() if p.numbers)

    found = [TitledRows()]
    for number, line in enumerate(lines, 1):
        label, numbers = parsed[line]
        if len(numbers) > label or (all_labelled and len(numbers) == width > 0):
            found[-1].rows.append(numbers)
            found[-1].lines.append(number)
            found[-1].labels.append(" ".join(tokens[line][:label]))
            if label:
                found[-1].skipped.append(found[-1].labels[-1])
        elif label:
            title = line.strip(" \t,;")
            if found[-1].rows and title != found[-1].title:  # a repeated header is no title
                if not found[-1].title and lines[number - 2].strip(" \t,;"):
                    raise InputError(f"line {number}: {brief(line)} is not a number")
                if len(found) == _MOST_TITLES:
                    raise InputError(
                        f"line {number}: it is past the limit of {len(found):,} titles"
                    )
                found.append(TitledRows())
            found[-1].title = title
            found[-1].skipped.append(title)
    if len(found) > 1 and not found[-1].rows:
        found[-2].skipped += found[-1].skipped
    return found


def _refuse_hex_words(tokens: Mapping[str, Sequence[str]], lines: list[str]) -> None:
    """A word such as `7fff` would otherwise pass for a title or a label."""
    words = {token for row in tokens.values() for token in row}
    lettered = {w for w in words if re.fullmatch(r"(?i)(?!0b[01]+$)[0-9]*[a-f][0-9a-f]*", w)}
    floats = {word for word in lettered if re.fullmatch(r"(?i)[1-9]e[0-9]{1,2}", word)}
    if not (lettered := lettered - floats):
        return
    numbers = words - lettered
    signed = any(re.match(r"[-+.]|[0-9]+\.", word) for word in numbers)
    widths = set() if signed else {len(word) for word in numbers if word.isdecimal()}
    # Sequences are often called A, B, C and so on, from the first line on.
    letters = "".join(sorted(word.lower() for word in lettered if len(word) == 1))
    titles = [line for line, row in tokens.items() if len(row) == 1 and row[0] in lettered]
    starts = not lettered.isdisjoint(next(filter(None, tokens.values())))
    named = "abcdef".startswith(letters) and len(letters) > 1 and starts
    named &= all(lines.count(title) == 1 for title in titles[:6])
    for line, row in tokens.items():
        if any(not re.fullmatch(r"(?i)[-+]?[0-9a-f.]*", token) for token in row):
            continue  # among other words, it is one too
        for word in filter(lettered.__contains__, row):
            like_the_data = len(word) in widths and (len(word) > 1 or not named)
            if like_the_data or len(word) > 3 or word[0].isdigit() or not numbers:
                raise InputError(
                    f"line {lines.index(line) + 1}: {brief(word)} is not a number; "
                    "if the file holds hex words, give --radix 16"
                )


def _delimiter(lines: Sequence[str], decimal_comma: bool) -> str:
    """The mark between cells. Unless that is a comma, commas are decimal points."""
    text = "\n".join(line[:1000] for line in lines if re.search("[0-9]", line[:1000]))
    for mark in ";\t|":
        if re.search(rf"[0-9ij)\"'] *[{mark}] *[-+0-9(\"'ij]", text) and not re.search(
            rf",[ \t]|,[^{mark}\s+-]*,", text
        ):
            return mark
    spaced = re.search(r"[0-9],[0-9]+[ij]? +[-+0-9]", text)
    return " " if decimal_comma or (spaced and not re.search(r",[^\s+-]*,|,[\s+-]", text)) else ","


def _tokens(line: str, delimiter: str) -> list[str]:
    if delimiter != ",":
        line = line.replace(",", ".")
    if not re.search(r"[^-+0-9.,; \t]|[,;\t] *[,;\t]", line):  # the usual case, kept fast
        return line.replace(",", " ").replace(";", " ").split()
    if label := _QUOTED_LABEL.match(line):  # its digits are no chips
        line = re.sub(r"\W+", "_", label[1]) + line[label.end() :]
    line = _SIZED_LABEL.sub(r"\1", line)
    line = re.sub(rf"(?<=[0-9.]) *([+-]) +(?={IMAGINARY}(?![0-9a-z]))", r"\1", line)
    try:
        cells = (
            next(csv.reader([line], delimiter=delimiter)) if '"' in line else line.split(delimiter)
        )
    except csv.Error:
        raise InputError(f"{brief(line)} is not a row of cells") from None
    rows = [re.sub(r"[()\"':=;|\[\]]", " ", cell.replace(",", ".")).split() for cell in cells]
    filled = [k for k, row in enumerate(rows) if row]
    rows = rows[filled[0] : filled[-1] + 1] if filled else []
    return [token for row in rows for token in row or [""] * (delimiter != " ")]


def _has_no_gaps(rows: Sequence[Sequence[str]]) -> bool:
    """Whether a token such as 0110, 0103 or ++-+ is a run of chips, and not one number."""
    runs = {token for row in rows if _is_run(row[-1]) for token in set(row) if _is_run(token)}
    if not runs or any(re.fullmatch(r"[-+]?[0-9.]+", r[-1]) and not _is_run(r[-1]) for r in rows):
        return False
    if any(re.fullmatch(r"0[xb].+|[-+]{2,}|[01]{5,}", token) for token in runs):
        return True
    if all(re.fullmatch("[01]+", token) for token in runs):
        return min(map(len, runs)) > 1
    alone = all(sum(map(_is_run, row)) <= 1 for row in rows)
    return alone and min(map(len, runs)) > 2 and any(t[0] == "0" or len(t) > 5 for t in runs)


@functools.lru_cache(maxsize=4096)
def _is_run(token: str) -> bool:
    return bool(re.fullmatch(r"[0-9]+|[-+]+|0x[0-9a-fA-F]+|0b[01]+", token))


def _spread(row: Sequence[str]) -> list[str]:
    def chips(token: str) -> Iterator[str]:
        if token.startswith("0x"):
            token = "".join(f"{int(digit, 16):04b}" for digit in token[2:])
        return iter(token.removeprefix("0b"))

    if len(row) > 1 and not _is_run(row[0]) and not re.fullmatch(r"[-+01]+|0[xb].*", row[-1]):
        return list(row) if len(row[-1]) < 4 else [*row[:-1], *_spread(row[-1:])]  # "length 128"
    return [chip for token in row for chip in (chips(token) if _is_run(token) else [token])]


def _parsed(tokens: Sequence[str], values: Numbers) -> _Line:
    row = tuple(map(values.__getitem__, tokens))
    if None not in row:
        return _Line(0, row)  # type: ignore[arg-type]
    label = len(row) - row[::-1].index(None)
    first = next((k for k, value in enumerate(row) if value is not None), label)
    bad = [token for token in tokens[:label] if values[token] is None]
    if (damaged := next(filter(_DAMAGED.fullmatch, bad), None)) and len(bad) == 1:
        raise InputError(f"{brief(damaged)} is not a number")
    if spoilt := next(filter(SPOILT.fullmatch, bad), None):
        raise InputError(f"{brief(spoilt)} is not a number")
    if 2 * len(bad) < len(row) and first < label:
        if not bad[-1]:
            raise InputError(f"cell {label} is empty")
        if first == 0 or label - first > 2:
            raise InputError(f"{brief(bad[-1])} is not a number")
    return _Line(label, row[label:])  # type: ignore[arg-type]
