"""Makes cocotb tests of the suites' functions."""

import functools
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any, NoReturn

import cocotb

from paraseq import loads

from ..models import make_model
from ..runner import AGAIN
from ._bench import NeedsAReset, StandardBench
from ._job import Job
from ._run import Fault

Body = Callable[[StandardBench], Awaitable[None]]

_registered: list[str] = []


@functools.cache
def _job() -> Job:
    return Job.read()


def bench_test(applies: Callable[[Job], object] = lambda job: True) -> Callable[[Body], Any]:
    """Make a function a cocotb test, for each job that it `applies` to."""

    def decorate(body: Body) -> Any:
        job = _job()
        name = body.__name__
        is_wanted = not job.only or name in job.only
        if not applies(job) or not is_wanted or name in job.finished:
            return None
        # With no reset, each test needs the initial values, and so a simulation of its own.
        if job.wiring.resetting.absent and _registered:
            Path(AGAIN).touch()
            return None
        _registered.append(name)

        @functools.wraps(body)
        async def test(dut: Any) -> None:
            await _run(body, StandardBench(dut, job, make_model(loads(job.spec)), name))

        return cocotb.test()(test)

    return decorate


async def _run(body: Body, bench: StandardBench) -> None:
    """Run one test, and record in the job's file how it ended."""
    job = bench.job
    name = body.__name__
    try:
        if job.is_dead:
            skip(bench, f"{name}, since the design gives no beat")
        await body(bench)
    except NeedsAReset:
        bench.coverage.skipped.append(f"the rest of {name}, which needs a reset")
    except AssertionError as fault:
        job.fault_clocks[name] = fault.clock if isinstance(fault, Fault) else bench.player.now
        raise
    except Exception as error:
        job.bench_error = job.bench_error or f"{name}: {error!r}"
        raise
    finally:
        job.finished.append(name)
        job.write()


def skip(bench: StandardBench, what: str) -> NoReturn:
    """End a test that can check nothing. It is listed as skipped, and does not count as passed."""
    import pytest

    bench.coverage.skipped.append(what)
    pytest.skip(what)
