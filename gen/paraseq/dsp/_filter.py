"""The matched filter: the code's own product of matrices, with time reversed and conjugated."""

from ..codes import Code, Factor, code_factors
from ..support import MAX_HOLD, integer


def filter_factors(code: Code, hold: int, transposed: bool = False) -> list[Factor]:
    """Return the filter's sparse matrices, in the order in which a signal passes them.

    The filter leads from a row to every col. Transposed, it leads from a col to every row.
    """
    factors = code_factors(code, integer(hold, "hold", 1, MAX_HOLD))
    if transposed:
        factors = [_transposed(factor) for factor in reversed(factors)]
    return [_conjugated(factor, code.q) for factor in factors]


def _transposed(factor: Factor) -> Factor:
    return [tap._replace(source=tap.target, target=tap.source) for tap in factor]


def _conjugated(factor: Factor, q: int) -> Factor:
    return [tap._replace(phase=-tap.phase % q) for tap in factor]
