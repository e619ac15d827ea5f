"""A commit that races with the end of a frame, in a programmable generator."""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import cocotb
from cocotb.triggers import ClockCycles

from paraseq import Code, Spec
from paraseq_hdl import register_writes
from paraseq_hdl.blocks import status_offset

from ..bench import LONG, Run, StandardBench, wait
from ..drivers import Scoreboard
from ..models import Beat
from ._registers import PLAYING, WAITING, WITHDRAWN

STALLED_FOR = 40  # clocks; in them the pipeline fills, and then a commit has to wait
READ_SHIFTS = range(12)  # clocks by which the reads are shifted; a read takes fewer than these
_RELEASE = STALLED_FOR + 60  # the clock on which the stall ends


def kept_frames(run: Run) -> list[list[Beat]]:
    """Return the whole frames that a run has kept."""
    frames = []
    frame = []
    for beats in run.checker.kept or ():
        if beats.unknown.any():
            raise run.fault("expected 0s and 1s on m_axis_tdata, got X or Z")
        for word, last, user in zip(beats.data, beats.last.tolist(), beats.user.tolist()):
            frame.append(Beat(int.from_bytes(word, "little"), bool(last), user))
            if last:
                frames.append(frame)
                frame = []
    return frames


def fault_under(spec: Spec, code: Code, command: Beat, frame: Sequence[Beat]) -> str | None:
    """Return why a frame is not what the command plays under this code, or None if it is."""
    board = Scoreboard(spec)
    board.load(code)
    board.expect(command.tdata)
    try:
        for beat in frame:
            board.check(*beat)
    except AssertionError as fault:
        return str(fault)
    return None


class _StatusRead(NamedTuple):
    asked: int  # the clock
    answered: int
    status: int


class CommitRace:
    """Short frames play, and a stall ends just as the bus commits, withdraws or reads.

    The two codes differ in their constant alone, so one write prepares the next change.
    """

    def __init__(self, bench: StandardBench, playing: Code, other: Code) -> None:
        self._bench = bench
        self._old = playing
        self._new = other
        self._frame_beats = playing.length // bench.spec.core.lanes
        self.offsets: set[int] = set()  # from a commit's response to each read of the status

    async def run(self, event: str, offset: int, read_shift: int) -> None:
        """Run the race once, with the event `offset` clocks after the stall's end.

        The event is a "commit", or a "write" that follows one. Reads start before either.
        """
        bench = self._bench
        *old_writes, commit = register_writes(bench.spec, self._old)
        *new_writes, _ = register_writes(bench.spec, self._new)
        (change,) = set(new_writes) - set(old_writes)
        commands = bench.random_inputs(max(32 // self._frame_beats, 4))
        run = bench.go_on(f"with a {event} {offset:+} clocks from a stall's end", compares=False)
        run.checker.kept = []
        run.send(commands)

        event_at = _RELEASE + offset
        async with run.beside(wait(_RELEASE, ready=False), wait(LONG)):
            await bench.bus.write(*change)
            polling = cocotb.start_soon(self._poll(run, event_at - len(READ_SHIFTS) + read_shift))
            await self._until(run, event_at if event == "commit" else STALLED_FOR)
            await bench.bus.write(*commit)
            committed = run.now
            if event == "write":
                await self._until(run, event_at)
                await bench.bus.write(*change)
            reads = await polling
        await run.reach(len(commands) * self._frame_beats)

        # One more frame shows which code plays in the end.
        async with run.beside(wait(LONG)):
            await self._until(run, run.now + 8)
            final = await self._status()
        last = bench.random_inputs(1)
        run.send(last)
        await run.reach((len(commands) + 1) * self._frame_beats)

        is_new = self._which_codes(run, [*commands, *last])
        _check_the_final_status(run, final, is_new[-1], may_be_withdrawn=event == "write")
        _check_the_order(run, reads, committed, final)
        if any(is_new[:-1]):
            comes_out = _RELEASE + is_new.index(True) * self._frame_beats + run.counts.idle
            if any(read.status == WAITING and read.asked > comes_out for read in reads):
                raise run.fault("the status register reads 1 after the new code has come out")
        self.offsets |= {read.asked - committed for read in reads}

        if is_new[-1]:
            self._old, self._new = self._new, self._old
        else:  # undo the change, so that the next race starts as this one did
            address, _ = change
            async with run.beside(wait(LONG)):
                await bench.bus.load([(address, dict(old_writes)[address]), commit])

    async def _until(self, run: Run, clock: int) -> None:
        if clock > run.now:
            await ClockCycles(self._bench.player.signals.aclk, clock - run.now)

    async def _status(self) -> int:
        ((_, status),) = await self._bench.bus.read(status_offset(self._bench.spec))
        return status

    async def _poll(self, run: Run, start: int) -> list[_StatusRead]:
        """Read the status again and again, from clock `start` until well after the stall."""
        await self._until(run, start)
        reads = []
        while run.now < _RELEASE + 24:
            asked = run.now
            status = await self._status()
            reads.append(_StatusRead(asked, run.now, status))
        return reads

    def _which_codes(self, run: Run, commands: Sequence[Beat]) -> list[bool]:
        """Return whether each frame is the new code's. The change must come once, and whole."""
        frames = kept_frames(run)
        if len(frames) != len(commands):
            raise run.fault(f"expected {len(commands)} frames, got {len(frames)}")
        is_new = []
        for command, frame in zip(commands, frames):
            under_old = fault_under(self._bench.spec, self._old, command, frame)
            under_new = fault_under(self._bench.spec, self._new, command, frame)
            if under_old and under_new:
                raise run.fault(f"a frame is under neither code; under the new, {under_new}")
            is_new.append(bool(under_old))
        if is_new != sorted(is_new):
            raise run.fault("the old code played again after the new one")
        return is_new


def _check_the_final_status(run: Run, status: int, is_new: bool, may_be_withdrawn: bool) -> None:
    allowed = (PLAYING, WITHDRAWN) if may_be_withdrawn else (PLAYING,)
    if status not in allowed:
        raise run.fault(f"expected the status register to read 0 in the end, got {status}")
    if is_new != (status == PLAYING):
        which = "new" if is_new else "old"
        raise run.fault(f"the status register reads {status}, and the {which} code plays")


def _check_the_order(run: Run, reads: Sequence[_StatusRead], committed: int, final: int) -> None:
    """The status must read 0 until the commit, 1 while that waits, and then what it ends as."""
    since_commit = [read for read in reads if read.asked >= committed]
    in_the_stall = [read for read in since_commit if read.answered <= _RELEASE]
    is_in_order = _follows(reads, [PLAYING, WAITING, final])
    is_in_order_since = _follows(since_commit, [WAITING, final])
    ends_early = final == PLAYING and any(read.status != WAITING for read in in_the_stall)
    if not is_in_order or not is_in_order_since or ends_early:
        found = ", ".join(f"{read.status} at {read.asked - committed:+}" for read in reads)
        raise run.fault(f"the status register read, by clocks from a commit: {found}")


def _follows(reads: Iterable[_StatusRead], steps: list[int]) -> bool:
    """Return whether the status goes through these steps in order. It may skip some."""
    for status, _ in itertools.groupby(read.status for read in reads):
        if status not in steps:
            return False
        steps = steps[steps.index(status) + 1 :]
    return True
