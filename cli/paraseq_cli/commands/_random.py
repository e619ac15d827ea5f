"""`paraseq random`."""

from ..flags import Catalogue, DrawSeed, FamilyQ, M, Size, load_family
from ..output import progress, result


def random(q: FamilyQ, size: Size, m: M, seed: DrawSeed = 0, catalogue: Catalogue = None) -> None:
    """Print the spec of a random seed code.

    \b
    Example:
      paraseq random --q 2 --size 12 --m 2 --seed 7 > twelve.toml
    """
    from paraseq import dumps

    with progress("Listing Butson matrices"):
        code = load_family(q, size, m, catalogue).random(seed)
    result(dumps(code).rstrip(), {}, as_json=False)
