"""The child process of `_runner`: cocotb's runner reads and changes process-wide state."""

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

import cocotb_tools.config
from cocotb_tools.runner import VHDL, Verilog, get_runner

_PUBLIC = """`verilator_config
public_flat_rw -module "{}" -var "*"
public_flat_rd -module "{}" -var "*"
"""


def link(work: Path, name: str, target: Path) -> Path:
    """A way to `target` with no space in it, since Verilator's makefiles split paths at spaces."""
    (work / name).symlink_to(target)
    return work / name


def prepare_verilator(work: Path, wheel: str | None) -> list[str]:
    for name in ("libs_dir", "share_dir"):
        setattr(cocotb_tools.config, name, link(work, name, getattr(cocotb_tools.config, name)))
    # cocotb gives make our PYTHONPATH, with which another Python, such as conda's, cannot start.
    os.environ["MAKEFLAGS"] += f" PYTHON3={link(work, 'python', Path(sys.executable))}"
    if wheel:
        root = link(work, "verilator_root", Path(wheel))
        (work / "bin").mkdir()
        link(work, "bin/verilator", root / "bin" / "verilator_bin")  # its wrapper needs perl
        os.environ["VERILATOR_ROOT"] = str(root)
        os.environ["PATH"] = f"{work / 'bin'}{os.pathsep}{os.environ['PATH']}"
    # Lint is no part of simulation. Delays, as in the harness's clock, need C++20 coroutines.
    return ["-Wno-fatal", "--timing", "-CFLAGS", "-std=c++20"]


def verilator_flags(work: Path, job: dict[str, Any], sources: list[Path]) -> list[str]:
    flags = [*prepare_verilator(work, job["wheel"]), "--assert"]
    flags += ["--x-assign", "unique", "--x-initial", "unique"]
    if job.get("waves"):
        flags.append("--trace")
    elif job.get("core"):
        # Logic that Python could write to is evaluated again at every step, so our harness is
        # all that it may write to.
        (work / "public.vlt").write_text(_PUBLIC.format(job["top"], job["core"]))
        flags += ["--no-public-flat-rw", str(work / "public.vlt")]
        if not any(re.search(rb"#|`include", source.read_bytes()) for source in sources[1:]):
            flags += ["-DPARASEQ_BURSTS", "--converge-limit", "10000"]
    return flags


def main() -> None:
    work = Path.cwd()
    job = json.loads((work / "job.json").read_text())
    if "path" in job:
        sys.path.insert(0, job["path"])
    sources = [
        link(work, f"source{k}", source.parent) / source.name
        for k, source in enumerate(map(Path, job["sources"]))
    ]
    folders = [link(work, f"include{k}", Path(f)) for k, f in enumerate(job["includes"])]
    folders += [source.parent for source in sources]
    for k, source in enumerate(sources):
        if " " in source.name:
            sources[k] = link(work, f"source{k}{source.suffix}", source)

    build: dict[str, Any] = {"build_args": [], "parameters": job["parameters"]}
    test: dict[str, Any] = {"test_dir": work, "plusargs": []}
    waves = bool(job.get("waves"))
    if job["simulator"] == "ghdl":
        build = {
            "sources": [VHDL(source) for source in sources],
            "hdl_library": job["vhdl_library"],
        }
        build["build_args"] = job["vhdl_flags"]
        test["test_args"] = [*job["vhdl_flags"], f"--workdir={work / 'sim'}"]
        test |= {"hdl_toplevel_library": job["vhdl_library"], "parameters": job["parameters"]}
        test["plusargs"] = ["--ieee-asserts=disable", *(["--vcd=waves.vcd"] if waves else [])]
    else:
        build |= {"sources": [Verilog(source) for source in sources], "includes": folders}
        defines = job["defines"] | ({"PARASEQ_WAVES": 1} if waves else {})
        build["build_args"] = [f"-D{name}={value}" for name, value in defines.items()]
        # As text, since the runner would put each value in quotes.
        prefix = "-G" if job["simulator"] == "verilator" else f"-P{job['top']}."
        build["build_args"] += [f"{prefix}{k}={v}" for k, v in build.pop("parameters").items()]
    if job["simulator"] == "verilator":
        build["build_args"] += verilator_flags(work, job, sources)
        build["waves"] = waves
        seed = job["seed"] % (2**31 - 1) + 1
        test["plusargs"] = ["+verilator+rand+reset+2", f"+verilator+seed+{seed}"]
    elif waves and job["simulator"] == "icarus":
        os.environ["SIM_CMD_SUFFIX"] = "-vcd"  # overrides the runner's -none

    runner = get_runner(job["simulator"])
    runner.build(
        hdl_toplevel=job["top"],
        build_dir=work / "sim",
        timescale=("1ns", "1ps"),
        always=True,
        log_file=work / "build.log",
        **build,
    )
    (work / "compiled").touch()
    if "path" not in job:  # our own tests word their messages, and rewriting takes seconds
        os.environ["COCOTB_REWRITE_ASSERTION_FILES"] = ""
    runner.test(
        test_module=job["module"],
        hdl_toplevel=job["top"],
        seed=job["seed"],
        test_filter=job.get("only"),
        results_xml=str(work / "results.xml"),
        log_file=work / "sim.log",
        **test,
    )


if __name__ == "__main__":
    main()
