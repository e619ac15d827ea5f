"""What `verify` tells the cocotb tests, and what they tell it, through a file in their folder."""

import pickle
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Self

from ..ports import Wiring
from ._coverage import Coverage

_FILE = "paraseq_job.pickle"


class OwnCore(NamedTuple):
    """What is known of a core that paraseq built. The bench compares it with its datasheet."""

    latency: int
    has_status: bool  # if it is programmable


class Pace(NamedTuple):
    """How fast the design is with no gap and no stall, as the first test measures it."""

    delay: int = 0  # clocks from the reset to the first beat
    clocks_per_beat: float = 1  # over whole frames
    rest: int = 0  # idle clocks between two frames, which `clocks_per_beat` includes


@dataclass
class Job:
    spec: str  # as TOML
    wiring: Wiring
    own: OwnCore | None  # None for a user's design
    seed: int
    patience: int  # clocks with no transfer, after which the design counts as stuck
    budget: int  # beats to spend on whole members
    asked_for_beats: bool  # whether --beats set the budget
    only: list[str] | None = None  # the tests to run
    draws: int | None = None  # the clock of the fault whose waveform this simulation makes

    # The tests fill these in.
    pace: Pace = field(default_factory=Pace)
    is_dead: bool = False  # it gave no beat at all, so more tests would say nothing new
    finished: list[str] = field(default_factory=list)
    fault_clocks: dict[str, int] = field(default_factory=dict)  # for each test that failed
    bench_error: str = ""  # an exception that is no fault of the design
    coverage: Coverage = field(default_factory=Coverage)

    @property
    def takes_commands(self) -> bool:
        return self.wiring.has("event")

    @property
    def has_a_reset(self) -> bool:
        return not self.wiring.resetting.absent

    @classmethod
    def read(cls, folder: Path = Path()) -> Self:
        job: Self = pickle.loads((folder / _FILE).read_bytes())
        return job

    def write(self, folder: Path = Path()) -> None:
        (folder / _FILE).write_bytes(pickle.dumps(self))
