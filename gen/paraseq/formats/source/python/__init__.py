"""Tables in Python source, which `ast` parses.

Start at `read_python` in `_tables.py`, which walks the module twice:

1. `_tables.py` finds what is assigned to each variable, and `_values.py` evaluates it.
2. `_writes.py` finds what may change a table afterwards, under any name. It asks `_functions.py`
about the module's own functions, and `_calls.py` about those of Python and numpy.
"""

from ._tables import python_value, read_python

__all__ = ["python_value", "read_python"]
