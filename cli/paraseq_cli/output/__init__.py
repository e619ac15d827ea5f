"""Results, progress and errors on the console, and files for `-o`."""

from ._console import BAD_INPUT, FAILED, TOOL_BROKE, complain, piped, plain_facts, progress, result
from ._outfile import output_file

__all__ = [
    "BAD_INPUT",
    "FAILED",
    "TOOL_BROKE",
    "complain",
    "output_file",
    "piped",
    "plain_facts",
    "progress",
    "result",
]
