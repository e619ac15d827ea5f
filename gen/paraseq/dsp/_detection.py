"""The detector's rule: a frame starts at sample n if, for every member k,

    mag(r_k[n]) > threshold x (s_k[n] + L)

r_k is the correlation with member k, s_k the sum of the magnitudes of the same samples, and
mag(z) = |I| + |Q|. Both sides grow with the signal, so no gain control is needed.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._correlate import correlate
from ._preamble import Preamble, clean_frame

THRESHOLD_STEPS = 16  # a threshold is a number of sixteenths


def member_decisions(preamble: Preamble, samples: NDArray[Any], sixteenths: int) -> NDArray[Any]:
    """Whether the member of each col passes the rule if it starts at n, as [col, n].

    The samples are whole numbers. The last `preamble.span` of them start no whole member, and get
    no decision. A rotation by 90 degrees keeps mag, so a member's phase does not matter.
    """
    code, span = preamble.code, preamble.span
    correlations = correlate(code, samples, preamble.row, hold=preamble.hold)[:, span:]
    levels = _moving_sums(_magnitudes(samples), code.length, preamble.hold)
    return THRESHOLD_STEPS * _magnitudes(correlations) > sixteenths * (levels + code.length)


def matching_starts(preamble: Preamble, decisions: NDArray[Any], starts: range) -> NDArray[Any]:
    """Those of `starts` from which every member passes.

    A member that begins after the last decision is not held against a start.
    """
    count = decisions.shape[1]
    passing = np.arange(starts.start, min(starts.stop, count))
    for k, member in enumerate(preamble.members):
        if not len(passing):
            break
        places = passing + k * preamble.member_length
        passes = decisions[member.col].take(places, mode="clip")
        passing = passing[passes | (places >= count)]
    return passing


def clean_frame_error(
    preamble: Preamble, is_complex: bool, input_bits: int, sixteenths: int
) -> int | None:
    """Where one clean frame at full scale is found, relative to its start; None if it is not.

    A start that is M samples or more off has a member in the silence, which fails. So the first
    start that passes is also the only frame: the next may come (K - 1) M samples later at best.
    """
    silence = preamble.member_length
    full_scale = (1 << input_bits - 1) - 1
    samples = full_scale * clean_frame(preamble, is_complex, silence)
    decisions = member_decisions(preamble, samples, sixteenths)
    starts = matching_starts(preamble, decisions, range(2 * silence))
    return int(starts[0]) - silence if len(starts) else None


def false_detection_exponent(preamble: Preamble, is_complex: bool, sixteenths: int) -> float:
    """An estimate of log10 of the chance that a sample of white Gaussian noise starts a frame.

    It takes s_k as its mean, and r_k as Gaussian. Members share no samples, so their chances
    multiply. The + L of the rule is left out, which is right for noise well above one LSB.
    """
    threshold = sixteenths / THRESHOLD_STEPS
    # In standard deviations of r: what a real |r| must exceed.
    limit = threshold * math.sqrt(2 * preamble.code.length / math.pi)
    if is_complex:
        # |I| + |Q| is the larger of |I + Q| and |I - Q|, and those two are independent.
        log_chance = _log_of_either(_log_of_tails(math.sqrt(2) * limit))
    elif preamble.code.q == 4:
        log_chance = _log_of_either(_log_of_tails(limit))
    else:
        log_chance = _log_of_tails(limit)
    return len(preamble.members) * log_chance / math.log(10)


def _log_of_tails(limit: float) -> float:
    """ln of the chance that a standard normal variable is outside -limit to limit."""
    if limit < 30:
        return math.log(math.erfc(limit / math.sqrt(2)))
    return -(limit**2) / 2 - math.log(limit * math.sqrt(math.pi / 2))  # erfc would underflow


def _log_of_either(log_chance: float) -> float:
    """The same for one or both of two independent events: p (2 - p)."""
    return log_chance + math.log(2 - math.exp(log_chance))


def _magnitudes(values: NDArray[Any]) -> NDArray[np.int64]:
    total = abs(values.real) + abs(values.imag) if np.iscomplexobj(values) else abs(values)
    return np.asarray(total, dtype=np.int64)


def _moving_sums(values: NDArray[np.int64], count: int, step: int) -> NDArray[np.int64]:
    """sums[n] = values[n] + values[n + step] + ..., of `count` terms, for each n that has all."""
    in_rows = np.pad(values, (step, -len(values) % step)).reshape(-1, step)
    running = in_rows.cumsum(axis=0).ravel()[: step + len(values)]
    return np.asarray(running[count * step :] - running[: -count * step])
