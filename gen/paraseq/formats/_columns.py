"""Columns of a table by their names, as in a logic analyser's export."""

import csv
import itertools
import operator
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..support import MAX_READ, InputError, brief
from .blocks import Block, Numbers, ReadOptions, check_shape, listed, parse_words, words_block

_RANGE = re.compile(r"\s*\[([0-9]{1,4}):([0-9]{1,4})\]$")
# Vivado's ILA gives one of these for each column, on the line below the names.
_RADICES = {"BINARY": 2, "OCTAL": 8, "HEX": 16, "UNSIGNED": 10, "SIGNED": 10}
_MOST_HEAD_LINES = 100


def is_capture(text: str) -> bool:
    return bool(re.search(r"(?m)^(Sample in Buffer,|Radix - [A-Z]+,)", text[:100_000]))


def read_columns(name: str, text: str, options: ReadOptions) -> list[Block]:
    if text.count("\n") > MAX_READ + _MOST_HEAD_LINES:
        raise InputError(f"it is past the limit of {MAX_READ:,} samples")
    lines = text.split("\n")
    top, delimiter, header = _header(lines, options.column)
    places = [_place(header, wanted) for wanted in options.column]
    first, radices = top + 1, {}
    if lines[first : first + 1] and lines[first].startswith("Radix - "):
        radices = dict(enumerate(_cells(lines[first].removeprefix("Radix - "), delimiter)))
        first += 1

    cells, numbers = _body(lines, first, delimiter, len(header), places)
    check_shape([len(numbers) * len(places)])

    blocks = []
    for place, column in zip(places, cells):
        block = _column(header[place], column, numbers, radices.get(place), options)
        block.name = f"{name}: {header[place]}"
        block.notes.insert(0, f"column {listed(header[k] for k in places)}")
        blocks.append(block)
    return blocks


def _body(
    lines: Sequence[str], first: int, delimiter: str | None, width: int, places: Sequence[int]
) -> tuple[list[list[str]], Sequence[int]]:
    """The cells of each chosen column, and the line of each row."""
    body = lines[first : len(lines) - (lines[-1] == "")]
    text = "\n".join(body)
    regular = delimiter and all(body) and not any(mark in text for mark in '"#/')
    if (
        delimiter
        and regular
        and set(map(operator.methodcaller("count", delimiter), body)) == {width - 1}
    ):
        cells = [[line.split(delimiter)[place] for line in body] for place in places]
        if all(map(all, cells)):  # the usual case, kept fast
            return cells, range(first + 1, first + 1 + len(body))
    rows, numbers = [], []
    for number, line in enumerate(body, first + 1):
        if line.strip(" \t,;") and not line.startswith(("#", "//")):
            row = _cells(line, delimiter)
            if len(row) < width or any(row[width:]):
                raise InputError(f"line {number} has {len(row)} cells, and the header {width}")
            rows.append([row[place] for place in places])
            numbers.append(number)
    return [list(column) for column in zip(*rows)], numbers


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter), [])]
    except csv.Error:
        raise InputError(f"{brief(line)} is not a row of cells") from None


def _header(lines: Sequence[str], wanted: Sequence[str]) -> tuple[int, str | None, list[str]]:
    """The line that has the names, the mark between its cells, and the names."""
    widest: list[str] = []
    for number, line in enumerate(lines[:_MOST_HEAD_LINES]):
        delimiter = next((mark for mark in "\t;," if mark in line), None)
        for mark in [delimiter] if delimiter else [",", None]:
            names = _cells(line.lstrip("#% ").rstrip(",;"), mark)
            if wanted and all(_matches(names, name) for name in wanted):
                return number, mark, names
            widest = max(widest, names, key=len)
    fault = f"it has no column {listed(map(brief, wanted))}" if wanted else "choose with --column"
    raise InputError(f"{fault}; its columns are {listed(widest, 30)}")


def _matches(names: Sequence[str], wanted: str) -> list[int]:
    """By the whole name; or else without its range, and then without the instance's path."""
    bare = [_RANGE.sub("", name) for name in names]
    for forms in (names, bare, [name.rpartition("/")[2] for name in bare]):
        if found := [k for k, form in enumerate(forms) if form == wanted]:
            return found
    return []


def _place(names: Sequence[str], wanted: str) -> int:
    first, *others = _matches(names, wanted)
    if others:
        raise InputError(f"{brief(wanted)} fits {listed(names[k] for k in (first, *others))}")
    return first


def _column(
    title: str, cells: list[str], lines: Sequence[int], label: str | None, options: ReadOptions
) -> Block:
    span = _RANGE.search(title)
    width = span and abs(int(span[1]) - int(span[2])) + 1
    if label and label not in _RADICES and not options.radix:
        raise InputError(
            f"{title} is exported as {brief(label)}; export it as HEX, or give --radix"
        )
    radix = options.radix or _RADICES.get(label or "")
    parsed: dict[str, Any] = {}
    numbers = Numbers()
    for cell in dict.fromkeys(cells):
        try:
            if radix:
                parsed[cell] = parse_words([cell.strip()], radix, "")[0]
            elif (
                value := numbers[cell.strip().replace(",", ".").replace("\u2212", "-")]
            ) is not None:
                parsed[cell] = value
            else:
                raise InputError(f"{brief(cell)} is not a number; if it is hex, give --radix 16")
        except InputError as error:
            raise InputError(f"line {lines[cells.index(cell)]}: {error}") from None
    if radix and options.packed:
        return words_block("", list(map(parsed.__getitem__, cells)), options, width)
    values = list(parsed.values())
    block = words_block("", values, options, width) if radix else Block("", np.array(values))
    places = dict(zip(parsed, itertools.count()))
    block.values = block.values[np.fromiter(map(places.__getitem__, cells), int)]
    if label == "SIGNED":
        block.kind = "samples"
    return block
