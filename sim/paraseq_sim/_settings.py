"""Random codes for a programmable core."""

import math
import random

import numpy as np

from paraseq import Code, Spec, seed
from paraseq.spec import movable_radix, programmable_matrices
from paraseq.support import prime_radices


def stage_range(spec: Spec) -> range:
    """The values of m that the core plays."""
    size = spec.code.size
    fewest = next(m for m in range(49) if size**m >= spec.core.lanes)
    return range(fewest, round(math.log(spec.code.length, size)) + 1)


def random_code(spec: Spec, m: int, rng: random.Random) -> Code:
    """Its matrices are the spec's, with rows and columns shuffled and turned."""
    q, size, draw = spec.code.q, spec.code.size, np.random.default_rng(rng.getrandbits(64))
    known = np.array(programmable_matrices(spec.code))
    matrices = [
        draw.permutation(draw.permutation(draw.choice(known)), axis=1)
        + draw.integers(q, size=(size, 1))
        + draw.integers(q, size=size)
        for _ in range(m + 1)
    ]
    digits = m * len(prime_radices(size))
    return seed(
        q,
        np.array(matrices) % q,
        permutation=draw.permutation(digits if movable_radix(size) == 2 else m),
        linear=draw.integers(q, size=digits),
        constant=rng.randrange(q),
    )
