"""What all kinds of code share: the table of kinds, and the common keys.

All take the same three keys, applied in this order:

- `permutation`: entry k is the digit of t that the construction's digit k reads.
- `linear`: one coefficient for each digit of t.
- `constant`: a phase added to every sample.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..support import MAX_LENGTH_BITS, InputError, Section, brief, checked_q, integer, integers
from ._code import Code

Integers = Iterable[int] | None
Construction = TypeVar("Construction", bound=Callable[..., Code])


class CodeKeys(Section):
    """The keys that every kind has in a spec file."""

    kind: str
    q: int
    permutation: list[int] | None = None
    linear: list[int] | None = None
    constant: int = 0


KINDS: dict[str, tuple[type[CodeKeys], Callable[..., Code]]] = {}


def spec_kind(keys: type[CodeKeys]) -> Callable[[Construction], Construction]:
    """Make a construction available to spec files, with its name as their `kind`."""

    def register(construct: Construction) -> Construction:
        KINDS[construct.__name__] = keys, construct
        return construct

    return register


def even_q(q: int, what: str) -> int:
    q = checked_q(q)
    if q % 2:
        raise InputError(f"{q} is odd, but {what} needs -1 as a phase; use an even q", "q")
    return q


def check_alike(key: str, what: str, values: Sequence[object]) -> None:
    for k, value in enumerate(values):
        if value != values[0]:
            raise InputError(
                f"it has {what} {value}, but {key}[0] has {values[0]}; make them equal",
                f"{key}[{k}]",
            )


def with_common_keys(
    code: Code, key: str, permutation: Integers, linear: Integers, constant: int
) -> Code:
    """Apply the common keys. `key` is the one to blame if the code is too long."""
    if code.length > 1 << MAX_LENGTH_BITS:
        raise InputError(
            f"the length would be {code.length:,}, past the limit of 2^{MAX_LENGTH_BITS}; "
            "use fewer stages",
            key,
        )
    digits = len(code.radices)
    order = () if permutation is None else _permutation(code, integers(permutation, "permutation"))
    terms = (0,) * digits if linear is None else integers(linear, "linear")
    if len(terms) != digits:
        raise InputError(
            f"{brief(list(terms))} has {len(terms)} entries; give {digits}, one a digit of t",
            "linear",
        )
    terms = tuple(c % code.q for c in terms)
    return replace(
        code,
        permutation=() if order == tuple(range(digits)) else order,
        linear=terms if any(terms) else (),
        constant=integer(constant, "constant") % code.q,
    )


def _permutation(code: Code, order: tuple[int, ...]) -> tuple[int, ...]:
    """A checked permutation, with one entry for each digit."""
    digits = len(code.radices)
    stages = code._movable_stages()
    n, shown = len(order), brief(list(order))
    if n not in (digits, stages):
        problem = f"{shown} has {n} entries; give {digits}, one for each digit of t"
        problem += f", or {stages}, one for each stage" if stages != digits else ""
    elif n and sorted(order) == list(range(1, n + 1)):
        problem = f"{shown} counts from 1; count from 0: {[k - 1 for k in order]}"
    elif missing := sorted(set(range(n)) - set(order)):
        k = next(k for k in order if order.count(k) > 1 or not 0 <= k < n)
        fault = f"repeats {k}" if 0 <= k < n else f"holds {brief(k)}"
        problem = f"{shown} {fault} and lacks {missing[0]}; use each of 0 to {n - 1} once"
    else:
        width = digits // n if n else 0
        return tuple(k * width + v for k in order for v in range(width))
    raise InputError(problem, "permutation")
