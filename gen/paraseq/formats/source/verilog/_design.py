"""What pyslang makes of a text: its syntax, and the types and values of what it declares.

Statements are taken from the syntax, since one unknown name voids a whole elaborated block.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ....support import InputError
from ...blocks import Word
from ..tables import (
    COPY_THE_TABLES,
    FLOAT,
    UNKNOWN_LEVEL,
    Bits,
    Level,
    Lines,
    Node,
    NumberType,
    Value,
    index_range,
)

_DEEPEST = 2000  # pyslang's recursion would overflow the stack
# What may be used before it is declared, so that pyslang follows a chain of them by recursion.
_USED_AHEAD = {"PackageDeclaration", "FunctionDeclaration", "ForwardTypedefDeclaration"}
_LONGEST_CHAIN = _DEEPEST // 2
_MOST_BLOCKS = 20_000  # instances and generate blocks
_WRAPPERS = (
    "SimplePropertyExpr",
    "SimpleSequenceExpr",
    "ConditionalPredicate",
    "ConditionalPattern",
)
_FRAGMENT = "module paraseq_fragment"
_UNITS = re.compile(r"\b(module|macromodule|package|interface|program|primitive)\s+\w")


class _Parsed(NamedTuple):
    text: str
    tree: Any
    errors: list[int]  # their offsets


class Design:
    """A parsed and elaborated text.

    `root` is its syntax tree, and `unparsed` has the line and the text of each faulty statement.
    """

    def __init__(self, text: str) -> None:
        import pyslang

        self._slang: Any = pyslang
        text, self._tree, errors = self._best_parse(text)
        self.lines = Lines(text)
        self.is_fragment = _FRAGMENT in text[:60]
        # Where each token starts and ends. It is kept only to find what an error has skipped.
        self._tokens: list[tuple[int, int]] | None = [] if errors else None
        self.root = self._converted()
        self.unparsed = list(self._unparsed(errors))
        self._symbols: dict[int, list[Any]] = defaultdict(list)  # one for each instance
        self._elaborate()

    def _best_parse(self, text: str) -> _Parsed:
        """Parse the text in each form that it may have, and return that with the fewest errors."""
        best = None
        for form in _forms(text):
            tree = self._slang.syntax.SyntaxTree.fromFileInMemory(form, self._slang.SourceManager())
            errors = [found.location.offset for found in tree.diagnostics if found.isError()]
            if best is None or len(errors) < len(best.errors):
                best = _Parsed(form, tree, errors)
            if not errors:
                break
        assert best
        return best

    def _converted(self) -> Node:
        """Return pyslang's tree as `Node`s, like those of the other languages."""
        token_type = self._slang.parsing.Token
        lines = self.lines
        root = Node("CompilationUnit", 0, len(lines.text), lines)
        todo: list[tuple[Node, Any, int]] = [(root, self._tree.root, 0)]
        nodes = []
        while todo:
            parent, original, depth = todo.pop()
            if depth > _DEEPEST:
                problem = f"its expressions nest deeper than the limit of {_DEEPEST:,}"
                raise InputError(f"{problem}; {COPY_THE_TABLES}")
            nodes.append(parent)
            for part in original:
                if not isinstance(part, token_type):
                    part = _unwrapped(part)
                    node = Node(
                        part.kind.name, len(lines.text), 0, lines
                    )  # its tokens will widen it
                    parent.add(node)
                    todo.append((node, part, depth + 1))
                elif text := part.rawText:
                    start = part.location.offset
                    parent.start = min(parent.start, start)
                    parent.end = start + len(text)
                    parent.mark(text)
                    if self._tokens is not None:
                        self._tokens.append((start, parent.end))
        if sum(node.type in _USED_AHEAD for node in nodes) > _LONGEST_CHAIN:
            problem = f"it is past the limit of {_LONGEST_CHAIN:,} packages and functions"
            raise InputError(f"{problem}; {COPY_THE_TABLES}")
        for node in reversed(nodes):  # children first, so that each parent spans them
            if node.parent:
                node.parent.start = min(node.parent.start, node.start)
                node.parent.end = max(node.parent.end, node.end)
        return root

    def _unparsed(self, errors: list[int]) -> Iterator[tuple[int, str]]:
        """Yield the line and the text of each statement that has an error, or was skipped."""
        text = self.lines.text
        spans = [(error, error) for error in errors]
        at = 0
        for start, end in sorted(self._tokens or ()):
            skipped = text[at:start].lstrip()
            if skipped and "`" not in skipped:
                spans.append((start - len(skipped), start - 1))
            at = end
        done = 0  # the end of the last statement that was yielded
        for start, end in sorted(spans):
            if end >= done:
                first = max(text.rfind(";", done, start) + 1, done)
                semicolon = text.find(";", end)
                done = semicolon + 1 if semicolon >= 0 else len(text)
                yield self.lines.at(start), text[first:done]

    def _compilation_options(self) -> Any:
        flags = self._slang.ast.CompilationFlags
        options = self._slang.ast.CompilationOptions()
        options.flags = flags.IgnoreUnknownModules | flags.AllowTopLevelIfacePorts
        options.flags |= flags.AllowMergingAnsiPorts
        if self.lines.text.count("=") < _LONGEST_CHAIN:
            options.flags |= flags.AllowUseBeforeDeclare
        options.maxGenerateSteps = 4096
        options.maxInstanceArray = 4096
        options.maxDefParamBlocks = 4096
        options.maxInstanceDepth = 32
        return self._slang.Bag([options])

    def _elaborate(self) -> None:
        """Collect pyslang's symbols for each declaration, by the offset of its name."""
        self._compilation = self._slang.ast.Compilation(self._compilation_options())
        self._compilation.addSyntaxTree(self._tree)
        todo = [self._compilation.getRoot()]
        blocks = 0
        while todo:
            for symbol in todo.pop():
                kind = symbol.kind.name
                if kind == "TransparentMember":
                    symbol = symbol.wrapped
                if symbol.isValue:
                    self._symbols[symbol.location.offset].append(symbol)
                elif kind == "Instance":
                    todo.append(symbol.body)
                    blocks += 1
                elif kind == "GenerateBlock":
                    if not symbol.isUninstantiated:
                        todo.append(symbol)
                        blocks += 1
                elif symbol.isScope:
                    todo.append(symbol)
            if blocks > _MOST_BLOCKS:
                problem = f"it is past the limit of {_MOST_BLOCKS:,} instances and generate blocks"
                raise InputError(f"{problem}; {COPY_THE_TABLES}")

    def types(self, name: Node) -> list[tuple[Level, ...]]:
        """Return the distinct types that a declared name has in the instances of its module."""
        types = (tuple(_levels(symbol.type)) for symbol in self._symbols.get(name.start, ()))
        return list(dict.fromkeys(types)) or [(UNKNOWN_LEVEL,)]

    def is_overridden(self, name: Node) -> bool:
        """Return whether an instance gives this parameter another value."""
        return any(
            getattr(symbol, "isOverridden", False) for symbol in self._symbols.get(name.start, ())
        )

    def constant(self, name: Node) -> Value:
        """Return the value of a parameter or an enum's member, if all instances agree on it."""
        symbols = self._symbols.get(name.start, ())
        values = [self._plain(symbol.value.value) for symbol in symbols if hasattr(symbol, "value")]
        return values[0] if values and all(value == values[0] for value in values) else None

    def _plain(self, value: Any) -> Value:
        """Return one of pyslang's values as one of ours, or None."""
        if isinstance(value, list):
            return [self._plain(entry.value) for entry in value]
        if not isinstance(value, self._slang.SVInt):
            return value if isinstance(value, float) else None
        if value.hasUnknown:
            return None
        if value.bitWidth > 64:
            number = int(value.toString(self._slang.LiteralBase.Hex, False), 16)
        else:
            number = int(value)
        return number if value.isSigned else Bits(Word(number, value.bitWidth))


