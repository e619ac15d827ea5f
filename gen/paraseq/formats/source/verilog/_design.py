"""What pyslang makes of a text: its syntax, and the types and values of what it declares.

Statements are taken from the syntax, since one unknown name voids a whole elaborated block.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ....support import InputError
from ...blocks import Word
from ..tables import FLOAT, UNKNOWN_LEVEL, Bits, Level, Lines, Node, NumberType, Value, span

_DEEPEST = 2000  # pyslang's recursion would overflow the stack
# What may be used before it is declared, so that pyslang follows a chain of them by recursion.
_USED_AHEAD = {"PackageDeclaration", "FunctionDeclaration", "ForwardTypedefDeclaration"}
_MOST_BLOCKS = 20_000  # instances and generate blocks
_WRAPPERS = (
    "SimplePropertyExpr",
    "SimpleSequenceExpr",
    "ConditionalPredicate",
    "ConditionalPattern",
)
_FRAGMENT = "module paraseq_fragment"
_UNITS = re.compile(r"\b(module|macromodule|package|interface|program|primitive)\s+\w")


class Design:
    def __init__(self, text: str) -> None:
        import pyslang

        self._slang: Any = pyslang
        best = None
        for candidate in _forms(text):
            tree = pyslang.syntax.SyntaxTree.fromFileInMemory(candidate, pyslang.SourceManager())
            errors = [found.location.offset for found in tree.diagnostics if found.isError()]
            if best is None or len(errors) < len(best[2]):
                best = candidate, tree, errors
            if not errors:
                break
        assert best
        text, self._tree, errors = best
        self.lines, self.is_fragment = Lines(text), _FRAGMENT in text[:60]
        self._tokens: list[tuple[int, int]] | None = [] if errors else None
        self.root = self._converted()
        self.unparsed = list(self._unparsed(errors))
        self._symbols: dict[int, list[Any]] = defaultdict(list)  # one for each instance
        self._elaborate()

    def _converted(self) -> Node:
        token_type, lines = self._slang.parsing.Token, self.lines
        root = Node("CompilationUnit", 0, len(lines.text), lines)
        todo: list[tuple[Node, Any, int]] = [(root, self._tree.root, 0)]
        nodes = []
        while todo:
            parent, original, depth = todo.pop()
            if depth > _DEEPEST:
                raise InputError(f"its expressions nest deeper than the limit of {_DEEPEST:,}")
            nodes.append(parent)
            for part in original:
                if not isinstance(part, token_type):
                    while (kind := part.kind.name) in _WRAPPERS and len(inner := list(part)) == 1:
                        part = inner[0]
                    parent.add(node := Node(kind, len(lines.text), 0, lines))
                    todo.append((node, part, depth + 1))
                elif text := part.rawText:
                    start = part.location.offset
                    parent.start, parent.end = min(parent.start, start), start + len(text)
                    parent.mark(text)
                    if self._tokens is not None:
                        self._tokens.append((start, parent.end))
        if sum(node.type in _USED_AHEAD for node in nodes) > _DEEPEST // 2:
            raise InputError(f"it is past the limit of {_DEEPEST // 2:,} packages and functions")
        for node in reversed(nodes):
            if node.parent:
                node.parent.start = min(node.parent.start, node.start)
                node.parent.end = max(node.parent.end, node.end)
        return root

    def _unparsed(self, errors: list[int]) -> Iterator[tuple[int, str]]:
        """The line and the text of each statement that has an error, or was skipped after one."""
        text, at = self.lines.text, 0
        places = [(error, error) for error in errors]
        for start, end in sorted(self._tokens or ()):
            if text[at:start].strip() and "`" not in text[at:start]:
                places.append((at + len(text[at:start]) - len(text[at:start].lstrip()), start - 1))
            at = end
        done = 0
        for start, end in sorted(places):
            if end >= done:
                first = max(text.rfind(";", done, start) + 1, done)
                done = text.find(";", end) + 1 or len(text)
                yield self.lines.at(start), text[first:done]

    def _elaborate(self) -> None:
        ast = self._slang.ast
        options, flags = ast.CompilationOptions(), ast.CompilationFlags
        options.flags = flags.IgnoreUnknownModules | flags.AllowTopLevelIfacePorts
        options.flags |= flags.AllowMergingAnsiPorts
        if self.lines.text.count("=") < _DEEPEST // 2:  # so that no chain of uses is too long
            options.flags |= flags.AllowUseBeforeDeclare
        options.maxGenerateSteps = options.maxInstanceArray = options.maxDefParamBlocks = 4096
        options.maxInstanceDepth = 32
        self._compilation = ast.Compilation(self._slang.Bag([options]))
        self._compilation.addSyntaxTree(self._tree)
        todo, blocks = [self._compilation.getRoot()], 0
        while todo:
            for symbol in todo.pop():
                kind = symbol.kind.name
                symbol = symbol.wrapped if kind == "TransparentMember" else symbol
                if symbol.isValue:
                    self._symbols[symbol.location.offset].append(symbol)
                elif kind == "Instance" or (
                    symbol.isScope and not (kind == "GenerateBlock" and symbol.isUninstantiated)
                ):
                    todo.append(symbol.body if kind == "Instance" else symbol)
                    blocks += kind in ("Instance", "GenerateBlock")
            if blocks > _MOST_BLOCKS:
                raise InputError(
                    f"it is past the limit of {_MOST_BLOCKS:,} instances and generate blocks"
                )

    def types(self, name: Node) -> list[tuple[Level, ...]]:
        """The types that a declared name has in the instances of its module."""
        types = (tuple(_levels(symbol.type)) for symbol in self._symbols.get(name.start, ()))
        return list(dict.fromkeys(types)) or [(UNKNOWN_LEVEL,)]

    def is_overridden(self, name: Node) -> bool:
        return any(getattr(x, "isOverridden", False) for x in self._symbols.get(name.start, ()))

    def constant(self, name: Node) -> Value:
        """The value of a parameter or an enum's member; None unless all instances agree on one."""
        symbols = [x for x in self._symbols.get(name.start, ()) if hasattr(x, "value")]
        values = [self._plain(symbol.value.value) for symbol in symbols]
        return values[0] if values and all(value == values[0] for value in values) else None

    def _plain(self, value: Any) -> Value:
        if isinstance(value, list):
            return [self._plain(entry.value) for entry in value]
        if not isinstance(value, self._slang.SVInt):
            return value if isinstance(value, float) else None
        if value.hasUnknown:
            return None
        number = (
            int(value.toString(self._slang.LiteralBase.Hex, False), 16)
            if value.bitWidth > 64
            else int(value)
        )
        return number if value.isSigned else Bits(Word(number, value.bitWidth))


