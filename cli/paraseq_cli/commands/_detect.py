"""`paraseq detect`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from ..flags import Flags, Force, Json, ReadingFlags, SpecArgument, key_flags, load_spec
from ..output import FAILED, PICTURE_EXTENSIONS, picture_format, progress, result, save_picture

if TYPE_CHECKING:
    from paraseq import Spec
    from paraseq.detection import Frame, Recording

# `input` follows the samples, and --hold is among the reading flags.
_KEYS = ("threshold", "bins", "lead", "lanes", "row", "input_bits")
_MOST_LISTED = 100  # frames in the text; --json has all
_NO_FRAME_HINTS = [
    "If there should be one:",
    "  --hold must be the capture's samples for each chip.",
    "  A weak frame needs a lower --threshold.",
    "  A large DC offset hides a frame. For offset binary, give --encoding offset --word-bits N.",
    "  Whole numbers are not scaled, and near 1 they are too small for the rule. Multiply them.",
    "  `paraseq compare --analog` tells of swapped I and Q, and of other mistakes.",
]


class Found(NamedTuple):
    recording: "Recording"
    frame: "Frame"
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
    from paraseq.detection import as_detector, detect_in, first_shift, read_recordings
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
    has_several = len(recordings) > 1
    for recording, frames, cut_off in zip(recordings, detection.frames, detection.cut_off_notes):
        found += [Found(recording, frame, first_shift(spec, frame.start)) for frame in frames]
        notes += [f"{_name(recording)}: {note}" if has_several else note for note in cut_off]
    if has_several:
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

    lines = [_heading(len(found), spec, sum(map(len, captures)))]
    if found:
        lines += _table(found, has_several)
    elif not any(detection.cut_off_notes):
        lines += _NO_FRAME_HINTS
    lines += [f"Read as: {how}; {_scaling(detection.scale, spec)}"]
    lines += [f"Note: {note}" for note in notes]
    facts = {"scale": detection.scale, "frames": list(map(_facts, found)), "notes": notes}
    result("\n".join(lines), facts, as_json)
    raise typer.Exit(0 if found else FAILED)


def _check_extension(path: Path) -> None:
    from paraseq import InputError
    from paraseq.detection import RESPONSE_WRITERS

    if path.suffix.lower() in PICTURE_EXTENSIONS:
        picture_format(path)
    elif path.suffix.lower() not in RESPONSE_WRITERS:
        known = ", ".join([*RESPONSE_WRITERS, *PICTURE_EXTENSIONS])
        raise InputError(f"{path} has no known file extension; use one of {known}", "-o")


def _save(found: list[Found], spec: "Spec", scale: float, path: Path, force: bool) -> None:
    from paraseq.detection import RESPONSE_WRITERS
    from paraseq.formats import output_file

    if path.suffix.lower() in PICTURE_EXTENSIONS:
        from paraseq.plots import Response, response_figure

        responses = [Response(f.frame.start, f.first_shift, f.frame.response) for f in found]
        save_picture(response_figure(responses, spec.name), path, force)
        return
    with output_file(path, force) as file:
        RESPONSE_WRITERS[path.suffix.lower()]([entry.frame for entry in found], scale, file)


def _name(recording: "Recording") -> str:
    return f"{recording.file}, sequence {recording.number}"


def _heading(frames: int, spec: "Spec", samples: int) -> str:
    from paraseq.spec import threshold_sixteenths

    if frames == 0:
        count = "No frame"
    elif frames == 1:
        count = "1 frame"
    else:
        count = f"{frames:,} frames"
    keys = f"hold = {spec.core.hold} and threshold = {threshold_sixteenths(spec)}/16"
    return f"{count} of {spec.name} in {samples:,} samples, at {keys}"


def _table(found: list[Found], names_recordings: bool) -> list[str]:
    lines = [f"{'start':>12}  {'cycles a chip':>13}  {'strongest path':>14}"]
    for recording, frame, first_shift in found[:_MOST_LISTED]:
        strongest = first_shift + int(abs(frame.response).argmax())
        line = f"{frame.start:>12}  {frame.frequency:>+13.2e}  {strongest:>+14}"
        lines.append(f"{line}  {_name(recording)}" if names_recordings else line)
    if len(found) > _MOST_LISTED:
        lines.append(f"and {len(found) - _MOST_LISTED:,} more, which --json lists")
    return lines


def _scaling(scale: float, spec: "Spec") -> str:
    if scale == 1:
        return "whole numbers, taken as they are"
    return f"scaled by {scale:.6g} to {spec.core.input_bits} bits"


def _facts(found: Found) -> dict[str, Any]:
    return {
        "start": found.frame.start,
        "frequency": found.frame.frequency,
        "file": found.recording.file,
        "sequence": found.recording.number,
    }
