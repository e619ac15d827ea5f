"""The tests of a programmable correlator's changes of code."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paraseq import Code, correlate
from paraseq_hdl import register_writes
from paraseq_hdl.blocks import register_map, status_offset

from ..bench import LONG, Rows, Run, StandardBench, bench_test, wait
from ..drivers import OKAY, SLVERR
from ..models import Beat, ProgrammableCorrelatorModel, Values, ceil_div
from ._registers import PLAYING, WAITING, WITHDRAWN, idle_run

_MOST_CODES = 8
_MOST_POLLS = 100  # of the status; a commit that takes longer is waiting for something
_EXACT_BEATS = 48  # under each code, once the filter has filled
_CLOCKS_PER_ACCESS = 40  # the most that a bus is taken to need, so that inputs do not run out
_NEVER = 1 << 62
_ALL_STROBES = 0b1111


def _model(bench: StandardBench) -> ProgrammableCorrelatorModel:
    assert isinstance(bench.model, ProgrammableCorrelatorModel)
    return bench.model


def _rounds(bench: StandardBench, most: int) -> int:
    """Return how many codes a test has the time for: from 1 up to `most`."""
    return min(max(bench.effort // (4 * bench.model.frame_beats), 1), most)


async def _write(bench: StandardBench, run: Run, *write: int, response: int = OKAY) -> None:
    """Write an address, a word and perhaps strobes, and require this response."""
    got = await bench.bus.write(*write)
    if got != response:
        address, word = write[:2]
        raise run.fault(f"writing {word:#x} to {address:#x}: expected bresp {response}, got {got}")


async def _commit(bench: StandardBench, run: Run, status: int, when: str) -> None:
    """Commit, and require the status to become `status`, whatever the streams do.

    A built core must show it on the first read.
    """
    await _write(bench, run, 0, 1)
    for _ in range(1 if bench.job.own else _MOST_POLLS):
        ((_, got),) = await bench.bus.read(status_offset(bench.spec))
        if got != WAITING:
            break
    if got != status:
        raise run.fault(f"expected the status register to read {status} {when}, got {got}")
    if await bench.bus.read(0) != [(OKAY, 0)]:
        raise run.fault(f"expected the commit register to read 0 {when}")


def _noise(bench: StandardBench) -> list[Beat]:
    """Return enough random inputs to fill the filter, and so to meet each weight."""
    warm_up = bench.wiring.resetting.warm_up
    return bench.random_inputs(warm_up + bench.model.frame_beats + _EXACT_BEATS)


@bench_test()
async def other_codes(bench: StandardBench) -> None:
    """Each code is loaded into an empty filter, and meets noise and its members at full scale."""
    model = _model(bench)
    core = bench.spec.core
    rounds = _rounds(bench, _MOST_CODES)
    for k in range(rounds):
        code = model.random_code(bench.rng)
        run = await idle_run(bench)
        async with run.beside(wait(LONG)):
            await bench.bus.load(register_writes(bench.spec, code))
        model.load(code)
        phases = code.member(core.row, k % 2).astype(int).repeat(core.hold)
        member = model.peak * np.round(1j ** (phases * 4 // code.q))
        inputs = _noise(bench) + model.inputs(model.clipped(np.append(-member, member)))
        _check_the_model(bench, code, inputs)
        await bench.feed(inputs, run=run)
    await bench.feed(_noise(bench), doing="after a reset, which must load the spec's code")
    bench.coverage.covered.append(f"{rounds} random codes, and the spec's again after a reset")


def _fresh_results(bench: StandardBench, code: Code, inputs: Sequence[Beat]) -> Values:
    """Return what a core gives if it has had `code` since its reset, as [sample, col, I or Q]."""
    model = ProgrammableCorrelatorModel(bench.spec)
    model.load(code)
    (response,) = model.respond(inputs)
    return response.values(0, response.beats).reshape(-1, *model.out_shape[1:3])


def _check_the_model(bench: StandardBench, code: Code, inputs: Sequence[Beat]) -> None:
    """Compare the model with the definition, since it could share a mistake with the design."""
    core = bench.spec.core
    out = _fresh_results(bench, code, inputs)
    exact = correlate(code, _model(bench).samples(inputs), core.row, hold=core.hold).T
    allowed = 0.0
    if core.scaling == "halve":
        exact = exact / code.length
        allowed = math.log2(code.length)  # each stage rounds
    error = np.stack([exact.real, exact.imag], -1)[..., : out.shape[2]] - out
    if abs(error).max() > allowed:
        raise RuntimeError("the programmable correlator's model departs from the definition")


class _Changes:
    """A run whose code changes. Only the results that straddle a commit are not compared."""

    def __init__(self, bench: StandardBench, run: Run) -> None:
        self._bench = bench
        self._run = run
        self._model = _model(bench)
        self._lanes = bench.spec.core.lanes
        self._inputs: list[Beat] = []
        self._codes = [bench.spec.code]
        # For each code, the first sample of the results that must be exact, and their end.
        self._starts = [bench.wiring.resetting.warm_up * self._lanes]
        self._ends: list[int] = []
        run.checker.kept = []

    def send(self, changes: int, gaps: float = 0) -> None:
        """Send enough inputs for so many changes, with a gap before this fraction of them."""
        bench = self._bench
        accesses = len(register_writes(bench.spec, bench.spec.code)) + _MOST_POLLS
        each = self._model.frame_beats + _EXACT_BEATS + accesses * _CLOCKS_PER_ACCESS
        self.send_these(_noise(bench) + bench.random_inputs(changes * each), gaps)

    def send_these(self, inputs: Sequence[Beat], gaps: float = 0) -> None:
        lengths = (self._bench.numbers.random(len(inputs)) < gaps).astype(np.int64)
        self._run.send(inputs, lengths if gaps else None)
        self._inputs += inputs

    async def fill(self, stalls: float = 0) -> None:
        """Play until the latest code has given some results that must be exact."""
        run = self._run
        filled = max(ceil_div(self._starts[-1], self._lanes), self._model.frame_beats - 1)
        goal = filled + _EXACT_BEATS
        await run.play(self._ready(stalls, max(goal - run.beats, 1)))
        await run.reach(goal)

    async def change(self, stalls: float = 0) -> None:
        """Load a random code, while the output is stalled on this fraction of the clocks."""
        bench = self._bench
        run = self._run
        self._codes.append(self._model.random_code(bench.rng))
        *configuration, _ = register_writes(bench.spec, self._codes[-1])
        sink = self._ready(stalls, 1 << 10), wait(LONG, ready=stalls < 1)
        async with run.beside(*sink):
            for write in configuration:
                await _write(bench, run, *write)
        self._ends.append(run.beats * self._lanes)
        async with run.beside(*sink):
            await _commit(bench, run, PLAYING, "after a commit")
        self._starts.append(run.counts.taken * self._lanes + self._model.span)

    def check(self) -> None:
        """Compare the results under each code with those of a core that always had that code."""
        run = self._run
        kept = run.checker.kept or []
        layout = self._bench.wiring.data
        got = np.concatenate([layout.decode(beats.data, beats.unknown) for beats in kept])
        lasts = np.concatenate([beats.last for beats in kept]).tolist()
        answered = self._inputs[: len(lasts)]
        if len(lasts) > run.counts.taken or lasts != [beat.tlast for beat in answered]:
            raise run.fault("expected one beat for each input, with its tlast")

        got = got.reshape(-1, *got.shape[2:])
        spans = zip(self._codes, self._starts, [*self._ends, _NEVER])
        for number, (code, start, end) in enumerate(spans):
            want = _fresh_results(self._bench, code, answered)
            is_wrong = want[start:end] != got[start:end]
            if is_wrong.any():
                at, col, _ = np.argwhere(is_wrong)[0]
                n = start + at
                which = f"commit {number}" if number else "the reset"
                wanted = want[n, col].squeeze().tolist()
                came = got[n, col].squeeze().tolist()
                raise run.fault(
                    f"{self._model.titles[col]}, {self._model.place(n)}: expected {wanted} under "
                    f"the code of {which}, got {came}"
                )

    def _ready(self, stalls: float, clocks: int) -> Rows:
        if not stalls:
            return wait(clocks)
        return wait(1, ready=self._bench.numbers.random(clocks) >= stalls)


@bench_test()
async def commits_while_beats_flow(bench: StandardBench) -> None:
    rounds = _rounds(bench, 3)
    for pauses, doing in ((0, "at full rate"), (0.4, "with gaps and stalls")):
        run = bench.start(f"with commits {doing}", compares=False)
        changes = _Changes(bench, run)
        changes.send(rounds, gaps=pauses)
        await changes.fill(pauses)
        for _ in range(rounds):
            await changes.change(pauses)
            await changes.fill(pauses)
        changes.check()
        lost = max(run.counts.idle, run.counts.waits)
        if lost and not pauses:
            if bench.job.own:
                raise run.fault(f"expected beats to flow on every clock, got {lost} without one")
            bench.coverage.note("its beats pause at times while its code is loaded")
    bench.coverage.covered.append(
        f"{2 * rounds} commits while beats flow, with exact results before and after each"
    )


@bench_test()
async def commits_without_beats(bench: StandardBench) -> None:
    """The delay lines are full, and first no input comes, and then no output is taken."""
    run = bench.start("with commits while no beat moves", compares=False)
    changes = _Changes(bench, run)
    first = _noise(bench)
    changes.send_these(first)
    await run.reach(len(first))
    await changes.change()
    changes.send(1)
    await changes.fill()
    await changes.change(stalls=1)
    await changes.fill()
    changes.check()
    bench.coverage.covered.append("a commit with no input, and one with the output stalled")


def _strobes_without(byte: int) -> int:
    return _ALL_STROBES & ~(1 << byte)


def _fixed_bytes(bench: StandardBench) -> list[tuple[int, int, int]]:
    """Return the word's address, the byte in it and the bits, of each field that cannot change."""
    fields = []
    for register in register_map(bench.spec).values():
        if register.is_fixed:
            for k in range(register.count):
                word, byte = divmod(register.offset + k, 4)
                fields.append((4 * word, byte, register.bits))
    return fields


