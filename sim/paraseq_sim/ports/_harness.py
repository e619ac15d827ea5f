"""The top of the simulation: the player, the design, and the wires between them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from paraseq_hdl.tools import render

from ..models import ceil_div, whole_bytes
from ._mapping import PortMap
from ._signals import Bit, Net

HARNESS = "paraseq_harness"
_NOISE_BITS = 31
_WIDEST_WRITE = 4096  # bits; Verilator refuses an argument of $fwrite that is much wider
_NUMERIC = "ieee.numeric_std"  # by its full name, since the design may use std_logic_arith
# The player's signal for each role that has one bit.
_DRIVEN = {
    "clock": "clock",
    "enable": "offer",
    "start": "start",
    "ready": "ready",
    "trigger": "offer",
}
_READ = {
    "sample-ready": "in_ready",
    "valid": "valid",
    "last": "last",
    "event": "event",
    "missed": "missed",
    "overrun": "overrun",
}
_HIGH_IF_MISSING = ("sample-ready", "valid")  # any other output that a design lacks reads as low


class _Tap(NamedTuple):
    """One bit of a signal of the harness, or a constant."""

    name: str
    place: int | None = None  # None for a signal of one bit

    @property
    def is_constant(self) -> bool:
        return self.name in ("0", "1", "z")


def harness_text(ports: PortMap, patience: int) -> str:
    """Return the harness in the design's language. A run ends after `patience` quiet clocks."""
    connections = ports.connections
    wiring = ports.wiring
    interface = connections.interface
    drivers = _drivers(ports)
    readers = _readers(ports)
    out_bits = whole_bytes(wiring.data.width)
    write_bits = min(out_bits, _WIDEST_WRITE)
    facts = {
        **interface.declarations,
        "top": interface.top,
        "patience": patience,
        "in_bits": 8 * wiring.input_bytes,
        "data_bits": wiring.data.width,
        "out_bits": ceil_div(out_bits, write_bits) * write_bits,
        "write_bits": write_bits,
        "has_noise": bool(ports.random),
        "starts_in_reset": not wiring.resetting.absent,
        "unread": {
            name: role in _HIGH_IF_MISSING for role, name in _READ.items() if not wiring.has(role)
        },
        "has_user": wiring.has("user"),
        "user_bits": max(wiring.user_bits, 1),
        "bus": [
            (signal.name, len(signal.bits), role == "bus-input")
            for role in ("bus-input", "bus-output")
            for signal in connections.signals(role)
        ],
    }
    if interface.is_vhdl:
        return render(__package__, "harness.vhd", **facts, **_vhdl_wires(drivers, readers))
    return render(__package__, "harness.v", **facts, **_verilog_wires(drivers, readers))


def _bus_taps(ports: PortMap, role: str) -> dict[Bit, _Tap]:
    taps = {}
    for signal in ports.connections.signals(role):
        is_vector = len(signal.bits) > 1
        for place, bit in enumerate(signal.bits):
            taps[bit] = _Tap(f"paraseq_{signal.name}", place if is_vector else None)
    return taps


def _drivers(ports: PortMap) -> dict[Bit, _Tap]:
    """Return what drives each bit of the design's inputs."""
    connections = ports.connections
    taps = {bit: _Tap(str(level)) for bit, level in ports.constants.items()}
    driven = _DRIVEN | {"reset": "resetn" if ports.reset_low else "reset"}
    for role, name in driven.items():
        taps |= dict.fromkeys(connections.bits(role), _Tap(f"paraseq_{name}"))
    taps |= {bit: _Tap("paraseq_in_data", k) for k, bit in enumerate(connections.bits("sample"))}
    taps |= {bit: _random_tap(bit, k) for k, bit in enumerate(ports.random)}
    return taps | _bus_taps(ports, "bus-input")


def _random_tap(bit: Bit, number: int) -> _Tap:
    """Return the driver of a bit that no flag names.

    A VHDL integer must stay within its range. So it takes its value nearest to zero, and only its
    lowest bit is random, if that can add 1 and stay in range.
    """
    noise = _Tap("paraseq_noise", number % _NOISE_BITS)
    if not bit.net.limits:
        return noise
    low, high = bit.net.limits
    nearest = min(max(low, 0), high)
    if bit.place == 0 and nearest % 2 == 0 and nearest < high:
        return noise
    return _Tap(str((nearest >> bit.place) & 1))


def _readers(ports: PortMap) -> dict[Bit, _Tap]:
    """Return where each bit of the design's outputs goes."""
    connections = ports.connections
    taps = {bit: _Tap("paraseq_out_data", k) for k, bit in enumerate(connections.bits("data"))}
    for role, name in _READ.items():
        taps |= dict.fromkeys(connections.bits(role), _Tap(f"paraseq_{name}"))
    taps |= {bit: _Tap("paraseq_user", k) for k, bit in enumerate(connections.bits("user"))}
    return taps | _bus_taps(ports, "bus-output")


