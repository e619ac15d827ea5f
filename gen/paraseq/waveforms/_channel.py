"""The least-squares fit of frames to a waveform, and each chip as it reads after equalising.

A frame is modelled as  y[k] = dc + exp(2 pi j f t[k]) sum_p h[p] chip[k - p],  for each of the one
or two samples of a chip. A chip reads as its own value plus the equalised residual, so the
known chips around it leave no intersymbol interference. Arrays are [frame, sample of a chip, slot].
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._acquire import MAX_OFFSET, Candidates
from ._baseband import Baseband
from ._equaliser import equalised, from_outside
from ._pattern import Pattern

_REACH = 18  # chips on each side of the strongest path: a channel of 16, and a pulse's tails
_MOST_TAPS = 28
_CHIPS_A_TAP = 4  # with fewer, the taps could explain a fault
_MARGIN = 128  # slots on each side of a frame, within which the equaliser's response dies away
_MANY_FRAMES = 1000  # at once; they get no more margin than the taps need, to save time
_ROWS = 1 << 16  # slots at a time


@dataclass(frozen=True)
class Fit:
    """One entry for each frame. Sizes are in the capture's units."""

    readings: NDArray[np.complex64]  # [frame, slot]; a right chip reads as its point
    frequencies: NDArray[np.float64]  # cycles a chip
    offsets: NDArray[np.complex128]  # DC
    delays: Sequence[int]  # of the taps, in chips from the strongest path
    taps: NDArray[np.complex128]  # [frame, delay], with the phase of the frame's middle
    matches: NDArray[np.float64]  # the root of the part of the energy that the fit explains
    smears: NDArray[np.float64]  # the most that an error in one chip shows in another
    from_outside: NDArray[Any]  # [frame, slot]: the noise that data around the frame add
    freedom: int  # the chips that the fit leaves to measure the noise


