"""Encodes data into OFDM symbols with a payload core, and measures their PMEPR beside plain QPSK.

    python examples/ofdm.py

A command's phase and linear coefficients carry the data. Whatever they are, the 32 subcarriers
form a Golay sequence, so the symbol's peak power is at most twice its mean.
"""

import os
import sys
import tempfile
from pathlib import Path

import cocotb
import numpy as np

import paraseq
import paraseq_hdl
import paraseq_sim

M, SYMBOLS = 5, 200
SPEC = paraseq.Spec(paraseq.golay(q=4, m=M), "encoder").replace(
    payload=True, lanes=8, output="phase"
)
DATA = np.random.default_rng(1).integers(4, size=(SYMBOLS, M + 1))  # two bits an entry


@cocotb.test()
async def encode(dut):
    bench = await paraseq_sim.Bench.start(dut, SPEC)
    for phase, *linear in DATA:
        bench.command(phase=phase, linear=linear)
    await bench.drain()
    np.save(Path(os.environ["OFDM_FOLDER"], "symbols.npy"), bench.captured())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["OFDM_FOLDER"] = folder  # the simulator is another process
        (core := Path(folder, "encoder.v")).write_text(paraseq_hdl.verilog(SPEC))
        if not (report := paraseq_sim.simulate([core], SPEC.name, __file__)).passed:
            sys.exit(str(report))
        coded = np.load(Path(folder, "symbols.npy")).reshape(SYMBOLS, -1)

    uncoded = np.random.default_rng(2).integers(4, size=coded.shape)
    for title, symbols, bits in (("coded", coded, 2 * M + 2), ("uncoded QPSK", uncoded, 2 << M)):
        peaks = [paraseq.pmepr(symbol, 4) for symbol in symbols]
        pmepr = f"PMEPR median {np.median(peaks):.2f}, worst {max(peaks):.2f}"
        print(f"{title}: {bits} bits a symbol, {pmepr}")
