"""Runs the standard bench on any Verilog or VHDL."""

import contextlib
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from paraseq import InputError, Spec, dumps
from paraseq.support import ToolError, integer
from paraseq_hdl.cores import core_ports, make_core

from ..models import Model, kind_of, make_model
from ..ports import (
    HARNESS,
    OwnPorts,
    PlainPorts,
    PortMap,
    Resetting,
    WrongWidth,
    harness_text,
    map_ports,
    verilog_interface,
    vhdl_interface,
)
from ..runner import (
    DESIGN_TEST,
    SKIPPED,
    CompileError,
    Design,
    Report,
    Simulator,
    StrPath,
    analysed,
    compiled_text,
    copy_data_files,
    find_simulator,
    make_design,
    merged,
    or_on_verilator,
    run_tests,
    scratch,
    simulation_folder,
    some_seed,
    unused_path,
    with_failure,
)
from ._job import Job, OwnCore

# Beats and samples that each simulator checks in several seconds.
_BUDGETS = {
    "icarus": (1 << 17, 1 << 19),
    "verilator": (1 << 22, 1 << 24),
    "ghdl": (1 << 15, 1 << 18),
}
_MOST_SAMPLES = 1 << 26
_TESTS_FOR_X = ["latency_and_rate", "random_stalls"]
# Clocks with no transfer, after which a built core counts as stuck, and after which others do.
_OWN_PATIENCE = 1000
_PATIENCE = 101_000
_TRANSLATE_OFF = re.compile(rb"(?i)(synthesis|synopsys|pragma)\s+translate_off")
# A "#" is a delay, unless it starts a list of parameters after a module's name.
_PARAMETERS = re.compile(
    r"\b(?!(?:begin|end|else|assign|wire|always|initial|forever)\b)\w+\s*#\s*\("
)


class Options(NamedTuple):
    """How to simulate. None stands for the default."""

    simulator: str | None = None
    seed: int | None = None
    beats: int | None = None


def verify_rtl(
    spec: Spec,
    sources: Iterable[StrPath],
    top: str,
    *,
    plain: PlainPorts | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
    includes: Iterable[StrPath] = (),
    defines: Mapping[str, object] | None = None,
    parameters: Mapping[str, object] | None = None,
    tie: Mapping[str, int] | None = None,
    libraries: Mapping[str, StrPath | Iterable[StrPath]] | None = None,
    clock: str | Sequence[str] | None = None,
    reset: str | None = None,
    reset_low: bool = False,
    no_reset: bool = False,
    reset_clocks: int | None = None,
    warm_up: int = 0,
) -> Report:
    """Compare any Verilog or VHDL with the golden model.

    A failure leaves a waveform in the current folder.

    Parameters
    ----------
    spec
        What the design must do.
    sources
        The design's files, all Verilog or all VHDL. A `.f` file stands for those that it lists.
    top
        The name of the top module or entity.
    plain
        The design's ports, if they are not those of the core that paraseq builds from `spec`.
    simulator
        "icarus", "verilator" or "ghdl". By default one is chosen for the design.
    seed
        Repeats the random choices of an earlier run. By default a new one is drawn.
    beats
        The most beats to spend on whole members. A code that needs more is sampled.
    includes
        Folders in which to look for Verilog's include files.
    defines
        Verilog macros and their values. A value of None stands for 1.
    parameters
        Values for the top's parameters, or for its generics in VHDL.
    tie
        Other inputs, and the constant at which each is held.
    libraries
        The files of each VHDL library other than `work`.
    clock, reset
        The ports that take the place of `aclk` and `aresetn`, or of those in `plain`.
    reset_low
        Whether the port that `reset` names is active low.
    no_reset
        Whether the design has no reset, and starts from its initial values.
    reset_clocks
        The length of reset that the design needs. It then gets no input for as long again.
    warm_up
        The beats of a correlator after each reset that are not compared.

    Examples
    --------
    >>> import paraseq, paraseq_sim
    >>> spec = paraseq.Spec(paraseq.golay(2, 7)).replace(output="phase")
    >>> ports = paraseq_sim.PlainPorts(data="chip", valid="chip_valid")
    >>> paraseq_sim.verify_rtl(spec, ["golay.v"], "golay", plain=ports).passed  # doctest: +SKIP
    True
    """
    design = make_design(sources, top, includes, defines, parameters, libraries)
    if no_reset and (reset or reset_clocks is not None):
        raise InputError("a design with no reset takes no --reset or --reset-clocks", "no-reset")
    if reset_clocks is not None:
        reset_clocks = integer(reset_clocks, "reset-clocks", 1, 10_000)
    resetting = Resetting(no_reset, reset_clocks, integer(warm_up, "warm-up", 0))

    ports = plain or OwnPorts(core_ports(make_core(spec)))
    if no_reset and ports.reset in (tie or {}):  # it is then an input like any other
        ports = replace(ports, reset="paraseq_no_reset")
    ports = replace(ports, tie={**ports.tie, **(tie or {})}, clock=clock or ports.clock)
    if reset or reset_low:
        ports = replace(ports, reset=reset or ports.reset, reset_low=reset_low)
    if plain and plain.gain is not None and spec.core.scaling == "halve":
        spec = spec.replace(scaling="full")  # a gain applies to the definition

    options = Options(simulator, seed, beats)
    waveform = Path(f"{top}-failure.vcd")
    task = _Task(make_model(spec), ports, resetting, None, options, waveform)
    return task.run(design)


