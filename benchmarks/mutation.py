"""Who checks the checker: seeded edits of emitted Verilog, against `verify` and `prove`.

    python benchmarks/mutation.py [mutants for each core] [seed]

A mutant that both pass must be shown equal to the original by a third tool, ABC's sequential
equivalence check. The exit code is 1 if one is not.
"""

import collections
import random
import re
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import paraseq
import paraseq_sim
from paraseq_hdl import verilog
from paraseq_hdl.cores import core_ports, make_core
from paraseq_hdl.tools import call, command

_SWAPS = {" & ": " | ", " | ": " & ", " ^ ": " | ", " + ": " - ", " - ": " + ", " == ": " != "}
_SWAPS |= {" < ": " <= ", "= ~ ": "= ", "= ! ": "= ", "= rst;": "= 0;"}
_GOLAY = paraseq.golay(4, 4, permutation=[2, 0, 3, 1], linear=[1, 0, 3, 2])


def _spec(code: paraseq.Code, name: str, **core: object) -> paraseq.Spec:
    return paraseq.Spec(code, name).replace(**core)


CORES = [
    _spec(paraseq.golay(2, 32, permutation=[*range(31, -1, -1)]), "long", output="phase"),
    _spec(paraseq.seed(3, ["fourier:3"] * 4, linear=[1, 2, 0]), "ternary", lanes=3, iq_bits=8),
    _spec(_GOLAY, "payload", payload=True, lanes=2, output="phase"),
    _spec(_GOLAY, "programmable", kind="programmable", output="phase"),
    _spec(paraseq.load("802.11ad-32").code, "correlator", kind="correlator", input_bits=3),
]


def edits(text: str) -> Iterator[tuple[int, int, str]]:
    """Each (start, end, replacement): an operator swapped, or a bit of a constant flipped."""
    for line in re.finditer(r"^ +(assign|\S+ <=) .*", text, re.M):
        for old, new in _SWAPS.items():
            for found in re.finditer(re.escape(old), line[0]):
                yield line.start() + found.start(), line.start() + found.end(), new
        for found in re.finditer(r"(?<=\d'h)[0-9a-f]+", line[0]):
            value = int(found[0], 16)
            for bit in range(max(value.bit_length(), 1)):
                yield (
                    line.start() + found.start(),
                    line.start() + found.end(),
                    f"{value ^ 1 << bit:x}",
                )


def equivalent(spec: paraseq.Spec, original: str, mutant: str, work: Path) -> bool:
    """Whether no inputs after a reset tell them apart. What a valid qualifies counts with it."""
    ports, sides = core_ports(make_core(spec)), []
    inputs = "".join(f", input [{p.width - 1}:0] {p.name}" for p in ports if p.direction == "input")
    text = f"module miter(input aclk, input aresetn{inputs}, output differs);\n"
    for side, source in (("a", original), ("b", mutant)):
        (work / f"{side}.v").write_text(re.sub(rf"\b{spec.name}(?=__core| \()", side, source))
        outputs = [p for p in ports if p.direction == "output"]
        text += "".join(f"wire [{p.width - 1}:0] {side}_{p.name};\n" for p in outputs)
        wired = "".join(f", .{p.name}({side}_{p.name})" for p in outputs)
        text += f"{side} {side}0(.*{wired});\n"
        guards = {"s_axi_bresp": "s_axi_bvalid", "s_axi_rresp": "s_axi_rvalid"}
        guards |= {"s_axi_rdata": "s_axi_rvalid", "m_axis_tlast": "m_axis_tvalid"}
        if spec.core.kind == "correlator" or spec.core.output == "phase":
            guards["m_axis_tdata"] = "m_axis_tvalid"
        seen = (
            f"{side}_{p.name} & {{{p.width}{{{side}_{guards[p.name]}}}}}"
            if p.name in guards
            else f"{side}_{p.name}"
            for p in outputs
        )
        sides.append(f"{{{', '.join(seen)}}}")
    text += "reg known = 0; always @(posedge aclk) known <= known || !aresetn;\n"
    (work / "miter.v").write_text(
        f"{text}assign differs = known && {sides[0]} != {sides[1]};\nendmodule\n"
    )
    script = (
        "read_verilog -sv a.v b.v miter.v; prep -flatten -top miter; memory_map; techmap; "
        "setundef -zero -init; dffunmap; aigmap; opt_clean; write_aiger -zinit miter.aig; "
        "design -reset; read_verilog idle.v; techmap; abc -script check.abc"
    )
    # Yosys only runs ABC on a design, so it gets an idle one, which the script puts back.
    (work / "idle.v").write_text("module idle(input a, b, output c); assign c = a & b; endmodule")
    steps = (
        "write_blif idle.blif; read miter.aig; dprove -T 300; write_status status; read idle.blif"
    )
    (work / "check.abc").write_text(f"{steps}\n")
    call(command("yosys", "synth", native=False), work, "-q", "-p", script)
    return (work / "status").read_text().startswith("snl_UNSAT")


def fate(spec: paraseq.Spec, edit: tuple[int, int, str]) -> str:
    """What became of one mutant."""
    original = verilog(spec)
    mutant = original[: edit[0]] + edit[2] + original[edit[1] :]
    with tempfile.TemporaryDirectory() as name:
        paraseq_sim.build(spec, folder := Path(name), verify=False)
        (folder / f"{spec.name}.v").write_text(mutant)
        if not paraseq_sim.verify(folder, seed=1, beats=4096).passed:
            return "caught by verify"
        if spec.core.kind != "correlator" and not paraseq_sim.prove(folder).proved:
            return "caught by prove"
        if equivalent(spec, original, mutant, folder):
            return "equivalent"
    line = original.count("\n", 0, edit[0])
    print(f"{spec.name}.v:{line + 1} survived as: {mutant.splitlines()[line]}", file=sys.stderr)
    return "missed"


def score(spec: paraseq.Spec, count: int, seed: int, jobs: int = 2) -> collections.Counter[str]:
    text = verilog(spec)
    chosen = random.Random(seed).sample(list(edits(text)), count)
    with ThreadPoolExecutor(jobs) as pool:
        return collections.Counter(pool.map(lambda edit: fate(spec, edit), chosen))


if __name__ == "__main__":
    count, seed = [*map(int, sys.argv[1:]), *(30, 1)[len(sys.argv) - 1 :]]
    outcomes = ["caught by verify", "caught by prove", "equivalent", "missed"]
    print(f"| core | {' | '.join(outcomes)} |\n|---|---|---|---|---|")
    missed = 0
    for core in CORES:
        found = score(core, count, seed)
        print(f"| {core.name} | {' | '.join(str(found[k]) for k in outcomes)} |", flush=True)
        missed += found["missed"]
    sys.exit(missed > 0)
