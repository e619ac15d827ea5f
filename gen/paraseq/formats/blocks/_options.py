"""The options that say how files are read. The commands' flags are made from this list."""

import dataclasses
import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from ...support import MAX_Q, MAX_READ, InputError, brief, integer, items, suggest

LAYOUTS = {
    "rows": "one sequence a row",
    "columns": "one sequence a column",
    "joined": "one sequence a file",
}
VALUES = ("phases", "samples", "iq", "radians", "gray", "pulser")
MAX_WORD_BITS = 1 << 24

Function = TypeVar("Function", bound=Callable[..., Any])


class Option(NamedTuple):
    """What a field of `ReadOptions` accepts, and its text for `--help`."""

    kind: Any  # int, str, bool or list[str]
    help: str
    metavar: str | None = None
    choices: Sequence[Any] = ()
    limits: tuple[int, int | None] | None = None


def _option(kind: Any, text: str, **rules: Any) -> Any:
    """Return a dataclass field that is off by default, and carries its `Option`."""
    default: object = None
    if kind is bool:
        default = False
    elif kind == list[str]:
        default = ()
    return dataclasses.field(default=default, metadata={"option": Option(kind, text, **rules)})


@dataclasses.dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file. An option that is not given is worked out from the file."""

    q: int | None = _option(int, "The number of phases.", limits=(2, MAX_Q))
    layout: str | None = _option(
        str, "A sequence is a row, a column, or a whole file or array.", choices=tuple(LAYOUTS)
    )
    values: str | None = _option(
        str,
        "What the numbers are. iq is I and Q side by side, gray is Gray-coded phases, and pulser is"
        " a positive and a negative pin.",
        choices=VALUES,
    )
    length: int | None = _option(int, "Cut the samples into sequences this long.", limits=(1, None))
    hold: int | None = _option(int, "Each chip lasts this many samples.", limits=(1, MAX_READ))
    variable: Sequence[str] = _option(
        list[str], "An array or a sheet, or a struct's field as s.Ga. Repeatable.", metavar="NAME"
    )
    column: Sequence[str] = _option(
        list[str], "A column of a table, or a signal of a VCD file. Repeatable.", metavar="NAME"
    )
    valid: Sequence[str] = _option(
        list[str], "Keep the rows in which this column or signal is 1. Repeatable.", metavar="NAME"
    )
    clock: str | None = _option(
        str, "Read a VCD file just before each rising edge of this signal.", metavar="NAME"
    )
    split_iq: bool = _option(bool, "The files, arrays or columns are I, Q, I, Q, in that order.")
    datatype: str | None = _option(
        str, "The file is raw samples of this SigMF type, such as cf32 or ri16_le.", metavar="TYPE"
    )
    radix: int | None = _option(
        int, "The file is one word after another, in this radix.", choices=(2, 8, 10, 16)
    )
    word_bits: int | None = _option(int, "The bits of a word.", limits=(1, MAX_WORD_BITS))
    encoding: str | None = _option(
        str, "Words are two's complement, or offset binary.", choices=("twos", "offset")
    )
    packed: str | None = _option(
        str, "Each word holds several chips, the first at this end.", choices=("msb", "lsb")
    )
    decimal_comma: bool = _option(bool, "Commas are decimal points.")

    # No flag: `compare` sets it, to search all of a recording and not only its annotations.
    whole_recording: bool = False
    # No flag: `compare` sets it to a core's lanes and a sample's bits, if no array holds its beats.
    wide_beats: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        for key, option in OPTIONS.items():
            value = getattr(self, key)
            if option.kind == list[str]:
                object.__setattr__(self, key, _names(value, key))
            elif value is None:
                continue
            elif option.limits:
                integer(value, key, *option.limits)
            elif option.choices and value not in option.choices:
                fix = suggest(str(value), map(str, option.choices))
                raise InputError(f"{brief(value)} is unknown; {fix}", key)


OPTIONS: dict[str, Option] = {
    field.name: field.metadata["option"]
    for field in dataclasses.fields(ReadOptions)
    if field.metadata
}


def _names(given: Any, key: str) -> tuple[str, ...]:
    """Return one name, or several, as a tuple."""
    if not given:
        return ()
    names = (given,) if isinstance(given, str) else tuple(map(str, items(given, key)))
    if len(set(names)) < len(names):
        raise InputError(f"{brief(list(names))} names one twice; give each name once", key)
    return names


def shows_read_options(function: Function) -> Function:
    """List the options in place of a function's `**reading`, for `help` and for editors."""
    signature = inspect.signature(function)
    own = list(signature.parameters.values())[:-1]  # all but `**reading`
    keyword = inspect.Parameter.KEYWORD_ONLY
    options = [
        inspect.Parameter(key, keyword, default=False if option.kind is bool else None)
        for key, option in OPTIONS.items()
    ]
    function.__signature__ = signature.replace(parameters=own + options)  # type: ignore[attr-defined]
    return function
