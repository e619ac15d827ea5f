"""The child process of `_runner`: cocotb's runner reads and changes process-wide state."""

import copy
import itertools
import json
import os
import sys
from pathlib import Path
from typing import Any

import cocotb_tools.config
from cocotb_tools.runner import VHDL, Verilog, get_runner

_PUBLIC = """`verilator_config
public_flat_rw -module "paraseq_player" -var "*"
public_flat_rw -module "{0}" -var "paraseq_s_axi_*"
public_flat_rd -module "{0}" -var "paraseq_resetn"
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


def verilator_flags(work: Path, job: dict[str, Any]) -> list[str]:
    flags = [*prepare_verilator(work, job["wheel"]), "--assert", "-Wno-ENUMVALUE"]
    flags += ["--x-assign", "unique", "--x-initial", "unique"]
    if job.get("waves"):
        flags.append("--trace")
    elif job.get("public"):
        # Logic that Python could write to is evaluated again at every step, so our harness is
        # all that it may write to.
        (work / "public.vlt").write_text(_PUBLIC.format(job["top"]))
        flags += ["--no-public-flat-rw", str(work / "public.vlt")]
        if job.get("bursts"):
            flags += ["-DPARASEQ_BURSTS", "--converge-limit", "10000"]
    return flags


def vhdl_options(job: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those of the build, and those of the test."""
    build = {
        "sources": [VHDL(source) for source in job["sources"]],
        "hdl_library": job["vhdl_library"],
        "build_args": job["vhdl_flags"],
    }
    test = {
        "test_args": job["vhdl_flags"],
        "hdl_toplevel_library": job["vhdl_library"],
        "parameters": job["parameters"],
        "plusargs": ["--ieee-asserts=disable", *(["--vcd=waves.vcd"] if job.get("waves") else [])],
    }
    return build, test


def verilog_options(work: Path, job: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    sources = [
        link(work, f"source{k}", source.parent) / source.name
        for k, source in enumerate(map(Path, job["sources"]))
    ]
    folders = [link(work, f"include{k}", Path(f)) for k, f in enumerate(job["includes"])]
    folders += [source.parent for source in sources]
    for k, source in enumerate(sources):
        if " " in source.name:
            sources[k] = link(work, f"source{k}{source.suffix}", source)

    waves, is_verilator = bool(job.get("waves")), job["simulator"] == "verilator"
    defines = job["defines"] | ({"PARASEQ_WAVES": 1} if waves else {})
    flags = [f"-D{name}={value}" for name, value in defines.items()]
    # As text, since the runner would put each value in quotes.
    prefix = "-G" if is_verilator else f"-P{job['top']}."
    flags += [f"{prefix}{name}={value}" for name, value in job["parameters"].items()]
    build = {"sources": [*map(Verilog, sources)], "includes": folders, "build_args": flags}
    if not is_verilator:
        if waves:
            os.environ["SIM_CMD_SUFFIX"] = "-vcd"  # overrides the runner's -none
        return build, {}
    flags += verilator_flags(work, job)
    seed = job["seed"] % (2**31 - 1) + 1
    plusargs = ["+verilator+rand+reset+2", f"+verilator+seed+{seed}"]
    return build | {"waves": waves}, {"plusargs": plusargs}


def main() -> None:
    work = Path.cwd()
    job = json.loads((work / "job.json").read_text())
    folder = Path(job["folder"])
    if "path" in job:
        sys.path.insert(0, job["path"])
    build, test = vhdl_options(job) if job["simulator"] == "ghdl" else verilog_options(work, job)
    runner = get_runner(job["simulator"])
    runner.build(
        hdl_toplevel=job["top"],
        build_dir=folder,
        timescale=("1ns", "1ps"),
        always=True,
        log_file=work / "build.log",
        **build,
    )
    (work / "compiled").touch()
    if "path" not in job:  # our own tests word their messages, and rewriting takes seconds
        os.environ["COCOTB_REWRITE_ASSERTION_FILES"] = ""
    for number in itertools.count():
        runner.test(
            test_module=job["module"],
            hdl_toplevel=job["top"],
            seed=job["seed"],
            results_xml=str(work / f"results{number:02}.xml"),
            log_file=work / f"sim{number:02}.log",
            **copy.deepcopy(test),  # the runner adds to its lists
        )
        # The tests ask for another simulation when they need the design's initial values again.
        if not (folder / job["again"]).exists():
            break
        (folder / job["again"]).unlink()


if __name__ == "__main__":
    main()
