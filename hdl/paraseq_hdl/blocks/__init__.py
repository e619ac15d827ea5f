"""The parts that cores are made of.

For a generator, start with `_counter.py`, then `_datapath.py`, which turns the count into phases,
and `_samples.py`, which turns phases into beats. For a filter, start with `_filter.py`; its delay
lines are in `_delay.py`, and its back-pressure in `_stalls.py`. `_bus.py` and `_registers.py` are
the AXI4-Lite port, and `_signals.py` gives everything the name that the emitted HDL shows.
"""

from ._bus import RegisterFile, axi_lite, bus_ports
from ._commands import Commands, Trigger, command_layout, command_ranges
from ._counter import Counter, digit_wires, late_reset
from ._datapath import sample_angles
from ._delay import Line, delay_lines
from ._filter import (
    Label,
    Wires,
    filter_layers,
    filter_stage,
    give_results,
    halved,
    leaves,
    registered,
    result_axes,
    result_layout,
    results_of,
    sample_layout,
    stage_control,
    take_samples,
    unchanged,
)
from ._logic import chunks, padded, select
from ._lookups import Lookups
from ._pipeline import Column, Pipeline, adder_level, adder_tree
from ._ports import Port, packed, stream_ports, unpacked, whole_bytes
from ._pulses import count_pulses, gap_beats, gap_timer, pulse_radices
from ._registers import address_bits, configuration, register_map, register_writes, status_offset
from ._samples import beat_layout, drive_beats, output_blocks
from ._signals import constant, described, indexed, named, register
from ._skid import flow_register
from ._stalls import Stalls, filter_blocks
from ._time import counter_radices, time_of

__all__ = [
    "Column",
    "Commands",
    "Counter",
    "Label",
    "Line",
    "Lookups",
    "Pipeline",
    "Port",
    "RegisterFile",
    "Stalls",
    "Trigger",
    "Wires",
    "adder_level",
    "adder_tree",
    "address_bits",
    "axi_lite",
    "beat_layout",
    "bus_ports",
    "chunks",
    "command_layout",
    "command_ranges",
    "configuration",
    "constant",
    "count_pulses",
    "counter_radices",
    "delay_lines",
    "described",
    "digit_wires",
    "drive_beats",
    "filter_blocks",
    "filter_layers",
    "filter_stage",
    "flow_register",
    "gap_beats",
    "gap_timer",
    "give_results",
    "halved",
    "indexed",
    "late_reset",
    "leaves",
    "named",
    "output_blocks",
    "packed",
    "padded",
    "pulse_radices",
    "register",
    "register_map",
    "register_writes",
    "registered",
    "result_axes",
    "result_layout",
    "results_of",
    "sample_angles",
    "sample_layout",
    "select",
    "stage_control",
    "status_offset",
    "stream_ports",
    "take_samples",
    "time_of",
    "unchanged",
    "unpacked",
    "whole_bytes",
]
