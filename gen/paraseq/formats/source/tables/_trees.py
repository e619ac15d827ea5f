"""Syntax trees from tree-sitter, as plain objects that know their parents and their lines."""

import bisect
import importlib
import re
import time
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any

from ....support import InputError

_DEEPEST = 1000  # a chain such as `a & b & c` counts as one level
_CHUNK = 4096  # bytes
_MOST_MARKS = 8  # the rest would be a list's commas
_SECONDS = 5.0  # and as many again for each 250 kB


class Lines:
    def __init__(self, text: str) -> None:
        self.text = text
        self._ends = [found.start() for found in re.finditer("\n", text)]

    def at(self, offset: int) -> int:
        return bisect.bisect_left(self._ends, offset) + 1


class Node:
    """`children` are the named nodes, and `marks` are the operators, brackets and keywords."""

    __slots__ = ("broken", "children", "end", "field", "lines", "marks", "parent", "start", "type")

    def __init__(self, type: str, start: int, end: int, lines: Lines) -> None:
        self.type, self.start, self.end, self.lines = type, start, end, lines
        self.broken = False  # whether it has a syntax error, here or further down
        self.field: str | None = None
        self.parent: Node | None = None
        self.children: list[Node] = []
        self.marks: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return self.lines.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.lines.at(self.start)

    @property
    def is_error(self) -> bool:
        """Whether it could not be parsed, or lacks a token."""
        return self.type == "ERROR" or (self.broken and not any(c.broken for c in self.children))

    def get(self, field: str) -> "Node | None":
        return next((child for child in self.children if child.field == field), None)

    def __getitem__(self, field: str) -> "Node":
        """The child in that field; or an empty node, so that damaged text needs no checks."""
        return self.get(field) or self._nothing()

    def child(self, k: int) -> "Node":
        return (
            self.children[k] if -len(self.children) <= k < len(self.children) else self._nothing()
        )

    def find(self, *types: str) -> "Node | None":
        return next((child for child in self.children if child.type in types), None)

    def all(self, *types: str) -> list["Node"]:
        return [child for child in self.children if child.type in types]

    def walk(self, enters: Callable[["Node"], bool] = lambda node: True) -> Iterator["Node"]:
        """Itself and all below it, in the order of the text."""
        todo = [self]
        while todo:
            yield (node := todo.pop())
            if enters(node):
                todo += reversed(node.children)

    def add(self, child: "Node") -> None:
        child.parent = self
        self.children.append(child)

    def mark(self, text: str) -> None:
        if len(self.marks) < _MOST_MARKS:
            self.marks += (text,)

    def _nothing(self) -> "Node":
        return Node("", self.start, self.start, self.lines)


def parse(grammar: str, text: str, wrappers: Collection[str] = ()) -> Node:
    """`wrappers` are types of node that are left out if they only wrap one other."""
    lines = Lines(re.sub(r"[^\x00-\x7f]", "_", text) + "\n")
    tree = _tree(grammar, lines.text.encode())
    root = _node(tree.root_node, None, lines)
    todo = [(root, tree.root_node, 0)]
    while todo:
        parent, original, depth = todo.pop()
        if depth > _DEEPEST:
            raise InputError(f"line {parent.line}: it nests deeper than the limit of {_DEEPEST:,}")
        for field, found in _children(original):
            if not found.is_named:
                parent.mark(found.type)
            elif "comment" not in found.type:
                while found.type in wrappers and found.child_count == 1:
                    found = found.child(0)
                parent.add(node := _node(found, field, lines))
                if found.child_count:
                    is_a_chain = node.type == parent.type and node.start == parent.start
                    todo.append((node, found, depth + (not is_a_chain)))
    return root


def _node(original: Any, field: str | None, lines: Lines) -> Node:
    node = Node(original.type, original.start_byte, original.end_byte, lines)
    node.field, node.broken = field, original.has_error
    return node


def _children(node: Any) -> Iterator[tuple[str | None, Any]]:
    cursor = node.walk()
    more = cursor.goto_first_child()
    while more:
        yield cursor.field_name, cursor.node
        more = cursor.goto_next_sibling()


def _tree(grammar: str, data: bytes) -> Any:
    """Recovery from errors can take quadratic time, so the text ends when the time is up."""
    import tree_sitter

    seconds = _SECONDS * (1 + len(data) / 250_000)
    deadline = time.process_time() + seconds

    def read(offset: int, point: object) -> bytes:
        return data[offset : offset + _CHUNK] if time.process_time() < deadline else b""

    tree = tree_sitter.Parser(_language(grammar)).parse(read)
    if time.process_time() >= deadline:
        raise InputError(f"its syntax could not be read within the limit of {seconds:.0f} s")
    return tree


@cache
def _language(grammar: str) -> Any:
    import tree_sitter

    return tree_sitter.Language(importlib.import_module(f"tree_sitter_{grammar}").language())


def blanked(text: str) -> str:
    """What replaces a comment, so that every line stays where it is."""
    return " " + "\n" * text.count("\n")
