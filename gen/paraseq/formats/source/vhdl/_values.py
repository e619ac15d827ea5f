"""The values of VHDL's literals and aggregates."""

import re
from collections.abc import Sequence

from ...blocks import Word
from ..tables import (
    BAD_INDEX,
    BOOL,
    IN_EXPRESSION,
    RADIX,
    Bits,
    Blank,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    as_integer,
    as_number,
    ascending,
    attempt,
    calculate,
    calculate_truncating,
    check_repeats,
    check_sizes,
    check_type,
    concatenated,
    is_number,
    joined_lists,
    keyed_entries,
    level_at,
    literal_table,
    not_a_number,
    not_run,
    shape_of,
    sized_literal,
)
from ._names import UNKNOWN, Scope, Type, arguments_of, split_name
from ._types import WORDS, Types

# The functions that make a word of a number and a width, and whether that word is signed.
_SIZED_CONVERSIONS = {
    "to_signed": True,
    "to_unsigned": False,
    "conv_signed": True,
    "conv_unsigned": False,
    "conv_std_logic_vector": None,
}
_PLAIN_CONVERSIONS = ("to_stdlogicvector", "to_bitvector", "to_slv", *WORDS)
# Three numbers with commas between them, or a run.
_LIST = re.compile(r"""[0-9"')]\s*,(?=[^,]*[0-9])[^,]*+,[^,]*[0-9]|paraseq_run""")
_DIGIT_BITS = {"": 1, "b": 1, "o": 3, "x": 4}
_OPERATORS = {"=": "==", "/=": "!=", "and": "&&", "or": "||", "rem": "%"}


