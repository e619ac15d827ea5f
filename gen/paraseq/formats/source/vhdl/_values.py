"""The values of VHDL's literals and aggregates, and the types that declarations give."""

import re
from collections.abc import Sequence

from ...blocks import Word
from ..tables import (
    BOOL,
    RADIX,
    Bits,
    Blank,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    ascending,
    attempt,
    calculate,
    calculate_whole,
    check_repeats,
    check_sizes,
    check_type,
    concatenated,
    is_number,
    keyed_entries,
    level,
    literal_table,
    not_a_number,
    not_run,
    number,
    shape_of,
    sized,
    whole,
)
from ._names import UNKNOWN, Scope, Type, arguments_of, split_name
from ._types import WORDS, Types

_SIZED = {
    "to_signed": True,
    "to_unsigned": False,
    "conv_signed": True,
    "conv_unsigned": False,
    "conv_std_logic_vector": None,
}
_SAME = ("to_stdlogicvector", "to_bitvector", "to_slv", *WORDS)
_LIST = re.compile(r"""[0-9"')]\s*,(?=[^,]*[0-9])[^,]*+,[^,]*[0-9]|paraseq_run""")
_MARKS = {"=": "==", "/=": "!=", "and": "&&", "or": "||", "rem": "%"}


class Evaluator:
    def __init__(self, runs: Runs, scope: Scope) -> None:
        self._runs, self.scope = runs, scope
        self.used_a_name = False
        self.types = Types(lambda: self.scope, self.whole)

    def value(self, node: Node, kind: Type = UNKNOWN) -> Value:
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

    def whole(self, node: Node) -> int | None:
        return whole(attempt(self.value, node))

    def _operation(self, node: Node, kind: Type) -> Value:
        if len(node.children) == 2:
            mark, operand = node.children[0].text.lower(), self.value(node.children[1])
            if mark in ("-", "+") and not isinstance(operand, Bits):
                return calculate("*", operand, int(f"{mark}1"))
            if mark == "not" and isinstance(operand, int) and not level(kind.levels).is_array:
                return int(not operand)
        elif node.child(1).text == "&":
            parts = []
            while len(node.children) == 3 and node.children[1].text == "&":
                node, _, right = node.children  # a long chain leans to the left
                parts.append(right)
            return self._joined([node, *parts[::-1]], kind)
        elif len(node.children) == 3:
            left, right = self.value(node.child(0)), self.value(node.child(2))
            mark = node.child(1).text.lower()
            if mark == "mod":
                return calculate("%", left, right)
            if mark in ("=", "/=") or Bits not in (type(left), type(right)):
                return calculate_whole(_MARKS.get(mark, mark), left, right)
        raise NoLiteral("the table is part of an expression, which is not run")

    def _joined(self, nodes: Sequence[Node], kind: Type) -> Value:
        open_kind = kind._replace(
            levels=(level(kind.levels)._replace(indices=None), *kind.levels[1:])
        )
        parts = [self.value(node, open_kind) for node in nodes]
        if all(isinstance(part, Bits) for part in parts):
            of_words = level(kind.levels).is_array and level(kind.levels, 1).number != BOOL
            return parts if of_words and level(kind.levels, 1).known else concatenated(parts)
        if any(isinstance(part, Blank | dict) or len(shape_of(part)) > 1 for part in parts):
            raise NoLiteral("only literals and flat aggregates are concatenated")
        return [x for part in parts for x in (part if isinstance(part, list) else [part])]

    def _name(self, node: Node, kind: Type) -> Value:
        name, rest = split_name(node)
        symbol = self.scope.symbol(name)
        if name in ("'0'", "'1'") and not rest:
            return Bits(Word(int(name[1]), 1))
        if symbol and is_number(symbol.constant) and not rest:
            self.used_a_name = True
            return symbol.constant
        if len(rest) != 1:
            raise not_a_number(node.text, node.line)
        if qualified := rest[0].find("parenthesis_expression"):
            own = self.types.named(name)
            return self.value(qualified, own if level(own.levels).indices else kind)
        indices = level(self.types.type_of(name).levels).indices
        if rest[0].type == "attribute" and indices:
            ends = {"length": len(indices), "left": indices[0], "right": indices[-1]}
            ends |= {"low": ascending(indices)[0], "high": ascending(indices)[-1]}
            if (attribute := rest[0].child(0).text.lower()) in ends:
                return ends[attribute]
        arguments = [x.child(-1) for x in arguments_of(rest[0]) if x.type == "association_element"]
        if not symbol and len(arguments) == 1 and (name in _SAME or self.scope.type(name)):
            return self.value(arguments[0], kind)
        if not symbol and len(arguments) == 2 and name in _SIZED:
            value = self.value(arguments[0])
            if (bits := self.whole(arguments[1])) and 0 < bits < 1024:
                check_type(value, NumberType(bits, _SIZED[name]))
            return value
        raise not_run(name, node.line)

    def _aggregate(self, items: Sequence[Node], kind: Type) -> Value:
        own, entry = level(kind.levels), kind._replace(levels=kind.levels[1:])
        if len(items) == 1 and len(items[0].children) == 1:
            return self.value(items[0].children[0], kind)
        if len(items) == 1 and items[0].child(0).type == "OTHERS":
            return Blank()
        choices = [item.child(0) for item in items if len(item.children) > 1]
        has_names = choices and all(
            x.type == "name" and not self.scope.symbol(x.text.lower()) for x in choices
        )
        if not own.is_array and not own.number and (kind.fields or has_names):
            return self._record(items, kind.fields or {})
        values: list[Value] = []
        for item in items:
            if len(item.children) > 1:
                continue
            if (only := item.child(0)).type == "name" and only.text in self._runs:
                values += self._runs.numbers(only.text)
            else:
                values.append(_as_entry(self.value(only, entry)))
        if not choices:
            return values
        if values:  # `(1, -1, others => 0)` fills from the left
            from_zero = own._replace(indices=own.indices and range(len(own.indices)))
            return keyed_entries(dict(enumerate(values)), self._others(items, entry), from_zero)
        entries: dict[int, Value] = {}
        for item in items:
            if (choice := item.child(0)).type != "OTHERS":
                value = _as_entry(self.value(item.child(-1), entry))
                for index in self.choices(choice):
                    if index is None or index in entries:
                        raise NoLiteral("this index is no constant, or is repeated", item.line)
                    entries[index] = value
                check_repeats(len(entries) * (shape_of(value) or [1])[0])
        has_others = items[-1].child(0).type == "OTHERS"
        return keyed_entries(entries, self._others(items, entry) if has_others else None, own)

    def _others(self, items: Sequence[Node], entry: Type) -> Value:
        is_named = {len(item.children) > 1 for item in items[:-1]}
        if items[-1].child(0).type != "OTHERS" or len(is_named) > 1:
            raise NoLiteral("it mixes entries with and without indices", items[-1].line)
        return self.value(items[-1].child(-1), entry)

    def _record(self, items: Sequence[Node], types: dict[str, Type]) -> dict[str, Table]:
        names, fields = list(types), {}
        for k, item in enumerate(items):
            is_named = len(item.children) > 1
            name = item.child(0).text.lower() if is_named or k >= len(names) else names[k]
            node, kind = item.child(-1), types.get(name, Type())
            value = attempt(self._stored, node, kind)
            prominent, size = self.written(node)
            fields[name] = literal_table("", node.line, value, size, prominent and not is_named)
        return {name: fields[name] for name in [*names, *fields] if name in fields}

    def _stored(self, node: Node, kind: Type) -> Value:
        value = self.value(node, kind)
        rank = len(shape_of(value))
        check_sizes(
            value, [len(own.indices) if own.indices else None for own in kind.levels[:rank]]
        )
        if entry := level(kind.levels, rank).number:
            check_type(value, entry)
        return value

    def choices(self, node: Node) -> list[int | None]:
        """The indices of `1 | 3 to 5`."""
        found: list[int | None] = []
        for choice in node.walk(lambda part: part.type == "choices"):
            if choice.type != "choices":
                indices = self.types.range(choice)
                check_repeats(len(found) + len(indices or ()))
                found += [self.whole(choice)] if indices is None else indices
        return found

    def written(self, node: Node) -> tuple[bool, int]:
        """Whether an expression plainly starts with a table, and how many samples that shows."""
        start = node.text[:2000]
        if re.match(r"(\w+')?\(", start):
            size = node.text.count(",") + 1
            return bool(_LIST.search(start)), size
        if not (word := re.match(r'(?i)(?:not\s*)?[0-9]*[us]?([box]?)"([^"]*)"', node.text)):
            return False, 0
        size = len(word[2]) * {"o": 3, "x": 4}.get(word[1].lower(), 1)
        is_alone = word.end() == len(node.text)
        is_long = len(word[2]) > 6 or (is_alone and size > 7)
        is_known = len(re.findall("[-UXZWLH]", word[2])) < 3  # and not "ZZZZZZZZ"
        return is_long and is_known and bool(
            word[2].strip("0_")
        ) and "conditional" not in node.type, size


