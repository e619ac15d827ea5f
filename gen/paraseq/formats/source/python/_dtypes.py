"""The types that numpy's dtypes and the `array` module's type codes stand for."""

import re

from ..tables import BOOL, FLOAT, NumberType, sized_type

BYTE = NumberType(8, signed=False)

_INTEGERS = {
    **dict.fromkeys(["bool", "bool_", "?"], BOOL),
    **dict.fromkeys(["byte", "b"], NumberType(8)),
    **dict.fromkeys(["ubyte", "B"], BYTE),
    **dict.fromkeys(["short", "h"], NumberType(16)),
    **dict.fromkeys(["ushort", "H"], NumberType(16, signed=False)),
    **dict.fromkeys(["intc", "i"], NumberType(32)),
    **dict.fromkeys(["uintc", "I"], NumberType(32, signed=False)),
    **dict.fromkeys(["int", "int_", "intp", "long", "longlong", "l", "q"], NumberType(64)),
    **dict.fromkeys(["uint", "uintp", "ulong", "ulonglong", "L", "Q"], NumberType(64, False)),
}
_FLOATS = re.compile(r"(float|complex)(_|[0-9]+)?|c?(double|single)|cfloat|half")
_KINDS = {"i": "int", "u": "uint", "f": "float", "c": "complex"}


def long_name(name: str) -> str:
    """Return `int16` for a code such as `<i2`. Any other name is returned as it is."""
    code = re.fullmatch("[<>=|]?(?P<kind>[iufc])(?P<bytes>[1248]|16)", name)
    if not code:
        return name
    return _KINDS[code["kind"]] + str(8 * int(code["bytes"]))


def is_type_name(name: str) -> bool:
    """Return whether a function of this name is a type. A short code, such as `u8`, is not."""
    return len(name) > 2 and bool(name in _INTEGERS or sized_type(name) or _FLOATS.fullmatch(name))


def is_known_dtype(name: str) -> bool:
    return is_type_name(name) or name in _INTEGERS or name in ("", "f", "d")


def named_type(name: str) -> NumberType | None:
    """Return the type of this name, or None if it is complex or is not known."""
    if re.fullmatch(r"float.*|double|single|half|[fd]", name):
        return FLOAT
    return _INTEGERS.get(name) or sized_type(name)
