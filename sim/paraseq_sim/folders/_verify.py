"""The standard bench on a built folder."""

from pathlib import Path

from paraseq import InputError
from paraseq_hdl.emit import elaborated_verilog

from ..bench import Options, OwnCore, run_bench
from ..runner import Report, StrPath, find_simulator, merged, scratch, some_seed
from ._manifest import Built, open_folder


def verify(
    folder: StrPath,
    *,
    name: str | None = None,
    simulator: str | None = None,
    seed: int | None = None,
    beats: int | None = None,
) -> Report:
    """Simulate each language of a built folder, as it now stands, against the golden model.

    `name` chooses among several cores in one folder. `beats` is the most that are spent on whole
    members; a larger code is sampled. A failure leaves a waveform in the folder.
    """
    return verify_built(
        open_folder(Path(folder), name), Options(simulator, seed, beats), Path(folder)
    )


def verify_built(built: Built, run: Options, waveforms: Path) -> Report:
    """One report on all the languages. A simulator that is named takes those that it can."""
    name, run = built.spec.name, run._replace(seed=some_seed(run.seed))
    if run.simulator == "ghdl" and "vhdl" not in built.sources:
        raise InputError("ghdl needs VHDL; build with --language vhdl", "simulator")

    def one(language: str) -> Report:
        file = built.sources[language]
        own = (
            run
            if (run.simulator == "ghdl") == (language == "vhdl")
            else run._replace(simulator=None)
        )
        stem = name if language == "verilog" else f"{name}-{language}"
        with scratch() as work:
            if language == "amaranth":
                (work / f"{name}.v").write_text(elaborated_verilog(file, name))
                file = work / f"{name}.v"
            facts = OwnCore(built.latency, has_status=built.format > 1)
            return run_bench(built.spec, file, facts, own, waveforms / f"{stem}-failure.vcd")

    if list(built.sources) == ["verilog"]:
        return one("verilog")
    if "vhdl" in built.sources:
        find_simulator(vhdl=True)  # a missing one is reported before the long part
    reports = {language: one(language) for language in built.sources}
    return merged(reports, f"each of {', '.join(reports)}")
