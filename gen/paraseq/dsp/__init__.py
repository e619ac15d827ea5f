"""Signal processing: the matched filter, its adders, and the constellation."""

from ._butterflies import network, transposed_network
from ._constellation import constellation
from ._correlate import check_halving, correlate
from ._sums import Node, Term

__all__ = [
    "Node",
    "Term",
    "check_halving",
    "constellation",
    "correlate",
    "network",
    "transposed_network",
]
