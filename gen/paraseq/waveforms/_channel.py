"""The least-squares fit of frames to a waveform, and each chip as it reads after equalising.

A frame is modelled as  y[k] = dc + exp(2 pi j f t[k]) sum_p h[p] chip[k - p],  for each of the one
or two samples of a chip. A chip reads as its own value plus the equalised residual, so the
known chips around it leave no intersymbol interference. Arrays are [frame, sample of a chip, slot].
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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


class _Estimate(NamedTuple):
    """The state of a fit, for each frame."""

    frequencies: NDArray[np.float64]
    offsets: NDArray[Any]  # DC
    signal: NDArray[Any]  # the samples, with the frequency offset and the DC taken out
    taps: NDArray[Any]


@dataclass(frozen=True)
class Fit:
    """The channels of some frames. Each array's first axis is the frame.

    Offsets and taps are in the capture's units.
    """

    readings: NDArray[np.complex64]  # [frame, slot]; a right chip reads as its point
    frequencies: NDArray[np.float64]  # cycles a chip
    offsets: NDArray[np.complex128]  # DC
    delays: Sequence[int]  # of the taps, in chips from the strongest path
    taps: NDArray[np.complex128]  # [frame, delay], with the phase of the frame's middle
    matches: NDArray[np.float64]  # the square root of the fraction of the energy that is explained
    smears: NDArray[np.float64]  # the most that an error in one chip shows in another
    from_outside: NDArray[Any]  # [frame, slot]: the noise that data around the frame add
    freedom: int  # the degrees of freedom, in chips, that are left to measure the noise


class FrameSamples:
    """The samples of some frames, with a margin for the channel on each side."""

    def __init__(self, baseband: Baseband, pattern: Pattern, found: Candidates) -> None:
        self._baseband = baseband
        self._pattern = pattern
        self._frequencies = found.frequencies
        self._reach = min(_REACH, max(pattern.chips // _CHIPS_A_TAP, 1))
        self._margin = _MARGIN if len(found.starts) < _MANY_FRAMES else self._reach
        before = np.arange(-self._margin, 0)
        after = pattern.span + self._margin + before
        times = np.concatenate([before, pattern.times, after])
        places = found.starts[:, None, None] + baseband.offsets[:, None] + times * baseband.rate
        self._samples = baseband.at(places)
        self._is_inside = baseband.contains(places)
        self._times = times - pattern.times[pattern.sounding].mean()  # from the frame's middle
        self._sounding = np.pad(pattern.sounding, self._margin)

    def fit(self, chips: NDArray[Any]) -> Fit:
        """Fit a channel to `chips`: the pattern's points, or what the frames seem to hold."""
        padded = np.pad(chips, self._margin).astype(np.complex64)
        model = _Model(padded, [0], self._sounding, self._margin)
        frequencies = self._frequencies
        for _ in range(2):  # the taps are chosen once the frequency and DC are out of the way
            rough = self._estimate(model, frequencies, rounds=1)
            frequencies = rough.frequencies
            model = self._with_significant_taps(model, rough.signal)
        frequencies, offsets, signal, taps = self._estimate(model, frequencies, rounds=2)

        residual = (signal - model.output(taps)) * self._is_inside
        rows = model.rows.sum()
        parameters = len(model.delays) + 1  # the taps and the DC
        unbias = rows / max(rows - parameters, 1)  # the fit hides part of each error that it sees
        # Where there is no signal at all, as from a dead converter, nothing is explained.
        residual_power = _power(residual[..., model.rows]) + 1e-20
        signal_power = _power(signal[..., model.rows]) + 1e-20
        explained = 1 - residual_power / signal_power * unbias

        errors, smear = equalised(residual, model.rows, model.delays, taps)
        errors[:, model.rows] *= unbias
        if not self._baseband.is_real:
            parameters += 1  # the frequency
        return Fit(
            readings=(chips + errors[:, self._margin : -self._margin]).astype(np.complex64),
            frequencies=frequencies,
            offsets=self._baseband.mean + self._baseband.scale * offsets.astype(complex),
            delays=model.delays,
            # The image has half of a real carrier's amplitude.
            taps=taps.mean(axis=1) * self._baseband.scale * (2 if self._has_image else 1),
            matches=np.sqrt(np.maximum(explained, 0)),
            smears=np.sqrt(smear.max(axis=1)),
            from_outside=from_outside(errors, smear, self._margin),
            freedom=int(rows - parameters),
        )

    @property
    def _has_image(self) -> bool:
        """Whether the capture is real and on a carrier, and so holds a conjugate image too."""
        return self._baseband.was_real and bool(self._baseband.carrier)

    def _estimate(
        self, model: "_Model", frequencies: NDArray[np.float64], rounds: int
    ) -> _Estimate:
        """Fit the DC and the taps, and improve the frequencies by some Gauss-Newton steps."""
        for _ in range(rounds):
            offsets, signal = self._corrected(model, frequencies)
            taps = model.taps(signal)
            if self._baseband.is_real:  # it has no frequency offset
                break
            # A small error in frequency adds 2 pi j df t times the output.
            slope = model.output(taps) * (2j * np.pi * self._times).astype(np.complex64)
            step = model.coefficient(slope, signal).real
            better = np.clip(frequencies + step, -MAX_OFFSET, MAX_OFFSET)
            signal = signal * self._tone(frequencies - better)
            frequencies = better
            taps = model.taps(signal)
        return _Estimate(frequencies, offsets, signal, taps)

    def _corrected(
        self, model: "_Model", frequencies: NDArray[np.float64]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the DC, and the samples without the DC, the frequency offset and any image."""
        carrier = self._baseband.carrier
        signal = self._samples * self._tone(-frequencies)
        dc = self._tone(-frequencies - carrier * self._baseband.rate)  # as mixing down leaves it
        offsets = np.zeros(len(signal), np.complex64)
        if carrier:  # the filter passes the DC with another phase to each sample of a chip
            for k in range(signal.shape[1]):
                part = signal[:, k : k + 1]  # a view, so this changes `signal`
                part -= model.coefficient(dc, part)[:, None, None] * dc
        else:
            offsets = model.coefficient(np.broadcast_to(dc, signal.shape), signal)
            signal -= offsets[:, None, None] * dc
        if self._has_image:
            signal -= self._image(model, signal, frequencies)
        return offsets, signal

    def _image(
        self, model: "_Model", signal: NDArray[Any], frequencies: NDArray[np.float64]
    ) -> NDArray[Any]:
        """Return the conjugate of the waveform that mixing down leaves at twice the carrier."""
        aliased = (0.5 - 2 * self._baseband.carrier) % 1 - 0.5
        tone = self._tone(aliased * self._baseband.rate - 2 * frequencies)
        image = np.zeros_like(signal)
        for _ in range(3):  # the waveform and its image are each fitted to what the other leaves
            rest = signal - model.output(model.taps(signal - image))
            image = model.output(model.taps(rest.conj() * tone)).conj() * tone
        return image

    def _tone(self, frequencies: NDArray[np.float64]) -> NDArray[np.complex64]:
        """Return exp(2 pi j f t) for each frame's f, as [frame, 1, slot]."""
        cycles = np.outer(frequencies, self._times)
        cycles -= np.rint(cycles)  # so that single precision, which is quicker, is enough
        angles = cycles.astype(np.float32)[:, None] * np.float32(2 * np.pi)
        tone = np.empty(angles.shape, np.complex64)
        tone.real = np.cos(angles)
        tone.imag = np.sin(angles)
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
        self.chips = chips
        self.delays = list(delays)
        self.rows = sounding.copy()  # the slots that are fitted; silence must not move the fit
        if margin is not None:
            self.rows[: margin + max(delays)] = False
            self.rows[len(chips) - margin + min(delays) :] = False
        self._gram = sum(
            block.conj().T.astype(complex) @ block for _, block in self._blocks(masked=True)
        )
        self._inverse = np.linalg.pinv(self._gram, 1e-6, hermitian=True).astype(np.complex64)

    def taps(self, signal: NDArray[Any]) -> NDArray[Any]:
        """Return the taps that fit the signal best, as [frame, sample of a chip, delay]."""
        return np.asarray(self._correlations(signal) @ self._inverse.T)

    def output(self, taps: NDArray[Any]) -> NDArray[Any]:
        """Return what a channel with these taps makes of the chips."""
        flat = taps.reshape(-1, taps.shape[-1])
        parts = [flat @ block.T for _, block in self._blocks(masked=False)]
        return np.concatenate(parts, axis=1).reshape(*taps.shape[:-1], -1)

    def coefficient(self, column: NDArray[Any], signal: NDArray[Any]) -> NDArray[Any]:
        """Return each frame's weight for one more column, were it fitted together with the taps."""
        rest = ((column - self.output(self.taps(column))) * self.rows).reshape(len(signal), -1)
        energies = np.vecdot(rest, rest).real
        floor = 1e-6 * _power(column) * rest.shape[1] + 1e-30  # the taps may explain all of it
        return np.asarray(np.vecdot(rest, signal.reshape(len(signal), -1)) / (energies + floor))

    def significant(self, signal: NDArray[Any], most: int) -> list[int]:
        """Return the delays that some frame needs, and `most` of them at most.

        This is forward selection: from delay 0 on, add the delay that explains the most of what is
        left. An information criterion then says how many of those each frame needs.
        """
        frames, per_chip, _ = signal.shape
        gram = np.array(self._gram)
        sums = self._correlations(signal).astype(complex)
        sample_count = per_chip * self.rows.sum()
        unexplained = _power(signal[..., self.rows]).astype(float) * sample_count + 1e-30
        floor = 1e-6 * unexplained  # single precision resolves no more
        least_norm = 1e-3 * self.rows.sum()  # of a column that adds something to those chosen
        penalty = per_chip + 3 + 1.5 * math.log(frames * len(self.delays))  # for each tap

        chosen = []
        costs = []  # [taps - 1, frame]
        best = self.delays.index(0)
        for count in range(most):
            norm = gram[best, best].real
            if norm < least_norm:
                break
            chosen.append(self.delays[best])
            explained = (abs(sums[..., best]) ** 2).sum(axis=1) / norm
            unexplained = np.maximum(unexplained - explained, floor)
            costs.append(sample_count * np.log(unexplained) + penalty * count)
            if count > 1 and (costs[-1] - costs[-3]).min() > 0.6 * penalty:
                break  # the last two gained little in any frame

            # Take the chosen column out of all the others, and pick the next.
            projections = gram[:, best] / gram[best, best]
            sums -= sums[..., best, None] * projections
            gram -= np.outer(projections, gram[best])
            norms = np.maximum(gram.diagonal().real, least_norm)
            gains = (sums.real**2 + sums.imag**2).sum(axis=1) / norms / unexplained[:, None]
            best = int(gains.max(axis=0).argmax())
        if not chosen:
            return [0]
        needed = np.argmin(costs, axis=0).max() + 1
        return sorted(chosen[:needed])

    def _correlations(self, signal: NDArray[Any]) -> NDArray[Any]:
        flat = signal.reshape(-1, signal.shape[-1])
        sums = sum(flat[:, rows] @ block.conj() for rows, block in self._blocks(masked=True))
        return np.asarray(sums).reshape(*signal.shape[:-1], -1)

    def _blocks(self, masked: bool) -> Iterator[tuple[slice, NDArray[np.complex64]]]:
        """Yield the matrix [slot, delay], some rows at a time. `masked` zeroes unfitted rows."""
        for first in range(0, len(self.chips), _ROWS):
            rows = slice(first, min(first + _ROWS, len(self.chips)))
            slots = np.arange(rows.start, rows.stop)
            # The chips' margins are zeros, so a clipped index reads a zero.
            block = self.chips.take(slots[:, None] - np.array(self.delays), mode="clip")
            if masked:
                block = block * self.rows[rows, None]
            yield rows, block


def _power(values: NDArray[Any]) -> NDArray[Any]:
    """Return the mean power in each frame."""
    flat = values.reshape(len(values), -1)
    return np.asarray(np.vecdot(flat, flat).real / max(flat.shape[1], 1))
