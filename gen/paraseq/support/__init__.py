"""What every part needs: errors, limits, argument checks, text, digits and roots of unity."""

from ._arguments import checked_q, integer, integers, items
from ._cache import cache_folder
from ._digits import arranged, from_digits, prime_radices, rank_of, to_digits
from ._errors import InputError, ToolError, brief, inside, suggest
from ._extras import require
from ._limits import (
    MAX_CONFIGURATION_BITS,
    MAX_CORRELATOR,
    MAX_DEPTH,
    MAX_LANES,
    MAX_LENGTH_BITS,
    MAX_Q,
    MAX_READ,
    MAX_READ_BYTES,
    MAX_SAMPLES,
    MAX_SCHEDULE,
    MAX_SIZE,
    MAX_SPEC_BYTES,
)
from ._names import KEYWORDS, VHDL_KEYWORDS, check_vhdl_name, checked_name, legal_name
from ._roots import can_vanish, conjugate_roots
from ._schema import Keys, Rows, Section, validated
from ._text import decode, read_bytes

__all__ = [
    "KEYWORDS",
    "MAX_CONFIGURATION_BITS",
    "MAX_CORRELATOR",
    "MAX_DEPTH",
    "MAX_LANES",
    "MAX_LENGTH_BITS",
    "MAX_Q",
    "MAX_READ",
    "MAX_READ_BYTES",
    "MAX_SAMPLES",
    "MAX_SCHEDULE",
    "MAX_SIZE",
    "MAX_SPEC_BYTES",
    "VHDL_KEYWORDS",
    "InputError",
    "Keys",
    "Rows",
    "Section",
    "ToolError",
    "arranged",
    "brief",
    "cache_folder",
    "can_vanish",
    "check_vhdl_name",
    "checked_name",
    "checked_q",
    "conjugate_roots",
    "decode",
    "from_digits",
    "inside",
    "integer",
    "integers",
    "items",
    "legal_name",
    "prime_radices",
    "rank_of",
    "read_bytes",
    "require",
    "suggest",
    "to_digits",
    "validated",
]
