"""From what a channel's fit leaves, to the error of each chip.

Arrays are [frame, sample of a chip, slot], or the same with frequencies for slots.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FEWEST_FOR_COLOUR = 2000  # slots, from which the noise's spectrum can be measured
_LAGS = 8  # chips, of its correlation


def equalised(
    residual: NDArray[Any], rows: NDArray[np.bool_], delays: Sequence[int], taps: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each chip's error by an unbiased MMSE equaliser, and the power that it shows in others.

    That is [frame, distance], and the negative distances come last.
    `rows` are the slots in which the residual is noise alone.
    """
    slots = residual.shape[-1]
    energies = (abs(taps) ** 2).sum(axis=(1, 2))[:, None] + 1e-30
    if len(delays) == 1:
        return (residual * taps.conj()).sum(axis=1) / energies, np.zeros((len(taps), 1))
    size = max(slots.bit_length() - 3, 0)
    points = -(-slots >> size) << size  # a length that has small factors only
    response = np.zeros((*taps.shape[:2], points), np.complex64)
    response[..., delays] = taps
    response = np.fft.fft(response)

    noise = residual * rows
    power = (abs(noise) ** 2).sum(axis=(1, 2))[:, None] / (rows.sum() * taps.shape[1]) + 1e-30
    matched = response
    if rows.sum() >= _FEWEST_FOR_COLOUR:
        matched = _whitened(response, noise / np.sqrt(power * rows.sum())[..., None])
    overall = (matched.conj() * response).real.sum(axis=1)
    # The floor keeps the equaliser short, so that the data around the frame stay outside it.
    weights = 1 / (overall + np.maximum(2 * power, 0.01 * energies))
    impulse = np.fft.ifft(overall * weights)
    bias = impulse[:, :1].real + 1e-30
    errors = np.fft.ifft((matched.conj() * np.fft.fft(residual, points)).sum(axis=1) * weights)
    impulse[:, 0] = 0
    return errors[:, :slots] / bias, abs(impulse / bias) ** 2


def from_outside(errors: NDArray[Any], smear: NDArray[Any], margin: int) -> NDArray[Any]:
    """The noise, on each axis, that what lies before and after a frame adds to each of its slots.

    Where the channel has a null, the equaliser cannot keep those unknown chips out.
    """
    if smear.shape[1] == 1:
        return smear
    slots, half = errors.shape[1] - 2 * margin, smear.shape[1] // 2
    variances = np.zeros((len(errors), slots), np.float32)
    before = errors[:, :margin], smear[:, 1:half], variances
    after = errors[:, -margin:], smear[:, :-half:-1], variances[:, ::-1]
    for outside, by_distance, inward in (before, after):
        beyond = np.cumsum(by_distance[:, ::-1], axis=1)[:, ::-1][:, :slots]
        inward[:, : beyond.shape[1]] += beyond * (abs(outside) ** 2).mean(axis=1, keepdims=True)
    return np.sqrt(variances / 2)


def _whitened(response: NDArray[Any], noise: NDArray[Any]) -> NDArray[Any]:
    """The response, divided by the noise's spectrum. `noise` has an energy of 1 in each row.

    A receiver's noise is filtered, and its aliases and spurs lie at frequencies of their own.
    """
    frames, per_chip, points = response.shape
    lags = np.zeros((frames, per_chip, per_chip, points), np.complex64)
    for lag in range(_LAGS):
        window = 1 - lag / _LAGS  # Bartlett's, which keeps the spectrum positive
        sums = window * np.vecdot(
            noise[:, None, :, : noise.shape[2] - lag], noise[:, :, None, lag:]
        )
        lags[..., lag] = sums
        lags[..., -lag] = sums.conj().swapaxes(1, 2)
    spectrum = np.fft.fft(lags) + 0.02 * np.eye(per_chip)[..., None]
    if per_chip == 1:
        return np.asarray(response / spectrum[:, 0].real, np.complex64)
    (a, b), (c, d) = spectrum.transpose(1, 2, 0, 3)
    first, second = response.swapaxes(0, 1)
    solved = np.stack([d * first - b * second, a * second - c * first], axis=1)
    return np.asarray(solved / (a * d - b * c).real[:, None], np.complex64)
