"""The values that the selector of a `case` can have."""

from collections.abc import Callable

from ..tables import Bits, Levels, Node, NumberType, attempt, level
from ._names import NAMES, Names, Symbol
from ._values import Evaluator


class Selectors:
    def __init__(
        self, names: Names, evaluator: Evaluator, levels: Callable[[Symbol], list[Levels]]
    ) -> None:
        self._names, self._evaluator, self._levels = names, evaluator, levels

    def reach(self, selector: Node, labels: list[Node]) -> range | None:
        """The labels from 0 up that a selector can equal, if that is known."""
        last = self._evaluator.whole(selector.child(-1)) if selector.children else None
        match selector.type:
            case "ParenthesizedExpression":
                return self.reach(selector.child(0), labels)
            case "BinaryAndExpression":
                masks = [x for x in map(self._evaluator.whole, selector.children) if x and x > 0]
                return range(min(masks) + 1) if masks else None
            case "ModExpression" if last and last > 0:
                return range(last)
            case "LogicalShiftRightExpression" if last and last > 0:
                operand = selector.child(0)
                shifted = None if self._is_signed(operand) else self.reach(operand, labels)
                return shifted and range((shifted[-1] >> min(last, 32)) + 1)
        bits = self._width(selector)
        # One unsigned label makes all unsigned. Else a wider label has the selector sign-extended.
        if bits and self._is_signed(selector) and all(map(self._is_signed, labels)):
            bits -= any(self._width(label) != bits for label in labels)
        return None if bits is None else range(1 << min(bits, 32))

    def _word(self, node: Node) -> NumberType | None:
        """The type of a name, or of an entry of an array."""
        symbol = self._names.find(node, self._evaluator.scope) if node.type in NAMES else None
        selects = node.children if node.type == "IdentifierSelectName" else []
        if not symbol or any(select.child(0).type != "BitSelect" for select in selects):
            return None
        return level(self._levels(symbol)[0], len(selects)).number

    def _width(self, node: Node) -> int | None:
        select = node.child(-1).child(0)
        if node.type == "InvocationExpression" and node.child(0).text in ("$signed", "$unsigned"):
            return self._width(select.child(0))
        if node.type == "SignedCastExpression":
            return self._width(select)
        if node.type == "CastExpression" or select.type.endswith("endingRangeSelect"):
            size = node.child(0) if node.type == "CastExpression" else select.child(1)
            return max(self._evaluator.whole(size) or 0, 0) or None
        if node.type == "IntegerVectorExpression":
            value = attempt(self._evaluator.value, node)
            return value.word.bits if isinstance(value, Bits) else None
        if word := self._word(node):
            return word.bits or None
        return len(known).bit_length() - 1 if (known := self.addresses(node)) else None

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
        """All the bit patterns of a name, a slice of one, or a concatenation of those."""
        bits = 0
        for part in selector.children if selector.type == "ConcatenationExpression" else [selector]:
            symbol = self._names.find(part, self._evaluator.scope) if part.type in NAMES else None
            word = level(self._levels(symbol)[0]).number if symbol else None
            ends = [self._evaluator.whole(end) for end in part.child(-1).child(0).children]
            match part.child(-1).child(0).type, ends:
                case "SimpleRangeSelect", [int() as left, int() as right]:
                    bits += abs(left - right) + 1
                case "BitSelect", _ if word:
                    bits += 1
                case "", _ if word and word.bits:
                    bits += word.bits
                case _:
                    return None
        return range(1 << min(bits, 32))
