"""The lowest layer: small things that every other package needs.

- Start with `_errors.py`: `InputError` is how paraseq tells a user what to fix.
- `_arguments.py` checks Python arguments, `_schema.py` the keys of a spec, and `_names.py` its
  name. `_limits.py` has the largest sizes that are accepted.
- `_text.py` reads users' text files, `_cache.py` finds the cache, and `_extras.py` asks for
  optional libraries.
- `_digits.py` and `_roots.py` do arithmetic on mixed-radix digits and on roots of unity.
"""

from ._arguments import checked_q, integer, integers, items
from ._cache import cache_folder
from ._digits import arranged, from_digits, prime_radices, rank_of, to_digits
from ._errors import InputError, ToolError, brief, inside, suggest
from ._extras import require
from ._limits import (
    MAX_ACCUMULATOR_BITS,
    MAX_CONFIGURATION_BITS,
    MAX_CORRELATOR,
    MAX_DEPTH,
    MAX_HOLD,
    MAX_LANES,
    MAX_LENGTH_BITS,
    MAX_MERGED,
    MAX_PERIOD,
    MAX_PULSES,
    MAX_Q,
    MAX_READ,
    MAX_READ_BYTES,
    MAX_RESULT_BITS,
    MAX_SAMPLES,
    MAX_SCHEDULE,
    MAX_SIZE,
    MAX_SPAN,
    MAX_SPEC_BYTES,
    MAX_TAPS,
)
from ._names import KEYWORDS, VHDL_KEYWORDS, check_vhdl_name, checked_name, legal_name
from ._roots import can_vanish, conjugate_roots
from ._schema import Keys, Rows, Section, validated
from ._text import decode, printable, read_bytes, read_to_end

__all__ = [
    "KEYWORDS",
    "MAX_ACCUMULATOR_BITS",
    "MAX_CONFIGURATION_BITS",
    "MAX_CORRELATOR",
    "MAX_DEPTH",
    "MAX_HOLD",
    "MAX_LANES",
    "MAX_LENGTH_BITS",
    "MAX_MERGED",
    "MAX_PERIOD",
    "MAX_PULSES",
    "MAX_Q",
    "MAX_READ",
    "MAX_READ_BYTES",
    "MAX_RESULT_BITS",
    "MAX_SAMPLES",
    "MAX_SCHEDULE",
    "MAX_SIZE",
    "MAX_SPAN",
    "MAX_SPEC_BYTES",
    "MAX_TAPS",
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
    "printable",
    "rank_of",
    "read_bytes",
    "read_to_end",
    "require",
    "suggest",
    "to_digits",
    "validated",
]
