"""Verdicts on users' files: the code behind `check`, `compare` and `identify`.

`formats` turns a file into blocks of numbers. This package decides what those numbers mean, and
then answers one of three questions. Start with the module of the command that interests you:

- `_check.py`: are these sequences complementary? `_decide.py` does the arithmetic, and `_faults.py`
  explains a failure. `_other_readings.py` and `_groups.py` refuse a verdict that would change if
  the files were read in another way.
- `_compare.py`: do these files hold the spec's waveform? `_target.py` describes the waveform, and
  `_capture.py` reads the samples. `_compare_exact.py` and `_compare_analog.py` search them with
  the help of `waveforms`, and `_comparison.py` holds the result. `_played.py` explains failures
  of waveforms with a carrier or a pulser.
- `_identify.py`: which code do these sequences belong to?

All three read through `Source` in `_readings.py`. It uses `_iq.py` and `_members.py` to join blocks
that belong together, `_words.py` to decode memory words, and `_values.py` and `_fixed_point.py`
to tell phases from other samples. `detect` reads its captures with `read_capture` too.
"""

from ._capture import Wanted, read_capture
from ._check import check
from ._compare import compare, judge
from ._comparison import Judgement
from ._identify import identify_files
from ._readings import Source

__all__ = [
    "Judgement",
    "Source",
    "Wanted",
    "check",
    "compare",
    "identify_files",
    "judge",
    "read_capture",
]
