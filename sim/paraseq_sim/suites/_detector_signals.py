"""What the tests of a detector send: frames that are noisy, spoilt, or on the limit of the rule."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paraseq.dsp import THRESHOLD_STEPS

from ..models import DetectorModel, magnitudes

Samples = NDArray[Any]

WRONG_MEMBERS = ("silence", "noise", "another col")
_TRIES = 2000  # small changes to a member, among which one lands on the limit
_CHANGED_CHIPS = 16


class Signals:
    """Makes whole-number samples that fit the detector's input."""

    def __init__(self, model: DetectorModel, numbers: np.random.Generator) -> None:
        self._model, self._numbers = model, numbers
        self._hold = model.preamble.hold
        self._member = model.preamble.member_length

    def noise(self, shape: int | tuple[int, ...], most: int) -> Samples:
        """Return uniform noise, whose I and Q are at most `most` in size."""
        i, q = (self._numbers.integers(-most, most + 1, shape) for _ in "iq")
        return self._model.clipped(i + 1j * q)

    def some_gain(self) -> complex:
        """Return a gain near half of full scale, at any angle that the input can show."""
        size = self._model.peak * self._numbers.uniform(0.35, 0.5)
        if self._model.in_axes == 1:
            return complex(size * self._numbers.choice([1, -1]))
        return complex(size * np.exp(2j * np.pi * self._numbers.random()))

    def frame(self) -> Samples:
        """Return a frame with a little noise, so that no two values of its response are alike.

        If the threshold is too high for such a frame, it is a clean one at full scale.
        """
        model = self._model
        clean = self.some_gain() * model.sent.ravel().repeat(self._hold)
        noisy = model.clipped(clean + self.noise(len(clean), model.peak // 32))
        silence = np.zeros(self._member)
        if model.starts_in(np.concatenate([silence, noisy, silence])) == [self._member]:
            return noisy
        return model.frame(model.peak - 1)

    def with_member(self, frame: Samples, k: int, samples: Samples) -> Samples:
        """Return the frame with other samples in place of member k."""
        changed = frame.copy()
        changed[k * self._member : (k + 1) * self._member] = samples
        return changed

    def wrong_member(self, k: int, kind: str) -> Samples:
        """Return what stands in for member k. `kind` is one of `WRONG_MEMBERS`."""
        model = self._model
        if kind == "silence":
            return np.zeros(self._member)
        if kind == "noise":
            return self.noise(self._member, model.peak // 2)
        other_col = (model.preamble.members[k].col + 1) % model.spec.code.size
        chips = model.members(model.preamble.row)[other_col]
        return model.clipped(self.some_gain() * chips.repeat(self._hold))

    def margins(self, k: int, chips: Samples) -> NDArray[np.int64]:
        """Return 16 times the rule's left side less its right, for chips in member k's place."""
        model = self._model
        level = magnitudes(chips).sum(axis=-1) + model.spec.code.length
        correlation = chips @ model.sent[k].conj()
        return np.asarray(THRESHOLD_STEPS * magnitudes(correlation) - model.sixteenths * level)

    def member_on_the_limit(self, k: int, passes: bool) -> Samples | None:
        """Return samples for member k that only just pass the rule, or only just fail it.

        The member is mixed with ever more noise until it is near the limit. Then the best of many
        small changes is taken. It is None if no mix comes near.
        """
        model, length = self._model, self._model.spec.code.length
        clean = self.some_gain() * model.sent[k]
        noise = self.noise(length, model.peak - 1)
        if self.margins(k, noise) > 0:
            noise = np.zeros(length)
        if self.margins(k, model.clipped(clean)) <= 0:
            return None
        passing, failing = 0.0, 1.0  # fractions of noise
        for _ in range(48):
            middle = (passing + failing) / 2
            if self.margins(k, model.clipped(clean + middle * (noise - clean))) > 0:
                passing = middle
            else:
                failing = middle

        near = model.clipped(clean + (passing if passes else failing) * (noise - clean))
        tries = np.tile(near, (max(min(_TRIES, (1 << 21) // length), 2), 1))
        changed = tries[1:, :_CHANGED_CHIPS]
        changed[:] = model.clipped(changed + self.noise(changed.shape, 2))
        margins = self.margins(k, tries)
        distances = np.where((margins > 0) == passes, abs(margins), np.inf)
        return np.asarray(tries[distances.argmin()].repeat(self._hold))

    def overlapping(self, starts: Sequence[int]) -> Samples:
        """Return the sum of frames at these starts.

        One frame's last member may overlap the next one's first. Each frame is rotated so that
        those two are in phase, and cannot cancel.
        """
        model = self._model
        waveform = model.sent.ravel().repeat(self._hold)
        step = model.sent[-1, 0] / model.sent[0, 0]
        if model.in_axes == 1 and step.imag:
            step = 1
        x = np.zeros(starts[-1] + len(waveform), complex)
        gain = self.some_gain()
        for number, start in enumerate(starts):
            x[start : start + len(waveform)] += gain * step**number * waveform
        return model.clipped(x)
