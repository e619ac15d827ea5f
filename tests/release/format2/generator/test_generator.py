"""Tests of generator.v. Run them with `pytest test_generator.py`.

Add your own cocotb tests below: paraseq never overwrites this file once you have edited it.
"""

from pathlib import Path

import cocotb

import paraseq
import paraseq_sim

HERE = Path(__file__).parent
SPEC = paraseq.load(HERE / "generator.toml")


@cocotb.test()
async def example(dut):
    # The bench compares every beat with the golden model, and checks the stream rules.
    bench = await paraseq_sim.Bench.start(dut, SPEC)
    bench.stall(inputs=0.2, outputs=0.5)
    bench.command(row=0, col=1, phase=1)
    await bench.receive(beats=4)


def test_standard_bench():
    report = paraseq_sim.verify(HERE, name=SPEC.name)
    assert report.passed, str(report)


def test_this_file():
    report = paraseq_sim.simulate([HERE / "generator.v"], SPEC.name, __file__)
    assert report.passed, str(report)
