"""`paraseq count`."""

from ..flags import FamilyQ, Json, M, Size, load_family
from ..output import progress, result


def count(q: FamilyQ, size: Size, m: M, as_json: Json = False) -> None:
    """Count the seed sequences of a family.

    The number is exact. It is 0 if there is no Butson matrix of that size and q.

    \b
    Example:
      paraseq count --q 4 --size 4 --m 3
    """
    with progress("Listing Butson matrices"):
        total = load_family(q, size, m, catalogue=None).count
    result(str(total), {"q": q, "size": size, "m": m, "count": total}, as_json)
