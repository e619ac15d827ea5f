"""`detect`: the detector core's numpy model."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..dsp import frequency_loss
from ..spec import Spec, preamble_of, threshold_notes, threshold_sixteenths
from ..support import InputError, brief
from ._frames import Frame, latest_whole_start, measure_frames
from ._samples import CoreInput, checked_samples, scale_of
from ._search import find_starts


def detect(spec: Spec, samples: ArrayLike, *, correct_frequency: bool = False) -> list[Frame]:
    """Find the frames of a spec's schedule in some samples, and give each one's impulse response.

    On whole numbers the result is the detector core's, bit for bit. Other samples are scaled to
    `input_bits` and rounded first. A frame that the end cuts off is skipped with a warning, and
    another warning tells of a frequency offset that costs more than 1 dB.

    Parameters
    ----------
    spec
        It is taken as a detector's, whatever its kind. Its `input` follows the samples.
    samples
        One axis of real or complex numbers, `hold` of them for each chip.
    correct_frequency
        Take each frame's frequency offset out before the sum, which the core cannot do.

    Returns
    -------
    list
        The frames, each with its `start`, its `response`, and its `frequency` in cycles a chip.

    Examples
    --------
    A path of strength 50 after 100 samples, and an echo of -20 two samples later:

    >>> import numpy as np
    >>> import paraseq
    >>> spec = paraseq.load("802.11ad-sc-preamble")
    >>> received = np.pad(np.convolve(spec.samples(), [50, 0, -20]), 100)
    >>> (frame,) = paraseq.detect(spec, received)
    >>> frame.start, (frame.response[:4].real / 1024).tolist()
    (100, [50.0, 0.0, -20.0, 0.0])
    """
    if not isinstance(spec, Spec):
        raise InputError(f"{brief(spec)} is not a Spec; give what paraseq.load returns", "spec")
    captures = [checked_samples(samples)]
    detection = detect_in(as_detector(spec, captures), captures, correct_frequency)
    notes = detection.notes + detection.cut_off_notes[0]
    if detection.frequency_note:
        notes.append(f"{detection.frequency_note}; correct_frequency=True takes it out.")
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return detection.frames[0]


class Detection(NamedTuple):
    """What `detect_in` found."""

    scale: float
    frames: list[list[Frame]]  # for each capture
    cut_off_notes: list[list[str]]  # for each capture
    notes: list[str]
    frequency_note: str | None


def as_detector(spec: Spec, captures: Sequence[NDArray[Any]], **keys: Any) -> Spec:
    """Return the spec as the detector of these captures, with other `[core]` keys."""
    is_complex = any(np.iscomplexobj(capture) for capture in captures)
    # A carrier is not used, and its cycles might not fit in the capture's hold.
    return spec.replace(
        kind="detector", input="complex" if is_complex else "real", cycles=0, **keys
    )


def detect_in(
    spec: Spec,
    captures: Sequence[NDArray[Any]],
    correct_frequency: bool,
    progress: Callable[[int], None] = lambda samples: None,
) -> Detection:
    """Run a detector over each capture, from a reset. All are scaled by one factor."""
    preamble, sixteenths = preamble_of(spec), threshold_sixteenths(spec)
    scale = scale_of(captures, spec.core.input_bits)
    frames = []
    cut_off_notes = []
    for capture in captures:
        samples = CoreInput(capture, scale, is_complex=spec.core.input == "complex")
        starts = find_starts(preamble, samples, sixteenths, progress)
        latest = latest_whole_start(spec, len(samples))
        whole = [start for start in starts.decided if start <= latest]
        cut_off = [f"the frame at sample {start:,}" for start in starts.decided[len(whole) :]]
        if starts.undecided is not None:
            cut_off.append(f"what may be a frame at sample {starts.undecided:,}")
        frames.append(measure_frames(spec, samples, whole, correct_frequency))
        cut_off_notes.append([f"The end cuts off {what}, so it is skipped." for what in cut_off])

    frequencies = [frame.frequency for found in frames for frame in found]
    frequency_note = None if correct_frequency else _frequency_note(spec, frequencies)
    return Detection(scale, frames, cut_off_notes, threshold_notes(spec), frequency_note)


def _frequency_note(spec: Spec, frequencies: Sequence[float]) -> str | None:
    losses = frequency_loss(preamble_of(spec), frequencies)
    costly = int((losses > 1).sum())
    if not costly:
        return None
    worst = int(losses.argmax())
    return (
        f"In {costly:,} of {len(frequencies):,} frames the frequency offset costs the response "
        f"more than 1 dB, and at worst {losses[worst]:.1f} dB, at {frequencies[worst]:.3g} cycles "
        "a chip"
    )
