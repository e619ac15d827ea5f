"""Results, progress and errors on the console, and files for `-o` and `--junit`."""

from ._console import BAD_INPUT, FAILED, TOOL_BROKE, complain, piped, plain_facts, progress, result
from ._junit import junit_file, refuse_in_junit
from ._outfile import output_file
from ._picture import picture_format, save_picture

__all__ = [
    "BAD_INPUT",
    "FAILED",
    "TOOL_BROKE",
    "complain",
    "junit_file",
    "output_file",
    "picture_format",
    "piped",
    "plain_facts",
    "progress",
    "refuse_in_junit",
    "result",
    "save_picture",
]
