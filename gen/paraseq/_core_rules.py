"""Which `[core]` keys go with which kind of core, and with which codes."""

import itertools
import operator

from ._code import Code
from ._correlate import check_halving
from ._errors import MAX_CORRELATOR, MAX_LANES, MAX_SETTING_BITS, InputError, brief, integer
from ._filter import staged
from ._schema import Core
from ._tables import prime_radices

KEYS = {
    "generator": ("kind", "lanes", "output", "iq_bits", "payload"),
    "programmable": ("kind", "lanes", "output", "iq_bits"),
    "correlator": ("kind", "lanes", "row", "input", "input_bits", "scaling"),
}
_MOST_CORRELATOR_LANES = 16


def check_core(code: Code, core: Core, scheduled: bool) -> None:
    for key in core.model_dump(exclude_defaults=True):
        if key not in KEYS[core.kind]:
            owner = next(kind for kind, keys in KEYS.items() if key in keys)
            mend = f'remove it, or set kind = "{owner}"'
            raise InputError(
                f"{brief(getattr(core, key))} is not for a {core.kind} core; {mend}", key
            )
    if scheduled and (core.payload or core.kind != "generator"):
        key, value = ("payload", "true") if core.payload else ("kind", brief(core.kind))
        raise InputError(f"{value} does not go with a schedule; remove one", key)
    if core.kind == "correlator":
        _check_correlator(code, core)
        return
    integer(core.iq_bits, "iq_bits", 2, 32)
    radices = code.radices
    if core.kind == "programmable":
        radices = (movable_radix(code.size),) * len(movable_path(code))
        bits = len(staged(code, "")._matrices()) * code.size**2 * (code.q - 1).bit_length()
        if code.length == 1 or bits > MAX_SETTING_BITS:
            raise InputError(
                f"a programmable core needs m of 1 or more, and matrices of {MAX_SETTING_BITS:,} "
                f"bits at most; this code has L = {code.length:,} and {bits:,} bits"
            )
    places = itertools.accumulate(radices, operator.mul, initial=1)
    allowed = [place for place in places if place <= MAX_LANES]
    if core.lanes not in allowed:
        fault = f"is past the limit of {MAX_LANES}"
        if core.lanes <= MAX_LANES:
            fault = "is no product of the lowest digits' radices"
        raise InputError(
            f"{brief(core.lanes)} {fault}; use one of {', '.join(map(str, allowed))}", "lanes"
        )


def movable_radix(size: int) -> int:
    """A programmable core permutes single bits if the size is a power of two, else whole stages."""
    return size if size & (size - 1) else 2


def movable_path(code: Code) -> list[int]:
    """The code's permutation, over digits of that radix."""
    path = list(staged(code, "a programmable core")._path())
    n = len(prime_radices(movable_radix(code.size)))
    moved = [digit // n for digit in path[::n]]
    if path != [n * k + digit for k in moved for digit in range(n)]:
        raise InputError(
            f"a programmable core of size {code.size} moves whole stages, but the permutation "
            f"{brief(path)} splits them; give one entry a stage"
        )
    return moved


def _check_correlator(code: Code, core: Core) -> None:
    staged(code, "a correlator")
    if code.q not in (2, 4):
        raise InputError(
            f"a correlator needs q = 2 or 4, since q = {code.q} would take multipliers; "
            "paraseq.correlate serves any q in numpy"
        )
    if code.length > MAX_CORRELATOR:
        raise InputError(
            f"a correlator stores L samples, and L = {code.length:,} is past the limit of "
            f"{MAX_CORRELATOR:,}"
        )
    integer(core.row, "row", 0, code.size - 1)
    integer(core.lanes, "lanes", 1, _MOST_CORRELATOR_LANES)
    integer(core.input_bits, "input_bits", 2, 32)
    if core.scaling == "halve":
        check_halving(code)
