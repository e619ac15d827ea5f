"""Which flags a design's ports seem to call for."""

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


def port_help(
    interface: Interface, free: Iterable[Signal], roles: Iterable[str], takes_samples: bool
) -> str:
    """The design's ports, and flags for the `free` ones. `roles` are those that have a port."""

    def listing(direction: str) -> str:
        ports = [port for port in interface.nameable() if port.direction in (direction, "inout")]
        return ", ".join(port.description() for port in ports) or "none"

    text = f"Its inputs: {listing('input')}. Its outputs: {listing('output')}."
    flags = likely_flags(free, roles, takes_samples)
    return f"{text} Perhaps: {' '.join(flags.values())}" if flags else text


def likely_flags(
    ports: Iterable[Signal], roles: Iterable[str], takes_samples: bool
) -> dict[str, str]:
    """A flag for each port that seems to need one.

    Only an input with no other likely role gets --tie, since a tied input is not tested.
    """
    given, flags = set(roles), {}
    taken = given - {"clock"}  # there may be several clocks
    for port in ports:
        name, is_wide = port.name, len(list(port.all_bits())) > 1
        choices = _OUTPUT_ROLES if port.direction == "output" else _INPUT_ROLES
        fitting = [role for role, pattern in choices.items() if re.search(pattern, name, re.I)]
        unsuited = ["start", "last"] if takes_samples else ["sample-ready"]
        role = next((role for role in fitting if role not in (*taken, *unsuited)), None)
        quoted = name if re.fullmatch(r"[\w.]+", name) else f"'{name}'"
        if role and not is_wide:
            is_low = role == "reset" and re.search(r"(?i)^n|[t_][nb](_i)?$", name)
            flags[name] = f"--{role} {quoted}{' --reset-low' if is_low else ''}"
            taken |= {role} - {"clock"}
        elif port.direction != "input":
            if "data" not in given and not fitting and not re.search("(?i)keep|strb|done", name):
                flags[name] = f"--data {quoted}"
        elif (
            takes_samples and "sample" not in given and is_wide and re.search(_SAMPLES, name, re.I)
        ):
            flags[name] = f"--sample {quoted}"
        else:
            flags[name] = f"--tie {quoted}={int('ready' in fitting or 'enable' in fitting)}"
    return flags
