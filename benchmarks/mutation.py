"""Who checks the checker: seeded edits of Verilog, against `verify` and `prove`.

    python benchmarks/mutation.py [mutants for each core] [seed]

A mutant that both pass must be shown equal to the original by a third tool, ABC's sequential
equivalence check. Then come the designs of `faults.py`, which are wrong by construction. The exit
code is 1 if a mutant differs, ABC cannot decide, a planted fault passes, or the same design without
its fault fails.
"""

import collections
import contextlib
import functools
import random
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import faults
import paraseq
import paraseq_sim
from equivalence import Interface, are_equivalent, interface_of
from paraseq_hdl import verilog
from paraseq_sim import PlainPorts
from paraseq_sim.models import make_model

_SWAPS = {" & ": " | ", " | ": " & ", " ^ ": " | ", " + ": " - ", " - ": " + ", " == ": " != "}
_SWAPS |= {" != ": " == ", " < ": " <= ", " && ": " || ", "~": "", " ? ": " == 0 ? "}
_SWAPS |= {" || ": " && ", " >= ": " > ", "if (": "if (0 & ", "    if (": "    if (1 | "}
_NO_LOGIC = [
    r"(?s:\A.*?^\);)",  # the header and the ports
    r"//.*|\(\*.*",
    r"^ *(reg|initial|wire unused)\b.*(\n {6}(?!if).*[,;]$)*",
    r"\bfor \(.*?\)|\[[kn] [-+] \d+\]",  # a loop could become endless, or leave its array
]
_RADICES = {"b": (2, "b"), "d": (10, "d"), "h": (16, "x")}
_PLAIN = Path(__file__).resolve().parents[1] / "examples" / "plain"
_GOLAY = paraseq.golay(4, 4, permutation=[2, 0, 3, 1], linear=[1, 0, 3, 2])
_GA32 = paraseq.load("802.11ad-32").code


class Core(NamedTuple):
    spec: paraseq.Spec
    plain: PlainPorts | None = None  # for a hand-written core, which is in examples/plain
    widths: Mapping[str, int] = {}  # of its ports that have several bits

    def text(self) -> str:
        return (_PLAIN / f"{self.spec.name}.v").read_text() if self.plain else verilog(self.spec)


def _spec(code: paraseq.Code, name: str, **core: object) -> paraseq.Spec:
    return paraseq.Spec(code, name).replace(**core)


CORES = [
    Core(_spec(paraseq.golay(2, 32, permutation=[*range(31, -1, -1)]), "long", output="phase")),
    Core(
        _spec(paraseq.seed(3, ["fourier:3"] * 4, linear=[1, 2, 0]), "ternary", lanes=3, iq_bits=8)
    ),
    Core(_spec(_GOLAY, "payload", payload=True, lanes=2, output="phase")),
    Core(_spec(_GOLAY, "programmable", kind="programmable", output="phase")),
    Core(_spec(_GA32, "correlator", kind="correlator", input_bits=3)),
    Core(
        paraseq.Spec(
            paraseq.golay(2, 2), "receiver", pulses=paraseq.Pulses(period=6, count=2)
        ).replace(kind="receiver", input_bits=2)
    ),
    Core(
        _spec(
            paraseq.golay(2, 3), "detector", kind="detector", input="complex", input_bits=4
        ).replace(lanes=2, lead=2)
    ),
    Core(
        paraseq.load("802.11ad-128").replace(name="ga128", output="phase"),
        PlainPorts(
            data="chip", reset="rst_n", reset_low=True, enable="ce", valid="valid", then="repeat"
        ),
    ),
    Core(
        _spec(_GA32, "matched32", kind="correlator", input_bits=8),
        PlainPorts(data=["ra", "rb"], sample="x", enable="strobe", valid="valid"),
        {"x": 8, "ra": 14, "rb": 14},
    ),
]


def edits(text: str) -> Iterator[tuple[int, int, str]]:
    """Each (start, end, replacement): an operator, condition or bit changed, or a reset gone."""
    logic = re.sub("|".join(_NO_LOGIC), lambda found: " " * len(found[0]), text, flags=re.M)
    for found in re.finditer(r"!(?!=)", logic):
        yield found.start(), found.end(), ""
    for found in re.finditer(r"(?m)^ +([\w\[\]:]+ <= \d+'s?[bd]\d+);$", logic):
        yield found.start(1), found.end(1), ""
    for old, new in _SWAPS.items():
        for found in re.finditer(re.escape(old), logic):
            yield found.start(), found.end(), new
    for found in re.finditer(r"(\d+)'s?([bdh])([0-9a-f]+)\b(?!:)", logic):
        radix, form = _RADICES[found[2]]
        for bit in range(min(int(found[1]), 8 + int(found[3], radix).bit_length())):
            yield found.start(3), found.end(3), format(int(found[3], radix) ^ 1 << bit, form)


