"""The ports of a core without AXI ports."""

import contextlib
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
    """The type of the default `col`: col 0 for a generator, and every col for a correlator."""


_NO_COL = _NotGiven(0)
_ROLES = "data clock reset enable valid ready last start sample sample_ready tie"
# Each of these roles means nothing without the other.
_NEEDS = {"ready": "valid", "last": "valid", "sample_ready": "enable"}


@dataclass(frozen=True, kw_only=True)
class PlainPorts:
    """The ports of a generator or a correlator without paraseq's AXI ports, for `verify_rtl`.

    A port's name may be a part of a port, such as "bus[15:0]", "taps(3)" or "o.re".

    Parameters
    ----------
    data
        The output, or several outputs with the lowest bits first.
    clock
        The clock, or several inputs that all get it.
    reset
        The reset.
    reset_low
        Whether the reset is active low.
    enable
        A generator's clock enable, or the strobe on which a correlator takes a sample.
    valid
        The output that marks each beat of `data`.
    latency
        The clocks before the first beat, for a design with no `valid`.
    row, col
        The member that a generator plays. A correlator gives every col, or only `col` if that is
        given.
    tie
        Other inputs, and the constant at which each is held.
    start
        The input on whose pulse a generator plays. Without one, it plays from reset on.
    then
        Whether a generator must "repeat" or "stop" after its frame. None leaves that unchecked.
    amplitude
        A generator's I/Q peak, if it is not the full scale of the spec's `iq_bits`.
    sample
        A correlator's input, or several inputs with the lowest bits first.
    ready
        The input that stalls the output. It needs `valid`.
    last
        The output that marks a frame's last beat. It needs `valid`.
    sample_ready
        The output with which a correlator accepts a sample. It needs `enable`.
    data_order, sample_order
        The axes along which a beat's values lie, the fastest first: "iq", "qi" or "i"; "col"; and
        "lane" or "lane-reversed". The default is "iq,col,lane".
    encoding
        "twos" for two's complement, "offset" for offset binary, or "pulser" for a positive and a
        negative pin.
    gain
        The factor between a correlator's results and the definition, such as "1/64".
    tolerance
        How far a correlator's result may be off, in units of its lowest bit.
    saturate
        Whether a correlator clips a result that does not fit its port.

    Examples
    --------
    >>> from paraseq_sim import PlainPorts
    >>> PlainPorts(data="chip", valid="chip_valid", then="repeat").clock
    'clk'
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
        self._check_names()
        self._check_values()

    def _check_names(self) -> None:
        role_of: dict[str, str] = {}
        for role, name in port_roles(self):
            split_name(name, role)  # refuses a name that is malformed
            if name in role_of:
                raise InputError(
                    f"{name} is already the {role_of[name]}; give each port one role", role
                )
            role_of[name] = role
        for role, needed in _NEEDS.items():
            if getattr(self, role) and not getattr(self, needed):
                raise InputError(f"it needs the port of --{needed} too", role.replace("_", "-"))
        if not self.data:
            raise InputError("name the output of the core", "data")

    def _check_values(self) -> None:
        latency = integer(self.latency, "latency", 0, 10_000)
        if latency and self.valid:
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
        if self.gain is not None and fraction(self.gain, "gain") == 0:
            raise InputError(
                "with a gain of 0, every design that gives zeros would pass; give the real gain",
                "gain",
            )
        if fraction(self.tolerance, "tolerance") < 0:
            raise InputError(f"{self.tolerance} is negative; give 0 or more", "tolerance")


def fraction(value: object, key: str) -> Fraction:
    """Return the exact value of a number, or of text such as "0.5" or "1/64"."""
    with contextlib.suppress(ValueError, ZeroDivisionError):
        text = str(value).strip()
        is_huge = len(text) > 60 or re.search(r"(?i)e[-+]?\d{3}", text)  # it could fill the memory
        if not is_huge:
            return Fraction(text)
    raise InputError(f"{brief(value)} is no number; give one such as 0.5 or 1/64", key)


def port_roles(ports: PlainPorts) -> list[tuple[str, str]]:
    """Return the role and the name of each port."""
    return [
        (role.replace("_", "-"), name)
        for role in _ROLES.split()
        for name in as_names(getattr(ports, role))
    ]


def as_names(names: str | Iterable[str] | None) -> list[str]:
    """Return a field that holds no name, one name or several, as a list."""
    if not names:
        return []
    return [names] if isinstance(names, str) else list(names)


def has_col(ports: PlainPorts) -> bool:
    """Return whether `col` was given, which a default of 0 could not tell."""
    return not isinstance(ports.col, _NotGiven)
