"""The standard bench on a built folder."""

from pathlib import Path

from ..bench import Run, run_bench
from ..runner import Report, StrPath
from ._manifest import open_folder


def verify(
    folder: StrPath,
    *,
    name: str | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
) -> Report:
    """Simulate the Verilog of a built folder, as it now stands, against the golden model.

    `name` chooses among several cores in one folder. `beats` is the most that are spent on whole
    members; a larger code is sampled. A failure leaves a waveform in the folder.
    """
    built = open_folder(Path(folder), name)
    waveform = Path(folder, f"{built.spec.name}-failure.vcd")
    return run_bench(
        built.spec, built.verilog, built.latency, Run(simulator, seed, beats), waveform
    )
