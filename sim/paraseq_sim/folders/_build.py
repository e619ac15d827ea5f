"""From a spec to a verified folder."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from paraseq import InputError, Spec
from paraseq.support import ToolError, brief, suggest
from paraseq_hdl import Figures, synthesize
from paraseq_hdl.emit import SOURCE_LANGUAGES
from paraseq_hdl.synthesis import with_target

from ..bench import Options
from ..runner import CompileError, Report, StrPath, scratch, unused_path
from ._files import Package, make_package
from ._manifest import FORMAT, Built, earlier_languages, source_files
from ._update import differences, install, plan_update, write_files
from ._verify import verify_built

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Build:
    """What `build` did.

    Parameters
    ----------
    folder
        Where the files went. It is the subfolder `failed` if the core failed its simulation.
    files
        The paths of the core's files.
    latency
        The core's latency in clocks, as its datasheet gives it.
    report
        The outcome of the simulation, or None if the core was not simulated.
    figures
        The size and the clock rate on the `target`, or None if none was given.
    notes
        Remarks on the spec, and on what became of the files that were in the folder.
    """

    folder: Path
    files: list[Path]
    latency: int
    report: Report | None
    figures: Figures | None
    notes: list[str]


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
    languages: Iterable[str] = (),
    target: str | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
) -> Build:
    """Write a core with its datasheet and benches into `folder`, and simulate it first.

    A core that fails goes into the subfolder `failed`. If the simulator is missing or breaks, this
    raises ToolError. The core is still written: into `unverified`, if it would replace another.

    Parameters
    ----------
    spec
        The core to build.
    folder
        Where the files go. It is made if it is missing, and your edits in it are never lost.
    verify
        Whether to simulate the core.
    languages
        "vhdl", "amaranth" or both. They are added to Verilog, and to those that the folder has.
    target
        An FPGA family, such as "ice40". It takes the place of the spec's key. The core is then
        synthesized, and the datasheet gets its size and clock rate.
    simulator, seed, beats
        As for `verify`.

    Examples
    --------
    >>> import tempfile
    >>> import paraseq, paraseq_sim
    >>> spec = paraseq.Spec(paraseq.golay(2, 3), "ping")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     done = paraseq_sim.build(spec, folder, verify=False)
    >>> done.files[0].name
    'ping.v'
    """
    folder = Path(folder)
    package, figures = _package(spec, folder, languages, target)
    plan_update(package, folder)  # refuses a file that is in the way, before the slow simulation

    def write_to(place: Path, report: Report | None) -> Build:
        notes = spec.core.notes(spec) + install(package, place)
        files = [place / name for name in package.files]
        return Build(place, files, package.latency, report, figures, notes)

    if not verify:
        return write_to(folder, None)
    failed = unused_path(folder / "failed")
    try:
        with scratch() as work:
            write_files(package.files, work)
            sources = source_files(work, spec.name, package.languages)
            built = Built(package.spec, package.latency, sources, FORMAT)
            report = verify_built(built, Options(simulator, seed, beats), failed)
    except (ToolError, CompileError) as error:  # the file is ours, so the input is not at fault
        if plan_update(package, folder).replaces_a_core:
            done = write_to(unused_path(folder / "unverified"), None)
            done.notes.append(f"The earlier core in {folder} stays, since this one is unverified.")
        else:
            done = write_to(folder, None)
        raise NotSimulated(str(error), done) from None
    return write_to(folder if report.passed else failed, report)


def outdated_files(
    spec: Spec, folder: Path, languages: Iterable[str] = (), target: str | None = None
) -> dict[Path, str]:
    """Return each file that `build` would write or remove, and why. Nothing is written."""
    package, _ = _package(spec, folder, languages, target)
    return differences(package, folder)


def _package(
    spec: Spec, folder: Path, languages: Iterable[str], target: str | None
) -> tuple[Package, Figures | None]:
    """Return the text of a core's files, and its figures from synthesis if there is a target."""
    if isinstance(languages, str):
        languages = [languages]
    wanted = {"verilog", *languages}
    if unknown := wanted - SOURCE_LANGUAGES.keys():
        name = str(unknown.pop())
        raise InputError(f"{brief(name)} is unknown; {suggest(name, SOURCE_LANGUAGES)}", "language")
    wanted.update(earlier_languages(folder, spec.name))
    figures = None
    if target:
        spec = with_target(spec, target)
        figures = synthesize(spec)
    _log.info("Writing the core")
    in_order = [language for language in SOURCE_LANGUAGES if language in wanted]
    return make_package(spec, in_order, figures), figures
