"""Names that are legal and distinct in every language, and the arrays that names ask for.

A design names the entries of an array `name[0]`, `name[1]`, and so on. The index may stand anywhere
in the name, so `phase[2]_held` is entry 2 of `phase_held`.
"""

import copy
import keyword
import re
from collections import defaultdict
from collections.abc import Iterable

from paraseq.support import KEYWORDS, VHDL_KEYWORDS

from ._expressions import Net, Table, walk_all
from ._form import Netlist

LOOP_VARIABLES = ("k", "i", "n")  # of clocked loops, of initial values, and of generate loops
# What the printed files use for themselves.
_TAKEN = (
    "aclk aresetn unused address value rom_row m self platform lookup range len "
    "mux fill to_sl any_of all_of parity_of rtl unsigned signed resize std_logic natural integer "
    "boolean ieee std work x_interface_info x_interface_parameter"
)
_INDEX = re.compile(r"\[(\d+)\]")


def free_name(name: str, top: str) -> str:
    """Return `name`, with a suffix if it is also the name of the module `top`."""
    return f"{name}_net" if name.lower() == top.lower() else name


class Names:
    """Hands out names that are no keywords in any language, and that differ in more than case."""

    def __init__(self, netlist: Netlist, top: str) -> None:
        self._taken = {*_TAKEN.split(), *KEYWORDS, *VHDL_KEYWORDS, *keyword.kwlist, top.lower()}
        self._taken |= {net.name.lower() for net in (*netlist.inputs, *netlist.outputs)}
        self._taken |= {free_name(name, top) for name in LOOP_VARIABLES}

    def copy(self) -> "Names":
        return copy.deepcopy(self)

    def new(self, wanted: str) -> str:
        """Reserve and return the first free name of `wanted`, `wanted_net`, `wanted_net2`, ..."""
        stem = re.sub(r"[\W_]+", "_", wanted).strip("_") or "net"  # VHDL limits underscores
        name = stem
        attempt = 0
        while name.lower() in self._taken:
            attempt += 1
            name = f"{stem}_net" if attempt == 1 else f"{stem}_net{attempt}"
        self._taken.add(name.lower())
        return name


def give_names(netlist: Netlist, names: Names) -> None:
    """Name all that the netlist declares, and give each entry of an array its index."""
    # Registers come first, since the proof finds them by name.
    for section in netlist.sections:
        _name_nets(section.registers(), names)
    for section in netlist.sections:
        _name_nets(section.wires, names)
    _name_nets(netlist.constants, names)
    reads = [part for part in walk_all(netlist.expressions()) if part.op in ("table", "word")]
    for memory in dict.fromkeys(read.value for read in reads):
        if isinstance(memory, Table):
            stem = _INDEX.sub("", memory.name)
            memory.name = names.new(f"{stem}_table".upper())
        else:
            memory.name = names.new(memory.name)


def _name_nets(nets: Iterable[Net], names: Names) -> None:
    arrays: dict[str, list[Net]] = defaultdict(list)
    for net in nets:
        if _INDEX.search(net.name):
            stem = _INDEX.sub("", net.name, count=1)
            arrays[stem].append(net)
        else:
            net.name = names.new(net.name)
    for stem, entries in arrays.items():
        _name_array(stem, entries, names)


def _name_array(stem: str, entries: list[Net], names: Names) -> None:
    """Make the entries one array, if they have one type and none is missing. Else number them."""
    if len(entries) == 1:
        entries[0].name = names.new(stem)
        return
    indices = [int(_INDEX.findall(net.name)[0]) for net in entries]
    types = {(net.width, net.signed, net.init is None) for net in entries}
    is_complete = sorted(indices) == list(range(len(entries)))
    if len(types) == 1 and is_complete:
        name = names.new(stem)
        for net, index in zip(entries, indices):
            net.name = name
            net.index = index
    else:
        for net, index in zip(entries, indices):
            net.name = names.new(f"{stem}_{index}")
