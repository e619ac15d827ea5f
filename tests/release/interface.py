# amaranth: UnusedElaboratable=no
"""What programs can rely on, as data. To record a release, check it out and run:

python tests/release/interface.py > tests/release/COMMIT.json
"""

import dataclasses
import functools
import importlib
import inspect
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import typer.main
from typer.testing import CliRunner

import paraseq
import paraseq_hdl
import paraseq_sim
from paraseq_cli._app import app

MODULES = ["paraseq", "paraseq.butson", "paraseq.paper", "paraseq_hdl", "paraseq_sim"]
MODULES += ["paraseq_sim.fixtures", "paraseq_cli"]
GOLAY = paraseq.golay(4, 3, linear=[1, 0, 3])
TERNARY = paraseq.seed(3, ["fourier:3"] * 3)
TRAIN = paraseq.Spec(GOLAY, pulses=paraseq.Pulses(period=20, count=4, order="thue-morse"))
CORES = {
    "generator": paraseq.Spec(GOLAY),
    "phases": paraseq.Spec(TERNARY).replace(output="phase", lanes=3),
    "payload": paraseq.Spec(GOLAY).replace(payload=True, lanes=2, iq_bits=12),
    "schedule": paraseq.load("802.11ad-sc-preamble").replace(lanes=8),
    "programmable": paraseq.Spec(GOLAY).replace(kind="programmable"),
    "programmable ternary": paraseq.Spec(TERNARY).replace(kind="programmable"),
    "programmable wide": paraseq.Spec(paraseq.golay(1024, 2)).replace(kind="programmable"),
    "correlator": paraseq.load("802.11ad-32").replace(kind="correlator", input_bits=8),
    "halved": paraseq.Spec(GOLAY).replace(kind="correlator", input="complex", scaling="halve"),
    "held": paraseq.Spec(paraseq.golay(2, length=10)).replace(hold=4, lanes=2),
    "pulses": TRAIN,
    "receiver": TRAIN.replace(kind="receiver", input="complex", input_bits=6, rows=[1, 0], lanes=2),
}
GA128 = Path(__file__).parents[2] / "examples/plain/ga128.v"
# Between them, these give every key a value that is not null.
JSON_COMMANDS = [
    "build 802.11ad-32 -o core --output phase --synth --beats 64",
    "build 802.11ad-32 -o unsimulated --no-verify",
    "verify core --beats 64",
    "prove core",
    "synth 802.11ad-32 --output phase --seeds 1",
    "show 802.11ad-sc-preamble",
    "show 802.11ad-32 --matrix",
    "count --q 2 --size 2 --m 3",
    "search --q 2 --size 2 --m 2 --jobs 1",
    "check pair.txt",
    "check wrong.txt",
    "identify pair.txt",
    "presets",
    "presets 802.11ad-32",
    "verify 802.11ad-128 --output phase --rtl ga128.v --top ga128 --reset rst_n --reset-low "
    "--enable ce --valid valid --data chip",
    "compare pair.toml pair.txt",
    "compare pair.toml wrong.txt --col 1",
    "compare 802.11ad-128 noisy.npy --analog",
    "lengths --q 4 --near 1000",
]


def parameters(function):
    """Each parameter as [name, kind, default]; the default is None where there is none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """The names that a class defines for its users, with the parameters of its methods."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("paraseq")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    found = {}
    for name in sorted(names):
        if not name.startswith(("_", "model_")):
            value = getattr(kind, name, None)
            found[name] = parameters(value) if inspect.isroutine(value) and callable(value) else []
    return found


