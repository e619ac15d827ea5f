"""A core's ports under their AXI names: stated once for the Verilog, datasheet and benches."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from amaranth import Cat, Const, Signal, Value


class Port(NamedTuple):
    """One port of the emitted module."""

    name: str
    direction: Literal["input", "output"]
    value: Value  # what it connects to in the component
    meaning: str

    @property
    def width(self) -> int:
        return len(self.value)

    @property
    def bus(self) -> str:
        """The AXI interface that it belongs to, if any."""
        return self.name.rpartition("_")[0] if "_axi" in self.name else ""


def extended(value: Value, width: int) -> Value:
    """Return `value` with more bits: copies of its sign if it has one, else zeros."""
    fill = value[-1] if value.shape().signed else Const(0, 1)
    return Cat(value, fill.replicate(width - len(value)))


def whole_bytes(value: Value) -> Value:
    """Return `value`, extended to a multiple of 8 bits."""
    return extended(value, len(value) + -len(value) % 8)


def packed(values: Iterable[Value]) -> Value:
    """Return an output's tdata: each value in whole bytes, the first in the lowest bits."""
    return Cat(whole_bytes(value) for value in values)


def unpacked(values: Iterable[Value]) -> Value:
    """Return an input's tdata, laid out as by `packed`. Its padding is not read."""
    return Cat(Cat(value, Signal(-len(value) % 8, name="padding")) for value in values)


def stream_ports(
    prefix: str, stream: Any, tdata: Value, meaning: str, tlast: tuple[Value, str] | None = None
) -> list[Port]:
    """Return the ports of an AXI4-Stream interface: an input if `prefix` starts with "s"."""
    forward: Any = "input" if prefix.startswith("s") else "output"
    back: Any = "output" if prefix.startswith("s") else "input"
    ports = [
        Port(f"{prefix}_tvalid", forward, stream.valid, "tdata is valid"),
        Port(f"{prefix}_tready", back, stream.ready, "tdata is taken if it is valid"),
        Port(f"{prefix}_tdata", forward, tdata, meaning),
    ]
    if tlast:
        ports.append(Port(f"{prefix}_tlast", forward, *tlast))
    return ports