def _as_entry(value: Value) -> Value:
    """In an array, a record of numbers, such as I and Q, is a row."""
    if isinstance(value, dict) and all(
        is_number(x.value) and not isinstance(x.value, Bits) for x in value.values()
    ):
        return [field.value for field in value.values()]
    return value


def _numeral(node: Node) -> Value:
    text = node.text.lower().replace("_", "")
    if based := re.fullmatch(r"(2|8|10|16)#(\w+)#", text):
        return number(sized(based[2], int(based[1]), 128, text))
    if re.fullmatch(r"[0-9]{1,38}(\.[0-9]+)?(e[-+]?[0-9]{1,2})?", text):
        return int(text) if text.isdigit() else float(text)
    raise not_a_number(node.text, node.line)


def _string(text: str) -> Value:
    """`x"DED1"`, `12x"12"` or `"1101"`."""
    found = re.fullmatch(r'(?i)([0-9]{0,8})([us]?)([bodx]?)"([^"]*)"', text)
    if not found or (not found[3] and not re.fullmatch("[-01_UXZWLH]+", found[4])):
        return text.strip('"')
    radix, bits = RADIX[found[3].lower() or "b"], int(found[1]) if found[1] else None
    literal = sized(found[4], radix, bits, text)
    if found[2].lower() == "s" and (short := sized(found[4], radix, None, text)).signed < 0:
        return Bits(Word(short.signed % (1 << literal.word.bits), literal.word.bits))
    return literal
