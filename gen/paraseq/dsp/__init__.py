"""Signal processing: the matched filter, its adders, and the constellation."""

from ._butterflies import Node, Term, network
from ._constellation import constellation
from ._correlate import check_halving, correlate

__all__ = ["Node", "Term", "check_halving", "constellation", "correlate", "network"]
