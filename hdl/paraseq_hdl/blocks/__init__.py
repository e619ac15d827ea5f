"""The parts of the cores: commands, counter, tables, pipeline, delays, bus and registers."""

from ._bus import RegisterFile, axi_lite, bus_ports
from ._commands import Commands, command_layout, command_ranges
from ._counter import Counter, after_reset, digit_wires
from ._datapath import adds_phase_last, phase_sums
from ._delay import Delay
from ._filter import Wires, filter_layers, leaves, result_axes, result_layout, sample_layout
from ._logic import Lookups, at_least, control, described, load, loaded, named, select
from ._pipeline import Column, Pipeline, adder_level, adder_tree
from ._ports import Port, extended, packed, stream_ports, unpacked, whole_bytes
from ._pulses import count_pulses, gap_beats, gap_timer, pulse_radices
from ._registers import address_bits, configuration, register_map, register_writes, status_offset
from ._samples import beat_layout, drive_beats, has_output_register, rom_stages
from ._skid import flow_register
from ._stalls import Stalls
from ._time import counter_radices, time_of

__all__ = [
    "Column",
    "Commands",
    "Counter",
    "Delay",
    "Lookups",
    "Pipeline",
    "Port",
    "RegisterFile",
    "Stalls",
    "Wires",
    "adder_level",
    "adder_tree",
    "address_bits",
    "adds_phase_last",
    "after_reset",
    "at_least",
    "axi_lite",
    "beat_layout",
    "bus_ports",
    "command_layout",
    "command_ranges",
    "configuration",
    "control",
    "count_pulses",
    "counter_radices",
    "described",
    "digit_wires",
    "drive_beats",
    "extended",
    "filter_layers",
    "flow_register",
    "gap_beats",
    "gap_timer",
    "has_output_register",
    "leaves",
    "load",
    "loaded",
    "named",
    "packed",
    "phase_sums",
    "pulse_radices",
    "register_map",
    "register_writes",
    "result_axes",
    "result_layout",
    "rom_stages",
    "sample_layout",
    "select",
    "status_offset",
    "stream_ports",
    "time_of",
    "unpacked",
    "whole_bytes",
]
