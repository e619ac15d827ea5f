"""The keys and types of a spec file, and pydantic's complaints as one plain message."""

from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from ._errors import InputError, brief, suggest

Keys = dict[str, Any]
Rows = list[list[int]]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, defer_build=True)


class Document(Section):
    name: str | None = None
    code: Keys
    core: Keys = {}
    schedule: list[Keys] | None = None


class Core(Section):
    """The `[core]` table: what to build from the code."""

    kind: Literal["generator", "programmable", "correlator"] = "generator"
    lanes: int = 1
    output: Literal["iq", "phase"] = "iq"
    iq_bits: int = 16
    payload: bool = False
    row: int = 0
    input: Literal["real", "complex"] = "real"
    input_bits: int = 16
    scaling: Literal["full", "halve"] = "full"


class Segment(Section):
    """One `[[schedule]]` entry: a member, turned by `phase` and played `repeat` times."""

    row: int = 0
    col: int = 0
    phase: int = 0
    repeat: int = 1


class Node(Section):
    kind: str
    q: int
    permutation: list[int] | None = None
    linear: list[int] | None = None
    constant: int = 0


class HadamardNode(Node):
    matrix: Rows | str


class SeedNode(Node):
    matrices: list[Rows | str]


class GolayNode(Node):
    m: int


class RecursionNode(Node):
    delays: list[int]
    weights: list[int | str]
    reverse: bool = False


class ChainNode(Node):
    left: Keys
    right: list[Keys]


class InterleaveNode(Node):
    inner: list[Keys]
    outer: list[Keys]


class TableNode(Node):
    phases: list[Rows] | None = None
    pair: Rows | None = None


_EXPECTED = {
    "int_type": "an integer, with no quotes or decimal point",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "list_type": "a list in [ ]",
    "dict_type": "a table of keys",
}
_HOMES: dict[str, type[Section]] = {
    "the top of the file, above [code]": Document,
    "[core]": Core,
    "[code]": Node,
}

S = TypeVar("S", bound=Section)


def validated(section: type[S], keys: Keys) -> S:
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
        home = next((h for h, other in _HOMES.items() if key in other.model_fields), None)
        mend = f"move it to {home}" if home else suggest(key, section.model_fields)
        key = key if key.isidentifier() and len(key) < 60 else brief(key)
        raise InputError(f"unknown key (set to {value}); {mend}", key)
    if error["type"] == "missing":
        raise InputError("this key is missing; add it", key)
    expected = _EXPECTED.get(error["type"]) or error.get("ctx", {}).get("expected", error["msg"])
    raise InputError(f"{value} is not allowed here; give {expected}", key)
