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

    Parameters
    ----------
    folder
        A folder that `build` wrote. A failure leaves a waveform there.
    name
        The core to verify, if the folder holds several.
    simulator
        "icarus", "verilator" or "ghdl". By default one is chosen for each language.
    seed
        Repeats the random choices of an earlier run. By default a new one is drawn.
    beats
        The most beats to spend on whole members. A code that needs more is sampled.

    Examples
    --------
    >>> import paraseq_sim
    >>> paraseq_sim.verify("build/ping").passed  # doctest: +SKIP
    True
    """
    folder = Path(folder)
    return verify_built(open_folder(folder, name), Options(simulator, seed, beats), folder)


def verify_built(built: Built, options: Options, waveforms: Path) -> Report:
    """Return one report on all the languages. Waveforms go into the folder `waveforms`."""
    options = options._replace(seed=some_seed(options.seed))  # the same for each language
    if options.simulator == "ghdl" and "vhdl" not in built.sources:
        raise InputError("ghdl needs VHDL; build with --language vhdl", "simulator")
    if list(built.sources) == ["verilog"]:
        return _verify_language(built, "verilog", options, waveforms)
    if "vhdl" in built.sources:
        find_simulator(vhdl=True)  # reports a missing GHDL before the first simulation
    reports = {
        language: _verify_language(built, language, options, waveforms)
        for language in built.sources
    }
    return merged(reports, f"each of {', '.join(reports)}")


def _verify_language(built: Built, language: str, options: Options, waveforms: Path) -> Report:
    # A named simulator runs only the languages that it can read. The others get the default.
    wants_ghdl = options.simulator == "ghdl"
    is_vhdl = language == "vhdl"
    if wants_ghdl != is_vhdl:
        options = options._replace(simulator=None)

    name = built.spec.name
    stem = name if language == "verilog" else f"{name}-{language}"
    own = OwnCore(built.latency, has_status=built.format > 1)
    file = built.sources[language]
    with scratch() as work:
        if language == "amaranth":
            verilog = elaborated_verilog(file, name)
            file = work / f"{name}.v"
            file.write_text(verilog)
        return run_bench(built.spec, file, own, options, waveforms / f"{stem}-failure.vcd")
