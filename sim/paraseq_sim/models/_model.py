"""What the bench needs to know of a kind of core."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, InputError, Spec

_MOST_INNER_ENDS = 32  # members of a schedule, or pulses, whose ends are corners
Words = NDArray[np.uint8]  # [beat, byte], least significant byte first
Values = NDArray[np.int64]  # [beat, lane, col, I or Q]; a receiver has rows in place of cols


class Beat(NamedTuple):
    """One transfer on a stream."""

    tdata: int
    tlast: bool = False
    tuser: int = 0


@dataclass
class Vectors:
    """What the plain testbench of a built folder sends and expects."""

    inputs: list[Beat] = field(default_factory=list)
    outputs: list[Beat] = field(default_factory=list)
    writes: list[tuple[int, int]] = field(default_factory=list)  # on the AXI4-Lite port
    before_writes: tuple[int, int] = (0, 0)  # the inputs and outputs that come before those
    total: int = 0  # inputs to send, if the list repeats
    marked: list[int] = field(default_factory=list)  # the numbers of those whose tuser is high

    def then(self, writes: list[tuple[int, int]], later: "Vectors") -> "Vectors":
        """Return these vectors, then the writes that load another code, and then `later`."""
        return Vectors(
            inputs=self.inputs + later.inputs,
            outputs=self.outputs + later.outputs,
            writes=writes,
            before_writes=(len(self.inputs), len(self.outputs)),
        )


class Shape(NamedTuple):
    """The values of one beat."""

    lanes: int
    cols: int
    axes: int  # 2 for I and Q
    bits: int  # that a value needs
    step: int  # the bits that it takes on paraseq's ports, with its padding


class Response(ABC):
    """The run of output beats that some input calls for. It may be too long to hold."""

    beats: int

    @abstractmethod
    def values(self, start: int, count: int) -> Values:
        """Return the values of `count` beats, from beat `start` on."""

    @abstractmethod
    def lasts(self, start: int, count: int) -> NDArray[np.bool_]:
        """Return the tlast of those beats."""

    def users(self, start: int, count: int) -> NDArray[np.int64]:
        """Return the tuser of those beats, which is 0 for a core that has none."""
        return np.zeros(count, np.int64)

    def user_text(self, tuser: int) -> str:
        """Return a value of tuser as a message shows it."""
        return f"{tuser:02b}"

    @abstractmethod
    def where(self, beat: int, lane: int = 0, col: int | None = None) -> str:
        """Return a sample's place, in the user's terms."""

    unit = ""  # what a message calls a value, with a space after it

    def mismatch(self, beat: int, lane: int, col: int, want: object, got: object) -> str:
        return f"{self.where(beat, lane, col)}: expected {self.unit}{want}, got {got}"


class Model(ABC):
    """A bit-true model, from the beats of the input stream to those of `m_axis`."""

    input_prefix: str
    silent_when_idle = False  # whether tdata is zero while tvalid is low
    dropped = 0  # inputs since reset that call for a pulse of event_bad_command
    out_shape: Shape
    frame_beats: int  # of a frame: a member, a schedule or a burst; a filter's span; or a profile
    frame_inputs: int  # the input beats that call for one frame
    first_input = 0  # the one among them that calls for its first beat
    takes_samples = False  # and not commands
    loads_codes = False  # whether the core has the AXI4-Lite port that `load` stands for
    provable = False
    gapless = True  # whether beats follow one another while inputs wait

    @property
    def has_tuser(self) -> bool:
        """Whether the output has a tuser."""
        return self.spec.core.marks

    @property
    def has_overrun(self) -> bool:
        """Whether the core has event_overrun."""
        return self.spec.core.sync

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    def reset(self) -> None:
        self.dropped = 0

    def beats_to_cover(self) -> int:
        """Return the beats that it takes to compare all that the core can give, or 0 if endless."""
        return 0

    def is_slow_to_simulate(self) -> bool:
        """Return whether Icarus would take about a minute or more for the bench."""
        return False

    def inner_ends(self) -> list[int]:
        """Return the beats of a frame at which its first members or pulses end.

        Counters wrap there, so they are worth a test.
        """
        spec = self.spec
        member = spec.core.hold * spec.code.length
        period = spec.pulses.period if spec.pulses else member
        count = 1 if self.takes_samples else _MOST_INNER_ENDS
        ends = {k * period + end for k in range(count) for end in (member, period)}
        return sorted({ceil_div(end, spec.core.lanes) for end in ends})

    def check_can_be_simulated(self) -> None:  # noqa: B027
        """Raise ToolError if the bench would run out of memory."""

    def load(self, code: Code) -> None:
        raise InputError("only a programmable core loads a code; this one is fixed")

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        raise InputError("this core takes no commands; use send()")

    def worst_input(self) -> Beat:
        """Return a command of all ones. If any command is out of range, this one is."""
        raise InputError("this core takes no commands")

    def inputs(self, samples: NDArray[Any]) -> list[Beat]:
        raise InputError("this core takes no samples; use command()")

    def opening_inputs(self, rng: random.Random) -> list[Beat]:
        """Return the first inputs of a run that only has to keep the design busy."""
        return [self.random_input(rng, legal=False) for _ in range(3)]

    def expected_beats(self, response: Response, start: int, count: int) -> list[Beat]:
        """Return `count` beats of a response, as the output's ports must show them."""
        words = self.pack(response.values(start, count))
        tdata = [int.from_bytes(word, "little") for word in words]
        tlast = response.lasts(start, count).tolist()
        tuser = response.users(start, count).tolist()
        return list(map(Beat, tdata, tlast, tuser))

    def with_marks(self, inputs: Sequence[Beat]) -> Sequence[Beat]:
        """Return the next inputs with a mark on each burst's first beat, if the core needs one."""
        return inputs

    def missed_marks(self, inputs: Sequence[Beat]) -> NDArray[np.bool_]:
        """Return which of the next inputs call for a pulse of event_missed_sync."""
        return np.zeros(len(inputs), bool)

    @abstractmethod
    def pack(self, values: Values) -> Words:
        """Return the values as the words of m_axis_tdata."""

    @abstractmethod
    def unpack(self, words: Words) -> Values:
        """Return the values in words of m_axis_tdata."""

    @abstractmethod
    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        """Return how many output beats each of the next inputs calls for. It changes no state."""

    @abstractmethod
    def example(self) -> list[str]:
        """Return the lines that feed the core and wait for it, in the test of a built folder."""

    @abstractmethod
    def vectors(self, rng: random.Random, most: int) -> "Vectors":
        """Return what the plain testbench sends and expects, with at most `most` output beats."""

    @abstractmethod
    def respond(self, inputs: Sequence[Beat]) -> list[Response]:
        """Take the next inputs, and return the output that they call for."""

    @abstractmethod
    def decode(self, words: Words) -> NDArray[Any]:
        """Return words of m_axis_tdata as numbers, which is how `captured` gives them."""

    @abstractmethod
    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        """Return an input with junk in its padding. Unless `legal`, the core may drop it."""


