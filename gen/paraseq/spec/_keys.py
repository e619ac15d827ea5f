"""How a key is declared, and how the declarations are read back.

A key is a field of its table's class, with an `About` in its annotation::

    iq_bits: Annotated[int, About("Bits of I, and of Q.", limits=(2, 32))] = 16

The command line's flags and docs/reference/keys.md are made from `declared_keys`.
"""

import functools
import types
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from ..support import Section, integer


@dataclass(frozen=True)
class About:
    """What users are told of a key, beside its type and its default."""

    meaning: str  # a sentence or two of plain text, for --help and the table of keys
    details: str = ""  # Markdown, for the reference page only
    limits: tuple[int, int] | None = None  # the lowest and the highest value
    default: str = ""  # in words, if the default is worked out from the rest of the spec


class Key(NamedTuple):
    """One key of a spec's table, as its class declares it."""

    name: str
    type: type  # bool, int, float, str, or tuple for a list of integers
    choices: tuple[str, ...]  # empty unless the value is one of a few words
    parses_text: bool  # whether it also takes text, as `threshold` takes "6/16"
    default: Any
    is_required: bool
    about: About


@functools.cache
def declared_keys(table: type[Section]) -> tuple[Key, ...]:
    """Return a table's keys, in the order of their declaration."""
    return tuple(_key(name, field) for name, field in table.model_fields.items())


def check_limits(table: Section) -> None:
    """Refuse a value that is outside the limits in its key's declaration."""
    for key in declared_keys(type(table)):
        if key.about.limits:
            integer(getattr(table, key.name), key.name, *key.about.limits)


def _key(name: str, field: FieldInfo) -> Key:
    abouts = [entry for entry in field.metadata if isinstance(entry, About)]
    if not abouts:
        raise TypeError(f"declare the key {name} as Annotated[TYPE, About(MEANING)]")
    annotation: Any = field.annotation
    if isinstance(annotation, types.UnionType):  # such as `int | None`
        annotation = get_args(annotation)[0]
    if get_origin(annotation) is Literal:
        value_type, choices = str, get_args(annotation)
    else:
        value_type, choices = get_origin(annotation) or annotation, ()
    return Key(
        name=name,
        type=value_type,
        choices=choices,
        parses_text=any(isinstance(entry, BeforeValidator) for entry in field.metadata),
        default=None if field.is_required() else field.default,
        is_required=field.is_required(),
        about=abouts[0],
    )
