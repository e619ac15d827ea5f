"""Butson Hadamard matrices: parsing, the known ones, listing and equivalence."""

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
