"""Timing diagrams: for each core, a small instance, its inputs, and the ports to show.

cores.md and detector.md in docs/reference tell what happens on which clock. If a picture changes,
read those again.
"""

import paraseq
import paraseq_hdl

from .waves import Bus, Span, diagram, simulate

PAIR = paraseq.golay(q=2, m=2)
A = [1, 1, 1, -1]  # its member (0, 0)
B = [1, 1, -1, 1]  # and (0, 1)
ALWAYS = [1] * 100

SAMPLES_IN = Bus("s_axis_tdata", "s_axis_tdata", "s_axis_tvalid")
SAMPLES_OUT = Bus("m_axis_tdata", "m_axis_tdata", "m_axis_tvalid")
COL_0 = Bus("m_axis_tdata, col 0", "m_axis_tdata", "m_axis_tvalid", byte=0)
COL_1 = Bus("m_axis_tdata, col 1", "m_axis_tdata", "m_axis_tvalid", byte=1)

# Two writes that negate the code: 1 to `constant`, at address 8, and 1 to `commit`, at address 0.
NEGATE = {
    "s_axi_awvalid": [1, 0, 0, 0, 0, 1],
    "s_axi_wvalid": [1, 0, 0, 0, 0, 1],
    "s_axi_awaddr": [8, 0, 0, 0, 0, 0],
    "s_axi_wdata": [1, 0, 0, 0, 0, 1],
    "s_axi_wstrb": [15] * 6,
    "s_axi_bready": ALWAYS,
}
WRITES = [
    "s_axi_awvalid",
    Bus("s_axi_awaddr", "s_axi_awaddr", "s_axi_awvalid"),
    Bus("s_axi_wdata", "s_axi_wdata", "s_axi_wvalid"),
    "s_axi_bvalid",
]


def latency(first: int, clocks: int, line: int = 0) -> Span:
    return Span(first, clocks, f"latency = {clocks}", line)


def generator() -> str:
    core = paraseq_hdl.Generator(PAIR, output="real", iq_bits=2)
    inputs = {
        "s_axis_cmd_tvalid": [0, 1, 1, 1],
        "s_axis_cmd_tdata": [0, 0, 1, 1],
        "m_axis_tready": [1] * 11 + [0] + ALWAYS,
    }
    rows = [
        "s_axis_cmd_tvalid",
        "s_axis_cmd_tready",
        Bus("s_axis_cmd_tdata, col", "s_axis_cmd_tdata", "s_axis_cmd_tvalid"),
        "m_axis_tvalid",
        "m_axis_tready",
        SAMPLES_OUT,
        "m_axis_tlast",
    ]
    first = 1 + core.latency
    spans = [latency(1, core.latency), Span(first, 4, "A"), Span(first + 4, 5, "B, with a stall")]
    return diagram(simulate(core, inputs, 16), rows, spans)


def programmable_generator() -> str:
    core = paraseq_hdl.ProgrammableGenerator(PAIR, output="real", iq_bits=2)
    inputs = NEGATE | {"s_axis_cmd_tvalid": ALWAYS, "m_axis_tready": ALWAYS}
    rows = [*WRITES, "s_axis_cmd_tvalid", "s_axis_cmd_tready", "m_axis_tvalid", SAMPLES_OUT]
    spans = [latency(0, core.latency)]
    for frame, caption in enumerate(["A", "A", "A", "-A"]):
        spans.append(Span(core.latency + 4 * frame, 4, caption))
    return diagram(simulate(core, inputs, 22), [*rows, "m_axis_tlast"], spans)


def correlator() -> str:
    core = paraseq_hdl.Correlator(PAIR, input_bits=4)
    inputs = {
        "s_axis_tvalid": [0] + [1] * 7,
        "s_axis_tdata": [0, *A],
        "s_axis_tlast": [0] * 7 + [1],
        "m_axis_tready": ALWAYS,
    }
    rows = ["s_axis_tvalid", "s_axis_tready", SAMPLES_IN, "s_axis_tlast"]
    rows += ["m_axis_tvalid", COL_0, COL_1, "m_axis_tlast"]
    spans = [latency(1, core.latency), Span(1 + core.latency, 7, "the correlations")]
    return diagram(simulate(core, inputs, 13), rows, spans)


def programmable_correlator() -> str:
    core = paraseq_hdl.Correlator(PAIR, input_bits=4, programmable=True)
    inputs = NEGATE | {
        "s_axis_tvalid": ALWAYS,
        "s_axis_tdata": A + [0] * 5 + A,
        "m_axis_tready": ALWAYS,
    }
    rows = [*WRITES, "s_axis_tvalid", SAMPLES_IN, "m_axis_tvalid", COL_0]
    spans = [
        latency(0, core.latency),
        Span(core.latency, 7, "A correlated with A"),
        Span(9 + core.latency, 7, "A correlated with -A"),
    ]
    return diagram(simulate(core, inputs, 21), rows, spans)


def receiver() -> str:
    pulses = paraseq.Pulses(period=7, count=2)
    core = paraseq_hdl.Receiver(PAIR, pulses, input_bits=4, sync=True)
    inputs = {
        "s_axis_tvalid": ALWAYS,
        "s_axis_tuser": [0, 1],
        "s_axis_tdata": [0, 0, *A, 0, 0, 0, *B],  # each echo is one sample late
        "m_axis_tready": ALWAYS,
    }
    rows = ["s_axis_tvalid", "s_axis_tready", "s_axis_tuser", SAMPLES_IN]
    rows += ["m_axis_tvalid", SAMPLES_OUT, "m_axis_tlast"]
    spans = [
        Span(1, 7, "period 0: an echo of A"),
        Span(8, 7, "period 1: an echo of B"),
        Span(11 + core.latency, 4, "bins 0 to 3"),
    ]
    return diagram(simulate(core, inputs, 21), rows, spans)


def detector() -> str:
    schedule = [
        paraseq.Segment(col=0),
        paraseq.Segment(col=0, guard=True),
        paraseq.Segment(col=1),
        paraseq.Segment(col=1, guard=True),
    ]
    core = paraseq_hdl.Detector(PAIR, schedule, input_bits=4)
    start = 2
    frame = [3 * chip for chip in A + A + B + B]
    inputs = {
        "s_axis_tvalid": ALWAYS,
        "s_axis_tdata": [0] * start + frame,
        "m_axis_tready": ALWAYS,
    }
    rows = ["s_axis_tvalid", "s_axis_tready", SAMPLES_IN, "m_axis_tvalid", SAMPLES_OUT]
    rows += [Bus("m_axis_tuser", "m_axis_tuser", "m_axis_tvalid"), "m_axis_tlast"]
    spans = []
    for member, caption in enumerate(["A", "A, a guard", "B", "B, a guard"]):
        spans.append(Span(start + 4 * member, 4, caption))
    last_sample = start + len(frame) - 1
    spans.append(latency(last_sample, core.latency, line=1))
    spans.append(Span(last_sample + core.latency, 4, "bins 0 to 3"))
    return diagram(simulate(core, inputs, 33), rows, spans)


DIAGRAMS = {
    "generator": generator,
    "programmable-generator": programmable_generator,
    "correlator": correlator,
    "programmable-correlator": programmable_correlator,
    "receiver": receiver,
    "detector": detector,
}
