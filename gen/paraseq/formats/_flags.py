"""A flag that a reader would pass over means that less is read than the user thinks."""

from collections.abc import Collection

from ..support import InputError
from .blocks import ReadOptions

_REASONS = {
    "variable": "it has no variables",
    "column": "it has no named columns",
    "valid": "it has no named columns",
    "clock": "it is no VCD file",
    "radix": "it is not text with words in a radix of your choice",
}


def refuse_other_flags(taken: Collection[str], options: ReadOptions) -> None:
    for flag, reason in _REASONS.items():
        if getattr(options, flag) and flag not in taken:
            reason = "--datatype says that it is raw samples" if options.datatype else reason
            raise InputError(f"{reason}; leave out --{flag}")
