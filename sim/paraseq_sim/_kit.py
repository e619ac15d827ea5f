"""A core's package, with the plain Verilog testbench that the models fill, and its FuseSoC file."""

import dataclasses
import itertools
import random
from typing import Any

from paraseq import Spec
from paraseq_hdl import Figures, register_writes
from paraseq_hdl._package import Package, make_package
from paraseq_hdl._ports import Port
from paraseq_hdl._templates import render

from ._generator_model import GeneratorModel
from ._model import Beat
from ._scoreboard import make_model
from ._settings import random_code, stage_range

_MOST_BEATS, _MOST_BITS = 2048, 1 << 19  # of the vectors


def full_package(spec: Spec, figures: Figures | None = None) -> Package:
    package = make_package(spec, figures)
    files = {
        f"{spec.name}_tb.v": render(
            "testbench.v", "paraseq_sim", spec=spec, **_vectors(spec, package.ports)
        ),
        f"{spec.name}.core": render("fusesoc.core", "paraseq_sim", spec=spec),
    }
    return dataclasses.replace(package, files=package.files | files)


def _vectors(spec: Spec, ports: list[Port]) -> dict[str, Any]:
    model, rng = make_model(spec), random.Random(0)
    widths = {port.name: port.width for port in ports}
    most = min(_MOST_BEATS, _MOST_BITS // widths["m_axis_tdata"])
    inputs: list[Beat] = []
    outputs: list[Beat] = []

    def play(beats: list[Beat]) -> None:
        for beat in beats:
            if len(outputs) < most:
                inputs.append(beat)
                (response,) = model.respond([beat])
                outputs.extend(response.as_beats(0, min(response.beats, most - len(outputs))))

    writes, before_writes = [], (0, 0)
    if not isinstance(model, GeneratorModel):
        count = min(2 * spec.code.length // spec.core.lanes + 32, most)
        inputs = [model.random_input(rng) for _ in range(count)]
        outputs = model.respond(inputs)[0].as_beats(0, count)
    else:
        size = 1 if spec.schedule else spec.code.size
        members = [model.command(row, col) for row, col in itertools.product(range(size), repeat=2)]
        if spec.core.kind == "programmable":
            play(members[: most // 2 // model.beats_per_input])
            model.load(code := random_code(spec, stage_range(spec)[-1], rng))
            writes, before_writes = register_writes(spec, code), (len(inputs), len(outputs))
        play(members + [model.random_input(rng) for _ in range(4)])
    return {
        "ports": ports,
        "widths": widths,
        "into": model.input_prefix,
        "inputs": inputs,
        "outputs": outputs,
        "writes": writes,
        "before_writes": before_writes,
    }
