"""Parse one real or complex number, as people write it."""

import re

REAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
IMAGINARY = rf"(?:(?:{REAL}\*?)?[ij]|[ij]\*?{REAL}|{REAL}[IJ])"
_NUMBER = re.compile(
    rf"(?:(?P<real>[+-]?{REAL})(?=[+-]|$))?"
    rf"(?:(?P<signs>[+-]*)(?P<imaginary>{IMAGINARY}))?"
)


class Numbers(dict[str, complex | None]):
    """A cache from a token to its value, or to None if it is not a number.

    Each distinct token is parsed once, so a million chips cost a million look-ups.
    """

    def __missing__(self, token: str) -> complex | None:
        value = _parse(token)
        self[token] = value
        return value


def _parse(token: str) -> complex | None:
    if token in ("+", "-"):
        return complex(f"{token}1")
    match = _NUMBER.fullmatch(token) if 0 < len(token) < 200 else None
    if not match:
        return None
    real = float(match["real"] or 0)
    if not match["imaginary"]:
        return complex(real, 0)
    size = float(match["imaginary"].strip("ijIJ*") or 1)  # a bare j is 1j
    is_negative = match["signs"].count("-") % 2 == 1  # as in 1+-2j
    return complex(real, -size if is_negative else size)
