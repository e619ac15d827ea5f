"""What a synthesis run found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figures:
    """A core's size and clock rate, as `synthesize` returns them. Printing it gives a table.

    Parameters
    ----------
    device : str
        The FPGA that the figures are for.
    tools : tuple of str
        The name and version of each tool that ran.
    luts, flip_flops, rams, dsps : int
        The numbers of LUTs, flip-flops, block RAMs and DSP blocks.
    logic_cells : int or None
        On iCE40 only: the cells, each of which has a LUT, a flip-flop or both.
    mhz : float or None
        The median clock rate over the seeds. It is None for Xilinx, which is not routed.
    samples_per_second : float or None
        That clock rate times the lanes.
    seeds : tuple of int
        The seeds of the place-and-route runs.
    mhz_by_seed : tuple of float
        The clock rate of each run.
    notes : tuple of str
        Remarks to print below the table.
    memory_luts : int
        How many of the LUTs are shift registers or distributed RAM.

    Examples
    --------
    >>> import paraseq_hdl
    >>> figures = paraseq_hdl.Figures("my FPGA", ("Yosys",), luts=40, flip_flops=30, rams=0, dsps=0)
    >>> print(figures)
    device       my FPGA
    LUTs         40
    flip-flops   30
    block RAMs   0
    DSPs         0
    tools        Yosys
    """

    device: str
    tools: tuple[str, ...]
    luts: int
    flip_flops: int
    rams: int
    dsps: int
    logic_cells: int | None = None
    mhz: float | None = None
    samples_per_second: float | None = None
    seeds: tuple[int, ...] = ()
    mhz_by_seed: tuple[float, ...] = ()
    notes: tuple[str, ...] = ()
    memory_luts: int = 0

    def __str__(self) -> str:
        rows = [f"{key:13}{value}" for key, value in figure_rows(self).items()]
        return "\n".join([*rows, *self.notes])


def figure_rows(figures: Figures) -> dict[str, str]:
    """Return the rows of the table that `synth` prints, and that the datasheet has too."""
    rows = {"device": figures.device}
    if figures.logic_cells is not None:
        rows["logic cells"] = f"{figures.logic_cells:,}"
    rows["LUTs"] = f"{figures.luts:,}"
    if figures.memory_luts:
        rows["LUTs"] += f", of which {figures.memory_luts:,} are shift registers or RAM"
    rows["flip-flops"] = f"{figures.flip_flops:,}"
    rows["block RAMs"] = f"{figures.rams:,}"
    rows["DSPs"] = f"{figures.dsps:,}"
    if figures.mhz:
        runs = [f"{seed}: {mhz:.0f}" for seed, mhz in zip(figures.seeds, figures.mhz_by_seed)]
        rows["Fmax"] = f"{figures.mhz:.1f} MHz (median; by seed {', '.join(runs)})"
    if figures.samples_per_second:
        rows["rate"] = f"{figures.samples_per_second / 1e6:,.0f} million samples/s"
    rows["tools"] = "; ".join(figures.tools)
    return rows
