"""Tables in MATLAB and Octave source, which tree-sitter parses."""

from ._tables import matlab_value, read_matlab

__all__ = ["matlab_value", "read_matlab"]
