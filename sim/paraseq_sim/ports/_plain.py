"""The ports of a core without AXI ports."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from paraseq import InputError
from paraseq.support import brief, integer

from ._layout import parsed_order
from ._signals import split_name


class _NotGiven(int):
    """Col 0 for a generator, and every col for a correlator."""


_NO_COL = _NotGiven(0)
_ROLES = "data clock reset enable valid ready last start sample sample_ready tie"
# Each of these roles means nothing without the other.
_NEEDS = {"ready": "valid", "last": "valid", "sample_ready": "enable"}


@dataclass(frozen=True, kw_only=True)
class PlainPorts:
    """A generator that plays member (`row`, `col`), or a correlator. Other fields name its ports.

    A name may be a part of a port, such as "bus[15:0]", "taps(3)" or "o.re". `data` is the output
    or outputs, whose values are in `data_order`, and written in `encoding`. With `ready` the output
    is a stream. With no `valid`, the first beat comes after `latency` clocks. `tie` holds other
    inputs at constants.

    A generator plays from reset on, or from each pulse on `start`; `then` says whether it must
    "repeat" or "stop" after the frame, and `amplitude` gives its I/Q peak.

    A correlator takes `sample` on each `enable`, and gives every col, or only `col` if that is
    given. Its values are within `tolerance` of `gain` times the definition, or with `saturate` at
    the rail that they are beyond.
    """

    data: str | Sequence[str]
    clock: str | Sequence[str] = "clk"
    reset: str = "rst"
    reset_low: bool = False
    enable: str | None = None
    valid: str | None = None
    latency: int = 0
    row: int = 0
    col: int = _NO_COL
    tie: Mapping[str, int] = field(default_factory=dict)
    start: str | None = None
    then: Literal["repeat", "stop"] | None = None
    amplitude: int | None = None
    sample: str | Sequence[str] = ()
    ready: str | None = None
    last: str | None = None
    sample_ready: str | None = None
    data_order: str | Sequence[str] | None = None
    sample_order: str | Sequence[str] | None = None
    encoding: Literal["twos", "offset", "pulser"] = "twos"
    gain: Fraction | float | str | None = None
    tolerance: Fraction | float | str = 0
    saturate: bool = False

    def __post_init__(self) -> None:
        names = port_roles(self)
        for k, (role, name) in enumerate(names):
            split_name(name, role)
            if other := next((other for other, n in names[:k] if n == name), None):
                raise InputError(f"{name} is already the {other}; give each port one role", role)
        for role, needed in _NEEDS.items():
            if getattr(self, role) and not getattr(self, needed):
                raise InputError(f"it needs the port of --{needed} too", role.replace("_", "-"))
        if not self.data:
            raise InputError("name the output of the core", "data")
        if integer(self.latency, "latency", 0, 10_000) and self.valid:
            raise InputError("the valid port tells when data comes; leave this out", "latency")
        if self.then not in (None, "repeat", "stop"):
            raise InputError(f"{brief(self.then)} is unknown; use repeat or stop", "then")
        if self.amplitude is not None:
            integer(self.amplitude, "amplitude", 1, 2**31)
        if self.encoding not in ("twos", "offset", "pulser"):
            raise InputError(
                f"{brief(self.encoding)} is unknown; use twos, offset or pulser", "encoding"
            )
        parsed_order(self.data_order, "data-order")
        parsed_order(self.sample_order, "sample-order")
        if self.gain is not None and not fraction(self.gain, "gain"):
            raise InputError("with a gain of 0, every design that gives zeros would pass", "gain")
        if fraction(self.tolerance, "tolerance") < 0:
            raise InputError(f"{self.tolerance} is negative; give 0 or more", "tolerance")


def fraction(value: object, key: str) -> Fraction:
    try:
        if len(text := str(value).strip()) > 60 or re.search(r"(?i)e[-+]?\d{3}", text):
            raise ValueError
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{brief(value)} is no number, such as 0.5 or 1/64", key) from None


def port_roles(ports: PlainPorts) -> list[tuple[str, str]]:
    """The role and the name of each port."""
    return [
        (role.replace("_", "-"), name)
        for role in _ROLES.split()
        for name in as_names(getattr(ports, role))
    ]


def as_names(names: str | Iterable[str] | None) -> list[str]:
    return [names] if isinstance(names, str) and names else list(names or ())


def has_col(ports: PlainPorts) -> bool:
    return not isinstance(ports.col, _NotGiven)
