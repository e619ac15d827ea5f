"""Named tables in MATLAB, Python, C, Verilog and VHDL source, and lists in any other text."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..support import InputError
from ._languages import (
    ANY,
    CLOSERS,
    LANGUAGES,
    LONGEST_DECLARATION,
    OPENERS,
    PYTHON,
    VERILOG,
    VERILOG_BITS,
    VHDL,
    C,
    Language,
    Token,
    changed_names,
    integer_bits,
    tokenize,
    unpacked_names,
)
from ._literals import Array, Bits, NoLiteral, Parser, check_fit, plain_number
from .blocks import (
    Block,
    ReadOptions,
    Word,
    check_shape,
    chosen_names,
    listed,
    variable_notes,
    words_block,
)

_UPDATES = re.compile(r"[-+*/^&|]=")


@dataclass
class _Assignment:
    name: str
    index: str  # what stands in brackets after the name, such as `(2,:)`
    at: int  # in the text
    value: Any = None
    fault: NoLiteral | None = None  # why it has no value
    looks_like_a_table: bool = False
    size: int | None = None  # of elements or bits, if it is declared in plain numbers
    bits: int | None = None  # of an element, if its type is an integer's


def has_lists(text: str) -> bool:
    """Whether text of no known language is to be read as source."""
    head = re.sub(ANY.comment, "", text[:100_000])
    numbers = r"[\[{][\s(]*[-+]?[0-9.ij][-+0-9.eij)]*[\s,;]+[-+0-9(ij.]"
    return bool(re.search(f"{numbers}|{VERILOG_BITS}", head))


def read_source(name: str, text: str, options: ReadOptions) -> list[Block]:
    language = LANGUAGES.get(Path(name).suffix.lower(), ANY)
    tokens = tokenize(text, language)

    groups: dict[str, list[_Assignment]] = defaultdict(list)
    for assignment in _assignments(tokens, language):
        groups[assignment.name].append(assignment)
    blocks, faults = {}, {}
    for key, group in groups.items():
        try:
            if block := _block(_value(group), options):
                _check_declaration(block, group[0])
                blocks[key] = block
        except NoLiteral as fault:
            if key in options.variable or any(entry.looks_like_a_table for entry in group):
                faults[key] = fault.token.at, fault.problem
        except InputError as error:
            faults[key] = group[0].at, str(error)
    # A table that cannot be read is never passed over, unless the user has named others.
    wanted = {variable.lower() for variable in options.variable}
    for key, (at, problem) in faults.items():
        if not wanted or wanted & {key.lower(), key.lower().split(".")[0]}:
            if blocks and not wanted:
                problem += f"; or choose with --variable from {listed(blocks)}"
            raise InputError(f"line {text.count(chr(10), 0, at) + 1}: {key}: {problem}")

    shapes = {key: block.values.shape for key, block in blocks.items()}
    names = chosen_names(shapes, options.variable, language.fold_case)
    notes = variable_notes(names, groups)
    for key in names:
        blocks[key].name = f"{name}: {key}"
        blocks[key].notes = notes + blocks[key].notes
    return [blocks[key] for key in names]


def _assignments(tokens: Sequence[Token], language: Language) -> Iterator[_Assignment]:
    lists = sum(token.text in ("[", "{") for token in tokens if token.kind == "mark")
    parser, k, unnamed = Parser(tokens, language, lists == 1), 0, itertools.count(1)
    while (token := tokens[k]).kind != "end":
        if token.kind == "mark" and (token.text in language.assign or _UPDATES.match(token.text)):
            found, start = _target(tokens, k, language), k + 1
            for name in unpacked_names(tokens, k, language):
                fault = NoLiteral(token, "it is assigned together with other names")
                table, found = _looks_like_a_table(tokens, start, language), None
                yield _Assignment(name, "", token.at, fault=fault, looks_like_a_table=table)
        elif token.text == "define" and k and tokens[k - 1].text in "#`" and tokens[k + 2].spaced:
            found, start = _Assignment(tokens[k + 1].text, "", token.at), k + 2
        elif language is ANY and _starts_a_list(tokens, k):
            found, start = _Assignment(f"list {next(unnamed)}", "", token.at), k
        else:
            for name in changed_names(tokens, k, language):
                yield _Assignment(name, "", token.at, fault=NoLiteral(token))
            if language is ANY and token.kind in ("number", "numbers") and _loose(tokens, k):
                fault = NoLiteral(token, "these stand outside the lists")
                yield _Assignment("numbers", "", token.at, fault=fault, looks_like_a_table=True)
            k += 1
            continue
        while language is ANY and tokens[start].kind == "newline":
            start += 1
        keyed = tokens[start].text == "{" and '"' in tokens[start + 1].text + tokens[start + 2].text
        k = max(start, k + 1)
        if found is None or keyed:
            continue
        found.looks_like_a_table = _looks_like_a_table(tokens, start, language)
        try:
            found.value = parser.value(start)
            ends = parser.next.kind in ("newline", "end") or parser.next.text in (*";,", *CLOSERS)
            if _UPDATES.match(token.text) or not (
                ends or token.text == "define" or language is ANY
            ):
                raise NoLiteral(parser.next, "the table is part of an expression, which is not run")
            k = parser.at
        except NoLiteral as fault:
            found.value, found.fault = None, fault
            k = max(k, parser.at - 1) if found.looks_like_a_table else k
        parser.assigned(found.name, found.value)
        yield found


def _starts_a_list(tokens: Sequence[Token], k: int) -> bool:
    indexes = k > 0 and tokens[k - 1].kind == "name" and not tokens[k].spaced
    opens = tokens[k].text in ("[", "{") and not indexes
    return tokens[k].kind == "bits" or (opens and _looks_like_a_table(tokens, k, ANY))


def _loose(tokens: Sequence[Token], k: int) -> bool:
    """Whether a row of bare numbers starts here, and not a title's one or two."""
    near = itertools.takewhile(lambda token: token.kind != "newline", tokens[k : k + 9])
    kinds = [token.kind for token in near]
    return "numbers" in kinds or (kinds.count("number") > 2 and "name" not in kinds)


