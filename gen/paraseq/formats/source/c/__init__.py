"""Tables in C, C++ and Arduino source, which tree-sitter parses as C++."""

from ._source import read_c

__all__ = ["read_c"]
