"""The ports of a core that has no streams."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from paraseq import InputError
from paraseq.support import KEYWORDS, brief, integer


@dataclass(frozen=True, kw_only=True)
class PlainPorts:
    """A core that plays member (`row`, `col`) from reset on. Other fields name its ports.

    With no `valid`, the first beat comes after `latency` enabled clocks. `tie` holds any other
    inputs at constants.
    """

    data: str
    clock: str = "clk"
    reset: str = "rst"
    reset_low: bool = False
    enable: str | None = None
    valid: str | None = None
    latency: int = 0
    row: int = 0
    col: int = 0
    tie: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        roles = ("data", "clock", "reset", "enable", "valid")
        names = [(role, getattr(self, role)) for role in roles] + [("tie", n) for n in self.tie]
        names = [(role, checked_identifier(n, role)) for role, n in names if n is not None]
        for k, (role, name) in enumerate(names):
            if other := next((other for other, n in names[:k] if n == name), None):
                raise InputError(f"{name} is already the {other}; give each port one role", role)
        for value in self.tie.values():
            integer(value, "tie", 0, 2**64 - 1)
        if integer(self.latency, "latency", 0, 10_000) and self.valid:
            raise InputError("the valid port tells when data comes; leave this out", "latency")


def checked_identifier(name: str, key: str) -> str:
    """`name`, which is about to be written into Verilog."""
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]{0,200}", str(name)) or name in KEYWORDS:
        raise InputError(f"{brief(name)} is not a Verilog identifier", key)
    return name
