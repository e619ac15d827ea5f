"""Gives each port that the user names its role, and says what is wrong with a name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from paraseq import InputError
from paraseq.support import integer

from ._advice import likely_flags, port_help
from ._signals import Bit, Interface, Signal

_EVENTS = ("event", "missed", "overrun")
_OUTPUTS = ("data", "valid", "last", "user", "sample-ready", "bus-output", *_EVENTS)
_ONE_BIT = ("clock", "reset", "enable", "valid", "ready", "last", "start", "sample-ready")


class Connections:
    """The signals that have each role, such as "clock" or "data". No bit has two roles."""

    def __init__(
        self, interface: Interface, names: Sequence[tuple[str, str]], takes_samples: bool
    ) -> None:
        self.interface = interface
        self._takes_samples = takes_samples
        self._signals: dict[str, list[Signal]] = defaultdict(list)
        self._roles: dict[Bit, str] = {}
        # All are tried before one is refused, so that the advice leaves out those that are right.
        problems = []
        for role, name in names:
            if problem := self._add(role, name):
                problems.append((problem, role))
        if problems:
            problem, role = problems[0]
            raise InputError(f"{problem}. {self.help()}", role)

    def signals(self, role: str) -> list[Signal]:
        return self._signals.get(role, [])

    def name(self, role: str) -> str | None:
        return ", ".join(signal.name for signal in self.signals(role)) or None

    def numbers(self, role: str) -> list[Signal]:
        return [number for signal in self.signals(role) for number in signal.numbers()]

    def bits(self, role: str) -> list[Bit]:
        return [bit for number in self.numbers(role) for bit in number.bits]

    def free(self, direction: str) -> list[Signal]:
        """Return the ports of that direction in which some bit has no role."""
        ports = [port for port in self.interface.nameable() if port.direction == direction]
        return [port for port in ports if self.free_bits([port])]

    def free_bits(self, ports: Iterable[Signal]) -> list[Bit]:
        return [bit for port in ports for bit in port.all_bits() if bit not in self._roles]

    def help(self) -> str:
        """Return the text that lists the design's ports, and suggests flags for the free ones."""
        free = [*self.free("input"), *self.free("output")]
        return port_help(self.interface, free, self._signals, self._takes_samples)

    def likely_flags(self, ports: Iterable[Signal]) -> dict[str, str]:
        return likely_flags(ports, self._signals, self._takes_samples)

    def tied_bits(self, ties: Mapping[str, int]) -> dict[Bit, int]:
        """Return the level of each bit of the inputs that `--tie` holds at constants."""
        levels: dict[Bit, int] = {}
        for signal, (name, value) in zip(self.signals("tie"), ties.items()):
            for number in signal.numbers():  # each element of an array gets the value
                size = 2 ** len(number.bits)
                low, high = number.limits or (-size // 2, size - 1)  # signed or unsigned
                word = integer(value, f"tie {name}", low, high)
                levels |= {bit: (word >> k) & 1 for k, bit in enumerate(number.bits)}
        return levels

    def _add(self, role: str, name: str) -> str | None:
        """Give the named signal its role. If that cannot be done, return why."""
        direction = "output" if role in _OUTPUTS else "input"
        try:
            signal = self.interface.find(name)
        except InputError as error:
            return error.problem
        if signal and not signal.numbers():
            return f"{name} has a type that the bench cannot connect"
        if not signal or signal.direction not in (direction, "inout"):
            return f"{self.interface.top} has no {direction} {name}"
        bits = list(signal.all_bits())
        if role in _ONE_BIT and len(bits) > 1:
            return f"{name} has {len(bits)} bits, not 1"
        for bit in bits:
            if bit in self._roles:
                return f"{name} is already the {self._roles[bit]}, or a part of it is"
        self._signals[role].append(signal)
        self._roles |= dict.fromkeys(bits, role)
        return None
