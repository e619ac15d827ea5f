"""The options of a receiver, and its numpy model."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..dsp import correlate
from ..support import MAX_ACCUMULATOR_BITS, MAX_RESULT_BITS, InputError, brief, integer
from ._core import Core
from ._correlator import check_filter, check_whole_beats
from ._pulses import Pulses, is_in_range, pulse_cols

if TYPE_CHECKING:
    from ._spec import Spec


class ReceiverOptions(Core):
    """Sums the echoes of a burst of pulses into a range profile."""

    own_keys = ("lanes", "rows", "bins", "input", "input_bits", "hold", "sync", "cycles", "target")

    def check(self, spec: "Spec") -> None:
        if not spec.pulses:
            raise InputError(
                "a receiver needs [pulses], with a period and a count; add them, or give "
                "--period and --count",
                "kind",
            )
        self._check_shared_keys()
        check_filter(self, spec.code)
        self._check_rows(spec)
        pulses_overlap = spec.pulses.period < self.hold * spec.code.length
        if pulses_overlap or not is_in_range(spec.pulses):
            return  # `check_pulses` runs next, and its message names the real cause
        self._check_bins(spec)
        self._check_accumulator(spec)

    def _check_rows(self, spec: "Spec") -> None:
        for index, row in enumerate(self.rows):
            integer(row, f"rows[{index}]", 0, spec.code.size - 1)
        has_repeats = len(set(self.rows)) < len(self.rows)
        if not self.rows or has_repeats:
            raise InputError(
                f"{brief(list(self.rows))} must name one row or more, each once", "rows"
            )

    def _check_bins(self, spec: "Spec") -> None:
        period, fitting = pulses_of(spec).period, most_bins(spec)
        if self.lanes > fitting:
            raise InputError(
                f"{self.lanes} lanes need {self.lanes} bins or more, and a period of {period:,} "
                f"samples has room for {fitting}; use fewer lanes, or raise pulses.period",
                "lanes",
            )
        bins, most = bins_of(spec), fitting - fitting % self.lanes
        if not 1 <= bins <= fitting:
            problem = f"{brief(bins)} is out of range; use {self.lanes} to {most:,}"
            if bins > fitting:
                problem += (
                    f", or raise pulses.period: a later echo would not end within {period:,} "
                    "samples"
                )
            raise InputError(problem, "bins")
        check_whole_beats(bins, "bins", self.lanes, least=self.lanes)

    def _check_accumulator(self, spec: "Spec") -> None:
        bins, bits = bins_of(spec), profile_bits(spec)
        if bits > MAX_RESULT_BITS:
            raise InputError(
                f"the results would have {bits} bits, past the limit of {MAX_RESULT_BITS}; "
                "lower it, or pulses.count",
                "input_bits",
            )
        has_q = self.input == "complex" or spec.code.q == 4
        values_per_bin = len(self.rows) * (2 if has_q else 1)
        total = bins * values_per_bin * bits
        if total > MAX_ACCUMULATOR_BITS:
            raise InputError(
                f"{bins:,} bins need an accumulator of {total:,} bits, past the limit of "
                f"{MAX_ACCUMULATOR_BITS:,}; give fewer",
                "bins",
            )


def pulses_of(spec: "Spec") -> Pulses:
    """Return the spec's pulses, and refuse a spec that has none."""
    if not spec.pulses:
        raise InputError("it has no [pulses]; add them, with a period and a count", "spec")
    return spec.pulses


def most_bins(spec: "Spec") -> int:
    """Return the number of delays at which an echo's last chip is still within its period."""
    return pulses_of(spec).period - spec.core.hold * (spec.code.length - 1)


def bins_of(spec: "Spec") -> int:
    """Return the length of the range profile: `bins`, or else the most that fill whole beats."""
    if spec.core.bins is not None:
        return spec.core.bins
    most = most_bins(spec)
    return most - most % spec.core.lanes


def profile_bits(spec: "Spec") -> int:
    """Return the bits of I, and of Q, that hold any value of the range profile."""
    terms = spec.code.length * pulses_of(spec).count
    return spec.core.input_bits + (terms - 1).bit_length() + 1


def range_profile(spec: "Spec", samples: ArrayLike) -> NDArray[Any]:
    """Return the range profile that a receiver gives for one burst.

    For each row i, and each delay r in samples::

        profile[i, r] = sum over p, t of samples[p period + r + hold t] conj(member(i, col(p))[t])

    It serves any q, and is exact where `correlate` is.

    Parameters
    ----------
    spec : Spec
        A spec with pulses. A receiver's `rows` and `bins` choose the rows and the delays.
    samples : array_like
        The burst's count x period samples, real or complex, on one axis.

    Returns
    -------
    numpy.ndarray
        The profile, indexed by [row, bin].

    Examples
    --------
    A pair of length 2, whose echo comes 3 samples late:

    >>> import paraseq
    >>> spec = paraseq.Spec(paraseq.golay(q=2, m=1), pulses=paraseq.Pulses(period=6, count=2))
    >>> first, second = [0, 0, 0, 1, 1, 0], [0, 0, 0, 1, -1, 0]
    >>> paraseq.range_profile(spec, first + second).tolist()
    [[0, 0, 0, 4, 0]]
    """
    code, hold = spec.code, spec.core.hold
    pulses = pulses_of(spec)
    burst = np.asarray(samples)
    holds_numbers = burst.dtype.kind in "biufc"
    if burst.shape != (pulses.count * pulses.period,) or not holds_numbers:
        raise InputError(
            f"give count x period = {pulses.count * pulses.period:,} numbers on one axis, not "
            f"{burst.dtype} of shape {burst.shape}",
            "samples",
        )
    filter_delay = hold * (code.length - 1)
    echoes = burst.reshape(pulses.count, -1)[:, : filter_delay + bins_of(spec)]

    # The filter is linear, so the echoes of each member are summed first and filtered once.
    cols = pulse_cols(pulses, code.size)
    sum_type = np.result_type(np.int64, burst)
    summed = [echoes[cols == col].sum(axis=0, dtype=sum_type) for col in range(code.size)]
    profiles = []
    for row in spec.core.rows:
        matched = [correlate(code, echo, row, hold=hold)[col] for col, echo in enumerate(summed)]
        profiles.append(np.sum(matched, axis=0)[filter_delay:])
    return np.array(profiles)
