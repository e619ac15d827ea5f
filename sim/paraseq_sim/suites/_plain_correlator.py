"""The cocotb tests of a correlator without AXI ports, against the definition."""

import itertools
from typing import Any

import cocotb
import numpy as np
from numpy.typing import NDArray

from paraseq import correlate
from paraseq.waveforms import points_of

from ..bench import (
    PATIENCE,
    UNKNOWN,
    Player,
    Trace,
    enables,
    fault_text,
    first_fault,
    fitting_latency,
    job,
    job_spec,
)

_MOST_NOISE = 2000  # beats beyond twice the length


@cocotb.test()
async def impulse_response(dut: Any) -> None:
    core = _Core(dut)
    for value in (-core.peak, core.peak - 1, *((-1j * core.peak,) if core.is_complex else ())):
        await core.run(np.pad(np.array([value], complex), (0, core.length + 2)))
    job().note(f"the impulse response of {core.which}, at both rails")


@cocotb.test()
async def matched_at_full_scale(dut: Any) -> None:
    """The inputs that drive each result to each of its limits."""
    core = _Core(dut)
    rotations = (-1, 1, -1j, 1j) if core.axes == 2 else (-1, 1)
    cases = list(itertools.product(rotations, core.members))
    chosen = cases[: max(job().budget * core.spec.core.lanes // core.length, 2)]
    await core.run(np.concatenate([core.clipped(core.peak * r * member) for r, member in chosen]))
    job().note(f"{len(chosen)} of {len(cases)} matched inputs, at both rails of {core.bits} bits")


@cocotb.test()
async def random_samples(dut: Any) -> None:
    """Each run starts with the one before still in the delay lines."""
    core = _Core(dut)
    count = 2 * core.length + min(_MOST_NOISE, job().budget) * core.spec.core.lanes
    gaps = bool(core.wiring.enable)
    for with_gaps in (False, gaps):
        await core.run(core.clipped(core.noise((count, 2)) @ [1, 1j]), with_gaps)
    job().note(f"2 runs of {count:,} random samples, and that reset forgets the past")
    if gaps:
        job().note("random gaps in the strobe, with other samples offered in them")


class _Core:
    def __init__(self, dut: Any) -> None:
        self.spec = spec = job_spec()
        self.player = Player(dut, signed=True)
        self.wiring, code = self.player.wiring, spec.code
        self.length, self.bits = spec.core.hold * code.length, spec.core.input_bits
        self.peak, self.is_complex = 1 << self.bits - 1, spec.core.input == "complex"
        self.axes = 2 if self.is_complex or code.q == 4 else 1
        phases = [code.member(spec.core.row, col) for col in self.wiring.cols]
        self.members = (
            points_of(np.array(phases, int), code.q).round().repeat(spec.core.hold, axis=1)
        )
        self.which = "every col" if len(phases) == code.size else f"col {self.wiring.cols[0]}"

    def noise(self, shape: tuple[int, ...]) -> NDArray[np.int64]:
        return self.player.rng.integers(-self.peak, self.peak, shape)

    def clipped(self, x: NDArray[Any]) -> NDArray[Any]:
        i, q = (np.minimum(part, self.peak - 1) for part in (x.real, x.imag))
        return np.asarray(i + 1j * q if self.is_complex else i + 0j)

    async def run(self, x: NDArray[Any], gaps: bool = False) -> None:
        """Reset the core, and compare its results for `x`."""
        player, wiring, lanes = self.player, self.wiring, self.spec.core.lanes
        x = np.pad(x, (0, -len(x) % lanes))
        count, want = len(x) // lanes, self._definition(x)
        beats = np.stack([x.real, x.imag][: 1 + self.is_complex], -1).reshape(count, -1)
        enable = enables(player, 2 * count + 64, gaps)
        enable = enable[: np.flatnonzero(enable)[count - 1] + 1]
        if gaps:
            enable = np.insert(enable, len(enable) // 2, np.zeros(wiring.latency + 100, bool))
        offered = self.noise((len(enable), beats.shape[1]))
        offered[enable] = beats
        await player.reset()
        parts = [await player.play(enable, samples=offered)]

        def right(data: NDArray[np.int64]) -> NDArray[np.bool_]:
            return np.asarray((data == want[: len(data)]).all(axis=1))

        # Zeros push the last results out.
        parts.append(await player.play(np.ones(wiring.latency + 32, bool)))
        if first_fault(Trace.joined(parts), wiring, right, count):
            parts.append(await player.play(np.ones(PATIENCE, bool)))
        if not (fault := first_fault(trace := Trace.joined(parts), wiring, right, count)):
            return
        if fault.kind == "wrong":
            text = self._explained(trace.data[fault.clocks[:count]], want, fault.beat)
            text += fitting_latency(trace, wiring, right, count)
        else:
            text = f"sample {fault.beat * lanes} since reset: {fault_text(fault, wiring)}"
        raise player.fault(text + (" (with gaps in the strobe)" if gaps else ""), len(trace.data))

    def _definition(self, x: NDArray[Any]) -> NDArray[np.int64]:
        """As [beat, value]. Halved results have no definition but the bit-true model."""
        core = self.spec.core
        if core.scaling == "halve":
            samples = x if self.is_complex else x.real
            sums = correlate(self.spec.code, samples, core.row, scaling="halve", hold=core.hold)[
                self.wiring.cols
            ]
        else:
            taps = self.members[:, ::-1].conj() * (np.arange(self.length) % core.hold == 0)
            sums = np.array([np.convolve(x, row)[: len(x)] for row in taps])
        values = np.stack([sums.T.real, sums.T.imag][: self.axes], -1)
        return values.astype(np.int64).reshape(len(x) // core.lanes, -1)

    def _explained(self, data: NDArray[np.int64], want: NDArray[np.int64], beat: int) -> str:
        core, cols = self.spec.core, self.wiring.cols
        got, wanted = (v[: len(data)].reshape(-1, len(cols), self.axes) for v in (data, want))
        n, k = np.argwhere((got != wanted).any(axis=2))[0]
        found = "X or Z" if UNKNOWN in got[n, k] else got[n, k].squeeze().tolist()
        text = f"member ({core.row}, {cols[k]}), sample {n} since reset: "
        text += f"expected {wanted[n, k].squeeze().tolist()}, got {found}"
        if len(got) > 2 * self.length and (got == wanted)[self.length :].all():
            return f"{text}. Only the first L results are wrong, so reset leaves old samples in it"
        return f"{text}. The output fits: negated" if (got == -wanted).all() else text
