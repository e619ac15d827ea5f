"""Guesses from the names of a design's ports which flags they need, for error messages."""

import re
from collections.abc import Iterable

from ._signals import Interface, Signal

_READY = r"re?a?dy"
_VALID = r"va?li?d|stb|strobe|(^|[_.])dv($|_)"
_INPUT_ROLES = {
    "clock": r"cl(oc)?k(?!_?e)",
    "reset": r"re?se?t|clr|clear",
    "ready": _READY,
    "start": r"start|trig|(^|[_.])go($|_)",
    "enable": rf"(^|[_.]|clk)(ce|en|ena|enable)($|_)|{_VALID}",
}
_OUTPUT_ROLES = {"valid": _VALID, "last": r"last|eo[fp]", "sample-ready": _READY}
_SAMPLES = r"data|sample|(^|[_.])(x|din|in|i|q|re|im)\d*$"
_NOT_DATA = r"keep|strb|done"
_ACTIVE_LOW = r"^n|[t_][nb](_i)?$"


def port_help(
    interface: Interface, free: Iterable[Signal], roles: Iterable[str], takes_samples: bool
) -> str:
    """List the design's ports, and suggest flags for the `free` ones.

    `roles` are those that already have a port.
    """

    def listing(direction: str) -> str:
        ports = [port for port in interface.nameable() if port.direction in (direction, "inout")]
        return ", ".join(port.description() for port in ports) or "none"

    text = f"Its inputs: {listing('input')}. Its outputs: {listing('output')}."
    flags = likely_flags(free, roles, takes_samples)
    return f"{text} Perhaps: {' '.join(flags.values())}" if flags else text


def likely_flags(
    ports: Iterable[Signal], roles: Iterable[str], takes_samples: bool
) -> dict[str, str]:
    """Return a flag for each port that seems to need one.

    Only an input with no other likely role gets --tie, since a tied input is not tested.
    """
    given = set(roles)
    unavailable = given - {"clock"}  # there may be several clocks
    unavailable |= {"start", "last"} if takes_samples else {"sample-ready"}
    needs_data = "data" not in given
    needs_samples = takes_samples and "sample" not in given

    flags = {}
    for port in ports:
        name = port.name
        quoted = name if re.fullmatch(r"[\w.]+", name) else f"'{name}'"
        is_wide = port.width > 1
        patterns = _OUTPUT_ROLES if port.direction == "output" else _INPUT_ROLES
        fitting = [role for role, pattern in patterns.items() if _looks_like(pattern, name)]
        available = [role for role in fitting if role not in unavailable]

        if available and not is_wide:
            role = available[0]
            flags[name] = f"--{role} {quoted}"
            if role == "reset" and _looks_like(_ACTIVE_LOW, name):
                flags[name] += " --reset-low"
            if role != "clock":
                unavailable.add(role)
        elif port.direction != "input":
            if needs_data and not fitting and not _looks_like(_NOT_DATA, name):
                flags[name] = f"--data {quoted}"
        elif needs_samples and is_wide and _looks_like(_SAMPLES, name):
            flags[name] = f"--sample {quoted}"
        else:
            level = 1 if "ready" in fitting or "enable" in fitting else 0
            flags[name] = f"--tie {quoted}={level}"
    return flags


def _looks_like(pattern: str, name: str) -> bool:
    return re.search(pattern, name, re.IGNORECASE) is not None