class Evaluator:
    """Evaluates expressions. The caller keeps `scope` up to date."""

    def __init__(self, runs: Runs, scope: Scope) -> None:
        self._runs = runs
        self.scope = scope
        self.used_a_name = False  # set when a named constant is met; the caller clears it
        self.types = Types(lambda: self.scope, self.integer)

    def value(self, node: Node, kind: Type = UNKNOWN) -> Value:
        """Return the value of an expression that is given to this type, or raise `NoLiteral`."""
        match node.type:
            case "decimal_integer" | "decimal_float" | "based_literal":
                return _numeral(node)
            case "library_constant_boolean":
                return int(node.text.lower() == "true")
            case "bit_string_literal" | "string_literal_std_logic" | "string_literal":
                return _string(node.text)
            case "name":
                return self._name(node, kind)
            case "parenthesis_expression":
                return self._aggregate(node.child(0).children, kind)
            case "simple_expression" | "relational_expression" | "logical_expression":
                return self._operation(node, kind)
        if node.text in ("'0'", "'1'"):
            return Bits(Word(int(node.text[1]), 1))
        raise not_a_number(node.text, node.line)

    def integer(self, node: Node) -> int | None:
        """Return an expression's value if it is a known integer, and else None."""
        return as_integer(attempt(self.value, node))

    def _operation(self, node: Node, kind: Type) -> Value:
        if len(node.children) == 2:
            mark = node.child(0).text.lower()
            operand = self.value(node.child(1))
            if mark in ("-", "+") and not isinstance(operand, Bits):
                return calculate("*", operand, -1 if mark == "-" else 1)
            if mark == "not" and isinstance(operand, int) and not level_at(kind.levels).is_array:
                return int(not operand)
        elif node.child(1).text == "&":
            parts = []
            while len(node.children) == 3 and node.children[1].text == "&":
                node, _, right = node.children  # a long chain leans to the left
                parts.append(right)
            return self._joined([node, *parts[::-1]], kind)
        elif len(node.children) == 3:
            left = self.value(node.child(0))
            right = self.value(node.child(2))
            mark = node.child(1).text.lower()
            if mark == "mod":
                return calculate("%", left, right)
            if mark in ("=", "/=") or Bits not in (type(left), type(right)):
                return calculate_truncating(_OPERATORS.get(mark, mark), left, right)
        raise NoLiteral(IN_EXPRESSION)

    def _joined(self, nodes: Sequence[Node], kind: Type) -> Value:
        """Evaluate `a & b & c`, which makes a longer word or a longer array."""
        own = level_at(kind.levels)
        entry = level_at(kind.levels, 1)
        any_length = kind._replace(levels=(own._replace(indices=None), *kind.levels[1:]))
        parts = [self.value(node, any_length) for node in nodes]
        if all(isinstance(part, Bits) for part in parts):
            is_array_of_words = own.is_array and entry.known and entry.number != BOOL
            return parts if is_array_of_words else concatenated(parts)
        if any(isinstance(part, Blank | dict) or len(shape_of(part)) > 1 for part in parts):
            raise NoLiteral("it joins more than literals and flat aggregates, so list its entries")
        return joined_lists(parts)

    def _name(self, node: Node, kind: Type) -> Value:
        """Evaluate a constant, `t'(...)`, an attribute such as `a'length`, or a conversion."""
        name, rest = split_name(node)
        symbol = self.scope.symbol(name)
        if name in ("'0'", "'1'") and not rest:
            return Bits(Word(int(name[1]), 1))
        if symbol and is_number(symbol.constant) and not rest:
            self.used_a_name = True
            return symbol.constant
        if len(rest) != 1:
            raise not_a_number(node.text, node.line)
        suffix = rest[0]
        if qualified := suffix.find("parenthesis_expression"):
            own = self.types.named(name)
            return self.value(qualified, own if level_at(own.levels).indices else kind)
        indices = level_at(self.types.type_of(name).levels).indices
        if suffix.type == "attribute" and indices:
            value = _attribute(suffix.child(0).text.lower(), indices)
            if value is not None:
                return value
        if symbol:
            raise not_run(name, node.line)
        return self._conversion(name, suffix, kind, node.line)

    def _conversion(self, function: str, brackets: Node, kind: Type, line: int) -> Value:
        """Evaluate a call such as `unsigned(x"12")` or `to_signed(-1, 8)`."""
        arguments = [
            part.child(-1) for part in arguments_of(brackets) if part.type == "association_element"
        ]
        if len(arguments) == 1 and (function in _PLAIN_CONVERSIONS or self.scope.type(function)):
            return self.value(arguments[0], kind)
        if len(arguments) == 2 and function in _SIZED_CONVERSIONS:
            value = self.value(arguments[0])
            bits = self.integer(arguments[1])
            if bits is not None and 0 < bits < 1024:
                check_type(value, NumberType(bits, _SIZED_CONVERSIONS[function]))
            return value
        raise not_run(function, line)

    def _aggregate(self, items: Sequence[Node], kind: Type) -> Value:
        """Evaluate what stands in brackets: one expression, a record or an array."""
        own = level_at(kind.levels)
        entry = kind._replace(levels=kind.levels[1:])
        if len(items) == 1 and len(items[0].children) == 1:
            return self.value(items[0].children[0], kind)
        if len(items) == 1 and _is_others(items[0]):
            return Blank()
        choices = [item.child(0) for item in items if _is_named(item)]
        names_fields = choices and all(
            choice.type == "name" and not self.scope.symbol(choice.text.lower())
            for choice in choices
        )
        if not own.is_array and not own.number and (kind.fields or names_fields):
            return self._record(items, kind.fields or {})
        values = self._positional(items, entry)
        if not choices:
            return values
        if values:  # `(1, -1, others => 0)` fills from the left
            if own.indices:
                own = own._replace(indices=range(len(own.indices)))
            return keyed_entries(dict(enumerate(values)), self._others(items, entry), own)
        entries = self._named(items, entry)
        default = self._others(items, entry) if _is_others(items[-1]) else None
        return keyed_entries(entries, default, own)

    def _positional(self, items: Sequence[Node], entry: Type) -> list[Value]:
        """Return the values of the items that have no `=>`."""
        values: list[Value] = []
        for item in items:
            if _is_named(item):
                continue
            expression = item.child(0)
            if expression.type == "name" and expression.text in self._runs:
                values += self._runs.numbers(expression.text)
            else:
                values.append(_as_entry(self.value(expression, entry)))
        return values

    def _named(self, items: Sequence[Node], entry: Type) -> dict[int, Value]:
        """Return the values of items such as `0 | 2 to 3 => 1`, by index."""
        entries: dict[int, Value] = {}
        for item in items:
            if _is_others(item):
                continue
            value = _as_entry(self.value(item.child(-1), entry))
            for index in self.choices(item.child(0)):
                if index is None or index in entries:
                    raise NoLiteral(BAD_INDEX, item.line)
                entries[index] = value
            row_length = len(value) if isinstance(value, list) else 1
            check_repeats(len(entries) * row_length)
        return entries

    def _others(self, items: Sequence[Node], entry: Type) -> Value:
        """Return the value of the last item, which must be `others`."""
        styles = {_is_named(item) for item in items[:-1]}
        if not _is_others(items[-1]) or len(styles) > 1:
            raise NoLiteral(
                "it mixes entries with and without indices, so use one style", items[-1].line
            )
        return self.value(items[-1].child(-1), entry)

    def _record(self, items: Sequence[Node], types: dict[str, Type]) -> dict[str, Table]:
        """Return a table for each field, in the order in which the record declares them."""
        names = list(types)
        fields = {}
        for place, item in enumerate(items):
            is_named = _is_named(item)
            name = item.child(0).text.lower() if is_named or place >= len(names) else names[place]
            node = item.child(-1)
            value = attempt(self._stored, node, types.get(name, UNKNOWN))
            prominent, size = self.looks_like_table(node)
            fields[name] = literal_table("", node.line, value, size, prominent and not is_named)
        return {name: fields[name] for name in [*names, *fields] if name in fields}

    def _stored(self, node: Node, kind: Type) -> Value:
        """Return an expression's value, after checking that this type holds it as it is."""
        value = self.value(node, kind)
        rank = len(shape_of(value))
        sizes = [len(axis.indices) if axis.indices else None for axis in kind.levels[:rank]]
        check_sizes(value, sizes)
        if entry := level_at(kind.levels, rank).number:
            check_type(value, entry)
        return value

    def choices(self, node: Node) -> list[int | None]:
        """Return the indices of `1 | 3 to 5`. None stands for one that is not known."""
        found: list[int | None] = []
        for choice in node.walk(lambda part: part.type == "choices"):
            if choice.type != "choices":
                indices = self.types.range(choice)
                check_repeats(len(found) + len(indices or ()))
                found += [self.integer(choice)] if indices is None else indices
        return found

    def looks_like_table(self, node: Node) -> tuple[bool, int]:
        """Return whether an expression plainly starts with a table, and its number of samples."""
        text = node.text
        start = text[:2000]
        if re.match(r"(\w+')?\(", start):
            return bool(_LIST.search(start)), text.count(",") + 1
        word = re.match(r'(?i)(?:not\s*)?[0-9]*[us]?(?P<base>[box]?)"(?P<digits>[^"]*)"', text)
        if not word:
            return False, 0
        digits = word["digits"]
        size = len(digits) * _DIGIT_BITS[word["base"].lower()]
        is_alone = word.end() == len(text)
        is_long = len(digits) > 6 or (is_alone and size > 7)
        is_known = len(re.findall("[-UXZWLH]", digits)) < 3  # and not "ZZZZZZZZ"
        is_zero = not digits.strip("0_")
        return is_long and is_known and not is_zero and "conditional" not in node.type, size


