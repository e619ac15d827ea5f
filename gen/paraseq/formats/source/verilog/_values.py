"""The values of Verilog's literals, as they are written: before a type pads or cuts them."""

import re

from ..tables import (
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
    attempt,
    calculate,
    calculate_whole,
    check_repeats,
    check_type,
    chips_in,
    concatenated,
    is_number,
    keyed_entries,
    level,
    literal_table,
    not_a_number,
    not_run,
    number,
    sized,
    verilog_bits,
    whole,
)
from ._design import Design
from ._names import Names, Scope

_LISTS = ("AssignmentPatternExpression", "ConcatenationExpression")
_WIDTH = re.compile(r"([0-9]{1,8})\s*'")
_LONG = re.compile(r"(?i)(?=.{10})[^']*'s?[bodh].*[1-9a-f]")  # and not zero
_CASTS = {"byte": 8, "shortint": 16, "int": 32, "integer": 32, "longint": 64}


class Evaluator:
    def __init__(self, design: Design, names: Names, runs: Runs, scope: Scope) -> None:
        self._design, self._names, self._runs, self.scope = design, names, runs, scope
        self._constants: dict[Node, Value] = {}
        self.used_a_name = False

    def value(self, node: Node, levels: Levels = ()) -> Value:
        """`levels` are those of the type that it is assigned to."""
        match node.type:
            case "IntegerLiteralExpression" if len(node.text) < 40:
                return int(node.text.replace("_", ""))
            case "IntegerVectorExpression":
                return _vector(node.text, level(levels).number)
            case "RealLiteralExpression" if re.fullmatch(
                r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?", node.text
            ):
                return float(node.text)
            case "UnbasedUnsizedLiteralExpression" if node.text == "'0":
                return 0
            case "StringLiteralExpression":
                word = level(levels).number
                if not word or word.bits == 8 * (len(node.text) - 2):
                    return node.text[1:-1]
            case "IdentifierName" | "ScopedName":
                return self._constant(node)
            case (
                "ParenthesizedExpression"
                | "UnaryPlusExpression"
                | "SignedCastExpression"
                | "TimingControlExpression"
            ):
                return self.value(node.child(-1), levels)
            case "UnaryMinusExpression":
                return self._negated(node.child(0))
            case "UnaryLogicalNotExpression":
                return int(not number(self.value(node.child(0))))
            case "ConditionalExpression" if (truth := self.whole(node.child(0))) is not None:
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
        if len(node.children) == 2 and len(node.marks) == 1 and "Select" not in node.type:
            mark = {"===": "==", "!==": "!="}.get(node.marks[0], node.marks[0])
            operands = [self.value(child) for child in node.children]
            if not any(isinstance(x, Bits) and x.word.bits > 3 for x in operands) or not levels:
                return calculate_whole(mark, *operands)
        raise NoLiteral("the table is part of an expression, which is not run")

    def whole(self, node: Node) -> int | None:
        return whole(attempt(self.value, node))

    def _constant(self, node: Node) -> Value:
        symbol = self._names.find(node, self.scope)
        if symbol and symbol.is_constant and "." not in node.marks:
            if symbol.node not in self._constants:
                self._constants[symbol.node] = self._design.constant(symbol.node)
            if is_number(value := self._constants[symbol.node]):
                self.used_a_name = True
                return value
        raise not_a_number(node.text, node.line)

    def _negated(self, node: Node) -> Value:
        operand = self.value(node)
        if (
            isinstance(operand, Bits)
            and "s" in node.text.lower()
            and node.type == "IntegerVectorExpression"
        ):
            check_type(-operand.word.value, NumberType(operand.word.bits))
        return calculate("*", operand, -1)

    def _count(self, node: Node, parts: list[Value]) -> int:
        if (count := self.whole(node)) is None or count < 0:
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
        own, entry = level(levels), level(levels, 1)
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
        widths = [re.fullmatch(r"[-+]?\s*([0-9]{1,8})\s*'\w+", x.text) for x in node.children]
        if not all(widths) or sum(int(found[1]) for found in widths if found) != own.number.bits:
            raise NoLiteral(f"its literals do not add up to its {own.number.bits:,} bits")
        return Array(parts)

    def _pattern(self, node: Node, levels: Levels) -> Value:
        if node.type == "ReplicatedAssignmentPattern":
            parts = self._list(node.children[1:], levels[1:])
            return parts * self._count(node.child(0), parts)
        if node.type != "StructuredAssignmentPattern":
            return self._list(node.children, levels[1:])
        keys = [item.child(0) for item in node.children]
        if [key.type for key in keys] == ["DefaultPatternKeyExpression"]:
            return Blank()
        is_struct = not level(levels).is_array and all(
            key.type == "IdentifierName" and self.whole(key) is None for key in keys
        )
        if is_struct:
            fields = {x.child(0).text: self._field(x.child(1)) for x in node.children}
            if (word := level(levels).number) and word.bits != sum(x.size for x in fields.values()):
                for field in fields.values():
                    field.refuse(f"its struct's literals do not add up to {word.bits:,} bits")
            return fields
        entries, default = {}, None
        for key, item in zip(keys, node.children):
            value = self.value(item.child(1), levels[1:])
            if key.type == "DefaultPatternKeyExpression":
                default = value
            elif (index := self.whole(key)) is None or index in entries:
                raise NoLiteral("this index is no constant, or is repeated", key.line)
            else:
                entries[index] = value
        return keyed_entries(entries, default, level(levels))

    def _field(self, node: Node) -> Table:
        size = self.written(node)[1]
        return literal_table("", node.line, attempt(self.value, node), size, False)

    def _cast(self, node: Node, levels: Levels) -> Value:
        name, operand = node.child(0), node.child(-1)
        if name.text in ("$signed", "$unsigned"):
            return self.value(operand.child(0).child(0), levels)
        bits = _CASTS.get(name.text) or (node.type == "CastExpression" and self.whole(name))
        if not bits or not 0 < bits <= 1 << 24:
            raise not_run(name.text, node.line)
        value = self.value(operand)
        check_type(value, NumberType(bits, None, vector=True))
        return value

    def written(self, node: Node) -> tuple[bool, int]:
        """Whether an expression plainly starts with a table, and how many samples that shows."""
        while node.children and node.type not in _LISTS:
            if node.type.endswith(("Name", "InvocationExpression", "ConditionalExpression")):
                return False, 0
            node = node.child(-1 if "Cast" in node.type else 0)
        parts = list(node.walk(lambda part: "Select" not in part.type))
        runs = [x.text for x in parts if x.type == "IdentifierName" and x.text in self._runs]
        literals = [x.text for x in parts if x.type.startswith(("Integer", "Real"))]
        widths = [int(found[1]) if (found := _WIDTH.match(x)) else 1 for x in literals]
        size = sum(widths) + sum(map(self._runs.count, runs))
        if node.type == "AssignmentPatternExpression" or runs:
            return len(literals) > 2 or bool(runs), size
        if len(literals) > 2 and not any(part.type.endswith("Name") for part in parts):
            return "MultipleConcatenationExpression" not in {part.type for part in parts}, size
        first = node.child(0) if node.children else node
        return first.type == "IntegerVectorExpression" and bool(_LONG.match(first.text)), size


def _vector(text: str, target: NumberType | None) -> Value:
    """`8'h12`; or `'h12`, which is as wide as what it is assigned to."""
    if not (found := re.fullmatch(r"'[sS]?([bodhBODH])\s*([\w?]+)", text)):
        return verilog_bits(text)
    bits = sized(found[2], RADIX[found[1].lower()], None, text) if found[2].strip("0") else None
    if found[1] in "dD" or not target or not target.bits:
        return number(bits or 0)
    return sized(found[2], RADIX[found[1].lower()], target.bits, text)
