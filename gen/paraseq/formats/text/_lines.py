"""Rows of numbers from lines of text, as people and spreadsheets write them."""

import csv
import functools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...support import InputError, brief
from ..blocks import IMAGINARY, Numbers, check_count
from ._cells import BAD_NUMBER
from ._pieces import without

Row = tuple[complex, ...]

COMMENT = re.compile(r"(?:#(?![A-Z/0]{1,9}[!?]|N/A)|%|//).*|/\*(?s:.*?)(?:\*/|\Z)")
_DAMAGED = re.compile(r"[-+.]*[0-9][-+.0-9]*|[-+][.0-9]+\w{1,2}")  # such as 1.2.3 or -1x
# A cell such as (1), which is how a spreadsheet's accounting format writes -1.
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
    label_words: int  # how many words stand before the numbers
    numbers: Row


def sections(text: str, decimal_comma: bool = False) -> list[TitledRows]:
    """Return the rows of numbers under each title. Comments and blank rows are left out.

    A table of chips repeats its lines, so each distinct line is parsed only once.
    """
    if ")" in text and not _MINUS.search(text) and (bracketed := _BRACKETED.search(text)):
        raise InputError(f"{bracketed[1]} may be negative; write numbers with no brackets")
    bare = without(COMMENT, text)
    lines = bare.split("\n")
    distinct = dict.fromkeys(lines)
    if len(distinct) > _MOST_DISTINCT_LINES:
        limit = f"the limit of {_MOST_DISTINCT_LINES:,} different lines"
        raise InputError(
            f"it is not a plain table, and is past {limit} for other text; "
            "save it as rows of equal length under one header"
        )
    delimiter = _delimiter(list(distinct)[-200:], decimal_comma)
    tokens = {line: _tokens(line, delimiter) for line in distinct}
    _refuse_hex_words(tokens, lines)
    run = None
    if _has_runs_of_chips([row for row in tokens.values() if row]):
        run = _run_length(tokens.values())
        check_count(sum(len(token) for row in tokens.values() for token in row) // 2)
        tokens = {line: _split_runs(row) for line, row in tokens.items()}

    # Among rows of digits, a row of dashes is a rule or a row of units, and not chips.
    dashes = [line for line, row in tokens.items() if set(row) == {"-"}]
    if dashes and sum(bool(re.search("[0-9]$", line)) for line in lines[:50]) > 2:
        tokens |= {line: ["a rule of dashes"] for line in dashes}

    found = _under_titles(lines, tokens, _parse_lines(tokens, lines))
    found[0].run = run
    found = [section for section in found if section.rows]
    if not found:
        raise InputError("it holds no numbers")
    with_comments = lines if bare is text else text.split("\n", found[-1].lines[0])
    previous_end = 0
    for section in found:
        first = section.lines[0] - 1
        section.above = with_comments[max(previous_end, first - _HEADER_LINES) : first]
        section.delimiter = delimiter
        section.is_delimited = delimiter != " " and delimiter in lines[first]
        previous_end = section.lines[-1]
    return found


def _parse_lines(tokens: Mapping[str, Sequence[str]], lines: list[str]) -> dict[str, _Line]:
    values = Numbers()
    parsed = {}
    for line, row in tokens.items():
        try:
            parsed[line] = _parsed(row, values)
        except InputError as error:
            raise InputError(f"line {lines.index(line) + 1}: {error}") from None
    return parsed


def _under_titles(
    lines: Sequence[str], tokens: Mapping[str, Sequence[str]], parsed: Mapping[str, _Line]
) -> list[TitledRows]:
    """Sort the lines into rows and titles. A title after some rows starts a new section."""
    # "Table 2" is a title, but "a 1 -1" is a row; so is "t0 1", if all rows have a label.
    width = max((len(row.numbers) for row in parsed.values()), default=0)
    all_labelled = width > 0 and all(row.label_words for row in parsed.values() if row.numbers)

    section = TitledRows()
    found = [section]
    for number, line in enumerate(lines, 1):
        label_words, numbers = parsed[line]
        if len(numbers) > label_words or (all_labelled and len(numbers) == width):
            label = " ".join(tokens[line][:label_words])
            section.rows.append(numbers)
            section.lines.append(number)
            section.labels.append(label)
            if label_words:
                section.skipped.append(label)
        elif label_words:
            title = line.strip(" \t,;")
            if section.rows and title != section.title:  # a repeated header is not a new title
                follows_a_row = lines[number - 2].strip(" \t,;")
                if follows_a_row and not section.title:
                    raise InputError(f"line {number}: {brief(line)} is not a number")
                if len(found) == _MOST_TITLES:
                    raise InputError(
                        f"line {number}: it is past the limit of {len(found):,} titles; "
                        "save it as one table"
                    )
                section = TitledRows()
                found.append(section)
            section.title = title
            section.skipped.append(title)
    if len(found) > 1 and not section.rows:  # text after the last rows
        found[-2].skipped += section.skipped
    return found


def _refuse_hex_words(tokens: Mapping[str, Sequence[str]], lines: list[str]) -> None:
    """Raise InputError for a word such as `7fff`, which would pass for a title or a label."""
    words = {token for row in tokens.values() for token in row}
    hex_words = {word for word in words if _is_hex_with_letters(word)}
    if not hex_words:
        return
    others = words - hex_words
    has_signs_or_points = any(re.match(r"[-+.]|[0-9]+\.", word) for word in others)
    widths = set() if has_signs_or_points else {len(word) for word in others if word.isdecimal()}
    if _are_sequence_names(hex_words, tokens, lines):
        widths.discard(1)
    for line, row in tokens.items():
        if any(not re.fullmatch(r"(?i)[-+]?[0-9a-f.]*", token) for token in row):
            continue  # in a line of text, it is a word of that text
        for word in row:
            if word not in hex_words:
                continue
            if len(word) in widths or len(word) > 3 or word[0].isdigit() or not others:
                raise InputError(
                    f"line {lines.index(line) + 1}: {brief(word)} is not a number; "
                    "if the file holds hex words, give --radix 16"
                )


def _is_hex_with_letters(word: str) -> bool:
    if not re.fullmatch(r"(?i)[0-9]*[a-f][0-9a-f]*", word):
        return False
    return not re.fullmatch(r"(?i)0b[01]+|[1-9]e[0-9]{1,2}", word)  # such as 0b10 and 1e3


def _are_sequence_names(
    hex_words: set[str], tokens: Mapping[str, Sequence[str]], lines: list[str]
) -> bool:
    """Return whether the single letters are the names A, B, C and so on, from the first line."""
    letters = "".join(sorted(word.lower() for word in hex_words if len(word) == 1))
    if len(letters) < 2 or not "abcdef".startswith(letters):
        return False
    first_row = next(row for row in tokens.values() if row)
    if hex_words.isdisjoint(first_row):
        return False
    titles = [line for line, row in tokens.items() if len(row) == 1 and row[0] in hex_words]
    return all(lines.count(title) == 1 for title in titles[:6])


def _delimiter(lines: Sequence[str], decimal_comma: bool) -> str:
    """Return the mark between cells. Unless that is a comma, commas are decimal points."""
    text = "\n".join(line[:1000] for line in lines if re.search("[0-9]", line[:1000]))
    for mark in ";\t|":
        is_between_numbers = re.search(rf"[0-9ij)\"'] *[{mark}] *[-+0-9(\"'ij]", text)
        if is_between_numbers and not re.search(rf",[ \t]|,[^{mark}\s+-]*,", text):
            return mark
    if decimal_comma:
        return " "
    has_spaced_decimals = re.search(r"[0-9],[0-9]+[ij]? +[-+0-9]", text)  # such as 0,5 -0,5
    if has_spaced_decimals and not re.search(r",[^\s+-]*,|,[\s+-]", text):
        return " "
    return ","


def _tokens(line: str, delimiter: str) -> list[str]:
    """Split a line into words and numbers. An empty cell between others gives an empty token."""
    if delimiter != ",":
        line = line.replace(",", ".")
    if not re.search(r"[^-+0-9.,; \t]|[,;\t] *[,;\t]", line):  # the usual case, kept fast
        return line.replace(",", " ").replace(";", " ").split()
    if label := _QUOTED_LABEL.match(line):  # its digits are not chips
        line = re.sub(r"\W+", "_", label[1]) + line[label.end() :]
    line = _SIZED_LABEL.sub(r"\1", line)
    line = re.sub(rf"(?<=[0-9.]) *([+-]) +(?={IMAGINARY}(?![0-9a-z]))", r"\1", line)  # 1 + 2i
    cells = [_words_in(cell) for cell in _split_cells(line, delimiter)]
    filled = [place for place, words in enumerate(cells) if words]
    if not filled:
        return []
    tokens = []
    for words in cells[filled[0] : filled[-1] + 1]:
        if words:
            tokens += words
        elif delimiter != " ":
            tokens.append("")
    return tokens


def _split_cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter))
    except csv.Error:
        raise InputError(f"{brief(line)} is not a row of cells; check its quotes") from None


