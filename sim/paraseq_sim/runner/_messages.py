"""What simulators print, as far as it decides the verdict."""

import re

from paraseq_hdl.tools import tail

from ._design import CompileError
from ._simulators import Simulator

DESIGN_TEST = "design_reports_no_error"  # the name that a design's own failure has in a report

_MISSING = {
    r"Include file (\S+) not found|Cannot find include file: '?([^\s']+)": (
        "the include file {} is missing; give its folder with --include"
    ),
    r"parameter (\w+) not found|not found in the design: (\w+)|top entity generic '(\w+)'": (
        "the top has no parameter {} that can be set"
    ),
    r'root module "(\w+)"|--top-module \'(\w+)\' was not found|cannot find entity or \w+ (\w+)': (
        "the files have no top {}; correct --top"
    ),
    r"Unknown module type: (\w+)|containing module: '(\w+)'|component \"(\w+)\" is not bound"
    r'|unit "(\w+)" not found': "the module or package {} is missing; add its file with --rtl",
}
_FAILURES = [
    r"(?:ERROR|FATAL): (\S[^\n]*?:\d+: (?s:.*?))\n\s+Time: \d+ Scope:",  # Icarus
    r"%(?:Error|Fatal): (.*)",  # Verilator
    r"%Warning-USER(?:ERROR|FATAL): (.*)",  # Verilator, as it elaborates
    r"(\S+:\d+):\d+:@\w+:\((?:psl )?(?:assertion|report) (?:error|failure)\)(:.*)",  # GHDL
    r"ghdl[\w.-]*:error: ((?:bound|index|overflow|null|divi|direction).*)",
]


def compile_error(simulator: Simulator, log: str) -> CompileError:
    language = "VHDL" if simulator.name == "ghdl" else "Verilog"
    lines = [
        line
        for line in log.splitlines()
        if re.search(r"(?i)error|sorry|not found|not bound|:\d+:\d+:", line)
    ]
    cause = ""
    for pattern, text in _MISSING.items():
        if not cause and (found := re.search(pattern, log)):
            cause = " " + text.format(next(filter(None, found.groups())))
    quoted = tail("\n".join(lines[:8] or log.splitlines()[:8]))
    return CompileError(f"{simulator.title} cannot compile the {language}:{cause}\n{quoted}")


def design_failure(log: str) -> str | None:
    """The design's first `$error`, `$fatal`, `$stop`, `$finish` or failed assertion, quoted."""
    for pattern in _FAILURES:
        if found := re.search(pattern, log):
            text = " ".join("".join(found.groups()).split())[:400]
            bare = re.search(r":\d+:$", text)
            return f"the design reported: {text}{' a failed assertion, or $error' if bare else ''}"
    if "** VVP Stop(" in log:
        return "the design called $stop"
    if found := re.search(r"simulation (stop|finish)(?:p?ed) @", log):
        return f"the design called std.env.{found[1]}"
    if found := re.search(r"(\S+:\d+): (?:Verilog \$finish|\$finish called)", log):
        return f"the design called $finish, at {found[1]}"
    if re.search(r"SimFailure|[Ss]imulator shut down prematurely", log):
        return "the simulation ended early, as it does when the design calls $finish"
    return None