def _looks_like_a_table(tokens: Sequence[Token], start: int, language: Language) -> bool:
    """Whether the statement has a wide sized literal, or a list that holds three numbers."""
    count, depth, opened = 0, 0, 0
    for k, token in enumerate(tokens[start : start + 60], start):
        if token.text in OPENERS:
            depth += 1
            indexes = tokens[k - 1].kind == "name" and k > start and not token.spaced
            opened = opened or (depth if token.text[-1] in language.lists and not indexes else 0)
        elif token.text in CLOSERS:
            depth -= 1
            count, opened = (0, 0) if depth < opened else (count, opened)
        if depth < 0 or (not depth and token.text in (";", ",", "\n")) or token.text in ("=", ":"):
            break
        count += bool(opened) and (token.kind == "number" or token.text in ("i", "j"))
        wide = token.kind == "bits" and len(token.text) > 9 and k <= start + 1
        if count > 2 or wide or token.kind == "numbers":
            return True
    return False


def _target(tokens: Sequence[Token], at: int, language: Language) -> _Assignment | None:
    """What the mark at this place assigns to."""
    before = tokens[max(at - LONGEST_DECLARATION, 0) : at]
    if language is VHDL and tokens[at].text == ":=":
        for k, token in reversed(list(enumerate(before))):
            if token.text == ":" and k:
                declared = " ".join(part.text.lower() for part in before[k:])
                span = re.search(r"\( (\d{1,9}) (?:to|downto) (\d{1,9}) \)$", declared)
                size = span and abs(int(span[1]) - int(span[2])) + 1
                return _Assignment(before[k - 1].text, "", token.at, size=size)
            if token.text == ";":
                break
    k, depth = len(before) - 1, 0
    while k >= 0 and (depth or before[k].text in CLOSERS or before[k].text == "PROGMEM"):
        depth += (before[k].text in CLOSERS) - (before[k].text in OPENERS)
        k -= 1
    if k < 0 or before[k].kind not in ("name", "string"):
        return None
    if language is PYTHON and k > 1 and before[k - 1].text == ":":  # after a type annotation
        k -= 2
    found = _Assignment(
        before[k].text.strip('"'), "".join(t.text for t in before[k + 1 :]), before[k].at
    )
    typed = k > 0 and (before[k - 1].kind == "name" or before[k - 1].text in "]*>:")
    if language is PYTHON and found.index.startswith(":"):
        found.index = ""
    elif typed and language in (C, ANY) and before[k - 1].text not in ("else", "do"):
        sizes = re.fullmatch(r"(\[[0-9]{1,9}\])+", found.index)
        found.size = sizes and math.prod(map(int, re.findall("[0-9]+", found.index)))
        found.index, found.bits = "", _type_bits(before[:k])
    elif typed and language is VERILOG and before[k - 1].text not in ("begin", "initial", "assign"):
        span = re.search(r"\[(\d{1,9}):(\d{1,9})\]$", "".join(t.text for t in before[:k]))
        width = span and abs(int(span[1]) - int(span[2])) + 1
        if found.index:
            found.index, found.bits = "", width or _type_bits(before[:k])
        else:
            found.size = width
    return found


