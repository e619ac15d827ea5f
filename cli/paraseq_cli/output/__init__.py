"""What commands print and write.

Start with `_console.py`, which has results, progress, errors and the exit codes. `_junit.py` writes
the file of --junit, and `_picture.py` a figure.
"""

from ._console import BAD_INPUT, FAILED, TOOL_BROKE, complain, piped, plain_facts, progress, result
from ._junit import junit_file, refuse_in_junit
from ._picture import PICTURE_EXTENSIONS, picture_format, save_picture

__all__ = [
    "BAD_INPUT",
    "FAILED",
    "PICTURE_EXTENSIONS",
    "TOOL_BROKE",
    "complain",
    "junit_file",
    "picture_format",
    "piped",
    "plain_facts",
    "progress",
    "refuse_in_junit",
    "result",
    "save_picture",
]
