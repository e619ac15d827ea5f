"""Readers of binary files: raw samples, recordings, arrays and workbooks.

There is a module for each format. Start with `_raw.py`, on which `_sigmf.py` and `_wav.py` build. A
file may be damaged, so each reader checks its sizes before it unpacks or loads it.
"""

from ._mat import read_mat
from ._numpy import read_npy, read_npz
from ._raw import RAW_TYPES, read_raw
from ._sigmf import read_archive, read_recording
from ._wav import read_wav
from ._xlsx import is_workbook, sheets_as_csv

__all__ = [
    "RAW_TYPES",
    "is_workbook",
    "read_archive",
    "read_mat",
    "read_npy",
    "read_npz",
    "read_raw",
    "read_recording",
    "read_wav",
    "sheets_as_csv",
]
