"""What `verify` tells the cocotb tests, and what they tell it, through files in their folder."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self


@dataclass
class Job:
    spec: str  # as TOML
    widths: dict[str, int]  # of the ports
    inputs: list[str]  # the ports that are inputs
    latency: int | None  # None for a core that is not ours
    budget: int  # beats for the bulk runs
    plain: dict[str, Any] = field(default_factory=dict)  # the fields of Wiring
    harness: bool = True  # whether the top is our Verilog, and not the design itself
    tie: dict[str, int] = field(default_factory=dict)  # inputs to hold, where there is no harness
    has_status: bool | None = None  # whether it has the status register; None if either will do
    waves: bool = False
    failed_at: list[int] | None = None  # the bulk run, and the beat in it
    covered: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, folder: Path = Path()) -> Self:
        return cls(**json.loads((folder / "bench.json").read_text()))

    def write(self, folder: Path = Path()) -> None:
        (folder / "bench.json").write_text(json.dumps(asdict(self)))

    def note(self, text: str, *, skipped: bool = False) -> None:
        """Add a line to the report."""
        (self.skipped if skipped else self.covered).append(text)
        self.write()