class Samples:
    """The samples of some frames, with a margin for the channel on each side."""

    def __init__(self, baseband: Baseband, pattern: Pattern, found: Candidates) -> None:
        self._baseband, self._pattern, self._frequencies = baseband, pattern, found.frequencies
        self._reach = min(_REACH, max(pattern.chips // _CHIPS_A_TAP, 1))
        self._margin = _MARGIN if len(found.starts) < _MANY_FRAMES else self._reach
        before = np.arange(-self._margin, 0)
        times = np.concatenate([before, pattern.times, pattern.span + self._margin + before])
        places = found.starts[:, None, None] + baseband.offsets[:, None] + times * baseband.rate
        self._samples, self._there = baseband.at(places), baseband.holds(places)
        self._times = times - pattern.times[pattern.sounding].mean()
        self._sounding = np.pad(pattern.sounding, self._margin)

    def fit(self, chips: NDArray[Any]) -> Fit:
        """Fit to `chips`: the pattern's points, or what the frames are thought to hold."""
        model = _Model(self._padded(chips), [0], self._sounding, self._margin)
        frequencies = self._frequencies
        for _ in range(2):  # the taps are chosen once the frequency and DC are out of the way
            frequencies, _, signal, _ = self._fitted(model, frequencies, rounds=1)
            model = self._with_significant_taps(model, signal)
        frequencies, offsets, signal, taps = self._fitted(model, frequencies, rounds=2)

        residual = (signal - model.output(taps)) * self._there
        rows, used = model.rows.sum(), len(model.delays) + 1
        leaning = rows / max(rows - used, 1)  # the fit hides part of each error that it has seen
        # Where there is no signal at all, as from a dead converter, nothing is explained.
        left = (_power(residual[..., model.rows]) + 1e-20) / (
            _power(signal[..., model.rows]) + 1e-20
        )
        errors, smear = equalised(residual, model.rows, model.delays, taps)
        errors[:, model.rows] *= leaning
        return Fit(
            readings=(chips + errors[:, self._margin : -self._margin]).astype(np.complex64),
            frequencies=frequencies,
            offsets=self._baseband.mean + self._baseband.scale * offsets.astype(complex),
            delays=model.delays,
            taps=taps.mean(axis=1) * self._baseband.scale * (2 if self._has_image else 1),
            matches=np.sqrt(np.maximum(1 - left * leaning, 0)),
            smears=np.sqrt(smear.max(axis=1)),
            from_outside=from_outside(errors, smear, self._margin),
            freedom=int(rows - used - (not self._baseband.is_real)),
        )

    @property
    def _has_image(self) -> bool:
        """A real capture on a carrier holds the waveform's conjugate too, at minus the carrier."""
        return self._baseband.was_real and bool(self._baseband.carrier)

    def _padded(self, chips: NDArray[Any]) -> NDArray[np.complex64]:
        return np.pad(chips, self._margin).astype(np.complex64)

    def _fitted(
        self, model: "_Model", frequencies: NDArray[np.float64], rounds: int
    ) -> tuple[NDArray[np.float64], NDArray[Any], NDArray[Any], NDArray[Any]]:
        """The better frequencies, the DC, the samples without these, and the taps."""
        for _ in range(rounds):
            offsets, signal = self._corrected(model, frequencies)
            taps = model.taps(signal)
            if self._baseband.is_real:
                break
            # A small error in frequency adds 2 pi j df t times the output.
            slope = model.output(taps) * (2j * np.pi * self._times).astype(np.complex64)
            step = model.coefficient(slope, signal).real
            better = np.clip(frequencies + step, -MAX_OFFSET, MAX_OFFSET)
            signal = signal * self._tone(frequencies - better)
            frequencies, taps = better, model.taps(signal)
        return frequencies, offsets, signal, taps

    def _corrected(
        self, model: "_Model", frequencies: NDArray[np.float64]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        """The DC, and the samples without it, the frequency offset and any image."""
        rate, carrier = self._baseband.rate, self._baseband.carrier
        signal = self._samples * self._tone(-frequencies)
        dc = self._tone(-frequencies - carrier * rate)
        offsets = np.zeros(len(signal), np.complex64)
        if carrier:  # the filter passes it with another phase to each sample of a chip
            for k in range(signal.shape[1]):
                part = signal[:, k : k + 1]
                part -= model.coefficient(dc, part)[:, None, None] * dc
        else:
            offsets = model.coefficient(np.broadcast_to(dc, signal.shape), signal)
            signal -= offsets[:, None, None] * dc
        if self._has_image:
            aliased = (0.5 - 2 * carrier) % 1 - 0.5
            tone, image = self._tone(aliased * rate - 2 * frequencies), np.zeros_like(signal)
            for _ in range(3):  # each is fitted to what the other leaves
                rest = signal - model.output(model.taps(signal - image))
                image = model.output(model.taps(rest.conj() * tone)).conj() * tone
            signal -= image
        return offsets, signal

    def _tone(self, frequencies: NDArray[np.float64]) -> NDArray[np.complex64]:
        cycles = np.outer(frequencies, self._times)
        cycles -= np.rint(cycles)
        angles = cycles.astype(np.float32)[:, None] * np.float32(2 * np.pi)
        tone = np.empty(angles.shape, np.complex64)
        tone.real, tone.imag = np.cos(angles), np.sin(angles)
        return tone

    def _with_significant_taps(self, model: "_Model", signal: NDArray[Any]) -> "_Model":
        reach = range(-self._reach, self._reach + 1)
        every = _Model(model.chips, reach, self._sounding, margin=None)
        most = min(max(self._pattern.chips // _CHIPS_A_TAP, 1), _MOST_TAPS)
        return _Model(model.chips, every.significant(signal, most), self._sounding, self._margin)


class _Model:
    """The chips at some delays, as the columns of a least-squares problem."""

    def __init__(
        self,
        chips: NDArray[np.complex64],
        delays: Sequence[int],
        sounding: NDArray[np.bool_],
        margin: int | None,
    ) -> None:
        """With a `margin`, the slots that data before or after the frame reach are left out."""
        self.chips, self.delays = chips, list(delays)
        self.rows = sounding.copy()  # what stands in a silence must not move the fit
        if margin is not None:
            self.rows[: margin + max(delays)] = self.rows[len(chips) - margin + min(delays) :] = (
                False
            )
        self._gram = sum(
            block.conj().T.astype(complex) @ block for _, block in self._blocks(masked=True)
        )
        self._inverse = np.linalg.pinv(self._gram, 1e-6, hermitian=True).astype(np.complex64)

    def taps(self, signal: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(self._correlations(signal) @ self._inverse.T)

    def output(self, taps: NDArray[Any]) -> NDArray[Any]:
        flat = taps.reshape(-1, taps.shape[-1])
        parts = [flat @ block.T for _, block in self._blocks(masked=False)]
        return np.concatenate(parts, axis=1).reshape(*taps.shape[:-1], -1)

    def coefficient(self, column: NDArray[Any], signal: NDArray[Any]) -> NDArray[Any]:
        """The weight in each frame of one more column, fitted together with the taps."""
        rest = ((column - self.output(self.taps(column))) * self.rows).reshape(len(signal), -1)
        energies = np.vecdot(rest, rest).real
        floor = 1e-6 * _power(column) * rest.shape[1] + 1e-30  # the taps may explain all of it
        return np.asarray(np.vecdot(rest, signal.reshape(len(signal), -1)) / (energies + floor))

    def significant(self, signal: NDArray[Any], most: int) -> list[int]:
        """The delays that some frame needs, by forward selection and an information criterion."""
        frames, per_chip, _ = signal.shape
        gram, sums = np.array(self._gram), self._correlations(signal).astype(complex)
        values = per_chip * self.rows.sum()
        left = _power(signal[..., self.rows]).astype(float) * values + 1e-30
        floor = 1e-6 * left  # single precision resolves no more
        penalty = per_chip + 3 + 1.5 * math.log(frames * len(self.delays))
        chosen, costs, best = [], [], self.delays.index(0)
        for count in range(most):
            if gram[best, best].real < 1e-3 * self.rows.sum():
                break
            chosen.append(self.delays[best])
            left = np.maximum(
                left - (abs(sums[..., best]) ** 2).sum(axis=1) / gram[best, best].real, floor
            )
            costs.append(values * np.log(left) + penalty * count)
            # Take the chosen column out of all the others.
            shares = gram[:, best] / gram[best, best]
            sums -= sums[..., best, None] * shares
            gram -= np.outer(shares, gram[best])
            norms = np.maximum(gram.diagonal().real, 1e-3 * self.rows.sum())
            gains = (sums.real**2 + sums.imag**2).sum(axis=1) / norms / left[:, None]
            best = int(gains.max(axis=0).argmax())
            if count > 1 and (costs[-1] - costs[-3]).min() > 0.6 * penalty:
                break  # the last two gained little in any frame
        return sorted(chosen[: np.argmin(costs, axis=0).max() + 1]) if costs else [0]

    def _correlations(self, signal: NDArray[Any]) -> NDArray[Any]:
        flat = signal.reshape(-1, signal.shape[-1])
        sums = sum(flat[:, rows] @ block.conj() for rows, block in self._blocks(masked=True))
        return np.asarray(sums).reshape(*signal.shape[:-1], -1)

    def _blocks(self, masked: bool) -> Iterator[tuple[slice, NDArray[np.complex64]]]:
        """The matrix [slot, delay], some rows at a time. The chips' margins are zeros."""
        for first in range(0, len(self.chips), _ROWS):
            rows = slice(first, min(first + _ROWS, len(self.chips)))
            slots = np.arange(rows.start, rows.stop)
            block = self.chips.take(slots[:, None] - np.array(self.delays), mode="clip")
            yield rows, block * self.rows[rows, None] if masked else block


def _power(values: NDArray[Any]) -> NDArray[Any]:
    """The mean power in each frame."""
    flat = values.reshape(len(values), -1)
    return np.asarray(np.vecdot(flat, flat).real / max(flat.shape[1], 1))
