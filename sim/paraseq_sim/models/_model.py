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
    tdata: int
    tlast: bool = False
    tuser: int = 0


@dataclass
class Vectors:
    inputs: list[Beat] = field(default_factory=list)
    outputs: list[Beat] = field(default_factory=list)
    writes: list[tuple[int, int]] = field(default_factory=list)  # on the AXI4-Lite port
    before_writes: tuple[int, int] = (0, 0)  # the inputs and outputs that come before those
    total: int = 0  # inputs to send, if the list repeats
    marked: list[int] = field(default_factory=list)  # the numbers of those whose tuser is high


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
        """What `count` beats hold."""

    @abstractmethod
    def lasts(self, start: int, count: int) -> NDArray[np.bool_]:
        """Their tlast."""

    def users(self, start: int, count: int) -> NDArray[np.int64]:
        """Their tuser, which is 0 for a core that has none."""
        return np.zeros(count, np.int64)

    def user_text(self, tuser: int) -> str:
        """A value of tuser, for a message."""
        return f"{tuser:02b}"

    @abstractmethod
    def where(self, beat: int, lane: int = 0, col: int | None = None) -> str:
        """A sample's place, in the user's terms."""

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
        """Whether the output has one."""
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
        """How many it takes to compare all that the core can give, if that is finite."""
        return 0

    def is_slow_to_simulate(self) -> bool:
        """Whether Icarus would take about a minute or more for the bench."""
        return False

    def inner_ends(self) -> list[int]:
        """The first beats of a frame at which a member or a pulse ends, as counters wrap there."""
        spec, lanes = self.spec, self.spec.core.lanes
        member = spec.core.hold * spec.code.length
        step = spec.pulses.period if spec.pulses else member
        starts = range(0, step * (1 if self.takes_samples else _MOST_INNER_ENDS), step)
        return sorted({-(-(start + end) // lanes) for start in starts for end in (member, step)})

    def check_can_be_simulated(self) -> None:  # noqa: B027
        """Raise ToolError if the bench would run out of memory."""

    def load(self, code: Code) -> None:
        raise InputError("only a programmable core loads a code")

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        raise InputError("this core takes no commands; use send()")

    def worst_input(self) -> Beat:
        """A command of all ones, which is a bad one for a core that has any."""
        raise InputError("this core takes no commands")

    def inputs(self, samples: NDArray[Any]) -> list[Beat]:
        raise InputError("this core takes no samples; use command()")

    def opening_inputs(self, rng: random.Random) -> list[Beat]:
        """The first inputs of a run that only has to keep the design busy."""
        return [self.random_input(rng, legal=False) for _ in range(3)]

    def expected_beats(self, response: Response, start: int, count: int) -> list[Beat]:
        words, lasts = self.pack(response.values(start, count)), response.lasts(start, count)
        tdata = [int.from_bytes(word, "little") for word in words]
        return list(map(Beat, tdata, lasts.tolist(), response.users(start, count).tolist()))

    def with_marks(self, inputs: Sequence[Beat]) -> Sequence[Beat]:
        """The next inputs, with the marks that a core needs to take them as bursts with no gap."""
        return inputs

    def missed_marks(self, inputs: Sequence[Beat]) -> NDArray[np.bool_]:
        """Which of these call for a pulse of event_missed_sync, if they are the next inputs."""
        return np.zeros(len(inputs), bool)

    @abstractmethod
    def pack(self, values: Values) -> Words:
        """As m_axis_tdata has them."""

    @abstractmethod
    def unpack(self, words: Words) -> Values: ...

    @abstractmethod
    def beats_for(self, inputs: Sequence[Beat]) -> NDArray[np.int64]:
        """How many output beats each of these calls for, if they are the next inputs."""

    @abstractmethod
    def example(self) -> list[str]:
        """The lines that feed the core and wait for it, in the test of a built folder."""

    @abstractmethod
    def vectors(self, rng: random.Random, most: int) -> "Vectors":
        """What the plain testbench sends and expects, with `most` output beats at most."""

    @abstractmethod
    def respond(self, inputs: Sequence[Beat]) -> list[Response]: ...

    @abstractmethod
    def decode(self, words: Words) -> NDArray[Any]:
        """Output beats as numbers."""

    @abstractmethod
    def random_input(self, rng: random.Random, *, legal: bool = True) -> Beat:
        """An input with junk in its padding. Unless `legal`, it may be one that is dropped."""


def event_fault(name: str, cause: str, is_due: bool) -> str:
    """What to say of an event that is wrong. It is due on the clock after its cause."""
    if is_due:
        return f"expected {name} high on the clock after {cause}"
    return f"expected {name} low, since it is only for the clock after {cause}"


def as_words(tdata: Iterable[int], size: int) -> Words:
    """Each value as a word of `size` bytes."""
    octets = b"".join(value.to_bytes(size, "little") for value in tdata)
    return np.frombuffer(octets, np.uint8).reshape(-1, size)


def pack_signed(values: NDArray[np.int64], bits: int) -> Words:
    """Each beat's values as one word, with every value sign-extended to whole bytes."""
    octets = np.ascontiguousarray(values, "<i8")[..., None].view(np.uint8)
    return octets[..., : -(-bits // 8)].reshape(len(values), -1)


def unpack_signed(words: Words, bits: int) -> NDArray[np.int64]:
    """The values [beat, field] of words, read with all of their padding."""
    size = -(-bits // 8)
    wide = np.zeros((len(words), words.shape[1] // size, 8), np.uint8)
    wide[..., 8 - size :] = words.reshape(len(words), -1, size)
    return np.asarray(wide.view("<i8")[..., 0] >> 8 * (8 - size))


def whole_bytes(bits: int) -> int:
    """In bits."""
    return -(-bits // 8) * 8


def bits(n: int) -> int:
    return (n - 1).bit_length()