def _is_named(item: Node) -> bool:
    """Return whether an aggregate's item has a `=>`."""
    return len(item.children) > 1


def _is_others(item: Node) -> bool:
    return item.child(0).type == "OTHERS"


def _attribute(name: str, indices: range) -> int | None:
    """Return an attribute of an array with these indices, or None if it is not a known one."""
    attributes = {
        "length": len(indices),
        "left": indices[0],
        "right": indices[-1],
        "low": ascending(indices)[0],
        "high": ascending(indices)[-1],
    }
    return attributes.get(name)


def _as_entry(value: Value) -> Value:
    """Return a record of numbers, such as I and Q, as a row. Other values stay as they are."""
    if isinstance(value, dict):
        row = [field.value for field in value.values()]
        if all(is_number(entry) and not isinstance(entry, Bits) for entry in row):
            return row
    return value


def _numeral(node: Node) -> Value:
    text = node.text.lower().replace("_", "")
    if based := re.fullmatch(r"(2|8|10|16)#(\w+)#", text):
        return as_number(sized_literal(based[2], int(based[1]), 128, text))
    if re.fullmatch(r"[0-9]{1,38}(\.[0-9]+)?(e[-+]?[0-9]{1,2})?", text):
        return int(text) if text.isdigit() else float(text)
    raise not_a_number(node.text, node.line)


def _string(text: str) -> Value:
    """Evaluate `x"DED1"`, `12x"12"` or `"1101"`. Any other string is returned as text."""
    found = re.fullmatch(r'(?i)([0-9]{0,8})([us]?)([bodx]?)"([^"]*)"', text)
    if not found:
        return text.strip('"')
    width, sign, base, digits = found.groups()
    if not base and not re.fullmatch("[-01_UXZWLH]+", digits):
        return text.strip('"')
    radix = RADIX[base.lower() or "b"]
    literal = sized_literal(digits, radix, int(width) if width else None, text)
    if sign.lower() == "s":  # the top digit's sign is extended to the width
        value = sized_literal(digits, radix, None, text).signed
        if value < 0:
            return Bits(Word(value % (1 << literal.word.bits), literal.word.bits))
    return literal
