"""What the tests of the programmable cores share."""

from cocotb.triggers import ClockCycles

from paraseq_hdl.blocks import status_offset

from ..bench import LONG, Run, StandardBench, wait
from ..drivers import OKAY

PLAYING, WAITING, WITHDRAWN = range(3)  # what the status register reads
MOST_WORDS = 400  # that one test writes, but for one whole configuration


async def idle_run(bench: StandardBench, *, compares: bool = True) -> Run:
    """Return a run that is just out of its reset, and has no command yet."""
    run = bench.start(compares=compares)
    run.send([])
    async with run.beside(wait(LONG)):  # the bus's drivers and checks must see the reset too
        await ClockCycles(bench.player.signals.aclk, run.lead_in_clocks + 1)
    return run


async def has_status(bench: StandardBench) -> bool:
    """Return whether the core has a status register, which those of format 1 lack."""
    if bench.job.own:
        return bench.job.own.has_status
    ((response, _),) = await bench.bus.read(status_offset(bench.spec))
    return response == OKAY
