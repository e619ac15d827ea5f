"""A core's source in each language, printed from one netlist."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from paraseq import Spec
from paraseq.support import check_vhdl_name

from ..cores import CoreComponent, core_ports, make_core
from ..netlist import Listing, arrange, flatten, tidy, tune
from ._amaranth import print_amaranth
from ._header import header_paragraphs
from ._lines import Header
from ._verilog import print_verilog
from ._vhdl import print_vhdl


class Language(NamedTuple):
    suffix: str  # of the file's name, after the core's name
    print: Callable[[Listing, Header], str]


SOURCE_LANGUAGES = {
    "verilog": Language(".v", print_verilog),
    "vhdl": Language(".vhd", print_vhdl),
    "amaranth": Language("_amaranth.py", print_amaranth),
}


def verilog(spec: Spec) -> str:
    """Return a core's Verilog, as `paraseq build` writes it to `NAME.v`.

    The text is the same on every call, and holds no path.

    Parameters
    ----------
    spec : Spec
        The code, the module's name and the core's options.

    Returns
    -------
    str
        One module of Verilog-2005, which needs no other file.

    Examples
    --------
    >>> import paraseq, paraseq_hdl
    >>> spec = paraseq.Spec(paraseq.golay(2, 5), name="golay32").replace(lanes=2)
    >>> text = paraseq_hdl.verilog(spec)
    >>> print(text.splitlines()[0])
    // golay32: a generator of 2 x 2 sequences of length 32 with 2 phases.
    >>> "module golay32" in text
    True
    """
    return core_sources(make_core(spec), spec, ["verilog"])["verilog"]


def core_sources(core: CoreComponent, spec: Spec, languages: Sequence[str]) -> dict[str, str]:
    """Return the core's source in each of `languages`, which are keys of `SOURCE_LANGUAGES`."""
    if "vhdl" in languages:
        check_vhdl_name(spec.name)
    ports = core_ports(core)
    netlist = tidy(flatten(core, ports))
    tune(netlist, spec.core.target)
    listing = arrange(netlist, spec.name)
    header = Header(spec.name, ports, header_paragraphs(spec, core))
    return {name: SOURCE_LANGUAGES[name].print(listing, header) for name in languages}
