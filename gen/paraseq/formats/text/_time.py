"""Recognise a table's time or index column, and check that it is evenly spaced."""

import re
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SECONDS = r"(?:[fpnu\u03bcm?]?s|secs?|(?:pico|nano|micro|milli)?seconds?)"
_UNIT = rf"(?:[ _/]*(?:in )?{_SECONDS}| ?\([^()]*\)| ?\[[^\[\]]*\])?"
_TIME = re.compile(
    rf"(?i)(?:(?:rel\.?|relative|sim|elapsed)[ _]?)?(?:time(?:[ _]?stamps?)?|zeit|temps){_UNIT}"
    r"|x-axis|time unit:.*|sample in (?:buffer|window)|(?:pico|nano|micro|milli)seconds"
)
_INDEX = re.compile(
    rf"(?i)(?:[tnkx#]|idx|index|no\.?|samples?|sequence|points?|cycles?|ticks?|addr|address"
    rf"|sample[ _]?(?:#|no\.?|number|index)|(?:in )?{_SECONDS}){_UNIT}"
)
_FEWEST_RISING = 16  # fewer values than this may be a sequence that rises by chance

UNEVEN = (
    "the time is not evenly spaced, so the rows are not one sample each; "
    "export every sample, or a VCD file to read with --clock"
)


def is_time(name: str) -> bool:
    """Return whether a column's name says that it is the time."""
    return bool(_TIME.fullmatch(name))


def may_be_index(name: str) -> bool:
    """Return whether it is a name such as t, x or second, which a sequence may have too."""
    return bool(_INDEX.fullmatch(name))


def counts_up(values: NDArray[Any]) -> bool:
    """Return whether the values go up in steps of 1, from 0 or 1."""
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def rises(values: NDArray[Any]) -> bool:
    """Return whether they go up as only a time does. Rounded times may repeat."""
    if len(values) < _FEWEST_RISING or values.imag.any():
        return False
    steps = np.diff(values.real)
    return bool(steps.min() >= 0 and np.count_nonzero(steps) >= _FEWEST_RISING - 1)


def first_uneven(times: NDArray[Any]) -> int | None:
    """Return the index of the first time that is not one step after the last, or None."""
    if len(times) < 3:
        return None
    with np.errstate(all="ignore"):
        steps = np.diff(times)
        usual = np.median(steps[:: len(steps) // 4096 + 1])
        uneven = (steps <= 0.75 * usual) | (steps >= 1.25 * usual)
        if not uneven.any() or _is_rounded_ramp(times, steps):
            return None
    return int(uneven.argmax()) + 1


def _is_rounded_ramp(times: NDArray[Any], steps: NDArray[Any]) -> bool:
    """Return whether the times are evenly spaced but for their rounding.

    Some oscilloscopes write the time with three digits, however many samples there are.
    """
    step = (times[-1] - times[0]) / len(steps)
    units = _last_digits(times)
    if step <= 0 or np.isclose(steps.min(), units.min(), atol=0):
        return False  # steps of one last digit and of two are what a missing row looks like
    coarsest = 1.001 * units.max()
    allowed = np.maximum(units[1:], units[:-1]) + coarsest / len(steps)
    if (abs(steps - step) > allowed).any():
        return False
    return bool(abs(times - np.linspace(times[0], times[-1], len(times))).max() <= coarsest)


def _last_digits(times: NDArray[Any]) -> NDArray[Any]:
    """Return the size of each time's last digit, for fixed or significant digits."""
    subset = np.concatenate([times[:500], times[:: len(times) // 1000 + 1], times[-500:]])
    written = [Decimal(repr(time)).normalize().as_tuple() for time in subset.tolist() if time]
    lowest = min((int(number.exponent) for number in written), default=0)
    digits = max((len(number.digits) for number in written), default=1)
    exponents = np.floor(np.log10(abs(times))) + 1 - digits
    return np.asarray(10.0 ** np.maximum(exponents, lowest))
