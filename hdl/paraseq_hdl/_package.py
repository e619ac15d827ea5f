"""Everything that `build` writes for a spec."""

import textwrap
from dataclasses import dataclass

from paraseq import Spec, dumps, gbf

from ._commands import command_layout, command_ranges
from ._cores import make_core
from ._ports import Port
from ._registers import register_map
from ._synth import Figures
from ._templates import render
from ._verilog import core_verilog

_LONGEST_FORMULA = 2000  # characters


@dataclass(frozen=True)
class Package:
    spec: Spec
    latency: int
    ports: list[Port]
    files: dict[str, str]  # the text under each file name


def make_package(spec: Spec, figures: Figures | None = None) -> Package:
    core, name = make_core(spec), spec.name
    ports, formula = core._ports(), str(gbf(spec.code))
    facts = {
        "spec": spec,
        "core": core,
        "ports": ports,
        "command": command_layout(spec),
        "ranges": command_ranges(spec),
        "figures": figures,
        "registers": register_map(spec) if spec.core.kind == "programmable" else None,
        "formula": textwrap.wrap(formula, 90) if len(formula) <= _LONGEST_FORMULA else None,
    }
    files = {
        f"{name}.v": core_verilog(core, spec),
        f"{name}.toml": dumps(spec),
        f"{name}.md": render(f"{spec.core.kind}.md", **facts),
        f"test_{name}.py": render("test.py", **facts),
    }
    if facts["registers"]:
        files[f"{name}.h"] = render("registers.h", **facts)
    return Package(spec, core.latency, ports, files)
