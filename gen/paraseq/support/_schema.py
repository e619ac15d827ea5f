"""Tables of keys, checked by pydantic, with its errors turned into one plain message."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from ._errors import InputError, brief, suggest

Keys = dict[str, Any]
Rows = list[list[int]]


class Section(BaseModel):
    """A table of a spec. It is immutable, refuses unknown keys, and converts no types."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, defer_build=True)


_EXPECTED = {
    "int_type": "an integer, with no quotes or decimal point",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "list_type": "a list in [ ]",
    "tuple_type": "a list in [ ]",
    "dict_type": "a table of keys",
}

S = TypeVar("S", bound=Section)


def validated(section: type[S], keys: Keys, homes: Mapping[str, type[Section]] | None = None) -> S:
    """Return `keys` as a `section`, or raise an InputError about the key that is most at fault.

    `homes` names the other tables of the file, so that the error can say where a stray key belongs.
    """
    try:
        return section.model_validate(keys)
    except ValidationError as failure:
        # A misspelt key is also a missing one, and of a union's branches the deepest fits best.
        errors = failure.errors(include_url=False)
        error = max(errors, key=lambda e: (e["type"] == "extra_forbidden", len(e["loc"])))
    name, *inner = error["loc"]
    indices = "".join(f"[{index}]" for index in inner if isinstance(index, int))
    key = f"{name}{indices}"
    value = brief(error["input"])
    if error["type"] == "extra_forbidden":
        fix = _fix_for_unknown_key(key, section, homes or {})
        is_plain = key.isidentifier() and len(key) < 60
        raise InputError(f"unknown key (set to {value}); {fix}", key if is_plain else brief(key))
    if error["type"] == "missing":
        raise InputError("this key is missing; add it", key)
    expected = _EXPECTED.get(error["type"]) or error.get("ctx", {}).get("expected", error["msg"])
    raise InputError(f"{value} is not allowed here; give {expected}", key)


def _fix_for_unknown_key(
    key: str, section: type[Section], homes: Mapping[str, type[Section]]
) -> str:
    for title, other in homes.items():
        if key in other.model_fields:
            return f"move it to {title}"
    return suggest(key, section.model_fields)
