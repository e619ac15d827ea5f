"""A spec's name becomes a module and file names, so it must be legal as both."""

import re
import unicodedata

from ._errors import InputError, brief

MAX_NAME = 100

# IEEE 1364-2005 and 1800-2017, since tools read .v files as either, and Icarus's own few.
_KEYWORDS = """
accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle
checker class clocking cmos config const constraint context continue cover covergroup coverpoint
cross deassign default defparam design disable dist do edge else end endcase endchecker endclass
endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually
expect export extends extern final first_match for force foreach forever fork forkjoin function
generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies
import incdir include initial inout input inside instance int integer interconnect interface
intersect join join_any join_none large let liblist library local localparam logic longint
macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor
noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive
priority process program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually
s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled
signed small soft solve specify specparam static std string strong strong0 strong1 struct super
supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time
timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union
unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor
"""
KEYWORDS = frozenset(_KEYWORDS.split())

# IEEE 1076-2008, which has those of VHDL-93.
_VHDL_KEYWORDS = """
abs access after alias all and architecture array assert assume assume_guarantee attribute begin
block body buffer bus case component configuration constant context cover default disconnect downto
else elsif end entity exit fairness file for force function generate generic group guarded if impure
in inertial inherit inout is label library linkage literal loop map mod nand new next nor not null
of on open or others out package parameter port postponed procedure process property protected pure
range record register reject release rem report restrict restrict_guarantee return rol ror select
sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected
units until use variable vmode vprop vunit wait when while with xnor xor
"""
VHDL_KEYWORDS = frozenset(_VHDL_KEYWORDS.split())
# An entity of such a name would hide what the files use.
_VHDL_LIBRARY_NAMES = """
ieee std work std_logic std_ulogic std_logic_vector unsigned signed natural integer boolean string
resize rising_edge to_integer to_unsigned shift_left shift_right std_logic_1164 numeric_std standard
true false failure note ns
"""

# Verilator refuses a top module named as one of its ports; the rest name paraseq's own modules.
_TAKEN = re.compile(r"aclk|aresetn|event_bad_command|[sm]_axis?_\w+|paraseq__\w*|\w*__core\w*")


def checked_name(name: object) -> str:
    """Return `name` if it can name a Verilog module and a file. Otherwise suggest one that can."""
    if not isinstance(name, str):
        problem = "is not text"
    elif "/" in name or "\\" in name:
        problem = "holds a path, but the output folder is chosen with -o"
    elif len(name) > MAX_NAME:
        problem = f"is longer than the limit of {MAX_NAME} characters"
    elif not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        problem = "is not an identifier: letters, digits and _, with no digit first"
    elif name in KEYWORDS:
        problem = "is a Verilog or SystemVerilog keyword"
    elif _TAKEN.fullmatch(name):
        problem = "is taken by a port or an inner module of the core"
    else:
        return name
    fix = legal_name(re.split(r"[/\\]", str(name))[-1])
    raise InputError(f"{brief(name)} {problem}; use a name such as {brief(fix)}", "name")


def check_vhdl_name(name: str) -> None:
    """Refuse a name that is legal in Verilog but cannot name a VHDL entity."""
    if not re.fullmatch(r"[A-Za-z](_?[A-Za-z0-9])*", name):
        problem = "is illegal in VHDL, where each _ stands between two letters or digits"
    elif name.lower() in VHDL_KEYWORDS:
        problem = "is a reserved word of VHDL, in any case"
    elif name.lower() in _VHDL_LIBRARY_NAMES.split() or _TAKEN.fullmatch(name.lower()):
        problem = "would hide a port or a standard name in VHDL, which ignores case"
    else:
        return
    raise InputError(
        f"{brief(name)} {problem}; use a name such as 'core_{legal_name(name)}'", "name"
    )


def legal_name(text: str) -> str:
    """Return the legal name that is nearest to some text, such as a file's stem."""
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))  # drop accents
    name = re.sub(r"[^A-Za-z0-9]+", "_", plain)[: MAX_NAME - 5].strip("_") or "code"
    taken = name[0].isdigit() or name in KEYWORDS or _TAKEN.fullmatch(name)
    return f"code_{name}" if taken else name