@bench_test()
async def another_length_or_permutation_is_refused(bench: StandardBench) -> None:
    """Meanwhile another code stands written, so the results show a commit that gets through."""
    fixed = _fixed_bytes(bench)
    built = bench.spec.code
    code = replace(built, constant=(built.constant + 1) % built.q)
    words = dict(register_writes(bench.spec, code)[:-1])

    async def write_wrong_bit(
        address: int, byte: int, bit: int, strobes: int = _ALL_STROBES
    ) -> None:
        wrong = words[address] ^ (1 << (8 * byte + bit))
        await _write(bench, run, address, wrong, _strobes_without(byte))  # this does no harm
        await _write(bench, run, address, wrong, strobes, response=SLVERR)
        if await bench.bus.read(address) != [(OKAY, words[address])]:
            raise run.fault(f"expected {address:#x} to keep its built value")

    async def write_each_field_wrong() -> None:
        for address, byte, _ in fixed:
            await write_wrong_bit(address, byte, 0)
        await _commit(bench, run, WITHDRAWN, "after refused writes")

    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        for write in words.items():
            await _write(bench, run, *write)
        for address, byte, bits in fixed:
            for bit in range(bits):
                await write_wrong_bit(
                    address, byte, bit, bench.rng.choice([_ALL_STROBES, 1 << byte])
                )
            # Only the right value, written to that very byte, lets a commit through again.
            await _write(bench, run, address, words[address], _strobes_without(byte))
            for other in sorted({other for other, _, _ in fixed} - {address}):
                await _write(bench, run, other, words[other])
            for _ in range(2):
                await _commit(bench, run, WITHDRAWN, f"after a refused write to {address:#x}")
            await _write(bench, run, address, words[address])
    await bench.feed(_noise(bench), run=run)

    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        await write_each_field_wrong()
        for write in words.items():
            await _write(bench, run, *write)
        await _commit(bench, run, PLAYING, "once the built values have been written")
        await write_each_field_wrong()
    bench.model.load(code)
    await bench.feed(_noise(bench), run=run)

    run = await idle_run(bench)
    async with run.beside(wait(LONG)):
        if await bench.bus.read(status_offset(bench.spec)) != [(OKAY, PLAYING)]:
            raise run.fault("expected the status register to read 0 after a reset")
        await _commit(bench, run, PLAYING, "after a reset, which forgets refused writes")
    await bench.feed(_noise(bench), run=run)
    bench.coverage.covered.append(
        f"SLVERR and withdrawn commits for each of {sum(bits for _, _, bits in fixed)} bits of "
        "the length and the permutation"
    )
