"""Refuse flags that do not apply to a file. To ignore one would mislead the user."""

from collections.abc import Collection

from ..support import InputError
from .blocks import ReadOptions

# For each flag that only some readers accept, why it does not apply to another file.
_REASONS = {
    "variable": "it has no variables",
    "column": "it has no named columns",
    "valid": "it has no named columns",
    "clock": "it is not a VCD file",
    "radix": "it is not text with words in a radix of your choice",
}


def refuse_other_flags(accepted: Collection[str], options: ReadOptions) -> None:
    """Raise InputError if a flag is given that is not among those that the reader accepts."""
    for flag, reason in _REASONS.items():
        if getattr(options, flag) and flag not in accepted:
            if options.datatype:
                reason = "--datatype says that it is raw samples"
            raise InputError(f"{reason}; leave out --{flag}")
