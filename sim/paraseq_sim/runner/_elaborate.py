"""A design alone in its simulator: whether it compiles, and which ports it has."""

import contextlib
import os
import re
import subprocess
from dataclasses import replace
from pathlib import Path

from paraseq.support import ToolError
from paraseq_hdl.tools import run

from ._design import CompileError, Design, DesignPort
from ._messages import compile_error
from ._paths import scratch
from ._simulators import Simulator, find_simulator

_TIMEOUT = 600  # seconds
_STANDARD_LIBRARIES = {"ieee", "std", "work"}


def elaborate(design: Design, name: str | None = None) -> tuple[Simulator, Design]:
    """The simulator of that name, or else the first that takes the design; and its ports."""
    simulator = find_simulator(name, design.is_vhdl)
    try:
        return simulator, elaborated(design, simulator)
    except CompileError:
        if name is None and simulator.name == "icarus":  # it knows only part of SystemVerilog
            with contextlib.suppress(ToolError, CompileError):
                return (other := find_simulator("verilator")), elaborated(design, other)
        raise


def elaborated(design: Design, simulator: Simulator) -> Design:
    with scratch() as work:
        find = {"icarus": _icarus, "verilator": _verilator, "ghdl": _ghdl}[simulator.name]
        return find(design, simulator, work)


def _check(done: "subprocess.CompletedProcess[str]", simulator: Simulator) -> str:
    log = done.stdout + done.stderr
    if done.returncode or re.search(r"Include file .* not found|parameter \w+ not found", log):
        raise compile_error(simulator, log)
    return log


def _verilog_flags(design: Design) -> list[str]:
    folders = dict.fromkeys([*design.includes, *(source.parent for source in design.sources)])
    defines = [f"-D{name}={value}" for name, value in design.defines.items()]
    return [*(f"-I{folder}" for folder in folders), *defines, *map(str, design.sources)]


def _icarus(design: Design, simulator: Simulator, work: Path) -> Design:
    values = [f"-P{design.top}.{name}={value}" for name, value in design.parameters.items()]
    command = [
        "iverilog",
        "-g2012",
        "-s",
        design.top,
        "-o",
        "top",
        *values,
        *_verilog_flags(design),
    ]
    _check(run(command, work, timeout=_TIMEOUT), simulator)
    scopes = re.split(r"(?m)^S_", (work / "top").read_text(errors="replace"))
    scope = next((s for s in scopes if f'.scope module, "{design.top}"' in s.split("\n")[0]), "")
    listed = re.findall(r'\.port_info \d+ /(\w+) (\d+) "(\w+)"', scope)
    return replace(design, ports={n: DesignPort(way.lower(), int(w)) for way, w, n in listed})


def _verilator(design: Design, simulator: Simulator, work: Path) -> Design:
    env = os.environ | ({"VERILATOR_ROOT": str(simulator.wheel)} if simulator.wheel else {})
    command = [simulator.verilator, "--cc", "--timing", "-Wno-fatal", "--prefix", "Vtop"]
    command += ["--top-module", design.top, *(f"-G{k}={v}" for k, v in design.parameters.items())]
    _check(run([*command, *_verilog_flags(design)], work, env=env, timeout=_TIMEOUT), simulator)
    header, ports = (work / "obj_dir" / "Vtop.h").read_text(), {}
    for way, name, high, low in re.findall(r"VL_(INOUT|IN|OUT)\w*\(&(\w+),(-?\d+),(-?\d+)", header):
        name = re.sub("__0([0-9A-F]{2})", lambda code: chr(int(code[1], 16)), name)
        direction = {"IN": "input", "OUT": "output", "INOUT": "inout"}[way]
        ports[name.removeprefix("__SYM__")] = DesignPort(direction, abs(int(high) - int(low)) + 1)
    return replace(design, ports=ports)


def _ghdl(design: Design, simulator: Simulator, work: Path) -> Design:
    """VHDL-2008 if it takes the files, and else VHDL-93."""
    text = re.sub("--.*", "", "\n".join(s.read_text("latin-1") for s in design.sources)).lower()
    named = set(re.findall(r"\b(?:use|entity)\s+(\w+)\.", text)) - _STANDARD_LIBRARIES
    named &= {
        name.strip()
        for line in re.findall(r"\blibrary\s([^;]+);", text)
        for name in line.split(",")
    }
    library = named.pop() if len(named) == 1 else "work"  # files that name their own library
    failures = []
    for standard in ("08", "93c"):
        flags = (f"--std={standard}", "-fsynopsys", "-frelaxed")
        common = [*flags, f"--work={library}"]
        parsed = run(["ghdl", "-i", *common, *map(str, design.sources)], work, timeout=_TIMEOUT)
        try:
            _check(parsed, simulator)
            make = ["ghdl", "-m", *common, "--warn-error=binding", design.top]
            done = run(make, work, timeout=_TIMEOUT)
            # It elaborates too, which has to wait for the generics.
            if not (design.parameters and "has no default value" in done.stderr):
                _check(done, simulator)
            break
        except CompileError as error:
            failures.append((bool(parsed.returncode), error))
    else:
        # The standard that the files parse in has the message that matters.
        raise min(failures, key=lambda failure: failure[0])[1]
    command = ["ghdl", "-r", *common, design.top, "--disp-tree=port", "--vcd=ports.vcd"]
    command += ["--stop-time=0ns", "--assert-level=none"]
    command += [f"-g{name}={value}" for name, value in design.parameters.items()]
    tree = _check(run(command, work, timeout=_TIMEOUT), simulator)
    scope = (
        (work / "ports.vcd").read_text(errors="replace").split(f"$scope module {design.top} ")[-1]
    )
    signals = re.findall(r"\$var (\w+) (\d+) \S+ (\w+)", scope.split("$scope")[0])
    forms = {name: (int(width), kind == "integer") for kind, width, name in signals}
    ports = {}
    for name, way in re.findall(r"(?m)^[+`]-(\w+) \[port (\w+)\]", tree):
        direction = {"in": "input", "inout": "inout"}.get(way, "output")
        ports[name] = DesignPort(direction, *forms.get(name, (0, False)))  # 0 for a record or array
    return replace(design, ports=ports, vhdl_flags=flags, vhdl_library=library)
