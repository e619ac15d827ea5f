"""The error rates of `compare --analog`, on captures of random codes through random channels.

The captures are made here from the formulas, and share no code with the fit.
"""

import collections
import concurrent.futures
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import paraseq

FAULTS = ("negated chip", "missing chip", "chip one phase off", "phase step", "halves swapped")
SNRS = (0, 5, 10, 15, 20, 25, 30)
TRIALS = 1000  # at each SNR: so many right captures, and so many wrong ones


@dataclass
class Link:
    """What lies between the chips and the samples."""

    snr: float = 30  # in dB: the power received, over that of the noise in one chip's time
    rate: float = 1  # samples a chip
    roll_off: float | None = None  # of raised-cosine pulses; None for rectangular ones
    paths: dict[float, complex] = field(default_factory=lambda: {0: 1})  # by delay in chips
    frequency: float = 0  # cycles a chip
    offset: complex = 0

    def capture(self, chips: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        times = np.arange(round(len(chips) * self.rate)) / self.rate
        signal = sum(
            gain * self._shaped(chips, times - delay) for delay, gain in self.paths.items()
        )
        power = np.sum(abs(signal) ** 2) / self.rate / np.count_nonzero(chips)
        size = np.sqrt(power * self.rate * 10 ** (-self.snr / 10) / 2)
        noise = size * rng.normal(size=(len(times), 2)) @ [1, 1j]
        return signal * np.exp(2j * np.pi * self.frequency * times) + self.offset + noise

    def _shaped(self, chips: np.ndarray, times: np.ndarray) -> np.ndarray:
        padded, below = np.append(chips, 0), np.floor(times + 1e-9).astype(int)
        if self.roll_off is None:
            return padded[np.clip(below, -1, len(chips))]
        near = below[:, None] + np.arange(-12, 13)
        t, beta = times[:, None] - near + 1e-7, self.roll_off
        pulse = np.sinc(t) * np.cos(np.pi * beta * t) / (1 - (2 * beta * t) ** 2)
        return (padded[np.clip(near, -1, len(chips))] * pulse).sum(axis=1)


def random_code(rng: np.random.Generator) -> paraseq.Code:
    q, m = int(rng.choice([2, 2, 4, 4, 8])), int(rng.integers(6, 11))
    return paraseq.golay(
        q, m, permutation=rng.permutation(m).tolist(), linear=rng.integers(q, size=m).tolist()
    )


def random_link(rng: np.random.Generator, snr: float) -> Link:
    """One to four paths within 16 chips, which get weaker with their delay."""
    delays = np.append(0, rng.uniform(0, 15, rng.integers(4)))
    gains = np.exp(-delays / 8) * rng.uniform(0.3, 1, len(delays))
    gains = gains * np.exp(2j * np.pi * rng.random(len(delays)))
    rate = float(rng.choice([1, 2, 2.5, 4]))
    rectangular = rate != 2.5 and rng.random() < 0.5
    return Link(
        snr=snr,
        rate=rate,
        roll_off=None if rectangular else rng.uniform(0.2, 0.5),
        paths=dict(zip(delays + rng.random(), gains)),
        frequency=rng.uniform(-0.002, 0.002),
        offset=complex(*rng.normal(size=2)) / 4,
    )


def with_fault(chips: np.ndarray, fault: str, q: int, rng: np.random.Generator) -> np.ndarray:
    chips, at, half = chips.copy(), rng.integers(len(chips)), len(chips) // 2
    turn = np.exp(2j * np.pi / q)
    if fault == "halves swapped":
        return np.roll(chips, half)
    if fault == "phase step":
        chips[half:] *= turn
    else:
        chips[at] *= {"negated chip": -1, "missing chip": 0, "chip one phase off": turn}[fault]
    return chips


def exit_code(spec: paraseq.Spec, samples: np.ndarray, **flags: object) -> int:
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder, "capture.npy"), samples)
        try:
            return 0 if paraseq.compare(spec, file, analog=True, **flags).passed else 1
        except paraseq.InputError:
            return 2


def trial(seed: int, snr: float, fault: str | None) -> int:
    """The exit code for one frame, between silence or random data."""
    rng = np.random.default_rng([seed, round(snr), FAULTS.index(fault) + 1 if fault else 0])
    code, link = random_code(rng), random_link(rng, snr)
    chips = np.exp(2j * np.pi * code.member(0, 0) / code.q)
    chips = with_fault(chips, fault, code.q, rng) if fault else chips
    around = np.exp(2j * np.pi * rng.integers(code.q, size=(2, 100)) / code.q) * rng.integers(
        2, size=(2, 1)
    )
    samples = link.capture(np.concatenate([around[0], chips, around[1]]), rng)
    return exit_code(paraseq.Spec(code), samples, samples_per_chip=link.rate)


def rates(first_seed: int = 300_000, trials: int = TRIALS) -> Iterator[str]:
    yield "| SNR | right: exit 0 | exit 2 | **exit 1** | wrong: exit 1 | exit 2 | **exit 0** |"
    yield "|---|---|---|---|---|---|---|"
    seeds = range(first_seed, first_seed + trials)
    faults = [FAULTS[seed % len(FAULTS)] for seed in seeds]
    with concurrent.futures.ProcessPoolExecutor(2) as pool:
        for snr in SNRS:
            right, wrong = (
                collections.Counter(pool.map(trial, seeds, [snr] * trials, kinds, chunksize=20))
                for kinds in ([None] * trials, faults)
            )
            counts = [right[0], right[2], right[1], wrong[1], wrong[2], wrong[0]]
            yield f"| {snr} dB | {' | '.join(f'{count:,}' for count in counts)} |"
