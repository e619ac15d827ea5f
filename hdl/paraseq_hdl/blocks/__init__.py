"""The parts of the cores: commands, counter, tables, pipeline, delays, bus and registers."""

from ._bus import RegisterFile, axi_lite, bus_ports
from ._commands import Commands, command_layout, command_ranges
from ._counter import Counter, after_reset, digit_wires
from ._datapath import counted_digits, phase_sums
from ._filter import Wires, filter_layers
from ._logic import Lookups, at_least, described, load, named, select
from ._pipeline import Column, Pipeline, adder_level, adder_tree
from ._ports import Port, extended, packed, stream_ports, unpacked, whole_bytes
from ._registers import address_bits, configuration, register_map, register_writes, status_offset
from ._samples import beat_layout, drive_beats, has_output_register
from ._skid import flow_register, skid

__all__ = [
    "Column",
    "Commands",
    "Counter",
    "Lookups",
    "Pipeline",
    "Port",
    "RegisterFile",
    "Wires",
    "adder_level",
    "adder_tree",
    "address_bits",
    "after_reset",
    "at_least",
    "axi_lite",
    "beat_layout",
    "bus_ports",
    "command_layout",
    "command_ranges",
    "configuration",
    "counted_digits",
    "described",
    "digit_wires",
    "drive_beats",
    "extended",
    "filter_layers",
    "flow_register",
    "has_output_register",
    "load",
    "named",
    "packed",
    "phase_sums",
    "register_map",
    "register_writes",
    "select",
    "skid",
    "status_offset",
    "stream_ports",
    "unpacked",
    "whole_bytes",
]
