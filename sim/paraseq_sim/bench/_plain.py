"""The ports of a core without AXI ports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from paraseq import InputError
from paraseq.support import brief, integer

from ..runner import checked_identifier


class _NotGiven(int):
    """Col 0 for a generator, and every col for a correlator."""


_NO_COL = _NotGiven(0)


@dataclass(frozen=True, kw_only=True)
class PlainPorts:
    """A generator that plays member (`row`, `col`), or a correlator. Other fields name its ports.

    `data` is the output, or the outputs in the order of paraseq's word from its lowest bits. A
    generator plays from reset on, or from each pulse on `start`; `then` says whether it must
    "repeat" or "stop" after the frame, and `amplitude` gives its I/Q peak. A correlator takes
    `sample` on each `enable`, and gives every col, or only `col` if that is given.

    With no `valid`, the first beat comes after `latency` clocks. `tie` holds other inputs at
    constants.
    """

    data: str | Sequence[str]
    clock: str = "clk"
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

    def __post_init__(self) -> None:
        names = port_roles(self)
        for k, (role, name) in enumerate(names):
            checked_identifier(name, role)
            if other := next((other for other, n in names[:k] if n == name), None):
                raise InputError(f"{name} is already the {other}; give each port one role", role)
        if not self.data:
            raise InputError("name the output of the core", "data")
        if integer(self.latency, "latency", 0, 10_000) and self.valid:
            raise InputError("the valid port tells when data comes; leave this out", "latency")
        if self.then not in (None, "repeat", "stop"):
            raise InputError(f"{brief(self.then)} is unknown; use repeat or stop", "then")
        if self.amplitude is not None:
            integer(self.amplitude, "amplitude", 1, 2**31)


def port_roles(ports: PlainPorts) -> list[tuple[str, str]]:
    """The role and the name of each port."""
    roles = ("data", "clock", "reset", "enable", "valid", "start", "sample", "tie")
    values = ((role, getattr(ports, role) or ()) for role in roles)
    return [(role, name) for role, v in values for name in ([v] if isinstance(v, str) else v)]


def has_col(ports: PlainPorts) -> bool:
    return not isinstance(ports.col, _NotGiven)
