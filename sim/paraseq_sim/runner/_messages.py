"""What simulators print, as far as it decides the verdict."""

import re

from paraseq_hdl.tools import tail

from ._design import CompileError
from ._simulators import Simulator

DESIGN_TEST = "design_reports_no_error"  # the name that a design's own failure has in a report

_COMPLAINT = re.compile(r"(?i)error|sorry|not found|not bound|:\d+:\d+:")
# For each thing that a compiler can lack: how the simulators say so, and the advice for the user.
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
    r'cannot find resource library "(\w+)"': (
        "the library {} is missing; give its files with --library NAME=FILE"
    ),
    r'unit "(\w+)" not found in library "(?!work")': (
        "the package or entity {} is missing; give its file with --library NAME=FILE, or --rtl"
    ),
    r"Unknown module type: (\w+)|containing (?:module|interface): '(\w+)'"
    r'|component "(\w+)" is not bound|unit "(\w+)" not found': (
        "the module or package {} is missing; add its file with --rtl"
    ),
}
_UNKNOWN_NAME = (
    r"""(?:module type: |containing module: '|(?:component|declaration for|unit) ")(\w+)"""
)
# The names of each vendor's primitives, whose simulation models come with its tools.
_PRIMITIVES = {
    "Xilinx": r"bufg\w*|buf[hr]|[io]o?buf\w*|srlc?(16|32)e?|dsp(48|58)\w*|ramb\d\w*|ram\d+[xm]\w*"
    r"|uram288\w*|rom\d+x1|fd[rscp]e?|lut[1-6](_2)?|carry[48]|muxf[789]|mmcme\w+|plle\w+"
    r"|[io]ddre?\d?|[io]serdese\w+|fifo(18|36)\w*|xpm_\w+|\w+_macro",
    "Intel": r"alt(syncram|shift_taps|pll|ddio_\w+|mult_\w+|era_\w+)|lpm_\w+|[sd]cfifo|cyclone\w+",
    "Lattice": r"sb_\w+|p?dpw?16k\w+|ehxpll\w*|mult18x18\w*|[io]ddrx\w+|trellis_\w+|fd1[ps]3\w+",
}
_UNREAD = (
    r"\$readmem\w: Unable to open (.+?) for reading|%Warning: (.+?):0: \$readmem file not found"
    r'|cannot open file "(.+?)"'
)
# A record of one of cocotb's own loggers with its further lines, a warning about the code of a
# library that we use, or a simulator's greeting.
_OWN_LOGGERS = r"cocotb\.(regression|initialize) |(py)?gpi |py\.warnings .*cocotbext"
_COCOTBS_OWN = re.compile(
    rf"(?m)^ *[-\d.]+ns +[A-Z]+ +({_OWN_LOGGERS}).*\n( {{50}}.*\n)*"
    r"|^(loading VPI module|VPI module loaded|- :0: Verilog \$finish).*\n"
)
# How a design's own $error, $fatal or failed assertion is printed. The groups are quoted.
_FAILURES = [
    r"(?:ERROR|FATAL): (\S[^\n]*?:\d+: (?s:.*?))\n\s+Time: \d+ Scope:",  # Icarus
    r"%(?:Error|Fatal): (.*)",  # Verilator
    r"%Warning-USER(?:ERROR|FATAL): (.*)",  # Verilator, as it elaborates
    r"(\S+:\d+):\d+:@\w+:\((?:psl )?(?:assertion|report) (?:error|failure)\)(:.*)",  # GHDL
    r"ghdl[\w.-]*:error: ((?:bound|index|overflow|null|divi|direction).*)",
]


def compile_error(simulator: Simulator, log: str) -> CompileError:
    """Return an error that gives the likely cause, and quotes the compiler's first complaints."""
    language = "VHDL" if simulator.name == "ghdl" else "Verilog"
    lines = log.splitlines()
    complaints = [line for line in lines if _COMPLAINT.search(line)]
    quoted = tail("\n".join((complaints or lines)[:8]))
    cause = _missing(log)
    return CompileError(f"{simulator.title} cannot compile the {language}: {cause}\n{quoted}")


def _first_group(found: re.Match[str]) -> str:
    """Return the group that matched, in a pattern with one for each alternative."""
    return next(group for group in found.groups() if group)


def _missing(log: str) -> str:
    """Return what the compiler lacked and how to give it, or "" if nothing was missing."""
    for name in re.findall(_UNKNOWN_NAME, log):
        for vendor, pattern in _PRIMITIVES.items():
            if re.fullmatch(pattern, name, re.IGNORECASE):
                return (
                    f"{name} is a vendor's primitive ({vendor}), and its simulation model is "
                    "missing; add the vendor's model with --rtl, or for VHDL with --library"
                )
    for pattern, text in _MISSING.items():
        if found := re.search(pattern, log):
            return text.format(_first_group(found))
    return unread_file(log)


def without_cocotbs_own_lines(log: str) -> str:
    """Return only what the tests and the design printed."""
    return _COCOTBS_OWN.sub("", log)


def unread_file(log: str) -> str:
    """Return a message on the first file that the design could not open, or else ""."""
    found = re.search(_UNREAD, log)
    if not found:
        return ""
    name = _first_group(found)
    return f"the design reads {name}, which is neither beside its source nor in the working folder"


def design_failure(log: str) -> str | None:
    """Describe the design's first `$error`, `$fatal`, `$stop`, `$finish` or failed assertion."""
    for pattern in _FAILURES:
        if found := re.search(pattern, log):
            words = "".join(found.groups()).split()
            text = " ".join(words)[:400]
            if re.search(r":\d+:$", text):  # a file and a line, with no message
                text += " a failed assertion, or $error"
            return f"the design reported: {text}"
    if "** VVP Stop(" in log:
        return "the design called $stop"
    if found := re.search(r"simulation (stop|finish)(?:p?ed) @", log):
        return f"the design called std.env.{found[1]}"
    if found := re.search(r"(\S+:\d+): (?:Verilog \$finish|\$finish called)", log):
        return f"the design called $finish, at {found[1]}"
    if re.search(r"SimFailure|[Ss]imulator shut down prematurely", log):
        return "the simulation ended early, as it does when the design calls $finish"
    return None