def _forms(text: str) -> Iterator[str]:
    """The text as a whole file, or as part of a module or of a block. No line moves."""
    forms = [text]
    if not _UNITS.search(text):
        forms = [f"{_FRAGMENT}; {text}\n; endmodule"]
        forms.append(f"{_FRAGMENT}; initial begin {text}\n; end endmodule")
        forms.append(f"{_FRAGMENT} #({text.rstrip().rstrip(',')}\n); endmodule")
    yield from forms
    # Verilog may use the keywords of SystemVerilog, such as `bit` and `sequence`, as names.
    yield from (f'`begin_keywords "1364-2005" {form}' for form in forms)


def _levels(kind: Any) -> Iterator[Level]:
    is_signed = False
    while kind is not None:
        kind = kind.canonicalType
        indices = None
        if kind.hasFixedRange and not kind.isScalar:
            left, right = kind.fixedRange.left, kind.fixedRange.right
            indices = span(left, right, left > right)
        if kind.isUnpackedArray:
            yield Level(indices, is_array=True)
        elif kind.isIntegral:
            is_signed = kind.isSigned or (is_signed and not kind.isScalar)
            yield Level(indices, NumberType(kind.bitWidth, is_signed, vector=True))
        else:
            yield Level(number=FLOAT) if kind.isFloating else UNKNOWN_LEVEL
        kind = kind.arrayElementType
