"""One number, as people write it."""

import re

REAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
IMAGINARY = rf"(?:(?:{REAL}\*?)?[ij]|[ij]\*?{REAL}|{REAL}[IJ])"
_NUMBER = re.compile(rf"(?:([+-]?{REAL})(?=[+-]|$))?(?:([+-]*)({IMAGINARY}))?")


class Numbers(dict[str, complex | None]):
    """Each distinct token is parsed once, so a million chips cost a million look-ups."""

    def __missing__(self, token: str) -> complex | None:
        value = None
        if token in ("+", "-"):
            value = complex(f"{token}1")
        elif 0 < len(token) < 200 and (match := _NUMBER.fullmatch(token)):
            size = float(match[3].strip("ijIJ*") or 1) if match[3] else 0
            value = complex(
                float(match[1] or 0), -size if (match[2] or "").count("-") % 2 else size
            )
        self[token] = value
        return value
