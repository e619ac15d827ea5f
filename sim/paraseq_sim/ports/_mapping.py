"""Maps a design's ports to the bench's, whether they are paraseq's own or named by the user."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from paraseq import InputError
from paraseq_hdl.blocks import Port

from ..models import CorrelatorModel, GeneratorModel, Model
from ._connections import Connections
from ._layout import own_layout
from ._plain import PlainPorts, as_names, port_roles
from ._signals import Bit, Interface, Signal
from ._values import correlator_values, drives_pins, generator_values
from ._wiring import Resetting, Wiring

# The roles whose ports the bench's messages name.
_NAMED_ROLES = (
    "reset enable sample-ready start valid ready data last event trigger user missed overrun"
)
_INPUT_STREAM_ROLES = {"valid": "enable", "ready": "sample-ready"}  # all else is the "sample"
_LONE_ROLES = {  # of the ports that belong to no bus
    "trigger": "trigger",
    "event_bad_command": "event",
    "event_missed_trigger": "missed",
    "event_missed_sync": "missed",
    "event_overrun": "overrun",
}


@dataclass(frozen=True)
class OwnPorts:
    """paraseq's AXI ports, whose clock and reset may have other names."""

    ports: Sequence[Port]
    clock: str | Sequence[str] = "aclk"
    reset: str = "aresetn"
    reset_low: bool = True
    tie: Mapping[str, int] = field(default_factory=dict)


@dataclass
class PortMap:
    """How a design is connected, and what the report should say of that."""

    wiring: Wiring
    connections: Connections
    reset_low: bool
    constants: dict[Bit, int]
    random: list[Bit] = field(default_factory=list)  # the bits that no flag drives
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def undriven(self) -> str:
        return ", ".join(port.name for port in self.connections.free("input"))


class WrongWidth(Exception):
    """A port has paraseq's name, and not its width."""


def map_ports(
    ports: OwnPorts | PlainPorts, interface: Interface, model: Model, resetting: Resetting
) -> PortMap:
    """Connect a design's ports to the bench, or raise InputError or WrongWidth."""
    _check_warm_up(resetting.warm_up, model)
    if isinstance(ports, PlainPorts):
        roles = port_roles(ports)
    else:
        roles = _own_roles(ports, interface, model)
    if resetting.absent and not interface.find(ports.reset):
        roles.remove(("reset", ports.reset))
    connections = Connections(interface, roles, model.takes_samples)
    names = {role: name for role in _NAMED_ROLES.split() if (name := connections.name(role))}

    skipped: Sequence[str] = ()
    if isinstance(ports, PlainPorts):
        wiring, skipped = _plain_wiring(ports, connections, model, names, resetting)
    else:
        wiring = _own_wiring(ports, connections, model, names, resetting)
    found = PortMap(wiring, connections, ports.reset_low, connections.tied_bits(ports.tie))
    found.skipped = [*skipped, *_unchecked_ports(ports, connections)]

    free = connections.free("input")
    if free and isinstance(ports, PlainPorts):
        found.random = connections.free_bits(free)
        found.notes.append(
            f"no flag drives {found.undriven}, so the bench gave random bits. {connections.help()}"
        )
    elif free:
        flags = [flag for flag in connections.likely_flags(free).values() if "--clock" in flag]
        flags += [f"--tie {port.name}=0" for port in free if f"--clock {port.name}" not in flags]
        found.notes.append(f"nothing drives {found.undriven}; to do so, give {' '.join(flags)}")
    return found


def _check_warm_up(beats: int, model: Model) -> None:
    if beats and not isinstance(model, CorrelatorModel):
        kind = model.spec.core.kind
        raise InputError(f"it does not apply to this {kind}; leave it out", "warm-up")
    most = 4 * model.frame_beats + 1024
    if beats > most:
        raise InputError(
            f"the filter is {model.frame_beats:,} beats long; give {most:,} at most", "warm-up"
        )


