"""The values that the selector of a `case` can have."""

from collections.abc import Callable

from ..tables import Bits, Levels, Node, NumberType, attempt, level_at
from ._names import NAMES, Names, Symbol
from ._values import Evaluator


class Selectors:
    """Works out a selector's values from the widths of the names in it."""

    def __init__(
        self, names: Names, evaluator: Evaluator, levels: Callable[[Symbol], list[Levels]]
    ) -> None:
        self._names = names
        self._evaluator = evaluator
        self._levels = levels

    def reach(self, selector: Node, labels: list[Node]) -> range | None:
        """Return the labels from 0 up that a selector can equal, or None if that is not known."""
        last = self._evaluator.integer(selector.child(-1)) if selector.children else None
        match selector.type:
            case "ParenthesizedExpression":
                return self.reach(selector.child(0), labels)
            case "BinaryAndExpression":
                operands = map(self._evaluator.integer, selector.children)
                masks = [mask for mask in operands if mask and mask > 0]
                return range(min(masks) + 1) if masks else None
            case "ModExpression" if last and last > 0:
                return range(last)
            case "LogicalShiftRightExpression" if last and last > 0:
                operand = selector.child(0)
                shifted = None if self._is_signed(operand) else self.reach(operand, labels)
                return range((shifted[-1] >> min(last, 32)) + 1) if shifted else None
        bits = self._width(selector)
        # One unsigned label makes all unsigned. Else a wider label has the selector sign-extended.
        are_signed = bits and self._is_signed(selector) and all(map(self._is_signed, labels))
        if bits and are_signed and any(self._width(label) != bits for label in labels):
            bits -= 1
        return None if bits is None else range(1 << min(bits, 32))

    def _word(self, node: Node) -> NumberType | None:
        """Return the type of a name or of an array's entry, or None."""
        symbol = self._names.find(node, self._evaluator.scope) if node.type in NAMES else None
        selects = node.children if node.type == "IdentifierSelectName" else []
        if not symbol or any(select.child(0).type != "BitSelect" for select in selects):
            return None
        return level_at(self._levels(symbol)[0], len(selects)).number

    def _width(self, node: Node) -> int | None:
        """Return the bits of an expression, or None if they are not known."""
        select = node.child(-1).child(0)
        if node.type == "InvocationExpression" and node.child(0).text in ("$signed", "$unsigned"):
            return self._width(select.child(0))
        if node.type == "SignedCastExpression":
            return self._width(select)
        if node.type == "CastExpression" or select.type.endswith("endingRangeSelect"):
            size = node.child(0) if node.type == "CastExpression" else select.child(1)
            bits = self._evaluator.integer(size)
            return bits if bits and bits > 0 else None
        if node.type == "IntegerVectorExpression":
            value = attempt(self._evaluator.value, node)
            return value.word.bits if isinstance(value, Bits) else None
        if word := self._word(node):
            return word.bits or None
        return self._bits(node)

    def _is_signed(self, node: Node) -> bool:
        if node.type == "IntegerVectorExpression":
            return "'s" in node.text.lower()
        if node.type in ("CastExpression", "ParenthesizedExpression"):
            return self._is_signed(node.child(-1))
        if word := self._word(node):
            return bool(word.signed)
        is_an_integer = isinstance(attempt(self._evaluator.value, node), int)
        return is_an_integer or node.text.startswith(("$signed", "signed'"))

    def addresses(self, selector: Node) -> range | None:
        """Return all the bit patterns of a name, a slice of one, or a concatenation of those."""
        bits = self._bits(selector)
        return None if bits is None else range(1 << bits)

    def _bits(self, selector: Node) -> int | None:
        """Return the width of such a selector, up to 32, or None if it is another expression."""
        parts = selector.children if selector.type == "ConcatenationExpression" else [selector]
        bits = 0
        for part in parts:
            symbol = self._names.find(part, self._evaluator.scope) if part.type in NAMES else None
            word = level_at(self._levels(symbol)[0]).number if symbol else None
            select = part.child(-1).child(0)
            ends = [self._evaluator.integer(end) for end in select.children]
            match select.type, ends:
                case "SimpleRangeSelect", [int() as left, int() as right]:
                    bits += abs(left - right) + 1
                case "BitSelect", _ if word:
                    bits += 1
                case "", _ if word and word.bits:  # a whole name
                    bits += word.bits
                case _:
                    return None
        return min(bits, 32)
