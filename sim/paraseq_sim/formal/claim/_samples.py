"""From a phase to a sample, as plain Verilog: the carrier, and each output's values.

Like the code's formula it reads only the spec's keys, and shares no table with the cores.
"""

from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

from ._formula import ModuleBody, Wire, width
from ._frame import Frame

_TURN = Decimal("6.28318530717958647692528676655900576839433879875")  # 2 pi


def angle_of(body: ModuleBody, frame: Frame, f: str, sample: Wire) -> Wire:
    """Return a sample's angle in steps: f / q + cycles (sample % hold) / hold of a turn."""
    core = frame.spec.core
    q = frame.spec.code.q
    steps = frame.angle_steps
    if not core.cycles:
        return Wire(f, q)
    k = body.wire(f"{sample.name} % {width(sample.radix) + 1}'d{core.hold}", core.hold)
    turns = [Fraction(core.cycles * n, core.hold) % 1 for n in range(core.hold)]
    carrier = body.lookup([int(turn * steps) for turn in turns], [k], steps)
    total = body.wire(f"{f} * {steps // q} + {carrier.name}", 2 * steps).name
    return body.wire(f"{total} < {steps} ? {total} : {total} - {steps}", steps)


def sample_at(body: ModuleBody, frame: Frame, angle: Wire) -> str:
    """Return the Verilog expression for the sample that the core's output gives at this angle."""
    core = frame.spec.core
    if core.output == "phase":
        return angle.name
    turns = [Fraction(n, angle.radix) for n in range(angle.radix)]
    cosines = [_cosine(turn) for turn in turns]
    if core.output == "pulser":
        positive = body.lookup([int(cosine > 0) for cosine in cosines], [angle], 2)
        negative = body.lookup([int(cosine < 0) for cosine in cosines], [angle], 2)
        return f"{{{negative.name}, {positive.name}}}"

    def axis(values: list[Decimal]) -> str:
        peak = 2 ** (core.iq_bits - 1) - 1
        size = 2**frame.axis_bits
        words = [int((peak * value).to_integral_value(ROUND_HALF_UP)) % size for value in values]
        return body.lookup(words, [angle], size).name

    in_phase = axis(cosines)
    if core.output == "real":
        return in_phase
    sines = [_cosine(turn - Fraction(1, 4)) for turn in turns]
    quadrature = axis(sines)
    return f"{{{quadrature}, {in_phase}}}"


def _cosine(turns: Fraction) -> Decimal:
    """Return the cosine from its Taylor series, rounded to 25 places.

    That makes 0 and 1/2 exact. Doubles would miss both.
    """
    with localcontext(prec=45):
        square = (_TURN * turns.numerator / turns.denominator) ** 2
        total = term = Decimal(1)
        for n in range(2, 62, 2):
            term *= -square / (n * (n - 1))
            total += term
        return round(total, 25)