def _unwrapped(node: Any) -> Any:
    while node.kind.name in _WRAPPERS and len(inner := list(node)) == 1:
        node = inner[0]
    return node


def _forms(text: str) -> Iterator[str]:
    """Yield the text as a whole file, or as part of a module or a block. No line moves."""
    forms = [text]
    if not _UNITS.search(text):
        parameters = text.rstrip().rstrip(",")
        forms = [
            f"{_FRAGMENT}; {text}\n; endmodule",
            f"{_FRAGMENT}; initial begin {text}\n; end endmodule",
            f"{_FRAGMENT} #({parameters}\n); endmodule",
        ]
    yield from forms
    # Verilog may use the keywords of SystemVerilog, such as `bit` and `sequence`, as names.
    yield from (f'`begin_keywords "1364-2005" {form}' for form in forms)


def _levels(kind: Any) -> Iterator[Level]:
    """Yield the levels of one of pyslang's types, outermost first."""
    is_signed = False
    while kind is not None:
        kind = kind.canonicalType
        indices = None
        if kind.hasFixedRange and not kind.isScalar:
            left = kind.fixedRange.left
            right = kind.fixedRange.right
            indices = index_range(left, right, left > right)
        if kind.isUnpackedArray:
            yield Level(indices, is_array=True)
        elif kind.isIntegral:
            is_signed = kind.isSigned or (is_signed and not kind.isScalar)
            yield Level(indices, NumberType(kind.bitWidth, is_signed, vector=True))
        else:
            yield Level(number=FLOAT) if kind.isFloating else UNKNOWN_LEVEL
        kind = kind.arrayElementType
