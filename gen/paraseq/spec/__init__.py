"""Specs: a code, the core to build from it, and their TOML form.

Start with `Spec` in `_spec.py`, which `_toml.py` reads and writes. Its parts are:

- `_core.py`: the `[core]` table. Each key is declared there once, with its type, its default and
  its meaning. `_keys.py` reads the declarations back, for the flags and the reference page.
- `_kinds.py`: the table of the kinds of core. Each kind has a module, such as `_generator.py`, with
  the keys that it takes and the specs that it refuses.
- `_pulses.py`: the `[pulses]` table.

`_carrier.py` gives the samples of a generator's carrier, `_preamble.py` turns a schedule into what
a filter matches, and `_presets.py` holds the standards' codes.
"""

from ._carrier import (
    angle_steps,
    angles_of,
    carrier_angles,
    has_plain_chips,
    output_levels,
    output_values,
)
from ._core import Core, Output, Target
from ._detector import response_bins, threshold_notes, threshold_sixteenths
from ._generator import LaneSplit, lane_split
from ._keys import Key, declared_keys
from ._kinds import CORE_OPTIONS, core_keys, kinds_with
from ._preamble import preamble_of, response_bits
from ._presets import PRESETS, preset_text, preset_titles
from ._programmable import ProgrammableOptions, movable_path, movable_radix, programmable_matrices
from ._pulses import Pulses, pulse_cols
from ._receiver import bins_of, profile_bits, pulses_of, range_profile
from ._spec import (
    Segment,
    Spec,
    burst_of,
    default_member,
    frame_phases,
    member_phases,
    played_members,
    table_spec,
    waveform_length,
)
from ._toml import dumps, load, loads

__all__ = [
    "CORE_OPTIONS",
    "PRESETS",
    "Core",
    "Key",
    "LaneSplit",
    "Output",
    "ProgrammableOptions",
    "Pulses",
    "Segment",
    "Spec",
    "Target",
    "angle_steps",
    "angles_of",
    "bins_of",
    "burst_of",
    "carrier_angles",
    "core_keys",
    "declared_keys",
    "default_member",
    "dumps",
    "frame_phases",
    "has_plain_chips",
    "kinds_with",
    "lane_split",
    "load",
    "loads",
    "member_phases",
    "movable_path",
    "movable_radix",
    "output_levels",
    "output_values",
    "played_members",
    "preamble_of",
    "preset_text",
    "preset_titles",
    "profile_bits",
    "programmable_matrices",
    "pulse_cols",
    "pulses_of",
    "range_profile",
    "response_bins",
    "response_bits",
    "table_spec",
    "threshold_notes",
    "threshold_sixteenths",
    "waveform_length",
]
