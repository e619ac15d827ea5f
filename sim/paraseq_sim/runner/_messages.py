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
    cause = _missing(log)
    quoted = tail("\n".join(lines[:8] or log.splitlines()[:8]))
    return CompileError(f"{simulator.title} cannot compile the {language}: {cause}\n{quoted}")


def _missing(log: str) -> str:
    """What the compiler lacked, and how to give it. It is empty if that is not the trouble."""
    for name in re.findall(_UNKNOWN_NAME, log):
        for vendor, pattern in _PRIMITIVES.items():
            if re.fullmatch(pattern, name, re.IGNORECASE):
                return (
                    f"{name} is a vendor's primitive ({vendor}), and its simulation model is "
                    "missing; add the vendor's model with --rtl, or for VHDL with --library"
                )
    for pattern, text in _MISSING.items():
        if found := re.search(pattern, log):
            return text.format(next(filter(None, found.groups())))
    return unread_file(log)


def without_cocotbs_own_lines(log: str) -> str:
    """What the tests and the design printed."""
    return _COCOTBS_OWN.sub("", log)


def unread_file(log: str) -> str:
    """A message on the first file that the design could not open, if there is one."""
    if not (found := re.search(_UNREAD, log)):
        return ""
    name = next(filter(None, found.groups()))
    return f"the design reads {name}, which is neither beside its source nor in the working folder"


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
