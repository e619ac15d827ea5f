"""Timing diagrams in plain text, for the datasheets."""

from collections.abc import Container, Iterable, Mapping

from paraseq import Spec
from paraseq.spec import pulses_of, waveform_length

Levels = Mapping[str, Container[int]]  # for each signal, the clocks on which it is high


def timing_diagram(levels: Levels, moments: Iterable[int]) -> list[str]:
    """Return the lines of a diagram of the clocks around each moment, with dots between."""
    clocks = _clocks_shown(moments)
    margin = max(len(name) for name in levels) + 2
    width = len(str(clocks[-1])) + 1
    rows = {name: name.ljust(margin) for name in ("clock", *levels)}
    previous = clocks[0]
    for clock in clocks:
        gap = " .. " if clock > previous + 1 else ""
        rows["clock"] += gap + str(clock).ljust(width)
        for name, high_clocks in levels.items():
            level = "#" if clock in high_clocks else "_"
            rows[name] += gap + level * width
        previous = clock
    return [row.rstrip() for row in rows.values()]


def _clocks_shown(moments: Iterable[int]) -> list[int]:
    """Return each moment and the clock before it, so that the diagram shows its edge."""
    clocks = set()
    for moment in moments:
        clocks |= {max(moment - 1, 0), moment}
    return sorted(clocks)


def generator_timing(spec: Spec, latency: int) -> list[str]:
    """Return the diagram of one frame with no stall. Clock 1 has the trigger or the command."""
    core = spec.core
    beats = spec.frame_length // core.lanes
    pulse_beats = waveform_length(spec) // core.lanes
    period = spec.pulses.period // core.lanes if spec.pulses else beats
    first = 1 + latency
    frame = range(first, first + beats)
    moments = [1, 2, first, first + 1, first + pulse_beats, first + period, frame.stop]

    levels: dict[str, Container[int]] = {}
    if core.trigger:
        edges = [1, 3] if beats > 2 else [1]  # the second comes too early
        levels["trigger"] = edges
        levels["event_missed_trigger"] = [edge + 1 for edge in edges[1:]]
        moments.append(edges[-1] + 1)
    else:
        levels["s_axis_cmd_tvalid"] = [1]
    levels["m_axis_tvalid"] = frame
    levels["m_axis_tlast"] = [frame[-1]]
    if core.marks:
        levels["m_axis_tuser[0]"] = [first]
        levels["m_axis_tuser[1]"] = [
            clock
            for clock in _clocks_shown(moments)
            if clock in frame and (clock - first) % period < pulse_beats
        ]
    return timing_diagram(levels, moments)


def sync_timing(spec: Spec, first_bins: int, bin_beats: int) -> list[str]:
    """Return the diagram of a receiver that takes one burst at the full rate.

    The burst's mark is on clock 1. The profile starts `first_bins` clocks later, and takes
    `bin_beats` clocks.
    """
    pulses = pulses_of(spec)
    beats = pulses.count * pulses.period // spec.core.lanes
    marks = [1, 3] if beats > 2 else [1]  # the second comes in mid-burst
    profile = range(1 + first_bins, 1 + first_bins + bin_beats)
    moments = [1, marks[-1] + 1, profile.start, profile.stop]
    levels: Levels = {
        "s_axis_tvalid": _clocks_shown(moments),
        "s_axis_tuser": marks,
        "event_missed_sync": [mark + 1 for mark in marks[1:]],
        "m_axis_tvalid": profile,
        "m_axis_tlast": [profile.stop - 1],
    }
    return timing_diagram(levels, moments)
