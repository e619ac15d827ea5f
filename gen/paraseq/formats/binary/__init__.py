"""Readers of binary files: raw samples, recordings, arrays and workbooks."""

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
