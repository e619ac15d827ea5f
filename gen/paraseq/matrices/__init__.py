"""Butson Hadamard matrices: square, with orthogonal rows of q-th roots of unity, held as phases.

Seed codes are products of these. `paraseq.butson` is the public face of this package.

- Start with `_phases.py`: it checks a user's matrix, and makes Fourier's and Walsh's.
- `_known.py` has the other constructions, and the theorems that rule a size out.
- `_listing.py` lists every matrix of a small size, and `_equivalence.py` sorts them into classes.
"""

from ._equivalence import dephased_at, representatives
from ._known import built_in, kronecker, obstruction, paley
from ._listing import Dephased, can_list, doubly_sorted, vanishing_rows
from ._phases import (
    Matrix,
    MatrixLike,
    as_matrix,
    check_size,
    clashing_rows,
    hadamard_matrix,
    phase_rows,
    walsh,
)

__all__ = [
    "Dephased",
    "Matrix",
    "MatrixLike",
    "as_matrix",
    "built_in",
    "can_list",
    "check_size",
    "clashing_rows",
    "dephased_at",
    "doubly_sorted",
    "hadamard_matrix",
    "kronecker",
    "obstruction",
    "paley",
    "phase_rows",
    "representatives",
    "vanishing_rows",
    "walsh",
]
