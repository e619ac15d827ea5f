"""The two files that a reviewer has to trust: `claim.v` and `formula.v`."""

from paraseq.support import to_digits
from paraseq_hdl.tools import render

from ._formula import ModuleBody, Wire, width
from ._frame import Frame
from ._programmable_formula import configuration_is_legal, programmable_terms
from ._samples import angle_of, sample_at

_MOST_PULSE_DIGITS = 17  # of a pulse's number, in base 2 or above


def claim_text(frame: Frame, latency: int) -> str:
    """Return `claim.v`, which states the rules that the core's ports keep."""
    template = "triggered_claim.v" if frame.spec.core.trigger else "claim.v"
    return render(__package__, template, frame=frame, spec=frame.spec, latency=latency)


def flip_flops(frame: Frame) -> dict[str, list[int]]:
    """Return the bits of each port that drive power stages, and so must come from flip-flops."""
    core = frame.spec.core
    ports = {}
    if core.output == "pulser":
        ports["m_axis_tdata"] = list(range(frame.data_bits))
    if core.marks:
        ports["m_axis_tuser"] = [1]
    return ports


def formula_text(frame: Frame, phase_last: bool) -> str:
    """Return `formula.v`, which gives the sample for a command, a position and a lane.

    With `phase_last`, the command's phase is the sum's last term, and not its first. Use the
    core's order: with wide adders mod q, a solver takes minutes to show that it does not matter.
    """
    spec = frame.spec
    body = ModuleBody(spec.code.q)
    lowest = [digit.wire for digit in frame.counted if digit.name in ("held", "rest")]
    number = body.number([Wire("lane", spec.core.lanes), *lowest])
    t = _time_digits(body, frame, number)
    if frame.programmable:
        terms = programmable_terms(body, frame, t)
        legal = configuration_is_legal(frame)
    else:
        terms = _fixed_terms(body, frame, t)
        legal = "1"
    if phase_last and terms[0] == "phase":
        terms = [*terms[1:], "phase"]
    angle = angle_of(body, frame, body.total(terms), number)
    sample = sample_at(body, frame, angle)
    return render(
        __package__,
        "formula.v",
        frame=frame,
        q=spec.code.q,
        lines=body.lines,
        angle=angle.name,
        sample=sample,
        legal=legal,
    )


def _fixed_terms(body: ModuleBody, frame: Frame, t: list[Wire]) -> list[str]:
    """Return the terms whose sum is the phase of a core with a fixed code."""
    spec = frame.spec
    code = spec.code
    if spec.core.trigger:
        row = body.wire(str(spec.core.row), code.size)
        col = body.wire(str(spec.core.col), code.size)
    elif code.size == 1:
        row = col = body.wire("0", 1)
    else:
        row = Wire("row", code.size)
        col = Wire("col", code.size)

    terms = [] if spec.core.trigger else ["phase"]  # only a command has a phase
    if spec.pulses:
        col = _pulse_col(body, frame, spec.pulses.order)
    if spec.schedule:
        row, col, rotation = _scheduled_member(body, frame)
        terms.append(rotation.name)
    terms.append(body.f(code, row, col, t))
    if spec.core.payload:
        for k, digit in enumerate(t):
            terms.append(body.product(Wire(f"linear{k}", code.q), digit))
    return terms


def _scheduled_member(body: ModuleBody, frame: Frame) -> tuple[Wire, Wire, Wire]:
    """Return the row, the col and the phase rotation of the member that a schedule has reached."""
    code = frame.spec.code
    played = [segment for segment in frame.spec.schedule for _ in range(segment.repeat)]
    member = Wire("member", len(played)) if len(played) > 1 else body.wire("0", 1)
    row = body.lookup([segment.row for segment in played], [member], code.size)
    col = body.lookup([segment.col for segment in played], [member], code.size)
    rotation = body.lookup([segment.phase % code.q for segment in played], [member], code.q)
    return row, col, rotation


def _time_digits(body: ModuleBody, frame: Frame, sample: Wire) -> list[Wire]:
    """Return the digits of t, lowest first.

    The upper digits are fields of the position. The lower ones are worked out from `sample`, which
    counts the samples between two changes of the upper digits.
    """
    upper = [digit.wire for digit in frame.counted if digit.name.startswith("x")]
    lower_radices = frame.radices[: len(frame.radices) - len(upper)]
    bits = width(sample.radix) + 1
    lower = []
    weight = frame.spec.core.hold
    for radix in lower_radices:
        lower.append(body.wire(f"{sample.name} / {bits}'d{weight} % {bits}'d{radix}", radix))
        weight *= radix
    return lower + upper


def _pulse_col(body: ModuleBody, frame: Frame, order: str) -> Wire:
    """Return the col that a pulse plays, from the digits of its number in base N.

    In cyclic order it is the lowest digit. Otherwise it is the sum of all the digits, mod N.
    """
    size = frame.spec.code.size
    summed = slice(1) if order == "cyclic" else slice(None)
    terms = ["0"]
    if size > 1:
        base_n = [size] * _MOST_PULSE_DIGITS
        for field in frame.pulse[summed]:
            sums = [sum(to_digits(n, base_n)[summed]) % size for n in range(field.radix)]
            terms.append(body.lookup(sums, [field.wire], size).name)
    total = body.wire(" + ".join(terms), size * len(terms))
    return body.wire(f"{total.name} % {width(total.radix) + 1}'d{size}", size)
