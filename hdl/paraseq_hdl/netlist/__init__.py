"""One flat netlist form for every printer, and the way to it from Amaranth."""

from ._flatten import flatten
from ._form import COMPARISONS, Expr, FlipFlops, Net, Netlist, Ram, const
from ._tidy import free_name, tidy
from ._values import sliced

__all__ = [
    "COMPARISONS",
    "Expr",
    "FlipFlops",
    "Net",
    "Netlist",
    "Ram",
    "const",
    "flatten",
    "free_name",
    "sliced",
    "tidy",
]