def _plain_wiring(
    ports: PlainPorts,
    connections: Connections,
    model: Model,
    names: Mapping[str, str],
    resetting: Resetting,
) -> tuple[Wiring, Sequence[str]]:
    """Return the wiring of a design without AXI ports, and what its flags leave unchecked."""
    if isinstance(model, GeneratorModel) and not model.loads_codes:
        values = generator_values(ports, model, connections)
    elif isinstance(model, CorrelatorModel) and not model.loads_codes:
        values = correlator_values(ports, model, connections)
    else:
        kind = "programmable" if model.loads_codes else model.spec.core.kind
        raise InputError(f"a {kind} core needs paraseq's ports; leave it out", "data")
    wiring = Wiring(
        names=names,
        has_own_ports=False,
        resetting=resetting,
        data=values.data,
        cols=values.cols,
        tolerance=values.tolerance,
        latency=ports.latency,
        input_bits=len(connections.bits("sample")),
        samples=values.samples,
        member=values.member,
        has_pins=drives_pins(ports, model.spec),
    )
    return wiring, values.skipped


def _own_roles(own: OwnPorts, interface: Interface, model: Model) -> list[tuple[str, str]]:
    """Return the role and the name of each port of a design with paraseq's ports."""
    if missing := [port.name for port in own.ports if port.name not in interface.ports]:
        advice = Connections(interface, [], model.takes_samples).help()
        raise InputError(
            f"{interface.top} lacks paraseq's ports {', '.join(missing)}. For a core without AXI "
            f"ports, name its output with --data. {advice}"
        )
    roles = [("clock", name) for name in as_names(own.clock)] + [("reset", own.reset)]
    # The input's tlast or tuser goes above its tdata.
    for port in sorted(own.ports, key=lambda port: port.name.endswith(("tlast", "tuser"))):
        width = interface.ports[port.name].width
        if width != port.width:
            raise WrongWidth(f"{port.name}: expected {port.width} bits, got {width}")
        roles.append((_own_role(port), port.name))
    return roles + [("tie", name) for name in own.tie]


def _own_role(port: Port) -> str:
    if port.bus == "s_axi":
        return f"bus-{port.direction}"
    if not port.bus:
        return _LONE_ROLES[port.name]
    signal = port.name.rpartition("_t")[2]
    if port.bus == "m_axis":
        return signal
    return _INPUT_STREAM_ROLES.get(signal, "sample")


def _own_wiring(
    own: OwnPorts,
    connections: Connections,
    model: Model,
    names: Mapping[str, str],
    resetting: Resetting,
) -> Wiring:
    is_unsigned = isinstance(model, GeneratorModel) and not model.is_signed
    width = len(connections.bits("data"))
    return Wiring(
        names=names,
        has_own_ports=True,
        resetting=resetting,
        data=own_layout(model.out_shape, width, "unsigned" if is_unsigned else "twos"),
        cols=range(model.out_shape.cols),
        input_bits=len(connections.bits("sample")),
        has_pins=model.spec.core.output == "pulser",
        user_bits=len(connections.bits("user")),
        has_marks=model.spec.core.marks,
        bus={port.name: port.direction == "input" for port in own.ports if port.bus == "s_axi"},
    )


def _unchecked_ports(ports: OwnPorts | PlainPorts, connections: Connections) -> list[str]:
    """Return a line for each input that is tied, and one for the outputs that have no role."""

    def advice(signals: Sequence[Signal]) -> str:
        flags = connections.likely_flags(signals).values()
        stronger = [flag for flag in flags if not flag.startswith("--tie")]
        if stronger and isinstance(ports, PlainPorts):
            return f"; to test that, give {' '.join(stronger)}"
        return ""

    def free_part(port: Signal) -> str:
        is_all_free = len(connections.free_bits([port])) == port.width
        return port.name if is_all_free else f"a part of {port.name}"

    lines = []
    for signal, value in zip(connections.signals("tie"), ports.tie.values()):
        line = f"what happens when {signal.name} changes, since it is tied to {value}"
        lines.append(line + advice([signal]))
    if outputs := connections.free("output"):
        line = f"what comes out on {', '.join(map(free_part, outputs))}, which no flag names"
        lines.append(line + advice(outputs))
    return lines
