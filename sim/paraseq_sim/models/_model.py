"""What the bench needs to know of a kind of core."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, InputError, Spec

MOST_INPUTS = 1 << 18  # in one bulk run, for most kinds of core
Words = NDArray[np.uint8]  # [beat, byte], least significant byte first


class Beat(NamedTuple):
    tdata: int
    tlast: bool = False


@dataclass
class Vectors:
    inputs: list[Beat] = field(default_factory=list)
    outputs: list[Beat] = field(default_factory=list)
    writes: list[tuple[int, int]] = field(default_factory=list)  # on the AXI4-Lite port
    before_writes: tuple[int, int] = (0, 0)  # the inputs and outputs that come before those
    total: int = 0  # inputs to send, if the list repeats


class Values(NamedTuple):
    """The values of one beat, on ports that are not paraseq's."""

    number: int = 0
    least_bits: int = 1  # of a value that has its own port
    steps: Sequence[int] = (1,)  # the bits that each may take on a shared port
    meaning: str = ""
    fix: str = ""
    padded: bool = False  # whether a shared port may be filled up to whole bytes


class PlainLayout(NamedTuple):
    """How a kind of core goes without AXI ports."""

    suite: str
    takes: tuple[str, ...]  # of the fields of PlainPorts that not every kind has
    cols: list[int]
    data: Values
    sample: Values = Values()


class Response(ABC):
    """The run of output beats that some input calls for. It may be too long to hold."""

    beats: int

    @abstractmethod
    def expected(self, start: int, count: int) -> tuple[Words, NDArray[np.bool_]]:
        """tdata and tlast of `count` beats."""

    def as_beats(self, start: int, count: int) -> list[Beat]:
        words, lasts = self.expected(start, count)
        return [Beat(int.from_bytes(w, "little"), last) for w, last in zip(words, lasts.tolist())]

    @abstractmethod
    def where(self, beat: int) -> str:
        """A beat's place, in the user's terms."""

    @abstractmethod
    def explain(self, beat: int, got: Words) -> str:
        """The first wrong sample of one beat: which, what was expected, and what came."""

    def diagnose(self, got: Words) -> str:
        """What to add to that, given the beats from this response's start on."""
        return ""


class Model(ABC):
    """A bit-true model, from the beats of the input stream to those of `m_axis`."""

    input_prefix: str
    silent_when_idle = False  # whether tdata is zero while tvalid is low
    dropped = 0  # inputs since reset that call for a pulse of event_bad_command
    beats_per_input: int
    loads_codes = False  # whether the core has the AXI4-Lite port that `load` stands for
    provable = False
    gapless = True  # whether beats follow one another while inputs wait

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    def reset(self) -> None:
        self.dropped = 0

    def beats_to_cover(self) -> int:
        """How many it takes to compare all that the core can give, if that is finite."""
        return 0

    def operations(self) -> int:
        """About how many sums a correlator works out until it is full."""
        return 0

    def most_inputs(self) -> int:
        """That one run of the bench sends."""
        return MOST_INPUTS

    def load(self, code: Code) -> None:
        raise InputError("only a programmable core loads a code")

    def command(
        self, row: int = 0, col: int = 0, phase: int = 0, linear: Sequence[int] = ()
    ) -> Beat:
        raise InputError("this core takes no commands; use send()")

    def inputs(self, samples: NDArray[Any]) -> list[Beat]:
        raise InputError("this core takes no samples; use command()")

    def plain_layout(self, col: int | None, amplitude: int | None) -> PlainLayout:
        raise InputError(
            f"a {self.spec.core.kind} core needs paraseq's ports; leave it out", "data"
        )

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


def as_words(tdata: Iterable[int], size: int) -> Words:
    """Each value as a word of `size` bytes."""
    octets = b"".join(value.to_bytes(size, "little") for value in tdata)
    return np.frombuffer(octets, np.uint8).reshape(-1, size)


def pack_signed(values: NDArray[np.int64], bits: int) -> Words:
    """Each row of values as one word, with every value sign-extended to whole bytes."""
    octets = np.ascontiguousarray(values, "<i8")[..., None].view(np.uint8)
    return octets[..., : -(-bits // 8)].reshape(len(values), -1)


def unpack_signed(words: Words, bits: int) -> NDArray[np.int64]:
    """The values [beat, field] of words, read with all of their padding."""
    size = -(-bits // 8)
    wide = np.zeros((len(words), words.shape[1] // size, 8), np.uint8)
    wide[..., 8 - size :] = words.reshape(len(words), -1, size)
    return np.asarray(wide.view("<i8")[..., 0] >> 8 * (8 - size))


def bits(n: int) -> int:
    return (n - 1).bit_length()
