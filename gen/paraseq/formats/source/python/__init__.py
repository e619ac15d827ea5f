"""Tables in Python source, which `ast` parses."""

from ._tables import python_value, read_python

__all__ = ["python_value", "read_python"]
