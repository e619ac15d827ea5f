"""Built folders for tests."""

import re
from pathlib import Path

import paraseq
import paraseq_sim

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


def spec_of(code, name="dut", schedule=(), **core):
    return paraseq.Spec(code, name, schedule=schedule).replace(**core)


def built(spec, folder):
    """Write the files of `paraseq build`, and return the Verilog's path."""
    paraseq_sim.build(spec, folder, verify=False)
    return folder / f"{spec.name}.v"


def spoil(verilog, port, expression, extra=""):
    """Drive an output of the top module from `expression`, in which `good` is its right value."""
    text = verilog.read_text()
    width = re.search(rf"output wire +(\[\d+:0\])? +{port}\b", text)[1] or ""
    text = text.replace(f".{port}({port})", f".{port}(good)", 1)
    text = text.replace(
        ");\n", f");\nwire {width} good;\n{extra}\nassign {port} = {expression};\n", 1
    )
    verilog.write_text(text)
