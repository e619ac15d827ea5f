"""From a spec to a verified folder."""

import logging
from dataclasses import dataclass
from pathlib import Path

from paraseq import Spec
from paraseq.support import ToolError
from paraseq_hdl import Figures, synthesize

from ..bench import Run, run_bench
from ..runner import CompileError, Report, StrPath, scratch, unused_path
from ._files import make_package
from ._update import install, plan_update, write_files

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Build:
    """What `build` did. `report` is None if the core was not simulated."""

    folder: Path  # where the files went, which is a subfolder if they were not to replace a core
    files: list[Path]
    latency: int
    report: Report | None
    figures: Figures | None
    notes: list[str]  # what became of the files that were there


class NotSimulated(ToolError):
    """The simulator is missing or broke. `build` tells where the files went."""

    def __init__(self, message: str, build: Build) -> None:
        super().__init__(message)
        self.build = build


def build(
    spec: Spec,
    folder: StrPath,
    *,
    verify: bool = True,
    target: str | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
) -> Build:
    """Write a core with its datasheet and benches into `folder`, and simulate it first.

    A core that fails goes into the subfolder `failed`. If the simulator is missing or breaks this
    raises ToolError, and the core goes into `unverified` if it would replace another. `target`
    names an FPGA family, whose size and clock rate the datasheet then gives.
    """
    folder = Path(folder)
    figures = synthesize(spec, target) if target else None
    _log.info("Writing the core")
    package = make_package(spec, figures)
    plan_update(package, folder)  # a file that is in the way is refused before the long part

    def written(place: Path, report: Report | None) -> Build:
        notes = install(package, place)
        files = [place / name for name in package.files]
        return Build(place, files, package.latency, report, figures, notes)

    if not verify:
        return written(folder, None)
    failed = unused_path(folder / "failed")
    try:
        with scratch() as work:
            write_files(package.files, work)
            run, waveform = Run(simulator, seed, beats), failed / f"{spec.name}-failure.vcd"
            report = run_bench(spec, work / f"{spec.name}.v", package.latency, run, waveform)
    except (ToolError, CompileError) as error:  # the file is ours, so the input is not at fault
        if plan_update(package, folder).replaces_a_core:
            done = written(unused_path(folder / "unverified"), None)
            done.notes.append(f"The earlier core in {folder} stays, since this one is unverified.")
        else:
            done = written(folder, None)
        raise NotSimulated(str(error), done) from None
    return written(folder if report.passed else failed, report)
