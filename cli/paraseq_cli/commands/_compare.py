"""`paraseq compare`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..flags import ChoicesOf, Force, Json, JunitPath, ReadingFlags, SpecArgument, load_spec
from ..output import FAILED, junit_file, picture_format, plain_facts, progress, result, save_picture

if TYPE_CHECKING:
    from paraseq.files import Judgement


def compare(
    source: SpecArgument,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Tables, ROMs or captures. - is standard input."),
    ],
    *,
    reading: ReadingFlags,
    row: Annotated[
        int | None, typer.Option(help="The member's row. Default: a trigger's, or else 0.")
    ] = None,
    col: Annotated[
        int | None, typer.Option(help="The member's col. Default: a trigger's, or else 0.")
    ] = None,
    whole: Annotated[
        bool,
        typer.Option("--whole", help="The file is what `table` writes, and nothing else: a ROM."),
    ] = False,
    analog: Annotated[
        bool,
        typer.Option("--analog", help="The file is a capture, with noise, offsets and a channel."),
    ] = False,
    samples_per_chip: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            help="With --analog: as --hold, but any number from 1 up. Default: the hold.",
        ),
    ] = None,
    carrier: Annotated[
        float | None,
        typer.Option(
            metavar="F", help="With --analog: the carrier, in cycles a sample. Default: the spec's."
        ),
    ] = None,
    output: Annotated[
        str | None,
        ChoicesOf("output"),
        typer.Option(help="What the file holds, as for `table`. Default: the spec's output."),
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="With --analog: draw the fit, as .png, .svg or .pdf. Default: no picture.",
        ),
    ] = None,
    junit: JunitPath = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Compare a ROM, a dump or a capture with the spec's waveform.

    It finds every copy of the waveform in the files, and says which chips are wrong.

    \b
    Examples:
      paraseq compare 802.11ad-128 rom.coe --whole --row 0
      paraseq compare 802.11ad-128 sim.vcd --clock clk --column tdata --valid tvalid
      paraseq compare 802.11ad-sc-preamble air.cf32 --analog --hold 2 --plot air.png
    """
    # `junit_file` refuses a --force with no --junit, but here it may be meant for the picture.
    force_is_for_the_plot = plot is not None and junit is None
    with junit_file(junit, force and not force_is_for_the_plot, "compare") as results:
        spec = load_spec(source)
        if plot:
            _check_plot(plot, analog)
        with progress("Comparing"):
            from paraseq.files import judge
            from paraseq.formats import ReadOptions

            judgement = judge(
                spec,
                files,
                ReadOptions(**reading),
                row=row,
                col=col,
                analog=analog,
                whole=whole,
                samples_per_chip=samples_per_chip,
                carrier=carrier,
                output=output,
            )
            if plot:  # also where there is no verdict, since the picture shows why
                _draw(judgement, plot, force)
        found = judgement.verdict()
        if plot and not judgement.frames:
            found = dataclasses.replace(found, notes=(*found.notes, "there is no frame to draw"))
        results.verdict(found.passed, str(found))
    result(str(found), plain_facts(found) if as_json else {}, as_json)
    raise typer.Exit(0 if found.passed else FAILED)


def _check_plot(path: Path, analog: bool) -> None:
    from paraseq import InputError

    if not analog:
        raise InputError("--plot draws the fit to a capture; give --analog too")
    picture_format(path, "--plot")


def _draw(judgement: "Judgement", path: Path, force: bool) -> None:
    from paraseq.plots import capture_figure

    if judgement.frames and judgement.pattern:
        title = judgement.comparison.waveform
        save_picture(capture_figure(judgement.frames, judgement.pattern, title), path, force)