def _words_in(cell: str) -> list[str]:
    return re.sub(r"[()\"':=;|\[\]]", " ", cell.replace(",", ".")).split()


def _has_runs_of_chips(rows: Sequence[Sequence[str]]) -> bool:
    """Return whether tokens such as 0110, 0103 or ++-+ are runs of chips, and not numbers."""
    runs: set[str] = set()
    for row in rows:
        if _is_run(row[-1]):
            runs.update(filter(_is_run, set(row)))
        elif re.fullmatch(r"[-+]?[0-9.]+", row[-1]):  # it has a sign or a point
            return False
    if not runs:
        return False
    if any(re.fullmatch(r"0[xb].+|[-+]{2,}|[01]{5,}", run) for run in runs):
        return True
    shortest = min(map(len, runs))
    if all(re.fullmatch("[01]+", run) for run in runs):
        return shortest > 1
    is_one_a_row = all(sum(map(_is_run, row)) <= 1 for row in rows)
    is_unlike_a_number = any(run[0] == "0" or len(run) > 5 for run in runs)
    return is_one_a_row and shortest > 2 and is_unlike_a_number


def _run_length(rows: Iterable[Sequence[str]]) -> int | None:
    """Return the length of the runs in the rows of several tokens, if they all have the same."""
    lengths = set()
    for row in rows:
        if len(row) > 1:
            lengths |= {len(token) for token in row if _is_run(token)}
    return lengths.pop() if len(lengths) == 1 else None


