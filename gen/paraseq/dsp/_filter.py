"""The matched filter: the code's own product of matrices, with time reversed and conjugated."""

from ..codes import Code, Factor, Tap, code_factors
from ..support import MAX_HOLD, integer


def filter_factors(code: Code, hold: int, transposed: bool = False) -> list[Factor]:
    """It leads from a row to every col; or if it is transposed, from a col to every row."""
    factors = code_factors(code, integer(hold, "hold", 1, MAX_HOLD))
    if transposed:
        factors = [[Tap(j, i, delay, p) for i, j, delay, p in factor] for factor in factors[::-1]]
    return [[tap._replace(phase=-tap.phase % code.q) for tap in factor] for factor in factors]