def event_fault(name: str, cause: str, is_due: bool) -> str:
    """Return the message for a wrong event. One is due on the clock after its cause."""
    if is_due:
        return f"expected {name} high on the clock after {cause}"
    return f"expected {name} low, since it is only for the clock after {cause}"


def as_words(tdata: Iterable[int], size: int) -> Words:
    """Return each value as a word of `size` bytes."""
    octets = b"".join(value.to_bytes(size, "little") for value in tdata)
    return np.frombuffer(octets, np.uint8).reshape(-1, size)


def pack_signed(values: NDArray[np.int64], bits: int) -> Words:
    """Return each beat's values as one word, with every value sign-extended to whole bytes."""
    octets = np.ascontiguousarray(values, "<i8")[..., None].view(np.uint8)
    return octets[..., : ceil_div(bits, 8)].reshape(len(values), -1)


def unpack_signed(words: Words, bits: int) -> NDArray[np.int64]:
    """Return the values [beat, field] of words, read with all of their padding."""
    size = ceil_div(bits, 8)
    # Each value goes to the top of an int64, so that shifting it down extends its sign.
    wide = np.zeros((len(words), words.shape[1] // size, 8), np.uint8)
    wide[..., 8 - size :] = words.reshape(len(words), -1, size)
    return np.asarray(wide.view("<i8")[..., 0] >> (8 * (8 - size)))


def ceil_div(a: int, b: int) -> int:
    """Return a / b, rounded up. It is exact for numbers that a float cannot hold."""
    return (a + b - 1) // b


def whole_bytes(bits: int) -> int:
    """Round a count of bits up to a multiple of 8."""
    return 8 * ceil_div(bits, 8)


def bits(n: int) -> int:
    """Return the bits that a number below n needs."""
    return (n - 1).bit_length()
