"""Cores in Amaranth's simulator."""

import random

from amaranth.sim import Simulator


def simulate(component, testbench):
    simulator = Simulator(component)
    simulator.add_clock(1e-8)
    simulator.add_testbench(testbench)
    simulator.run()


def play(core, commands, beats, stall=0.0, writes=()):
    """The beats that come out as (clock, data, last), and the clock that took each command."""
    rng, out, taken = random.Random(1), [], []

    async def testbench(ctx):
        await ctx.tick()  # in place of a reset, after which the pipeline starts to move
        for address, word in writes:
            given = {"awaddr": address, "wdata": word, "wstrb": 15, "awvalid": 1, "wvalid": 1}
            for name, value in (given | {"bready": 1}).items():
                ctx.set(getattr(core.bus, name), value)
            await ctx.tick()
            ctx.set(core.bus.awvalid, 0)
            ctx.set(core.bus.wvalid, 0)
            await ctx.tick().until(core.bus.bvalid)
        for clock in range(20 * beats + 100):
            ctx.set(core.cmd.valid, len(taken) < len(commands))
            ctx.set(core.cmd.payload, commands[min(len(taken), len(commands) - 1)])
            ctx.set(core.out.ready, rng.random() >= stall)
            if ctx.get(core.cmd.valid & core.cmd.ready):
                taken.append(clock)
            if ctx.get(core.out.valid & core.out.ready):
                beat = ctx.get(core.out.payload)
                out.append((clock, [beat.data[k] for k in range(len(beat.data))], beat.last))
            if len(out) == beats:
                return
            await ctx.tick()

    simulate(core, testbench)
    return out, taken