def run_bench(spec: Spec, file: Path, own: OwnCore, options: Options, waveform: Path) -> Report:
    """Run the bench on a core that paraseq built."""
    ports = OwnPorts(core_ports(make_core(spec)))
    task = _Task(make_model(spec), ports, Resetting(), own, options, waveform)
    return task.run(make_design([file], spec.name))


@dataclass(frozen=True)
class _Task:
    """One verification: what a design must do, and how it is simulated."""

    model: Model
    ports: OwnPorts | PlainPorts
    resetting: Resetting
    own: OwnCore | None
    options: Options
    waveform: Path

    @cached_property
    def seed(self) -> int:
        return some_seed(self.options.seed)

    def run(self, design: Design) -> Report:
        """Verify the design. If defining SYNTHESIS changes its text, verify that version too."""
        self.model.check_can_be_simulated()
        report = self._verify(design)
        if any(_TRANSLATE_OFF.search(file.read_bytes()) for file in design.all_files):
            report.skipped.append("the design without its translate_off regions, as it is built")
        if design.is_vhdl or "SYNTHESIS" in design.defines or not report.passed:
            return report
        synthesized = replace(design, defines={**design.defines, "SYNTHESIS": "1"})
        if compiled_text(synthesized).split() == compiled_text(design).split():
            return report
        try:
            reports = {"without SYNTHESIS": report, "SYNTHESIS": self._verify(synthesized)}
            return merged(reports, "the design both with SYNTHESIS defined and without")
        except CompileError as error:
            cause = " ".join(line.strip() for line in str(error).splitlines()[:2])
            report.skipped.append(f"the design as it is with SYNTHESIS defined, since {cause}")
            return report

    def _verify(self, design: Design) -> Report:
        first = find_simulator(self.options.simulator, design.is_vhdl)
        if design.is_vhdl:
            with scratch() as work:
                copy_data_files(design, work)
                design = analysed(design, work)
                interface = vhdl_interface(design, work)
        else:
            interface = verilog_interface(design)
        try:
            ports = map_ports(self.ports, interface, self.model, self.resetting)
        except (InputError, WrongWidth) as error:
            if interface.error:  # a syntax error explains a port that is missing or wrong
                raise interface.error from None
            if isinstance(error, InputError):
                raise
            junit = with_failure("", "port_widths", str(error))
            return Report(first.title, self.seed, {"port_widths": str(error)}, junit=junit)

        report = self._on_the_best_simulator(design, ports, first)
        report.skipped += ports.skipped
        report.notes += ports.notes
        if ports.random and not report.passed and DESIGN_TEST not in report.tests:
            fault = next(fault for fault in report.tests.values() if fault)
            raise InputError(
                f"no flag drives {ports.undriven}, so the bench gave random bits, and then: "
                f"{fault}\n{ports.connections.help()}"
            )
        return report

    def _on_the_best_simulator(self, design: Design, ports: PortMap, first: Simulator) -> Report:
        if self.options.simulator:
            return self._simulate(design, ports, first)
        if faster := self._faster_simulator(first, ports):
            with contextlib.suppress(CompileError):
                report = self._simulate(design, ports, faster)
                if not (report.passed and self._can_cover(first, ports)):
                    return report
                short = self._simulate(design, ports, first, _TESTS_FOR_X)  # only Icarus has X
                short.covered = report.covered
                short.skipped = report.skipped
                return merged({"Verilator": report, "Icarus": short}, "a short run that sees X")
        if self.own:  # Icarus takes our own Verilog, so a failure is that of the installation
            return self._simulate(design, ports, first)
        return or_on_verilator(lambda chosen: self._simulate(design, ports, chosen), first)

    def _faster_simulator(self, simulator: Simulator, ports: PortMap) -> Simulator | None:
        """Return Verilator if it saves time or sampling, which makes it worth its compile."""
        if simulator.name != "icarus":
            return None
        if self._can_cover(simulator, ports) and not self.model.is_slow_to_simulate():
            return None
        try:
            verilator = find_simulator("verilator")
        except ToolError:
            return None
        return verilator if self._can_cover(verilator, ports) else None

    def _can_cover(self, simulator: Simulator, ports: PortMap) -> bool:
        """Return whether the simulator's budget is enough for all that the design can give."""
        needed = self.model.frame_beats if ports.wiring.member else self.model.beats_to_cover()
        return needed <= self._usual_budget(simulator)

    def _usual_budget(self, simulator: Simulator) -> int:
        beats, samples = _BUDGETS[simulator.name]
        return min(beats, samples // self.model.spec.core.lanes)

    def _job(self, ports: PortMap, simulator: Simulator, only: list[str] | None) -> Job:
        spec = self.model.spec
        asked = self.options.beats
        frame = self.model.frame_beats
        budget = self._usual_budget(simulator)
        if asked is not None:
            budget = integer(asked, "beats", 1, _MOST_SAMPLES // spec.core.lanes)
        if ports.wiring.member and ports.wiring.member.then and frame > budget:
            raise InputError(
                f"the frame has {frame:,} beats, and {budget:,} are simulated; "
                "raise --beats, or leave this out",
                "then",
            )
        return Job(
            spec=dumps(spec),
            wiring=ports.wiring,
            own=self.own,
            seed=self.seed,
            patience=_OWN_PATIENCE if self.own else _PATIENCE,
            budget=budget,
            asked_for_beats=asked is not None,
            only=only,
        )

    def _simulate(
        self, design: Design, ports: PortMap, simulator: Simulator, only: list[str] | None = None
    ) -> Report:
        """Run the tests; and if one fails, run that again for its waveform."""
        job = self._job(ports, simulator, only)
        with scratch() as work:
            report = self._attempt(work, design, ports, simulator, job)
            job = Job.read(simulation_folder(work))
        if job.bench_error and DESIGN_TEST not in report.tests:
            raise ToolError(f"the bench broke, which is a bug in paraseq: {job.bench_error}")
        report.tests = {name: fault for name, fault in report.tests.items() if fault != SKIPPED}
        report.covered, report.skipped = job.coverage.lines(self.model, ports.wiring)
        report.notes += job.coverage.notes
        if job.fault_clocks:
            name, clock = next(iter(job.fault_clocks.items()))
            again = replace(job, only=[name], draws=clock, finished=[], is_dead=False)
            # The verdict stands, even if its waveform cannot be made.
            with contextlib.suppress(ToolError, OSError):
                report.waveform = self._draw(design, ports, simulator, again)
        return report

    def _draw(self, design: Design, ports: PortMap, simulator: Simulator, job: Job) -> Path:
        """Simulate a failed test again with a waveform, and return where that was saved."""
        with scratch() as work:
            self._attempt(work, design, ports, simulator, job)
            self.waveform.parent.mkdir(parents=True, exist_ok=True)
            drawn = simulation_folder(work) / "waves.vcd"
            return shutil.copyfile(drawn, unused_path(self.waveform))

    def _attempt(
        self, work: Path, design: Design, ports: PortMap, simulator: Simulator, job: Job
    ) -> Report:
        """Simulate the design in its harness once, in the folder `work`."""
        job.write(simulation_folder(work))
        (work / "harness").mkdir()
        harness = work / "harness" / ("harness.vhd" if design.is_vhdl else "harness.v")
        harness.write_text(harness_text(ports, job.patience), "latin-1", errors="replace")
        has_delays = design.is_vhdl or "#" in _PARAMETERS.sub("", compiled_text(design))
        parameters = ports.connections.interface.parameters
        top = replace(
            design, sources=(*design.sources, harness), top=HARNESS, parameters=parameters
        )
        suites = ",".join(f"paraseq_sim.suites.{name}" for name in kind_of(self.model.spec).suites)
        return run_tests(
            work,
            simulator,
            top,
            suites,
            job.seed,
            data_of=design,
            waves=job.draws is not None,
            public=True,
            bursts=not has_delays,
        )
