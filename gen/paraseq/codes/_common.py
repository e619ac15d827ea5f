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
    """Return q, or raise an error that says that `what` needs an even one."""
    q = checked_q(q)
    if q % 2:
        raise InputError(f"{q} is odd, but {what} needs -1 as a phase; use an even q", "q")
    return q


def check_alike(key: str, what: str, values: Sequence[object]) -> None:
    """Raise unless the entries of the list `key` all have the same `what`, such as their size."""
    for k, value in enumerate(values):
        if value != values[0]:
            raise InputError(
                f"it has {what} {value}, but {key}[0] has {values[0]}; make them equal",
                f"{key}[{k}]",
            )


def with_common_keys(
    code: Code, key: str, permutation: Integers, linear: Integers, constant: int
) -> Code:
    """Return the code with the common keys. `key` is the one to blame if the code is too long."""
    if code.length > 1 << MAX_LENGTH_BITS:
        raise InputError(
            f"the length would be {code.length:,}, past the limit of 2^{MAX_LENGTH_BITS}; "
            "use fewer stages",
            key,
        )
    return replace(
        code,
        permutation=_checked_permutation(code, permutation),
        linear=_checked_linear(code, linear),
        constant=integer(constant, "constant") % code.q,
    )


def _checked_linear(code: Code, linear: Integers) -> tuple[int, ...]:
    """Return the coefficients mod q, or none if all are zero, so that equal codes compare equal."""
    if linear is None:
        return ()
    given = integers(linear, "linear")
    digits = len(code.radices)
    if len(given) != digits:
        raise InputError(
            f"{brief(list(given))} has {len(given)} entries; "
            f"give {digits}, one for each digit of t",
            "linear",
        )
    coefficients = tuple(coefficient % code.q for coefficient in given)
    return coefficients if any(coefficients) else ()


def _checked_permutation(code: Code, permutation: Integers) -> tuple[int, ...]:
    """Return the permutation with one entry for each digit, or none if it is the identity."""
    if permutation is None:
        return ()
    order = list(integers(permutation, "permutation"))
    digits = len(code.radices)
    stages = code._movable_stages()
    if len(order) not in (digits, stages):
        fix = f"give {digits}, one for each digit of t"
        if stages != digits:
            fix += f", or {stages}, one for each stage"
        raise InputError(f"{brief(order)} has {len(order)} entries; {fix}", "permutation")
    _check_each_once(order)
    if order == sorted(order):
        return ()
    width = digits // len(order)  # the digits that each entry moves
    return tuple(entry * width + k for entry in order for k in range(width))


def _check_each_once(order: list[int]) -> None:
    """Raise unless `order` holds each of 0 to its length - 1."""
    valid = range(len(order))
    missing = [k for k in valid if k not in order]
    if not missing:
        return
    from_zero = [k - 1 for k in order]
    if sorted(from_zero) == list(valid):
        raise InputError(f"{brief(order)} counts from 1; count from 0: {from_zero}", "permutation")
    wrong = next(k for k in order if order.count(k) > 1 or k not in valid)
    fault = f"repeats {wrong}" if wrong in valid else f"holds {brief(wrong)}"
    raise InputError(
        f"{brief(order)} {fault} and lacks {missing[0]}; use each of 0 to {valid[-1]} once",
        "permutation",
    )
