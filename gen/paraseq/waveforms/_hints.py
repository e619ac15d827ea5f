"""What would find a missing waveform: another rate, a carrier, a conjugate or a rotation."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._acquire import MAX_OFFSET
from ._baseband import Baseband
from ._locate import CHANCE, chance_of_match, correlation, peaks
from ._pattern import Pattern

_USUAL_RATES = (1, 2, 4, 8, 3, 1.5, 2.5, 5, 6, 10, 16)
_FEWEST_CHIPS = 8
_LONGEST = 4096  # chips of the waveform that are tried
_PLACES_TRIED = 12
_BETTER = 1.3  # than the match with the flags that were given
_LOWEST_MATCH, _LOWEST_EXACT_MATCH = 0.55, 0.8


class _Trial(NamedTuple):
    match: float
    rate: float
    frequency: float  # cycles a sample
    conjugated: bool


def what_would_find(
    samples: NDArray[Any], pattern: Pattern, rate: float, carrier: float, match: float, analog: bool
) -> str:
    """In words, or nothing. `match` is the correlation at the given `rate` and `carrier`."""
    pattern = pattern.head(_LONGEST)
    samples = samples - samples.mean()
    if pattern.chips < _FEWEST_CHIPS or not samples.any():
        return ""
    samples = samples / abs(samples).max()
    is_real, analytic = not samples.imag.any(), _analytic(samples.real)
    best = _Trial(
        max(_BETTER * match, _LOWEST_MATCH if analog else _LOWEST_EXACT_MATCH), 0, 0, False
    )
    for other in dict.fromkeys([rate, *_chip_rates(samples), *_USUAL_RATES]):
        if pattern.span * other > len(samples) + other:
            continue
        for signal in (samples, analytic) if is_real and other > 2 else (samples,):
            for trial in _trials(signal, pattern, other):
                places = 10 * len(samples) * pattern.span
                chance = chance_of_match(trial.match, pattern.chips, places, is_real)
                # Of two that match alike, the earlier is the simpler.
                if trial.match > best.match * (1.05 if best.rate else 1) and chance <= CHANCE:
                    best = trial
        if best.rate and best.match > 0.85:
            break
    return _in_words(best, pattern, rate, carrier, analog) if best.rate else ""


def _trials(samples: NDArray[Any], pattern: Pattern, rate: float) -> Iterator[_Trial]:
    """The products of neighbouring chips find the place, whatever the frequency."""
    lag, step = round(rate), max(int(rate // 4), 1)
    products = Baseband(samples[lag:] * samples[:-lag].conj(), rate).every_chip_mean(step)
    for conjugated in (False,) if pattern.is_real else (False, True):
        points = pattern.points.conj() if conjugated else pattern.points
        changes = np.append(points[1:] * points[:-1].conj(), 0)
        template = np.zeros(round(pattern.span * rate / step) + 1, complex)
        template[np.rint(pattern.times * rate / step).astype(int)] = changes - changes.mean()
        scores = correlation(products, template, margin=2)
        places = peaks(scores, 0.5 * scores.max(), int(4 * rate / step))
        for place in places[np.argsort(-scores[places])][:_PLACES_TRIED]:
            window = samples[max(place - 2, 0) * step :][: math.ceil(pattern.span * rate)]
            yield _Trial(*_best_tone(window, pattern, points, rate), conjugated)


def _best_tone(
    window: NDArray[Any], pattern: Pattern, points: NDArray[Any], rate: float
) -> tuple[float, float, float]:
    """The normalised correlation at the best of all frequencies, the rate, and that frequency."""
    slots = np.searchsorted(pattern.times * rate, np.arange(len(window)) + 0.5) - 1
    held = points[slots]
    size = 2 << len(window).bit_length()
    spectrum = abs(np.fft.fft((window * held.conj()).astype(np.complex64), size))
    energy = np.linalg.norm(window[held != 0]) * np.linalg.norm(held) + 1e-300
    return float(spectrum.max() / energy), rate, float(np.fft.fftfreq(size)[spectrum.argmax()])


def _chip_rates(samples: NDArray[Any]) -> list[float]:
    """Samples a chip, from the line that the chips' edges or their power put in a spectrum."""
    rates = []
    signal = samples if samples.imag.any() else _analytic(samples)
    for cyclic in (abs(np.diff(samples)) ** 2, abs(signal) ** 2):
        size = 4 << len(cyclic).bit_length()
        spectrum = abs(np.fft.rfft(np.diff(cyclic).astype(np.float32), size))
        lowest = size // 300
        line = lowest + int(spectrum[lowest:].argmax())
        if line and spectrum[line] > 6 * np.median(spectrum):
            # The strongest line may be a harmonic, or below two samples a chip, an alias.
            found = [size / line * k for k in (1, 2, 3)] + [size / (size - line)]
            rates += [
                round(r, 1) if abs(r - round(r, 1)) < 2e-3 * r else round(r, 4) for r in found
            ]
    return rates


def _analytic(real: NDArray[Any]) -> NDArray[Any]:
    """Without its negative frequencies."""
    size = 1 << len(real).bit_length()
    return np.fft.ifft(np.fft.rfft(real.real, size), size)[: len(real)]


def _in_words(trial: _Trial, pattern: Pattern, rate: float, carrier: float, analog: bool) -> str:
    flags, facts = [], []
    if trial.rate != rate:
        whole = trial.rate == int(trial.rate)
        flags.append(f"--hold {trial.rate:g}" if whole else f"--samples-per-chip {trial.rate:g}")
    if trial.conjugated:
        facts.append("the file is conjugated, or has I and Q swapped")
    turns = (trial.frequency - carrier) * trial.rate  # a chip
    near = max(MAX_OFFSET, 0.5 / pattern.span)
    if abs(abs(turns) - 0.25) <= near:
        has_one = _has_a_rotation(pattern)
        facts.append(
            "the file lacks the spec's pi/2 rotation from chip to chip"
            if has_one
            else "the file has a pi/2 rotation from chip to chip, which the spec lacks"
        )
    elif abs(abs(turns) - 0.5) <= near and _has_a_rotation(pattern) and not trial.conjugated:
        facts.append("the file is conjugated, or has I and Q swapped")
    elif abs(turns) > MAX_OFFSET:
        flags.append(f"--carrier {trial.frequency:.5g}")
    if not analog and any(not flag.startswith("--hold") for flag in flags):
        flags.insert(0, "--analog")
    if flags:
        facts.insert(0, f"it would be found with {' '.join(flags)}")
    return ", but ".join(facts[:2]) + "".join(f", and {fact}" for fact in facts[2:])


def _has_a_rotation(pattern: Pattern) -> bool:
    """Whether each chip is a quarter turn from the one before, as in pi/2-BPSK."""
    changes = pattern.points[1:] * pattern.points[:-1].conj()
    return bool(abs(changes.real).max() < 1e-9)