def _type_bits(before: Sequence[Token]) -> int | None:
    words = itertools.takewhile(lambda token: token.kind == "name", reversed(before))
    return integer_bits(token.text for token in words)


def _value(group: Sequence[_Assignment]) -> Any:
    """A name's one literal, or its entries if each is given once and in order."""
    first, *rest = group
    if rest and not first.index and not first.looks_like_a_table and rest[0].index:
        first, *rest = rest  # such as zeros(2, 8), which the entries then fill
    entries = [first, *rest]
    places = [re.fullmatch(r"[(\[{]([0-9]{1,9})(,:)?[)\]}]", entry.index) for entry in entries]
    numbers = [int(place[1]) if place else -2 for place in places]
    filled = rest and numbers in ([*range(len(entries))], [*range(1, len(entries) + 1)])
    if not filled and (rest or first.index) and not (first.fault and first.looks_like_a_table):
        place = Token("", "", (rest or entries)[0].at, False)
        raise NoLiteral(place, "it is changed here, and the text is never run")
    if fault := next((entry.fault for entry in entries if entry.fault), None):
        raise fault
    return [entry.value for entry in entries] if filled else first.value


def _block(value: Any, options: ReadOptions) -> Block | None:
    """None for a single number."""
    if isinstance(value, Bits) and value.parts and options.word_bits and not options.packed:
        value = [Bits(part) for part in value.parts]
    if isinstance(value, Bits) or (isinstance(value, Word) and options.packed):
        word = value.word if isinstance(value, Bits) else value
        return words_block("", [word], replace(options, packed=options.packed or "msb"))
    if not isinstance(value, list) or not value:
        return None
    shape, flat = [], [value]
    while isinstance(flat[0], list):
        if (
            any(not isinstance(row, list) or len(row) != len(flat[0]) for row in flat)
            or not flat[0]
        ):
            raise InputError("its rows differ in length")
        shape.append(len(flat[0]))
        flat = list(itertools.chain.from_iterable(flat))
    check_shape(shape)
    kinds = set(map(type, flat))
    if kinds & {list, Array, type(None)}:
        raise InputError("its rows differ in length")
    if not kinds <= {Word, Bits}:
        for word in (entry.word for entry in flat if isinstance(entry, Bits)):
            check_fit(
                word.value, word.bits, signed=True
            )  # beside a negative, its top bit is a sign
        plain = flat if kinds == {complex} else list(map(plain_number, flat))
        return Block("", np.array(plain).reshape(shape))
    words = [entry.word if isinstance(entry, Bits) else entry for entry in flat]
    if kinds == {Bits} and not options.word_bits:
        options = replace(options, packed=options.packed or "msb")
    block = words_block("", words, options)
    if not block.ragged and (
        not options.packed or len(shape) > 1 or block.values.size == len(flat)
    ):
        rows = shape[:-1]
        block.values, block.layout = block.values.reshape(*rows, -1), None
    return block


def _check_declaration(block: Block, assignment: _Assignment) -> None:
    value, declared = assignment.value, assignment.size
    if assignment.bits and not block.word_bits and block.kind != "phases":
        check_fit(block.values, assignment.bits)
    if block.kind == "phases" and not isinstance(value, Bits):
        return  # its entries are words
    given = value.word.bits if isinstance(value, Bits) else block.values.size
    if declared and given != declared and block.values.size > 1:
        raise InputError(f"it is declared with {declared:,} entries, and given {given:,}")
