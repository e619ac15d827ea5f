"""The values of Verilog's literals, as they are written: before a type pads or cuts them."""

import re

from ..tables import (
    BAD_INDEX,
    IN_EXPRESSION,
    RADIX,
    Array,
    Bits,
    Blank,
    Levels,
    Node,
    NoLiteral,
    NumberType,
    Runs,
    Table,
    Value,
    as_integer,
    as_number,
    attempt,
    calculate,
    calculate_truncating,
    check_repeats,
    check_type,
    chips_in,
    concatenated,
    is_number,
    keyed_entries,
    level_at,
    literal_table,
    not_a_number,
    not_run,
    sized_literal,
    verilog_bits,
)
from ._design import Design
from ._names import Names, Scope

_LISTS = ("AssignmentPatternExpression", "ConcatenationExpression")
# Expressions that have the value of their last part.
_TRANSPARENT = (
    "ParenthesizedExpression",
    "UnaryPlusExpression",
    "SignedCastExpression",
    "TimingControlExpression",
)
_REAL = re.compile(r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_WIDTH = re.compile(r"([0-9]{1,8})\s*'")
_SIZED_SAMPLE = re.compile(r"[-+]?\s*([0-9]{1,8})\s*'\w+")  # such as -8'sd1
_LONG = re.compile(r"(?i)(?=.{10})[^']*'s?[bodh].*[1-9a-f]")  # ten characters or more, and not zero
_OPERATORS = {"===": "==", "!==": "!="}
_CASTS = {"byte": 8, "shortint": 16, "int": 32, "integer": 32, "longint": 64}


class Evaluator:
    """Evaluates expressions. The caller keeps `scope` up to date."""

    def __init__(self, design: Design, names: Names, runs: Runs, scope: Scope) -> None:
        self._design = design
        self._names = names
        self._runs = runs
        self.scope = scope
        self._constants: dict[Node, Value] = {}
        self.used_a_name = False  # set when a named constant is met; the caller clears it

    def value(self, node: Node, levels: Levels = ()) -> Value:
        """Return the value of an expression that is given to this type, or raise `NoLiteral`."""
        match node.type:
            case "IntegerLiteralExpression" if len(node.text) < 40:
                return int(node.text.replace("_", ""))
            case "IntegerVectorExpression":
                return _vector(node.text, level_at(levels).number)
            case "RealLiteralExpression" if _REAL.fullmatch(node.text):
                return float(node.text)
            case "UnbasedUnsizedLiteralExpression" if node.text == "'0":
                return 0
            case "StringLiteralExpression":
                word = level_at(levels).number
                if not word or word.bits == 8 * (len(node.text) - 2):
                    return node.text[1:-1]
            case "IdentifierName" | "ScopedName":
                return self._constant(node)
            case kind if kind in _TRANSPARENT:
                return self.value(node.child(-1), levels)
            case "UnaryMinusExpression":
                return self._negated(node.child(0))
            case "UnaryLogicalNotExpression":
                return int(not as_number(self.value(node.child(0))))
            case "ConditionalExpression" if (truth := self.integer(node.child(0))) is not None:
                return self.value(node.child(1 if truth else 2), levels)
            case "ConcatenationExpression":
                return self._concatenation(node, levels)
            case "MultipleConcatenationExpression":
                part = self.value(node.child(1))
                return concatenated([part] * self._count(node.child(0), [part]))
            case "AssignmentPatternExpression":
                return self._pattern(node.child(-1), levels)
            case "CastExpression" | "InvocationExpression":
                return self._cast(node, levels)
        is_binary = len(node.children) == 2 and len(node.marks) == 1 and "Select" not in node.type
        if is_binary:
            operands = [self.value(child) for child in node.children]
            # Arithmetic on words depends on the target's width, so it is done only for an index.
            has_words = any(isinstance(part, Bits) and part.word.bits > 3 for part in operands)
            if not has_words or not levels:
                mark = node.marks[0]
                return calculate_truncating(_OPERATORS.get(mark, mark), *operands)
        raise NoLiteral(IN_EXPRESSION)

    def integer(self, node: Node) -> int | None:
        """Return an expression's value if it is a known integer, and else None."""
        return as_integer(attempt(self.value, node))

    def _constant(self, node: Node) -> Value:
        symbol = self._names.find(node, self.scope)
        if symbol and symbol.is_constant and "." not in node.marks:
            if symbol.node not in self._constants:
                self._constants[symbol.node] = self._design.constant(symbol.node)
            value = self._constants[symbol.node]
            if is_number(value):
                self.used_a_name = True
                return value
        raise not_a_number(node.text, node.line)

    def _negated(self, node: Node) -> Value:
        operand = self.value(node)
        is_signed_literal = node.type == "IntegerVectorExpression" and "s" in node.text.lower()
        if is_signed_literal and isinstance(operand, Bits):
            check_type(-operand.word.value, NumberType(operand.word.bits))
        return calculate("*", operand, -1)

    def _count(self, node: Node, parts: list[Value]) -> int:
        """Return how often a replication repeats these parts."""
        count = self.integer(node)
        if count is None or count < 0:
            raise not_a_number(node.text, node.line)
        check_repeats(count * max(chips_in(parts), 1))
        return count

    def _list(self, nodes: list[Node], levels: Levels) -> list[Value]:
        values = []
        for node in nodes:
            if node.type == "IdentifierName" and node.text in self._runs:
                values += self._runs.numbers(node.text)
            else:
                values.append(self.value(node, levels))
        return values

    def _concatenation(self, node: Node, levels: Levels) -> Value:
        """Evaluate `{a, b}`, which is an array, one word, or samples side by side."""
        own = level_at(levels)
        entry = level_at(levels, 1)
        if own.is_array:
            return self._list(node.children, levels[1:])
        parts = self._list(node.children, ())
        if all(isinstance(part, Bits) for part in parts):
            sizes = {part.word.bits for part in parts}
            is_table = entry.indices and sizes == {len(entry.indices)}  # as `[1:0][7:0]` is
            return parts if is_table else concatenated(parts)
        if not own.number:
            return parts
        # Samples side by side in one word, such as {8'sd1, -8'sd1}.
        widths = [_SIZED_SAMPLE.fullmatch(child.text) for child in node.children]
        if not all(widths) or sum(int(found[1]) for found in widths if found) != own.number.bits:
            raise NoLiteral(f"its literals do not add up to its {own.number.bits:,} bits")
        return Array(parts)

    def _pattern(self, node: Node, levels: Levels) -> Value:
        """Evaluate `'{...}`: a list, a replication, a struct, or entries by index."""
        if node.type == "ReplicatedAssignmentPattern":
            parts = self._list(node.children[1:], levels[1:])
            return parts * self._count(node.child(0), parts)
        if node.type != "StructuredAssignmentPattern":
            return self._list(node.children, levels[1:])
        keys = [item.child(0) for item in node.children]
        if [key.type for key in keys] == ["DefaultPatternKeyExpression"]:
            return Blank()
        is_struct = not level_at(levels).is_array and all(
            key.type == "IdentifierName" and self.integer(key) is None for key in keys
        )
        if is_struct:
            return self._struct(node.children, level_at(levels).number)
        entries = {}
        default = None
        for key, item in zip(keys, node.children):
            value = self.value(item.child(1), levels[1:])
            if key.type == "DefaultPatternKeyExpression":
                default = value
            elif (index := self.integer(key)) is None or index in entries:
                raise NoLiteral(BAD_INDEX, key.line)
            else:
                entries[index] = value
        return keyed_entries(entries, default, level_at(levels))

    def _struct(self, items: list[Node], word: NumberType | None) -> dict[str, Table]:
        """Return a table for each field. `word` is the struct's type, if it is packed."""
        fields = {}
        for item in items:
            node = item.child(1)
            _, size = self.looks_like_table(node)
            value = attempt(self.value, node)
            fields[item.child(0).text] = literal_table("", node.line, value, size, prominent=False)
        if word and word.bits != sum(field.size for field in fields.values()):
            for field in fields.values():
                field.refuse(f"its struct's literals do not add up to {word.bits:,} bits")
        return fields

    def _cast(self, node: Node, levels: Levels) -> Value:
        """Evaluate `$signed(a)`, `byte'(a)` or `8'(a)`. No other call is followed."""
        name = node.child(0)
        operand = node.child(-1)
        if name.text in ("$signed", "$unsigned"):
            return self.value(operand.child(0).child(0), levels)
        bits = _CASTS.get(name.text)
        if bits is None and node.type == "CastExpression":
            bits = self.integer(name)
        if bits is None or not 0 < bits <= 1 << 24:
            raise not_run(name.text, node.line)
        value = self.value(operand)
        check_type(value, NumberType(bits, None, vector=True))
        return value

    def looks_like_table(self, node: Node) -> tuple[bool, int]:
        """Return whether an expression plainly starts with a table, and its number of samples."""
        while node.children and node.type not in _LISTS:
            if node.type.endswith(("Name", "InvocationExpression", "ConditionalExpression")):
                return False, 0
            node = node.child(-1 if "Cast" in node.type else 0)
        parts = list(node.walk(lambda part: "Select" not in part.type))
        in_runs = self._runs.count(part.text for part in parts if part.type == "IdentifierName")
        literals = [part.text for part in parts if part.type.startswith(("Integer", "Real"))]
        size = in_runs + sum(map(_written_bits, literals))
        if in_runs:
            return True, size
        if node.type == "AssignmentPatternExpression":
            return len(literals) > 2, size
        if len(literals) > 2 and not any(part.type.endswith("Name") for part in parts):
            is_replicated = any(part.type == "MultipleConcatenationExpression" for part in parts)
            return not is_replicated, size
        first = node.child(0) if node.children else node
        return first.type == "IntegerVectorExpression" and bool(_LONG.match(first.text)), size


def _written_bits(literal: str) -> int:
    """Return the width that a literal states, or 1 for a plain number."""
    found = _WIDTH.match(literal)
    return int(found[1]) if found else 1


def _vector(text: str, target: NumberType | None) -> Value:
    """Evaluate `8'h12`, or `'h12`, which is as wide as what it is assigned to."""
    unsized = re.fullmatch(r"'[sS]?([bodhBODH])\s*([\w?]+)", text)
    if not unsized:
        return verilog_bits(text)
    base, digits = unsized.groups()
    radix = RADIX[base.lower()]
    if radix != 10 and target and target.bits:
        return sized_literal(digits, radix, target.bits, text)
    is_zero = not digits.strip("0")
    return 0 if is_zero else as_number(sized_literal(digits, radix, None, text))