def _interface(core: Core) -> Interface:
    if plain := core.plain:
        names = filter(None, [plain.reset, plain.enable, plain.sample])
        data = [plain.data] if isinstance(plain.data, str) else plain.data
        inputs = {name: core.widths.get(name, 1) for name in names}
        outputs = {name: core.widths.get(name, 1) for name in [plain.valid, *data]}
        reset = "!" * plain.reset_low + plain.reset
        valids = dict.fromkeys(data, plain.valid)
        return Interface(core.spec.name, plain.clock, reset, inputs, outputs, valids)
    valids = {"s_axi_bresp": "s_axi_bvalid", "s_axi_rresp": "s_axi_rvalid"}
    valids |= {"s_axi_rdata": "s_axi_rvalid", "m_axis_tlast": "m_axis_tvalid"}
    if not core.spec.core.marks:
        valids["m_axis_tuser"] = "m_axis_tvalid"
    if not make_model(core.spec).provable or core.spec.core.output == "phase":
        valids["m_axis_tdata"] = "m_axis_tvalid"
    return interface_of(core.spec)._replace(valids=valids)


def abc_verdict(core: Core, original: str, mutant: str, work: Path) -> str:
    """What a valid qualifies counts only with it."""
    is_equivalent = are_equivalent(_interface(core), original, mutant, work)
    return {True: "equivalent", False: "missed", None: "undecided"}[is_equivalent]


def fate(core: Core, edit: tuple[int, int, str]) -> str:
    """What became of one mutant."""
    spec, original = core.spec, core.text()
    mutant = original[: edit[0]] + edit[2] + original[edit[1] :]
    # A failing run leaves its waveform in the current folder.
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(name):
        folder, file = Path(name), Path(name, f"{spec.name}.v")
        if core.plain:
            file.write_text(mutant)
            report = paraseq_sim.verify_rtl(spec, [file], spec.name, plain=core.plain, seed=1)
        else:
            paraseq_sim.build(spec, folder, verify=False)
            file.write_text(mutant)
            report = paraseq_sim.verify(folder, seed=1, beats=4096)
        if not report.passed:
            return "caught by verify"
        if not core.plain and make_model(spec).provable and not paraseq_sim.prove(folder).proved:
            return "caught by prove"
        if (verdict := abc_verdict(core, original, mutant, folder)) == "equivalent":
            return verdict
    line = original.count("\n", 0, edit[0])
    print(f"{spec.name}.v:{line + 1}, {verdict}: {mutant.splitlines()[line]}", file=sys.stderr)
    return verdict


def score(core: Core, count: int, seed: int) -> collections.Counter[str]:
    possible = list(edits(core.text()))
    chosen = random.Random(seed).sample(possible, min(count, len(possible)))
    with ProcessPoolExecutor(2) as pool:
        return collections.Counter(pool.map(functools.partial(fate, core), chosen))


def _planted(kind: str, seed: int, number: int) -> tuple[bool, bool]:
    """Whether the fault was caught; and for the first of a kind, whether its right twin passed."""
    design = faults.KINDS[kind](random.Random(f"{seed} {kind} {number}"))
    if not (is_caught := not design.passes(seed)):
        print(f"missed: {design}", file=sys.stderr)
    return is_caught, bool(number) or design.without_fault().passes(seed)


def main(count: int = 30, seed: int = 1) -> int:
    outcomes = ["caught by verify", "caught by prove", "equivalent", "undecided", "missed"]
    print(f"| core | {' | '.join(outcomes)} |\n{'|---' * (len(outcomes) + 1)}|")
    missed = 0
    for core in CORES:
        found = score(core, count, seed)
        print(f"| {core.spec.name} | {' | '.join(str(found[k]) for k in outcomes)} |", flush=True)
        missed += found["missed"] + found["undecided"]

    print("\n| planted fault | caught | missed | without the fault |\n|---|---|---|---|")
    for kind in faults.KINDS:
        with ProcessPoolExecutor(2) as pool:
            numbers = range(-(-count // 5))
            caught, twins = zip(*pool.map(functools.partial(_planted, kind, seed), numbers))
        twin = "passes" if all(twins) else "FAILS"
        print(f"| {kind} | {sum(caught)} | {caught.count(False)} | {twin} |", flush=True)
        missed += caught.count(False) + twins.count(False)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
