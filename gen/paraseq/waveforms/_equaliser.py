"""The equaliser: from the residual of a channel's fit to the error of each chip.

Arrays are [frame, sample of a chip, slot], or the same with frequencies for slots.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FEWEST_FOR_COLOUR = 2000  # slots, from which the noise's spectrum can be measured
_LAGS = 8  # chips, over which the noise's autocorrelation is measured


def equalised(
    residual: NDArray[Any], rows: NDArray[np.bool_], delays: Sequence[int], taps: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Pass the residual through an unbiased MMSE equaliser.

    Return each chip's error as [frame, slot], and the smear: the fraction of an error's power that
    shows in other chips, as [frame, distance], with the negative distances last.
    `rows` are the slots in which the residual is noise alone.
    """
    slots = residual.shape[-1]
    energies = (abs(taps) ** 2).sum(axis=(1, 2))[:, None] + 1e-30
    if len(delays) == 1:  # a single path needs only its matched filter
        return (residual * taps.conj()).sum(axis=1) / energies, np.zeros((len(taps), 1))
    fft_size = _quick_fft_size(slots)
    channel = np.zeros((*taps.shape[:2], fft_size), np.complex64)
    channel[..., delays] = taps
    response = np.fft.fft(channel)

    noise = residual * rows
    power = (abs(noise) ** 2).sum(axis=(1, 2))[:, None] / (rows.sum() * taps.shape[1]) + 1e-30
    matched = response
    if rows.sum() >= _FEWEST_FOR_COLOUR:
        matched = _whitened(response, noise / np.sqrt(power * rows.sum())[..., None])
    overall = (matched.conj() * response).real.sum(axis=1)  # the channel and its matched filter
    # The floor keeps the equaliser short, so that the data around the frame stay outside it.
    weights = 1 / (overall + np.maximum(2 * power, 0.01 * energies))

    filtered = (matched.conj() * np.fft.fft(residual, fft_size)).sum(axis=1)
    errors = np.fft.ifft(filtered * weights)
    impulse = np.fft.ifft(overall * weights)  # what an error in one chip becomes
    bias = impulse[:, :1].real + 1e-30
    impulse[:, 0] = 0
    return errors[:, :slots] / bias, abs(impulse / bias) ** 2


def _quick_fft_size(length: int) -> int:
    """Round up to a number from 1 to 8 times a power of two."""
    power_of_two = 1 << max(length.bit_length() - 3, 0)
    return power_of_two * math.ceil(length / power_of_two)


def from_outside(errors: NDArray[Any], smear: NDArray[Any], margin: int) -> NDArray[Any]:
    """Return the noise that the data around a frame add to each slot, as a deviation on each axis.

    Where the channel has a null, the equaliser cannot keep those unknown chips out.
    """
    if smear.shape[1] == 1:  # a single path smears nothing
        return smear
    slots = errors.shape[1] - 2 * margin
    half = smear.shape[1] // 2

    def leakage(outside: NDArray[Any], smear_by_distance: NDArray[Any]) -> NDArray[Any]:
        """Return the variance at each depth into the frame, from one of its margins."""
        at_least_so_far = np.cumsum(smear_by_distance[:, ::-1], axis=1)[:, ::-1]
        power = (abs(outside) ** 2).mean(axis=1, keepdims=True)
        return np.asarray(at_least_so_far[:, :slots] * power)

    from_before = leakage(errors[:, :margin], smear[:, 1:half])
    from_after = leakage(errors[:, -margin:], smear[:, :-half:-1])
    variances = np.zeros((len(errors), slots), np.float32)
    variances[:, : from_before.shape[1]] += from_before
    variances[:, slots - from_after.shape[1] :] += from_after[:, ::-1]
    return np.sqrt(variances / 2)


def _whitened(response: NDArray[Any], noise: NDArray[Any]) -> NDArray[Any]:
    """Return the response divided by the noise's spectrum. Each row of `noise` has an energy of 1.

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
    # With two samples a chip, the spectrum is a 2 x 2 matrix at each frequency. Invert it.
    (a, b), (c, d) = spectrum.transpose(1, 2, 0, 3)
    first, second = response.swapaxes(0, 1)
    solved = np.stack([d * first - b * second, a * second - c * first], axis=1)
    return np.asarray(solved / (a * d - b * c).real[:, None], np.complex64)
