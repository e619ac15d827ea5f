"""The top of the simulation: the player, the design, and the wires between them."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from paraseq_hdl.tools import render

from ..models import whole_bytes
from ._mapping import PortMap
from ._signals import Bit, Net

HARNESS = "paraseq_harness"
_NOISE_BITS = 31
_WIDEST_WRITE = 4096  # bits; Verilator refuses an argument of $fwrite that is much wider
# The player's signal for each role that has one bit.
_DRIVEN = {"clock": "clock", "enable": "offer", "start": "start", "ready": "ready"}
_DRIVEN |= {"trigger": "offer"}
_READ = {"sample-ready": "in_ready", "valid": "valid", "last": "last", "event": "event"}
_READ |= {"missed": "missed", "overrun": "overrun"}


class _Tap(NamedTuple):
    """One bit of a signal of the harness, or a constant."""

    name: str
    place: int | None = None


def harness_text(ports: PortMap, patience: int) -> str:
    """In the design's language. A design that is quiet for `patience` clocks ends a run."""
    connections, wiring = ports.connections, ports.wiring
    interface = connections.interface
    drivers, readers = _drivers(ports), _readers(ports)
    out_bits = whole_bytes(wiring.data.width)
    write_bits = min(out_bits, _WIDEST_WRITE)
    facts = {
        **interface.declarations,
        "top": interface.top,
        "patience": patience,
        "in_bits": whole_bytes(max(wiring.input_bits, 1)),
        "data_bits": wiring.data.width,
        "out_bits": -(-out_bits // write_bits) * write_bits,
        "write_bits": write_bits,
        "has_noise": bool(ports.random),
        "starts_in_reset": not wiring.resetting.absent,
        "unread": {
            name: role in ("sample-ready", "valid")
            for role, name in _READ.items()
            if not wiring.has(role)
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
    return {
        bit: _Tap(f"paraseq_{signal.name}", k if len(signal.bits) > 1 else None)
        for signal in ports.connections.signals(role)
        for k, bit in enumerate(signal.bits)
    }


def _drivers(ports: PortMap) -> dict[Bit, _Tap]:
    """What drives each bit of the design's inputs."""
    connections = ports.connections
    taps = {bit: _Tap(str(level)) for bit, level in ports.constants.items()}
    for role, name in {**_DRIVEN, "reset": "resetn" if ports.reset_low else "reset"}.items():
        taps |= dict.fromkeys(connections.bits(role), _Tap(f"paraseq_{name}"))
    taps |= {bit: _Tap("paraseq_in_data", k) for k, bit in enumerate(connections.bits("sample"))}
    for k, bit in enumerate(ports.random):
        taps[bit] = _Tap("paraseq_noise", k % _NOISE_BITS)
        # An integer must stay within its range, so it takes its two values nearest to zero.
        if limits := bit.net.limits:
            nearest = min(max(limits[0], 0), limits[1])
            if bit.place or nearest % 2 or nearest == limits[1]:
                taps[bit] = _Tap(str(nearest >> bit.place & 1))
    return taps | _bus_taps(ports, "bus-input")


def _readers(ports: PortMap) -> dict[Bit, _Tap]:
    """Where each bit of the design's outputs goes."""
    connections = ports.connections
    taps = {bit: _Tap("paraseq_out_data", k) for k, bit in enumerate(connections.bits("data"))}
    for role, name in _READ.items():
        taps |= dict.fromkeys(connections.bits(role), _Tap(f"paraseq_{name}"))
    taps |= {bit: _Tap("paraseq_user", k) for k, bit in enumerate(connections.bits("user"))}
    return taps | _bus_taps(ports, "bus-output")


def _nets(taps: Mapping[Bit, _Tap]) -> list[Net]:
    return list(dict.fromkeys(bit.net for bit in taps))


def _verilog_wires(drivers: Mapping[Bit, _Tap], readers: Mapping[Bit, _Tap]) -> dict[str, object]:
    """Each net is assigned whole, which Icarus simulates much faster than bit by bit."""
    assignments = [
        (net.name, _concatenation([drivers.get(Bit(net, k), _Tap("z")) for k in range(net.width)]))
        for net in _nets(drivers)
    ]
    # A net may have any range, so its bits are taken from a copy that counts from 0.
    copies = {net: f"copy{k}" for k, net in enumerate(_nets(readers))}
    for name in dict.fromkeys(tap.name for tap in readers.values()):
        bits = [bit for bit, tap in readers.items() if tap.name == name]
        assignments.append((name, _concatenation([_Tap(copies[b.net], b.place) for b in bits])))
    return {"copies": copies, "assignments": assignments}


def _concatenation(taps: Sequence[_Tap]) -> str:
    """The lowest comes first in `taps`. Neighbouring bits of one signal become a range."""

    def run_of(entry: tuple[int, _Tap]) -> tuple[str, int, bool]:
        k, (name, place) = entry
        return name, k - (place or 0), place is None

    parts = []
    for (name, _, is_scalar), group in itertools.groupby(enumerate(taps), run_of):
        indices = [tap.place for _, tap in group]
        if is_scalar:
            parts.append(f"1'b{name}" if len(name) == 1 else name)
        else:
            parts.append(f"{name}[{indices[-1]}:{indices[0]}]")
    return parts[0] if len(parts) == 1 else f"{{{', '.join(reversed(parts))}}}"


def _vhdl_wires(drivers: Mapping[Bit, _Tap], readers: Mapping[Bit, _Tap]) -> dict[str, object]:
    """A net that is no std_logic is converted to or from a vector of its own."""
    converted = [net for net in _nets({**drivers, **readers}) if net.kind != "logic"]
    copies = {net: f"paraseq_copy{k}" for k, net in enumerate(converted)}

    def of_bit(bit: Bit) -> str:
        return f"{copies[bit.net]}({bit.place})" if bit.net in copies else bit.net.name

    def of_tap(tap: _Tap) -> str:
        if len(tap.name) == 1:
            return f"'{tap.name}'"
        return tap.name if tap.place is None else f"{tap.name}({tap.place})"

    assignments = [(of_bit(bit), of_tap(tap)) for bit, tap in drivers.items()]
    assignments += [(of_tap(tap), of_bit(bit)) for bit, tap in readers.items()]
    driven = set(_nets(drivers))
    for net, copy in copies.items():
        assignments.append(_vhdl_conversion(net, copy, net in driven))
    return {
        "copies": {copy: _vhdl_initial_bits(net) for net, copy in copies.items()},
        "assignments": assignments,
    }


def _vhdl_initial_bits(net: Net) -> str:
    """A value within the net's range, which it has until its drivers have run."""
    low, high = net.limits or (0, 0)
    return format(min(max(low, 0), high) % (1 << net.width), f"0{net.width}b")


def _vhdl_conversion(net: Net, copy: str, is_driven: bool) -> tuple[str, str]:
    """By full names, since the design may use std_logic_arith in place of numeric_std."""
    if net.kind == "bit":
        return (
            (net.name, f"to_bit({copy}(0))")
            if is_driven
            else (f"{copy}(0)", f"to_stdulogic({net.name})")
        )
    if not net.limits:
        return (
            (net.name, f"{copy}(0) = '1'")
            if is_driven
            else (f"{copy}(0)", f"'1' when {net.name} else '0'")
        )
    numeric, vector = "ieee.numeric_std", "signed" if net.limits[0] < 0 else "unsigned"
    if is_driven:
        return net.name, f"{net.kind}({numeric}.to_integer({numeric}.{vector}({copy})))"
    return copy, f"std_logic_vector({numeric}.to_{vector}(integer({net.name}), {net.width}))"
