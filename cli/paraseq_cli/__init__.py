"""The `paraseq` command line. It parses flags, calls the other packages, and prints the result.

Start with `_app.py`, and then the module in `commands` that interests you. `flags` holds the flags
that commands share, and `output` prints results and writes files.

Importing numpy takes longer than `paraseq --help` should, so the other packages are imported
inside the functions that need them.
"""

from ._app import main

__all__ = ["main"]
