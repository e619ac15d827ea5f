"""All that the bench knows of a design's ports. Every design is mapped to this one form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..models import ceil_div
from ._layout import Layout
from ._tolerance import Tolerance


class Resetting(NamedTuple):
    """How a design is reset, whichever ports it has."""

    absent: bool = False  # it starts from its initial values
    clocks: int | None = None  # that it needs, and that it then gets no input for
    warm_up: int = 0  # beats after each reset that are not compared


class Member(NamedTuple):
    """What a generator that takes no commands plays."""

    row: int
    then: str | None  # "repeat" or "stop"
    points: NDArray[np.int64]  # [phase, I or Q], as Waveforms takes them
    unit: str
    amplitude: int | None


@dataclass(frozen=True, kw_only=True)
class Wiring:
    """The roles that a design has ports for, and how its values are written on them."""

    # The port of each role that the design has: "reset", "enable" (or the input's valid),
    # "sample-ready" (or the commands' ready), "start", "valid", "ready", "data", "last", "event".
    # paraseq's own ports may also have "trigger", the output's "user", the "missed" trigger's or
    # mark's event, and "overrun".
    names: Mapping[str, str]
    has_own_ports: bool  # paraseq's AXI ports
    resetting: Resetting
    data: Layout
    cols: Sequence[int]  # those of the model's that the data holds
    tolerance: Tolerance = field(default_factory=Tolerance)
    latency: int = 0  # of a design with no valid
    input_bits: int = 0  # of a beat of commands or samples, with its tlast or tuser on top
    samples: Layout | None = None  # None where the input is paraseq's own word
    member: Member | None = None
    has_pins: bool = False  # a pulser's, which must be low while there is no beat
    user_bits: int = 0  # of the output's tuser
    has_marks: bool = False  # whether that is a generator's, which is low while there is no beat
    bus: Mapping[str, bool] = field(default_factory=dict)  # whether each AXI4-Lite port is an input

    @property
    def input_bytes(self) -> int:
        """The size of the harness's input word, which it has even if the design takes none."""
        return ceil_div(max(self.input_bits, 1), 8)

    def has(self, role: str) -> bool:
        return role in self.names
