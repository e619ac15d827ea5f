"""Literal values in source code, by recursive descent. The text is never run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..support import MAX_READ, InputError, brief
from ._languages import ANY, MATLAB, VERILOG, VHDL, C, Language, Token, integer_bits
from .blocks import Numbers, Word, check_shape, parse_words

_CLOSERS = {"[": "]", "{": "}", "(": ")", "'{": "}"}
_CONSTANTS: dict[str, complex] = {"i": 1j, "j": 1j, "I": 1j, "true": 1, "false": 0}
# Calls that leave their first argument's values as they are.
_CASTS = re.compile(
    r"(np\.|numpy\.)?(array|asarray|int(8|16|32|64)|double|single)|list|tuple"
    r"|to_signed|to_unsigned|std_logic_vector|signed|unsigned"
)
_MOST_DEPTH = 20


class NoLiteral(Exception):
    """What follows is some other expression."""

    def __init__(self, token: Token, problem: str = "") -> None:
        self.token, self.problem = token, problem or f"{brief(token.text)} is not a number"


@dataclass(frozen=True)
class Bits:
    """A sized literal, or several that are concatenated."""

    word: Word
    parts: tuple[Word, ...] = ()


class Array(list[Any]):
    """A list that arithmetic applies to, element by element."""


class Parser:
    """A value is a number, a `Word` (a hex or binary number), `Bits`, or a list of values."""

    def __init__(self, tokens: Sequence[Token], language: Language, only_list: bool) -> None:
        self.tokens, self.language, self.at = tokens, language, 0
        self._new_lines_end_rows = language is MATLAB or only_list
        self._numbers, self._constants = Numbers(), dict(_CONSTANTS)

    def assigned(self, name: str, value: Any) -> None:
        """After `for j = 1:4`, j is no longer the imaginary unit."""
        if self._constants.get(name) != value:
            self._constants.pop(name, None)

    def value(self, start: int) -> Any:
        self.at = start
        return self._sum(0, False)

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def _take(self, *marks: str) -> str | None:
        if self.next.text in marks and self.next.kind in ("mark", "newline"):
            self.at += 1
            return self.tokens[self.at - 1].text
        return None

    def _sum(self, depth: int, spaces: bool) -> Any:
        total = self._product(depth, spaces)
        while self.next.kind == "mark" and self.next.text in ("+", "-", "&"):
            sign, after = self.next, self.tokens[self.at + 1]
            # `1 -1` is two elements, but numpy prints one complex number as `1.  -0.j`.
            printed = self.language is ANY and re.fullmatch(r"[0-9]+\.[0-9e+-]*j", after.text)
            if spaces and sign.spaced and not after.spaced and not printed:
                break
            self.at += 1
            term = self._product(depth, spaces)
            if sign.text == "&" and self.language is VHDL:
                total = self._concatenated([total, term], sign)
            elif sign.text != "&" and isinstance(total, complex) and isinstance(term, complex):
                total += term if sign.text == "+" else -term
            else:
                raise NoLiteral(sign, "a table is part of a sum")
        return total

    def _product(self, depth: int, spaces: bool) -> Any:
        total = self._signed(depth, spaces)
        while (mark := self.next) and self._take("*", "/", ".*", "./"):
            factor = self._signed(depth, spaces)
            if "*" in mark.text and isinstance(total, complex):
                total, factor = factor, total
            if not isinstance(factor, complex) or (not factor and "/" in mark.text):
                raise NoLiteral(mark, "a table is part of a product")
            if "/" in mark.text and self.language in (C, VERILOG, VHDL):
                raise NoLiteral(mark, "a quotient may be rounded")
            total = self._scaled(total, factor if "*" in mark.text else 1 / factor, mark)
        return total

    def _signed(self, depth: int, spaces: bool) -> Any:
        mark, sign = self.next, 1
        while taken := self._take("+", "-"):
            sign = -sign if taken == "-" else sign
        value = self._atom(depth, spaces)
        while self.language.spaces and not self.next.spaced and (turn := self._take("'", ".'")):
            value = self._transposed(value, conjugate=turn == "'")
        return value if sign == 1 else self._scaled(value, -1, mark)

    def _atom(self, depth: int, spaces: bool) -> Any:
        token = self.next
        if depth > _MOST_DEPTH or token.kind == "end":
            raise NoLiteral(token, "a bracket is not closed, or they nest too deep")
        self.at += 1
        if token.kind == "number":
            return self._number(token)
        if token.kind == "bits":
            return _sized_literal(token)
        if token.text in _CLOSERS and token.kind == "mark":
            return self._list(token, depth + 1)
        if token.text == "...":
            raise NoLiteral(token, "'...' stands for numbers that were left out; save them all")
        called = self.next.text == "(" and not (spaces and self.next.spaced)
        if token.kind == "name" and called:
            return self._call(token, depth + 1)
        if token.text in self._constants and (self.language.spaces or token.text not in "ij"):
            return complex(self._constants[token.text])
        raise NoLiteral(token)

    def _number(self, token: Token) -> complex | Word:
        if token.text[:2].lower() in ("0x", "0b"):
            radix = 16 if token.text[1] in "xX" else 2
            return parse_words([token.text.rstrip("uUlL")], radix, "")[0]
        octal = self.language is C and re.fullmatch("0[0-9]{2,}", token.text)
        if octal or (value := self._numbers[token.text.rstrip("fFuUlL")]) is None:
            raise NoLiteral(token)
        return value

    def _call(self, name: Token, depth: int) -> Any:
        function = name.text.lower() if self.language.fold_case else name.text
        function = function.removeprefix("np.").removeprefix("math.").removeprefix("numpy.")
        if not _CASTS.fullmatch(function) and function not in ("sqrt", "complex", "cat"):
            raise NoLiteral(name, f"{name.text[:40]}(...) is not run")
        self.at += 1
        arguments, bits = [], integer_bits([function])
        while not self._take(")"):
            if self.next.text == "dtype":
                bits = integer_bits([self.tokens[self.at + 2].text])
                self.at += 3
            elif not self._take(",", "\n"):
                arguments.append(self._sum(depth, False))
            self.at = min(self.at, len(self.tokens) - 3)
        first, *rest = arguments or [None]
        scalars = all(isinstance(argument, complex) for argument in arguments)
        if function == "sqrt" and scalars and len(arguments) == 1:
            return complex(np.sqrt(first))
        if function == "complex" and scalars and len(arguments) == 2:
            return first + 1j * rest[0]
        if function == "cat" and first == 3:  # each page is a row of a code
            return Array(rest)
        if _CASTS.fullmatch(function) and len(arguments) == 1 + function.startswith("to_"):
            if rest and isinstance(rest[0], complex) and 1 <= rest[0].real <= 64:
                bits = int(rest[0].real)
            try:
                if bits:
                    check_fit(first, bits, signed=function.startswith(("int", "to_signed")))
            except InputError as error:
                raise NoLiteral(name, str(error)) from None
            return Array(first) if "array" in function and isinstance(first, list) else first
        raise NoLiteral(name, f"{name.text[:40]}(...) is not run")

    def _list(self, opener: Token, depth: int) -> Any:
        spaces = self.language.spaces and opener.text != "("
        rows: list[list[Any]] = [[]]
        separated, commas = True, False
        while not self._take(_CLOSERS[opener.text]):
            after_comma = self.tokens[self.at - 1].text == "," and self.language is ANY
            if self._take(","):
                if separated:
                    raise NoLiteral(self.tokens[self.at - 1], "an element is missing")
                separated = commas = True
            elif self.next.kind == "newline":
                if spaces and self._new_lines_end_rows and not after_comma:
                    rows.append([])
                self.at += 1
            elif spaces and self._take(";"):
                rows.append([])
                separated = True
            elif not (separated or spaces):
                raise NoLiteral(self.next)
            elif self.next.kind == "numbers":
                run = self.next.text.replace(",", " ").split()
                rows[-1] += map(self._numbers.__getitem__, run)
                self.at, separated, commas = self.at + 1, True, True
            else:
                rows[-1].append(self._sum(depth, spaces))
                separated = False
        rows = [row for row in rows if row] or [[]]
        if opener.text == "(" and len(rows[0]) == 1 and not commas:
            return rows[0][0]
        if opener.text[-1] not in self.language.lists:
            raise NoLiteral(opener, "an index or a width is not a table")
        bits = bool(rows[0]) and all(isinstance(entry, Bits) for entry in rows[0])
        if bits and opener.text == "{":
            return self._concatenated(rows[0], opener)
        if self.language is MATLAB and opener.text == "[":  # inner brackets concatenate
            rows = [[x for v in row for x in (v if isinstance(v, list) else [v])] for row in rows]
        kind = Array if self.language.scaling else list
        return kind(rows[0] if len(rows) == 1 else map(kind, rows))

    def _concatenated(self, values: Sequence[Any], token: Token) -> Bits:
        if not all(isinstance(value, Bits) for value in values):
            raise NoLiteral(token, "only sized literals are concatenated")
        check_shape([width := sum(value.word.bits for value in values)])
        digits = "".join(f"{value.word.value:0{value.word.bits}b}" for value in values)
        parts = tuple(part for value in values for part in value.parts or [value.word])
        return Bits(Word(int(digits, 2), width), parts)

    def _scaled(self, value: Any, factor: complex, token: Token, inside: bool = False) -> Any:
        if isinstance(value, Array) or (inside and isinstance(value, list)):
            return Array(self._scaled(entry, factor, token, True) for entry in value)
        if isinstance(value, list):
            raise NoLiteral(token, "a list is part of a product")
        return plain_number(value) * factor

    def _transposed(self, value: Any, conjugate: bool) -> Any:
        try:
            array = np.array(value, complex).T
        except (TypeError, ValueError):
            raise NoLiteral(self.next, "its rows differ in length") from None
        value = (array.conj() if conjugate else array).tolist()
        return Array(value) if isinstance(value, list) else value


def plain_number(value: complex | Word | Bits) -> complex:
    word = value.word if isinstance(value, Bits) else value
    if not isinstance(word, Word):
        return word
    if word.value.bit_length() > 64:
        raise InputError("a literal among numbers is wider than 64 bits")
    return complex(word.value)


def check_fit(value: Any, bits: int, signed: bool = False) -> None:
    """Refuse numbers that an integer type would change, such as 32768 beside -32768 in 16 bits."""
    try:
        numbers = np.array(value, complex).real.ravel()
    except (TypeError, ValueError, OverflowError):
        return  # words are bit patterns, and ragged rows are refused later
    high = 2.0 ** (min(bits, 64) - bool(signed or (numbers < 0).any()))
    wrong = ~np.isclose(numbers, np.rint(numbers), 0, 1e-6) | (numbers >= high) | (numbers < -high)
    if wrong.any():
        raise InputError(f"{numbers[wrong][0]:.12g} does not fit its {bits}-bit integer type")


def _sized_literal(token: Token) -> Bits:
    """Verilog's `16'hDED1`, or VHDL's `x"DED1"`, `"1101"` and `'1'`."""
    text = re.sub(r"[_ \t]", "", token.text.lower())
    found = re.fullmatch(r"""([0-9]*)'?[us]?([bodhx]?)["']?([^"']*)["']?""", text)
    radix = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16, "": 2}[found[2] if found else ""]
    try:
        word = parse_words([found[3] if found else ""], radix, "")[0]
    except InputError:
        raise NoLiteral(token, f"{brief(token.text)} has digits that are no 0s and 1s") from None
    bits = int(found[1]) if found and found[1] else word.bits
    if not 0 < bits <= MAX_READ or word.value < 0 or word.value.bit_length() > bits:
        raise NoLiteral(token, f"{brief(token.text)} does not fit its size")
    return Bits(Word(word.value, bits))
