# amaranth: UnusedElaboratable=no
"""From the members' decisions to frames: where every member passes, and which beats go out."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value, unsigned
from amaranth.utils import ceil_log2

from paraseq.dsp import Preamble

from ..blocks import (
    Line,
    Stalls,
    Wires,
    constant,
    delay_lines,
    described,
    indexed,
    named,
    register,
    stage_control,
)

START_BITS = 32


class Framing(NamedTuple):
    """The registers that go out beside a beat of the response."""

    valid: Value
    last: Value
    start: Value


def search_delay(preamble: Preamble, lanes: int) -> int:
    """Return the samples from a frame's start to the one with which it is found.

    The last chip comes K M - hold samples after the start. That is rounded up to whole beats, so
    that a frame is found on the lane on which it started.
    """
    return -(-(preamble.length - preamble.hold) // lanes) * lanes


def matches(
    m: Module, preamble: Preamble, passes: Mapping[int, Sequence[Value]], shift: Value
) -> list[Value]:
    """Return for each lane whether every member has passed, the last one just now.

    `passes` has the lanes' decisions for each col. Bit k of `matched` says that members 0 to k
    have passed. It comes back M samples later, when member k + 1 is decided.
    """
    members = preamble.members
    lanes = len(passes[members[0].col])
    matched = [Signal(len(members), name=indexed("matched", lane, lanes)) for lane in range(lanes)]
    delay = preamble.member_length - lanes  # and a beat more, since a delay of 0 is a register
    line = Line("earlier_matched", unsigned(len(members) - 1), [x[:-1] for x in matched], [delay])
    (taps,) = delay_lines(m, [line], shift, "earlier_matched", resets_taps=True)
    for lane in range(lanes):
        decisions = Cat(passes[member.col][lane] for member in members)
        m.d.comb += matched[lane].eq(Cat(Const(1, 1), taps[delay][lane]) & decisions)
    return [bits[-1] for bits in matched]


def delayed_bits(
    m: Module, name: str, stage: int, wires: Wires, stalls: Stalls, delay: int = 0
) -> Wires:
    """Return wires of one bit, a clock and `delay` samples later."""
    several = len(wires.values) > 1
    lines = [
        Line(f"{name}{stage}_{wire}" if several else f"{name}{stage}", unsigned(1), lanes, [delay])
        for wire, lanes in enumerate(wires.values)
    ]
    late = stage_control(m, name, stage, wires, stalls)
    taps = delay_lines(m, lines, wires.shift, f"{name}{stage}")
    return late._replace(values=[list(line[delay]) for line in taps])


def frame_starts(top: Module, preamble: Preamble, wires: Wires, stalls: Stalls) -> Wires:
    """Pick the matches that start a frame: the first, and then none for (K - 1) M samples.

    `wires` has one wire, with each lane's match. The result comes a clock later. Its flag "found"
    says that a frame starts in this beat, and its only value is the lane on which it does.
    """
    top.submodules.hold_off = m = described("Hold-off: the first match starts a frame.")
    (lane_matches,) = wires.values
    lanes = len(lane_matches)
    hold_off = preamble.hold_off
    first_wait = search_delay(preamble, lanes)  # a start before sample 0 does not count
    lane_bits = ceil_log2(lanes)
    bits = max(first_wait, hold_off).bit_length()
    wait = register(bits, "wait_samples", "from lane 0 until a match counts", reset=first_wait)

    is_short = named(m, wait[lane_bits:] == 0, "wait_is_short")
    # For the highest lane that the low bits can name, a short wait is always over.
    compared = range(min(lanes, (1 << lane_bits) - 1))
    is_over = [is_short & (wait[:lane_bits] <= lane) for lane in compared]
    is_over += [is_short] * (lanes - len(compared))
    starts = named(m, Cat(lane_matches) & Cat(is_over), "starts", "bit k: a frame on lane k")
    found = named(m, starts.any(), "found")

    lane = register(max(lane_bits, 1), "found_lane")
    with m.If(wires.shift):
        m.d.sync += wait.eq(Mux(is_over[-1], 0, wait - lanes))
        for k in reversed(range(lanes)):  # the last assignment wins
            with m.If(starts[k]):
                m.d.sync += [wait.eq(k + hold_off - lanes), lane.eq(k)]
    result = wires._replace(values=[[lane if lanes > 1 else Const(0)]], flags={"found": found})
    return stage_control(m, "start", 1, result, stalls)


def framing(
    top: Module, starts: Wires, stalls: Stalls, lanes: int, beats: int, delay: int
) -> Framing:
    """Return the registers that pass `beats` beats of the response from each start on.

    `starts` is from `frame_starts`, and `delay` from `search_delay`.
    """
    top.submodules.framing = m = described("Framing: the beats of a response, and its start.")
    found = starts.flags["found"]
    lane = starts.values[0][0]
    position = register(
        START_BITS, "position", "the start that lane 0 stands for", reset=-delay % (1 << START_BITS)
    )
    start = register(START_BITS, "frame_start")
    with m.If(starts.shift):
        m.d.sync += position.eq(position + lanes)
        with m.If(found):
            m.d.sync += start.eq(position + lane)

    valid = register(1, "response_valid", reset=0)
    if beats == 1:
        with m.If(stalls.advance):
            m.d.sync += valid.eq(starts.valid & found)
        return Framing(valid, Const(1), start)

    bits = ceil_log2(beats)
    beat = register(bits, "response_beat", "0 between responses", reset=0)
    last = register(1, "response_last")
    sends = named(m, found | (beat != 0), "sends", "")
    is_last = named(m, beat == constant("LAST_BEAT", beats - 1, bits), "is_last_beat")
    with m.If(starts.shift & sends):
        m.d.sync += beat.eq(Mux(is_last, 0, beat + 1))
    with m.If(stalls.advance):
        m.d.sync += [valid.eq(starts.valid & sends), last.eq(is_last)]
    return Framing(valid, last, start)