def results():
    """Objects whose classes are not exported, but which users get back."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "wrong.txt")).write_text("+++-++-+\n+++---++\n")
        verdict = paraseq.check([file])
        comparison = paraseq.compare(paraseq.Spec(paraseq.golay(2, 3)), file)
        build = paraseq_sim.build(CORES["generator"], Path(folder, "core"), verify=False)
    return {
        "build()": build,
        "compare()": comparison,
        "check()": verdict,
        "check().worst": verdict.worst,
        "check().wrong_chip": verdict.wrong_chip,
        "identify()": paraseq.identify([0, 0, 0, 1], 2),
        "gbf_matrix()": paraseq.gbf_matrix(GOLAY),
        "hadamard()": paraseq.hadamard(2, "walsh:2"),
        "seed()": TERNARY,
        "golay()": GOLAY,
        "recursion()": CORES["correlator"].code,
        "chain()": paraseq.chain(GOLAY, [GOLAY]),
        "interleave()": paraseq.interleave([GOLAY] * 2, [GOLAY] * 2),
        "table()": paraseq.table(2, pair=[[0, 0], [0, 1]]),
        **{f"{name}.core": spec.core for name, spec in CORES.items()},
    }


def python_names():
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value, title = getattr(module, name), f"{module.__name__}.{name}"
            is_error = inspect.isclass(value) and issubclass(value, Exception)
            if is_error:
                found |= {f"{title} is a {base.__name__}": [] for base in value.__mro__}
            found[title] = parameters(value) if callable(value) and not is_error else []
            if inspect.isclass(value):
                found |= {f"{title}.{key}": entry for key, entry in members(value).items()}
    for title, value in results().items():
        found |= {f"{title}.{key}": entry for key, entry in members(type(value)).items()}
        if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
            found |= {f"{title}.{key}": [] for key in inspect.signature(type(value)).parameters}
    return found


def choices(usage, flag):
    listed = re.search(rf"{flag} [<[](\w+(?:\|\w+)+)", usage)
    return listed[1].split("|") if listed else []


def command_flags():
    root, found = typer.main.get_command(app), {}
    for name, command in {"": root, **root.commands}.items():
        usage = CliRunner().invoke(app, [*name.split(), "--help"]).stdout
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        for p in command.params:
            facts = {
                "required": p.required,
                "takes a value": not getattr(p, "is_flag", False),
                "repeats": p.multiple or p.nargs == -1,
                "choices": choices(usage, p.opts[0]),
                "default": None if p.default in (None, False) else str(p.default),
            }
            flags = [f"#{arguments.index(p)}"] if p in arguments else p.opts + p.secondary_opts
            found |= {f"paraseq {name} {flag}": facts for flag in flags}
    return found


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for entry in value for found in key_paths(entry, f"{path}[]")}
    if isinstance(value, dict):
        return {path} | {p for key, v in value.items() for p in key_paths(v, f"{path}.{key}")}
    return {path}


@functools.cache
def json_keys():
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pair.txt").write_text("+++-++-+\n+++---+-\n")
        Path(folder, "wrong.txt").write_text("+++-++-+\n+++---++\n")
        Path(folder, "pair.toml").write_text(paraseq.dumps(paraseq.golay(2, 3)))
        chips = 1 - 2.0 * paraseq.load("802.11ad-128").code.member(0, 0)
        np.save(Path(folder, "noisy.npy"), chips + np.random.default_rng(1).normal(0, 0.1, 128))
        shutil.copy(GA128, folder)
        for line in JSON_COMMANDS:
            command = [sys.executable, "-m", "paraseq_cli", *line.split(), "--json"]
            done = subprocess.run(command, cwd=folder, capture_output=True, timeout=600)
            assert done.stdout, os.fsdecode(done.stderr)
            found[line] = sorted(key_paths(json.loads(done.stdout)))
    return found


def ports():
    """Read from the emitted top module."""
    found = {}
    for name, spec in CORES.items():
        top = re.search(rf"(?ms)^module {spec.name} \(.*?^\);", paraseq_hdl.verilog(spec))[0]
        declared = re.findall(r"(?m)^ *(input|output) +\w+ +(?:\[(\d+):0\])? *(\w+)", top)
        found[name] = [f"{way} {int(high or 0) + 1} {port}" for way, high, port in declared]
    return found


def component_members():
    components = {
        "Generator": paraseq_hdl.Generator(GOLAY, payload=True),
        "ProgrammableGenerator": paraseq_hdl.ProgrammableGenerator(GOLAY),
        "Correlator": paraseq_hdl.Correlator(GOLAY),
        "Receiver": paraseq_hdl.Receiver(GOLAY, TRAIN.pulses),
    }
    return {
        name: [
            f"{'.'.join(path)} {member!r}" for path, member, _ in core.signature.flatten(obj=core)
        ]
        for name, core in components.items()
    }


def register_writes():
    return {
        name: [list(write) for write in paraseq_hdl.register_writes(spec, spec.code)]
        for name, spec in CORES.items()
        if name.startswith("programmable")
    }


PARTS = [python_names, command_flags, json_keys, ports, component_members, register_writes]

if __name__ == "__main__":
    sections = []
    for part in PARTS:
        lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part().items()]
        sections.append(f'"{part.__name__}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(sections) + "\n}")
