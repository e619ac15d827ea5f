"""A core's source in each language, printed from one netlist."""

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

from paraseq import Spec, gbf
from paraseq.support import check_vhdl_name

from ..cores import CoreComponent, core_ports, make_core
from ..netlist import Netlist, flatten, tidy
from ._amaranth import print_amaranth
from ._lines import Header
from ._verilog import print_verilog
from ._vhdl import print_vhdl

_LONGEST_FORMULA = 600  # characters


class Language(NamedTuple):
    suffix: str  # after the core's name
    print: Callable[[Netlist, Header], str]


SOURCE_LANGUAGES = {
    "verilog": Language(".v", print_verilog),
    "vhdl": Language(".vhd", print_vhdl),
    "amaranth": Language("_amaranth.py", print_amaranth),
}


def verilog(spec: Spec) -> str:
    """The text of `NAME.v`. It is the same on every call, and holds no path."""
    return core_sources(make_core(spec), spec, ["verilog"])["verilog"]


def core_sources(core: CoreComponent, spec: Spec, languages: Sequence[str]) -> dict[str, str]:
    """The text for each language."""
    if "vhdl" in languages:
        check_vhdl_name(spec.name)
    ports = core_ports(core)
    netlist = tidy(flatten(core, ports), spec.name)
    header = Header(spec.name, ports, _paragraphs(spec, core.latency))
    return {name: SOURCE_LANGUAGES[name].print(netlist, header) for name in languages}


def _paragraphs(spec: Spec, latency: int) -> list[str]:
    code, formula = spec.code, str(gbf(spec.code))
    if len(formula) > _LONGEST_FORMULA:
        formula = (
            f"{formula[:_LONGEST_FORMULA].rpartition(' + ')[0]} + ... (`paraseq show` has it all)"
        )
    keys = spec.core.arguments() | (spec.pulses.model_dump() if spec.pulses else {})
    listed = ", ".join(f"{key} = {json.dumps(v)}" for key, v in keys.items() if v is not None)
    return [
        f"{spec.name}: a {spec.core.kind} core for a complete complementary code.",
        "",
        "Sample t of member (0, 0) is exp(2 pi i f / q), with the digits of t counted from the "
        "lowest:",
        f"f = {formula}",
        "",
        f"Parameters: q = {code.q}, N = {code.size}, L = {code.length}, {listed}.",
        f"Latency: {latency} clocks. {spec.name}.md is the datasheet.",
        f"Made by paraseq. To change it, edit the spec and run: paraseq build {spec.name}.toml "
        "-o .",
        "",
        "Some registers load through gates, as in `r <= new & load | r & ~load`. On small FPGAs "
        "that "
        "is faster than an enable pin.",
    ]
