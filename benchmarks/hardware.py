"""Size and clock rate of the cores, beside their baselines."""

import contextlib
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

import baselines
import paraseq
import paraseq_sim
from cores import TARGETS, correlator, golay
from paraseq_hdl import Figures, synthesize
from paraseq_hdl.synthesis import measure

CODES = 5  # random ones for each row
LONGEST_ROM = 15  # m: at 2^15 the four members fill the chip's 32 RAMs
MIMORPH = 1793, 3959  # LUTs and flip-flops, under Yosys 0.71


def verified(spec: paraseq.Spec, text: str) -> str:
    """A baseline only counts if it passes the same bench."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("dut.v").write_text(text)
        report = paraseq_sim.verify_rtl(spec, ["dut.v"], "dut", seed=1, beats=4096)
    assert report.passed, report
    return text


def _cells(figures: list[Figures]) -> str:
    cells, rams = (max(getattr(f, key) for f in figures) for key in ("logic_cells", "rams"))
    return f"{cells:,}" + f" + {rams} RAMs" * bool(rams)


def _short(figures: list[Figures]) -> str:
    return f"{_cells(figures)}, {statistics.median(f.mhz for f in figures):.0f} MHz"


def cores() -> Iterator[str]:
    yield "| core | logic cells | MHz, median (lowest) | goal | stored or direct | bare counter |"
    yield "|---|---|---|---|---|---|"
    for target in TARGETS:
        specs = list(dict.fromkeys(target.make(seed) for seed in range(CODES)))
        spec, found = specs[0], [synthesize(spec) for spec in specs]
        other = bare = ""
        # The baselines play phases, one member a command.
        plain = spec.core.output == "phase" and not spec.schedule
        if spec.core.kind == "correlator":
            fir = verified(spec, baselines.direct_fir(spec))
            other = f"FIR: {_short([measure(fir, 'dut', 'ice40')])}"
        if plain:
            bits = (spec.code.length // spec.core.lanes - 1).bit_length()
            bare = _short([measure(baselines.counter(bits), "dut", "ice40")])
        if plain and spec.core.kind == "generator" and spec.code.length <= 1 << LONGEST_ROM:
            verified(spec, baselines.rom_player(spec))
            some = specs if spec.code.length < 1024 else specs[:1]
            roms = [measure(baselines.rom_player(s), "dut", "ice40") for s in some]
            other = f"ROM: {_short(roms)}"
        rates = [f.mhz for f in found]
        goal = f"{target.cells}{f' + {target.rams} RAMs' * bool(target.rams)}, {target.mhz} MHz"
        speed = f"{statistics.median(rates):.0f} ({min(rates):.0f})"
        yield f"| {target.title} | {_cells(found)} | {speed} | {goal} | {other} | {bare} |"


def standards() -> Iterator[str]:
    yield "| core | device | LUTs | flip-flops | result | goal |"
    yield "|---|---|---|---|---|---|"
    for target in ("ice40", "ecp5"):
        f = synthesize(paraseq.load("802.11ad-sc-preamble").replace(lanes=8), target)
        rate = f"{f.mhz:.0f} MHz, {f.samples_per_second / 1e9:.2f} Gchip/s"
        title = "802.11ad single-carrier preamble, 8 lanes, 16-bit I/Q"
        yield f"| {title} | {f.device} | {f.luts} | {f.flip_flops} | {rate} | 220 MHz |"
    f = synthesize(correlator(input_bits=16, lanes=8, scaling="halve"), "xilinx")
    title = "correlator, 802.11ad-128, real 16-bit, 8 lanes, halved"
    luts, flip_flops = f.luts / MIMORPH[0], f.flip_flops / MIMORPH[1]
    shares = f"{luts:.0%} of MIMORPH's LUTs, {flip_flops:.0%} of its flip-flops"
    yield f"| {title} | {f.device} | {f.luts:,} | {f.flip_flops:,} | {shares} | 1,900 LUTs |"
    yield f"| MIMORPH, quoted | {f.device} | {MIMORPH[0]:,} | {MIMORPH[1]:,} | | |"
    yield f"\nTools: {'; '.join(synthesize(golay(2, 5, 0), seeds=[1]).tools)}."


def against_length(picture: Path) -> Iterator[str]:
    lengths = [*range(2, 17), 20, 24, 28, 32, 36, 40]
    core = {m: synthesize(golay(2, m, m), seeds=[1]) for m in lengths}
    rom = {
        m: measure(baselines.rom_player(golay(2, m, m)), "dut", "ice40", [1])
        for m in lengths
        if m <= LONGEST_ROM
    }
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    cells, rams = figure.subplots(1, 2, sharex=True)
    for label, series in (("paraseq", core), ("ROM player", rom)):
        cells.plot(list(series), [f.logic_cells for f in series.values()], "o-", ms=4, label=label)
        rams.plot(list(series), [f.rams for f in series.values()], "o-", ms=4, label=label)
    beyond = [m for m in lengths if m >= LONGEST_ROM]
    rams.plot(beyond, [4 * 2**m / 4096 for m in beyond], "C1--", label="ROM, by its bits")
    rams.set_yscale("symlog", linthresh=1)
    rams.axhline(32, color="gray", linestyle=":", label="all that the chip has")
    cells.set(xlabel="log2 L", ylabel="logic cells", ylim=0, title="Golay, q = 2, on iCE40 HX8K")
    rams.set(
        xlabel="log2 L", ylabel="block RAMs", title=f"The ROM fills the chip at 2^{LONGEST_ROM}"
    )
    cells.legend()
    rams.legend()
    figure.savefig(picture, dpi=100)

    small = [m for m, f in rom.items() if not f.rams and f.logic_cells <= core[m].logic_cells]
    yield "| log2 L | " + " | ".join(map(str, lengths)) + " |"
    yield "|---" * (len(lengths) + 1) + "|"
    yield "| core, cells | " + " | ".join(str(core[m].logic_cells) for m in lengths) + " |"
    for title, key in (("ROM, cells", "logic_cells"), ("ROM, RAMs", "rams")):
        yield (
            f"| {title} | " + " | ".join(str(getattr(rom.get(m), key, "")) for m in lengths) + " |"
        )
    cheaper = [m for m, f in rom.items() if f.rams and f.logic_cells <= core[m].logic_cells]
    yield ""
    if small:
        yield f"**A ROM is as small as the core only up to L = {1 << max(small):,}.**"
    else:
        yield "**At none of these lengths is a ROM in logic as small as the core.**"
    if cheaper:
        span = f"from L = {1 << min(cheaper):,} to {1 << max(cheaper):,}"
        yield f"If block RAM is free, a ROM also takes fewer logic cells {span}."
