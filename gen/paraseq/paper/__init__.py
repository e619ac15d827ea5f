"""The constructions and corollaries of Wang, Ma, Gong and Xue, in the paper's own parameters.

Each construction returns a `Code` whose member (0, 0) is the paper's function f. The arguments
keep the paper's names: `pi` is its permutation, `c` holds the coefficients c_k of the digits of t,
and `constant` is its c'. A permutation that is left out is the identity, and coefficients are zero.

In the source, start with `_constructions.py`, which builds codes from Butson matrices.
`_corollaries.py` builds larger codes from those.
"""

from ._constructions import (
    construction_1,
    construction_2,
    construction_3,
    construction_4,
    construction_5,
    construction_6,
    phi,
    psi,
)
from ._corollaries import (
    corollary_4,
    corollary_5,
    corollary_6,
    corollary_7,
    corollary_8,
    corollary_9,
    paterson,
    rathinakumar_chaturvedi,
    schmidt,
    theorem_8,
    theorem_9,
)

__all__ = [
    "construction_1",
    "construction_2",
    "construction_3",
    "construction_4",
    "construction_5",
    "construction_6",
    "corollary_4",
    "corollary_5",
    "corollary_6",
    "corollary_7",
    "corollary_8",
    "corollary_9",
    "paterson",
    "phi",
    "psi",
    "rathinakumar_chaturvedi",
    "schmidt",
    "theorem_8",
    "theorem_9",
]
