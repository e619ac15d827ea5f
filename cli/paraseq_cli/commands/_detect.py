"""`paraseq detect`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from ..flags import Flags, Force, Json, ReadingFlags, SpecArgument, key_flags, load_spec
from ..output import FAILED, picture_format, progress, result, save_picture

if TYPE_CHECKING:
    from paraseq import Spec
    from paraseq.detection import Frame

# `input` follows the samples, and --hold is among the reading flags.
_KEYS = ("threshold", "bins", "lead", "lanes", "row", "input_bits")
_PICTURES = (".png", ".svg", ".pdf")
_MOST_LISTED = 100  # frames in the text; --json has all


class Found(NamedTuple):
    file: str
    frame: "Frame"  # with its start as the file counts samples
    first_shift: int  # of its response, from its start


def detect(
    source: SpecArgument,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Captures. - is standard input.")
    ],
    *,
    core: Annotated[Flags, key_flags(*_KEYS)],
    reading: ReadingFlags,
    correct_frequency: Annotated[
        bool,
        typer.Option(
            "--correct-frequency",
            help="Take each frame's frequency offset out before the sum. Default: leave it in, "
            "as the core does.",
        ),
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="FILE",
            help="Write the responses as .csv, .npy or .mat, or draw them as .png, .svg or .pdf. "
            "Default: neither.",
        ),
    ] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Find the frames in a capture, and their impulse responses.

    The results are those of the spec's detector core. With no frame, it exits 1.

    \b
    Examples:
      paraseq detect 802.11ad-sc-preamble air.cf32 --hold 2
      paraseq detect 802.11ad-sc-preamble air.cf32 --hold 2 --lead 16 -o responses.png
    """
    from paraseq.detection import CUT_OFF, as_detector, detect_in, first_shift, read_recordings
    from paraseq.formats import ReadOptions

    spec = load_spec(source)
    if out:
        _check_extension(out)
    options = ReadOptions(**reading)
    with progress("Reading the capture"):
        recordings, how = read_recordings(spec, files, options)
    captures = [recording.samples for recording in recordings]
    spec = as_detector(spec, captures, hold=options.hold or spec.core.hold, **core)
    with progress("Detecting", sum(map(len, captures))) as advance:
        detection = detect_in(spec, captures, correct_frequency, advance)

    found = []
    notes = list(detection.notes)
    for recording, frames, cut_off in zip(recordings, detection.frames, detection.cut_off):
        for frame in frames:
            in_its_file = dataclasses.replace(frame, start=recording.first + frame.start)
            found.append(Found(recording.file, in_its_file, first_shift(spec, frame.start)))
        for start in cut_off:
            place = f"sample {recording.first + start:,} of {recording.file}"
            notes.append(f"The frame at {place} {CUT_OFF}")
    if len(recordings) > 1:
        notes.append(
            f"There are {len(recordings):,} sequences. Each is searched by itself, but all share "
            "the scale of the strongest."
        )
    if detection.frequency_note:
        notes.append(f"{detection.frequency_note}; --correct-frequency takes it out.")
    if out and found:
        _save(found, spec, detection.scale, out, force)
    elif out:
        notes.append(f"There is no response to write, so {out} was left as it is.")

    lines = _summary(found, spec, sum(map(len, captures)))
    lines += [f"Read as: {how}; {_scaling(detection.scale, spec)}"]
    lines += [f"Note: {note}" for note in notes]
    facts = {"scale": detection.scale, "frames": list(map(_facts, found)), "notes": notes}
    result("\n".join(lines), facts, as_json)
    raise typer.Exit(0 if found else FAILED)


def _check_extension(path: Path) -> None:
    from paraseq import InputError
    from paraseq.detection import RESPONSE_WRITERS

    if path.suffix.lower() in _PICTURES:
        picture_format(path)
    elif path.suffix.lower() not in RESPONSE_WRITERS:
        known = ", ".join([*RESPONSE_WRITERS, *_PICTURES])
        raise InputError(f"{path} has no known file extension; use one of {known}", "-o")


def _save(found: list[Found], spec: "Spec", scale: float, path: Path, force: bool) -> None:
    from paraseq.detection import RESPONSE_WRITERS
    from paraseq.formats import output_file

    if path.suffix.lower() in _PICTURES:
        from paraseq.plots import Response, response_figure

        responses = [Response(f.frame.start, f.first_shift, f.frame.response) for f in found]
        save_picture(response_figure(responses, spec.name), path, force)
        return
    with output_file(path, force) as file:
        RESPONSE_WRITERS[path.suffix.lower()]([entry.frame for entry in found], scale, file)


def _summary(found: list[Found], spec: "Spec", samples: int) -> list[str]:
    from paraseq.spec import threshold_sixteenths

    threshold = f"threshold = {threshold_sixteenths(spec)}/16"
    if not found:
        return [
            f"No frame of {spec.name} in {samples:,} samples, at hold = {spec.core.hold} and "
            f"{threshold}.",
            "Check that --hold is the capture's samples a chip. A weak frame needs a lower "
            "--threshold.",
        ]
    count = f"{len(found):,} frame{'' if len(found) == 1 else 's'}"
    lines = [
        f"{count} of {spec.name} in {samples:,} samples, at {threshold}",
        f"{'start':>12}  {'cycles a chip':>13}  {'strongest path':>14}",
    ]
    has_several_files = len({entry.file for entry in found}) > 1
    for file, frame, first_shift in found[:_MOST_LISTED]:
        strongest = first_shift + int(abs(frame.response).argmax())
        line = f"{frame.start:>12}  {frame.frequency:>+13.2e}  {strongest:>+14}"
        lines.append(f"{line}  {file}" if has_several_files else line)
    if len(found) > _MOST_LISTED:
        lines.append(f"and {len(found) - _MOST_LISTED:,} more, which --json lists")
    return lines


def _scaling(scale: float, spec: "Spec") -> str:
    if scale == 1:
        return "whole numbers, taken as they are"
    return f"scaled by {scale:.6g} to {spec.core.input_bits} bits"


def _facts(found: Found) -> dict[str, Any]:
    return {"start": found.frame.start, "frequency": found.frame.frequency, "file": found.file}
