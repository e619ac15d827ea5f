"""The parts of the cores: commands, counter, tables, pipeline, delays, bus and registers."""

from ._bus import RegisterFile, axi_lite, bus_ports
from ._commands import Commands, command_layout, command_ranges
from ._counter import Counter
from ._datapath import Datapath, counted_digits
from ._delay import Delay
from ._logic import Lookups, at_least, load, named, select
from ._pipeline import Column, Pipeline, adder_level, adder_tree
from ._ports import Port, extended, packed, stream_ports, unpacked, whole_bytes
from ._registers import address_bits, configuration, register_map, register_writes
from ._samples import beat_layout, samples

__all__ = [
    "Column",
    "Commands",
    "Counter",
    "Datapath",
    "Delay",
    "Lookups",
    "Pipeline",
    "Port",
    "RegisterFile",
    "adder_level",
    "adder_tree",
    "address_bits",
    "at_least",
    "axi_lite",
    "beat_layout",
    "bus_ports",
    "command_layout",
    "command_ranges",
    "configuration",
    "counted_digits",
    "extended",
    "load",
    "named",
    "packed",
    "register_map",
    "register_writes",
    "samples",
    "select",
    "stream_ports",
    "unpacked",
    "whole_bytes",
]
