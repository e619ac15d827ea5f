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
_LOWEST_MATCH = 0.55  # that is worth a hint, in a noisy capture
_LOWEST_EXACT_MATCH = 0.8  # likewise, among exact samples
_CONJUGATED = "the file is conjugated, or has I and Q swapped"


class _Trial(NamedTuple):
    match: float
    rate: float
    frequency: float  # cycles a sample
    conjugated: bool


def what_would_find(
    samples: NDArray[Any], pattern: Pattern, rate: float, carrier: float, match: float, analog: bool
) -> str:
    """Return advice on how the pattern would be found in the samples, or "".

    `match` is the normalised correlation at the given `rate` and `carrier`.
    """
    pattern = pattern.head(_LONGEST)
    samples = samples - samples.mean()
    if pattern.chips < _FEWEST_CHIPS or not samples.any():
        return ""
    samples = samples / abs(samples).max()
    lowest = _LOWEST_MATCH if analog else _LOWEST_EXACT_MATCH
    best = _best_trial(samples, pattern, rate, needed=max(_BETTER * match, lowest))
    if not best:
        return ""
    return _advice(best, pattern, rate, carrier, analog)


def _best_trial(
    samples: NDArray[Any], pattern: Pattern, given_rate: float, needed: float
) -> _Trial | None:
    """Try the likely rates, and return the best trial that is above `needed` and no chance."""
    is_real = not samples.imag.any()
    analytic = _analytic(samples.real)
    places = 10 * len(samples) * pattern.span  # roughly: the rates, starts and frequencies tried
    best = None
    for rate in dict.fromkeys([given_rate, *_chip_rates(samples), *_USUAL_RATES]):
        if pattern.span * rate > len(samples) + rate:  # the waveform would not fit in the file
            continue
        may_have_a_real_carrier = is_real and rate > 2
        signals = [samples, analytic] if may_have_a_real_carrier else [samples]
        for signal in signals:
            for trial in _trials(signal, pattern, rate):
                chance = chance_of_match(trial.match, pattern.chips, places, is_real)
                if trial.match > needed and chance <= CHANCE:
                    best = trial
                    needed = 1.05 * trial.match  # of two that match alike, the earlier is simpler
        if best and best.match > 0.85:
            break
    return best


def _trials(samples: NDArray[Any], pattern: Pattern, rate: float) -> Iterator[_Trial]:
    """Yield the best places at one rate, each at its best frequency.

    The places come from a differential correlation, of each chip times the conjugate of the one
    before. A carrier does not harm that.
    """
    lag = round(rate)
    step = max(int(rate // 4), 1)
    margin = 2
    products = Baseband(samples[lag:] * samples[:-lag].conj(), rate).every_chip_mean(step)
    conjugations = [False] if pattern.is_real else [False, True]
    for conjugated in conjugations:
        points = pattern.points.conj() if conjugated else pattern.points
        changes = np.append(points[1:] * points[:-1].conj(), 0)
        template = np.zeros(round(pattern.span * rate / step) + 1, complex)
        template[np.rint(pattern.times * rate / step).astype(int)] = changes - changes.mean()
        scores = correlation(products, template, margin)
        places = peaks(scores, lowest=0.5 * scores.max(), width=int(4 * rate / step))
        best_first = places[np.argsort(-scores[places])]
        for place in best_first[:_PLACES_TRIED]:
            start = max(place - margin, 0) * step
            window = samples[start : start + math.ceil(pattern.span * rate)]
            match, frequency = _best_tone(window, points[pattern.slots_at(len(window), rate)])
            yield _Trial(match, rate, frequency, conjugated)


def _best_tone(window: NDArray[Any], expected: NDArray[Any]) -> tuple[float, float]:
    """Return the normalised correlation at the best of all frequencies, and that frequency."""
    fft_size = 2 << len(window).bit_length()
    spectrum = abs(np.fft.fft((window * expected.conj()).astype(np.complex64), fft_size))
    norms = np.linalg.norm(window[expected != 0]) * np.linalg.norm(expected) + 1e-300
    return float(spectrum.max() / norms), float(np.fft.fftfreq(fft_size)[spectrum.argmax()])


def _chip_rates(samples: NDArray[Any]) -> list[float]:
    """Guess the samples a chip, from the spectral line of the chips' edges or of their power."""
    signal = samples if samples.imag.any() else _analytic(samples)
    edges = abs(np.diff(samples)) ** 2
    power = abs(signal) ** 2
    rates = []
    for periodic in (edges, power):
        fft_size = 4 << len(periodic).bit_length()
        spectrum = abs(np.fft.rfft(np.diff(periodic).astype(np.float32), fft_size))
        lowest = fft_size // 300  # so 300 samples a chip at most
        line = lowest + int(spectrum[lowest:].argmax())
        if line and spectrum[line] > 6 * np.median(spectrum):
            # The strongest line may be a harmonic, or below two samples a chip, an alias.
            rates += [fft_size / line * harmonic for harmonic in (1, 2, 3)]
            rates.append(fft_size / (fft_size - line))
    return [_rounded_rate(rate) for rate in rates]


def _rounded_rate(rate: float) -> float:
    """Round to one decimal if the measurement allows it, and otherwise to four."""
    short = round(rate, 1)
    return short if abs(rate - short) < 2e-3 * rate else round(rate, 4)


def _analytic(real: NDArray[Any]) -> NDArray[Any]:
    """Return a real signal without its negative frequencies."""
    size = 1 << len(real).bit_length()
    return np.fft.ifft(np.fft.rfft(real.real, size), size)[: len(real)]


def _advice(trial: _Trial, pattern: Pattern, rate: float, carrier: float, analog: bool) -> str:
    """Say how the trial differs from what was given: by flags, or by faults of the file."""
    flags, faults = [], []
    needs_analog = False
    if trial.rate != rate:
        if trial.rate == int(trial.rate):
            flags.append(f"--hold {trial.rate:g}")
        else:
            flags.append(f"--samples-per-chip {trial.rate:g}")
            needs_analog = True
    if trial.conjugated:
        faults.append(_CONJUGATED)

    offset = abs((trial.frequency - carrier) * trial.rate)  # in cycles a chip
    resolution = max(MAX_OFFSET, 0.5 / pattern.span)
    if abs(offset - 0.25) <= resolution:
        if _has_a_rotation(pattern):
            faults.append("the file lacks the spec's pi/2 rotation from chip to chip")
        else:
            faults.append("the file has a pi/2 rotation from chip to chip, which the spec lacks")
    elif abs(offset - 0.5) <= resolution and _has_a_rotation(pattern) and not trial.conjugated:
        faults.append(_CONJUGATED)  # the rotation runs backwards, which is half a cycle a chip
    elif offset > MAX_OFFSET:
        flags.append(f"--carrier {trial.frequency:.5g}")
        needs_analog = True

    if needs_analog and not analog:
        flags.insert(0, "--analog")
    facts = [f"it would be found with {' '.join(flags)}"] if flags else []
    facts += faults
    if len(facts) < 2:
        return "".join(facts)
    return f"{facts[0]}, but {', and '.join(facts[1:])}"


def _has_a_rotation(pattern: Pattern) -> bool:
    """Return whether each chip is 90 degrees from the one before, as in pi/2-BPSK."""
    changes = pattern.points[1:] * pattern.points[:-1].conj()
    return bool(abs(changes.real).max() < 1e-9)
