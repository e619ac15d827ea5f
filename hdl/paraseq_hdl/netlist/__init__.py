"""The netlist: a core's logic, in the one form from which Verilog, VHDL and Amaranth are printed.

Amaranth's own Verilog is hard to read. So this package turns an Amaranth design into wires and
clocked statements that keep their names, sections and comments, and `emit` prints those.

Start with `_form.py`, which defines the netlist and its statements, and `_expressions.py`, which
defines their values. A design then passes four steps:

1. `flatten`, in `_flatten.py`, reads Amaranth's statements. `_values.py` reads its expressions.
2. `tidy`, in `_tidy.py`, removes dead logic and needless wires. `_ifs.py` merges the `if`s.
3. `tune`, in `_targets.py`, rewrites the logic that is slow on the target's FPGA family.
4. `arrange`, in `_arrange.py`, puts everything in the order of printing. `_names.py` makes the
   names legal, and `_loops.py` turns repeated assignments into loops.

`_signs.py` helps the printers to find signed arithmetic.
"""

from ._arrange import Declared, Listing, Page, arrange
from ._expressions import COMPARISONS, IN_RESET, Expr, Net, Ram, Table, as_signed, const, ref, walk
from ._flatten import flatten
from ._form import (
    Assign,
    Branch,
    If,
    Loop,
    Netlist,
    Process,
    Statement,
    assigned_entries,
    assignments,
)
from ._names import LOOP_VARIABLES, free_name
from ._signs import has_extension, is_signed_sum, sign_extended, signed_fields
from ._targets import tune
from ._tidy import tidy
from ._values import sliced

__all__ = [
    "COMPARISONS",
    "IN_RESET",
    "LOOP_VARIABLES",
    "Assign",
    "Branch",
    "Declared",
    "Expr",
    "If",
    "Listing",
    "Loop",
    "Net",
    "Netlist",
    "Page",
    "Process",
    "Ram",
    "Statement",
    "Table",
    "arrange",
    "as_signed",
    "assigned_entries",
    "assignments",
    "const",
    "flatten",
    "free_name",
    "has_extension",
    "is_signed_sum",
    "ref",
    "sign_extended",
    "signed_fields",
    "sliced",
    "tidy",
    "tune",
    "walk",
]
