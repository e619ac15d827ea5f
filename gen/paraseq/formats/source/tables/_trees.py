"""Syntax trees from tree-sitter, as plain objects that know their parents and their lines."""

import bisect
import importlib
import re
import time
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any

from ....support import InputError
from ._messages import COPY_THE_TABLES

_DEEPEST = 1000  # a chain such as `a & b & c` counts as one level
_CHUNK = 4096  # bytes
_MOST_MARKS = 8  # the rest would be a list's commas
_SECONDS = 5.0  # and as many again for each 250 kB


class Lines:
    """A text, and the number of the line at each offset in it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._ends = [found.start() for found in re.finditer("\n", text)]

    def at(self, offset: int) -> int:
        return bisect.bisect_left(self._ends, offset) + 1


class Node:
    """A node of a syntax tree.

    `children` are its named nodes, and `marks` are its operators, brackets and keywords. `field` is
    its role in its parent, such as "left". A child that is missing is returned as an empty node, so
    that damaged text needs no checks.
    """

    __slots__ = ("broken", "children", "end", "field", "lines", "marks", "parent", "start", "type")

    def __init__(self, type: str, start: int, end: int, lines: Lines) -> None:
        self.type = type
        self.start = start
        self.end = end
        self.lines = lines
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
        if self.type == "ERROR":
            return True
        return self.broken and not any(child.broken for child in self.children)

    def get(self, field: str) -> "Node | None":
        """Return the child in this field, or None."""
        return next((child for child in self.children if child.field == field), None)

    def in_field(self, field: str) -> list["Node"]:
        """Return all the children in this field."""
        return [child for child in self.children if child.field == field]

    def __getitem__(self, field: str) -> "Node":
        """Return the child in this field, or an empty node."""
        return self.get(field) or self._empty()

    def child(self, index: int) -> "Node":
        """Return the child at this index, or an empty node."""
        if -len(self.children) <= index < len(self.children):
            return self.children[index]
        return self._empty()

    def find(self, *types: str) -> "Node | None":
        """Return the first child of one of these types, or None."""
        return next((child for child in self.children if child.type in types), None)

    def all(self, *types: str) -> list["Node"]:
        """Return all the children of these types."""
        return [child for child in self.children if child.type in types]

    def walk(self, enters: Callable[["Node"], bool] = lambda node: True) -> Iterator["Node"]:
        """Yield this node and all below it, in the order of the text.

        The children of a node are skipped if `enters(node)` is false.
        """
        todo = [self]
        while todo:
            node = todo.pop()
            yield node
            if enters(node):
                todo += reversed(node.children)

    def add(self, child: "Node") -> None:
        child.parent = self
        self.children.append(child)

    def mark(self, text: str) -> None:
        if len(self.marks) < _MOST_MARKS:
            self.marks += (text,)

    def _empty(self) -> "Node":
        return Node("", self.start, self.start, self.lines)


def parse(grammar: str, text: str, wrappers: Collection[str] = ()) -> Node:
    """Return the syntax tree of a text, without its comments.

    `wrappers` are types of node that are left out where they only wrap one other.
    """
    # In ASCII, tree-sitter's offsets in bytes are offsets in the text too.
    lines = Lines(re.sub(r"[^\x00-\x7f]", "_", text) + "\n")
    tree = _tree(grammar, lines.text.encode())
    root = _node(tree.root_node, None, lines)
    todo = [(root, tree.root_node, 0)]
    while todo:
        parent, original, depth = todo.pop()
        if depth > _DEEPEST:
            problem = f"it nests deeper than the limit of {_DEEPEST:,}"
            raise InputError(f"line {parent.line}: {problem}; {COPY_THE_TABLES}")
        for field, found in _children(original):
            if not found.is_named:
                parent.mark(found.type)
            elif "comment" not in found.type:
                while found.type in wrappers and found.child_count == 1:
                    found = found.child(0)
                node = _node(found, field, lines)
                parent.add(node)
                if found.child_count:
                    is_a_chain = node.type == parent.type and node.start == parent.start
                    todo.append((node, found, depth if is_a_chain else depth + 1))
    return root


def _node(original: Any, field: str | None, lines: Lines) -> Node:
    node = Node(original.type, original.start_byte, original.end_byte, lines)
    node.field = field
    node.broken = original.has_error
    return node


def _children(node: Any) -> Iterator[tuple[str | None, Any]]:
    cursor = node.walk()
    more = cursor.goto_first_child()
    while more:
        yield cursor.field_name, cursor.node
        more = cursor.goto_next_sibling()


def _tree(grammar: str, data: bytes) -> Any:
    """Run tree-sitter, within a time limit: its recovery from errors can take quadratic time."""
    import tree_sitter

    seconds = _SECONDS * (1 + len(data) / 250_000)
    deadline = time.process_time() + seconds

    def read(offset: int, point: object) -> bytes:
        if time.process_time() >= deadline:
            return b""  # which the parser takes for the end of the text
        return data[offset : offset + _CHUNK]

    tree = tree_sitter.Parser(_language(grammar)).parse(read)
    if time.process_time() >= deadline:
        problem = f"its syntax could not be read within the limit of {seconds:.0f} s"
        raise InputError(f"{problem}; {COPY_THE_TABLES}")
    return tree


@cache
def _language(grammar: str) -> Any:
    import tree_sitter

    return tree_sitter.Language(importlib.import_module(f"tree_sitter_{grammar}").language())


def blanked(text: str) -> str:
    """Return what replaces a comment: a space and its line ends, so that no line moves."""
    return " " + "\n" * text.count("\n")
