"""The detector's definition, term by term, and specs that vary all that it depends on."""

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

import paraseq
from paraseq import Segment, Spec

# A A A B B B, of which only the middle A and the middle B are summed.
GUARDED_PAIR = [Segment(col=col, guard=k != 1) for col in (0, 1) for k in range(3)]


def members_of(spec):
    """Each member's chips with its phase, and whether it is a guard."""
    code = spec.code
    segments = spec.schedule or [Segment(row=spec.core.row, col=j) for j in range(code.size)]
    points = np.array([1, 1j, -1, -1j])[:: 4 // code.q]
    return [
        (points[(code.member(s.row, s.col).astype(int) + s.phase) % code.q], s.guard)
        for s in segments
        for _ in range(s.repeat)
    ]


def frame_of(spec):
    return np.concatenate([chips for chips, _ in members_of(spec)]).repeat(spec.core.hold)


def mag(z):
    return abs(np.real(z)) + abs(np.imag(z))


class Definition:
    def __init__(self, spec, x):
        self.spec, self.members = spec, members_of(spec)
        self.member = spec.core.hold * spec.code.length
        self.margin = (len(self.members) + 2) * self.member
        self.x, self.count = np.pad(x, self.margin), len(x)

    def window(self, n, k):
        first = self.margin + n + k * self.member
        return self.x[first : first + self.member : self.spec.core.hold]

    def h(self, n):
        return sum(
            self.window(n, k) @ chips.conj()
            for k, (chips, is_guard) in enumerate(self.members)
            if not is_guard
        )

    def passes(self, n, threshold):
        return all(
            mag(self.window(n, k) @ chips.conj())
            > threshold * (mag(self.window(n, k)).sum() + len(chips))
            for k, (chips, _) in enumerate(self.members)
        )

    def frames(self, threshold):
        """Each start, with its response."""
        core, found, n = self.spec.core, [], 0
        while n < self.count:
            if self.passes(n, threshold):
                first = n - n % core.lanes - core.lead
                found.append((n, [self.h(first + k) for k in range(core.bins)]))
                n += (len(self.members) - 1) * self.member
            else:
                n += 1
        return found


@st.composite
def detectors(draw):
    """A small detector with every key given."""
    size = draw(st.sampled_from([2, 2, 4]))
    family = paraseq.Family(draw(st.sampled_from([2, 4])), size, draw(st.integers(1, 8 // size)))
    code, row = family.random(draw(st.integers(0, 99))), draw(st.integers(0, size - 1))
    segments = st.builds(
        Segment,
        row=st.just(row),
        col=st.integers(0, size - 1),
        phase=st.integers(-1, 4),
        repeat=st.integers(1, 2),
        guard=st.booleans(),
    )
    schedule = draw(st.lists(segments, max_size=4))
    assume(not schedule or (len(schedule) > 1 and not all(s.guard for s in schedule)))
    hold = draw(st.integers(1, 3))
    lanes = draw(st.integers(1, min(5, hold * code.length)))
    beats = draw(st.integers(1, hold * code.length // lanes))
    return Spec(code, "dut", schedule=schedule).replace(
        kind="detector",
        row=row,
        hold=hold,
        lanes=lanes,
        bins=beats * lanes,
        lead=draw(st.integers(0, beats - 1)) * lanes,
        threshold=draw(st.integers(3, 12)) / 16,
        input=draw(st.sampled_from(["real", "complex"])),
        input_bits=10,
    )


def noisy_frames(spec, seed):
    """Three frames in noise, one of them cut by the start, and silence for the last response."""
    rng, frame = np.random.default_rng(seed), frame_of(spec)
    parts = [frame[rng.integers(3) :], np.zeros(rng.integers(9)), -frame, 1j * frame]
    x = 200 * np.concatenate(parts)
    x = (x + rng.uniform(0, 120) * rng.uniform(-1, 1, (len(x), 2)) @ [1, 1j]).round()
    x = np.pad(x, (0, 3 * spec.core.hold * spec.code.length))
    return x if spec.core.input == "complex" else x.real.astype(int)