@functools.lru_cache(maxsize=4096)
def _is_run(token: str) -> bool:
    return bool(re.fullmatch(r"[0-9]+|[-+]+|0x[0-9a-fA-F]+|0b[01]+", token))


def _split_runs(row: Sequence[str]) -> list[str]:
    """Return the row with a token for each chip of its runs."""
    starts_with_text = len(row) > 1 and not _is_run(row[0])
    if starts_with_text and not re.fullmatch(r"[-+01]+|0[xb].*", row[-1]):
        if len(row[-1]) < 4:  # a title, such as "length 128"
            return list(row)
        return [*row[:-1], *_chips(row[-1])]
    return [chip for token in row for chip in _chips(token)]


def _chips(token: str) -> list[str]:
    """Return the chips of a run. Any other token stays whole."""
    if not _is_run(token):
        return [token]
    if token.startswith("0x"):
        token = "".join(f"{int(digit, 16):04b}" for digit in token[2:])
    return list(token.removeprefix("0b"))


def _parsed(tokens: Sequence[str], values: Numbers) -> _Line:
    """Split a line into a label and numbers. Raise InputError if it is a damaged row."""
    row = tuple(map(values.__getitem__, tokens))
    if None not in row:
        return _Line(0, row)  # type: ignore[arg-type]
    label_words = len(row) - row[::-1].index(None)  # up to the last token that is not a number
    words = [token for token in tokens[:label_words] if values[token] is None]
    if len(words) == 1 and _DAMAGED.fullmatch(words[0]):
        raise InputError(f"{brief(words[0])} is not a number")
    for word in words:
        if BAD_NUMBER.fullmatch(word):
            raise InputError(f"{brief(word)} is not a number")
    first_number = next((k for k, value in enumerate(row) if value is not None), label_words)
    is_mostly_numbers = 2 * len(words) < len(row)
    if is_mostly_numbers and first_number < label_words:
        if not words[-1]:
            raise InputError(f"cell {label_words} is empty; fill it, or remove its row")
        if first_number == 0 or label_words - first_number > 2:
            raise InputError(f"{brief(words[-1])} is not a number")
    return _Line(label_words, row[label_words:])  # type: ignore[arg-type]
