"""Tables of keys, and pydantic's complaints about them as one plain message."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from ._errors import InputError, brief, suggest

Keys = dict[str, Any]
Rows = list[list[int]]


class Section(BaseModel):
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
    """`homes` names the other tables of the file, to which a stray key may belong."""
    try:
        return section.model_validate(keys)
    except ValidationError as failure:
        # A misspelt key is also a missing one, and of a union's branches the deepest fits best.
        errors = failure.errors(include_url=False)
        error = max(errors, key=lambda e: (e["type"] == "extra_forbidden", len(e["loc"])))
    name, *rest = error["loc"]
    key = f"{name}{''.join(f'[{k}]' for k in rest if isinstance(k, int))}"
    value = brief(error["input"])
    if error["type"] == "extra_forbidden":
        home = next((h for h, other in (homes or {}).items() if key in other.model_fields), None)
        fix = f"move it to {home}" if home else suggest(key, section.model_fields)
        key = key if key.isidentifier() and len(key) < 60 else brief(key)
        raise InputError(f"unknown key (set to {value}); {fix}", key)
    if error["type"] == "missing":
        raise InputError("this key is missing; add it", key)
    expected = _EXPECTED.get(error["type"]) or error.get("ctx", {}).get("expected", error["msg"])
    raise InputError(f"{value} is not allowed here; give {expected}", key)
