"""The text of every file that `build` writes for a spec."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from paraseq import Spec, dumps
from paraseq_hdl import Figures
from paraseq_hdl.blocks import Port
from paraseq_hdl.cores import core_ports, make_core
from paraseq_hdl.emit import SOURCE_LANGUAGES, core_sources, documents
from paraseq_hdl.synthesis import figure_rows
from paraseq_hdl.tools import render

from ..models import Model, make_model

# The limits of the plain testbench's vectors.
_MOST_BEATS = 2048
_MOST_BITS = 1 << 19


@dataclass(frozen=True)
class Package:
    """A core's output files, before they are written."""

    spec: Spec
    latency: int
    languages: list[str]
    files: dict[str, str]  # the text under each file name


def make_package(spec: Spec, languages: list[str], figures: Figures | None) -> Package:
    """Return the files of a core in these languages. `figures` go into its datasheet."""
    name = spec.name
    core = make_core(spec)
    model = make_model(spec)
    testbench = _testbench_facts(core_ports(core), model)
    rows = figure_rows(figures) if figures else {}
    notes = figures.notes if figures else ()
    texts = documents(core, spec, languages, rows, notes)

    files = {}
    for language, text in core_sources(core, spec, languages).items():
        files[f"{name}{SOURCE_LANGUAGES[language].suffix}"] = text
    files[f"{name}.toml"] = dumps(spec)
    for suffix, text in texts.items():
        files[f"{name}{suffix}"] = text
    files[f"test_{name}.py"] = render(__package__, "test.py", spec=spec, example=model.example())
    files[f"{name}_tb.v"] = render(__package__, "testbench.v", spec=spec, **testbench)
    files[f"{name}.core"] = render(__package__, "fusesoc.core", spec=spec, languages=languages)
    if "vhdl" in languages:
        files[f"{name}_tb.vhd"] = render(__package__, "testbench.vhd", spec=spec, **testbench)
    return Package(spec, core.latency, languages, files)


def _testbench_facts(ports: Sequence[Port], model: Model) -> dict[str, Any]:
    """Return what the templates of the plain testbenches need."""
    widths = {port.name: port.width for port in ports}
    most_beats = min(_MOST_BEATS, _MOST_BITS // widths["m_axis_tdata"])
    vectors = model.vectors(random.Random(0), most_beats)
    low_when_idle = []
    if model.spec.core.marks:
        low_when_idle.append("m_axis_tuser")
    if model.spec.core.output == "pulser":
        low_when_idle.append("m_axis_tdata")
    return {
        **vars(vectors),
        "total": vectors.total or len(vectors.inputs),
        "ports": ports,
        "widths": widths,
        "into": model.input_prefix,
        "has_early_edge": model.frame_beats > 2,  # an edge two clocks after another is too early
        "low_when_idle": low_when_idle,
    }
