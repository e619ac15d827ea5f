"""The detector in numpy: from a capture to its frames, and each one's impulse response.

Start with `_detect.py`. `_samples.py` turns a capture into the whole numbers that a core would get,
`_search.py` finds the starts, and `_frames.py` measures the frames. The arithmetic of the rule is
in `dsp`. `_captures.py` and `_saving.py` read and write the files of the command `detect`.
"""

from ._captures import Recording, read_recordings
from ._detect import Detection, as_detector, detect, detect_in
from ._frames import Frame, first_shift
from ._saving import RESPONSE_WRITERS

__all__ = [
    "RESPONSE_WRITERS",
    "Detection",
    "Frame",
    "Recording",
    "as_detector",
    "detect",
    "detect_in",
    "first_shift",
    "read_recordings",
]