def _nets(taps: Mapping[Bit, _Tap]) -> list[Net]:
    return list(dict.fromkeys(bit.net for bit in taps))


def _verilog_wires(drivers: Mapping[Bit, _Tap], readers: Mapping[Bit, _Tap]) -> dict[str, object]:
    """Return the harness's copies and assignments.

    Each net is assigned whole, which Icarus simulates much faster than bit by bit.
    """
    assignments = []
    for net in _nets(drivers):
        taps = [drivers.get(Bit(net, place), _Tap("z")) for place in range(net.width)]
        assignments.append((net.name, _concatenation(taps)))
    # A net may have any range, so its bits are taken from a copy that counts from 0.
    copies = {net: f"copy{k}" for k, net in enumerate(_nets(readers))}
    for name in dict.fromkeys(tap.name for tap in readers.values()):
        bits = [bit for bit, tap in readers.items() if tap.name == name]
        taps = [_Tap(copies[bit.net], bit.place) for bit in bits]
        assignments.append((name, _concatenation(taps)))
    return {"copies": copies, "assignments": assignments}


def _concatenation(taps: Sequence[_Tap]) -> str:
    """Return the Verilog for these bits, lowest first. Neighbours in one signal become a range."""
    runs: list[list[_Tap]] = []
    for tap in taps:
        if runs and _follows(tap, runs[-1][-1]):
            runs[-1].append(tap)
        else:
            runs.append([tap])

    parts = []
    for run in reversed(runs):
        lowest = run[0]
        if lowest.is_constant:
            parts.append(f"1'b{lowest.name}")
        elif lowest.place is None:
            parts.append(lowest.name)
        else:
            parts.append(f"{lowest.name}[{run[-1].place}:{lowest.place}]")
    if len(parts) == 1:
        return parts[0]
    return "{" + ", ".join(parts) + "}"


def _follows(tap: _Tap, before: _Tap) -> bool:
    return tap.name == before.name and before.place is not None and tap.place == before.place + 1


def _vhdl_wires(drivers: Mapping[Bit, _Tap], readers: Mapping[Bit, _Tap]) -> dict[str, object]:
    """Return the harness's copies and assignments.

    A net that is no std_logic is converted to or from a vector of its own.
    """
    converted = [net for net in _nets({**drivers, **readers}) if net.kind != "logic"]
    copies = {net: f"paraseq_copy{k}" for k, net in enumerate(converted)}

    def of_bit(bit: Bit) -> str:
        return f"{copies[bit.net]}({bit.place})" if bit.net in copies else bit.net.name

    def of_tap(tap: _Tap) -> str:
        if tap.is_constant:
            return f"'{tap.name}'"
        return tap.name if tap.place is None else f"{tap.name}({tap.place})"

    assignments = [(of_bit(bit), of_tap(tap)) for bit, tap in drivers.items()]
    assignments += [(of_tap(tap), of_bit(bit)) for bit, tap in readers.items()]
    driven = set(_nets(drivers))
    for net, copy in copies.items():
        if net in driven:
            assignments.append(_vhdl_from_copy(net, copy))
        else:
            assignments.append(_vhdl_to_copy(net, copy))
    return {
        "copies": {copy: _vhdl_initial_bits(net) for net, copy in copies.items()},
        "assignments": assignments,
    }


def _vhdl_initial_bits(net: Net) -> str:
    """Return a value within the net's range, which it has until its drivers have run."""
    low, high = net.limits or (0, 0)
    return format(min(max(low, 0), high) % (1 << net.width), f"0{net.width}b")


def _vhdl_from_copy(net: Net, copy: str) -> tuple[str, str]:
    """Return the target and the value of the assignment that drives a net from its vector."""
    if net.kind == "bit":
        return net.name, f"to_bit({copy}(0))"
    if not net.limits:  # a boolean
        return net.name, f"{copy}(0) = '1'"
    vector = "signed" if net.limits[0] < 0 else "unsigned"
    return net.name, f"{net.kind}({_NUMERIC}.to_integer({_NUMERIC}.{vector}({copy})))"


def _vhdl_to_copy(net: Net, copy: str) -> tuple[str, str]:
    """Return the target and the value of the assignment that reads a net into its vector."""
    if net.kind == "bit":
        return f"{copy}(0)", f"to_stdulogic({net.name})"
    if not net.limits:  # a boolean
        return f"{copy}(0)", f"'1' when {net.name} else '0'"
    vector = "signed" if net.limits[0] < 0 else "unsigned"
    return copy, f"std_logic_vector({_NUMERIC}.to_{vector}(integer({net.name}), {net.width}))"
