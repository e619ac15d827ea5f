"""Built folders for tests."""

import re
from pathlib import Path

import paraseq
import paraseq_sim

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


def spec_of(code, name="dut", schedule=(), **core):
    return paraseq.Spec(code, name, schedule=schedule).replace(**core)


def built(spec, folder, *languages):
    """Write the files of `paraseq build`, and return the Verilog's path."""
    paraseq_sim.build(spec, folder, verify=False, languages=languages)
    return folder / f"{spec.name}.v"


def spoil(verilog, port, expression, extra=""):
    """Drive an output of the module from `expression`, in which `good` is its right value."""
    text = verilog.read_text()
    width = re.search(rf"output wire +(\[\d+:0\])? +{port}\b", text)[1] or ""
    start = f"wire {width} good;\n{extra}\nassign {port} = {expression};\nassign good ="
    verilog.write_text(text.replace(f"assign {port} =", start, 1))
