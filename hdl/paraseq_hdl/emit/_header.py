"""The comment at the top of a core's source."""

import importlib.metadata
import json

from paraseq import Spec
from paraseq.boolean import code_formula
from paraseq.spec import burst_of

from ..cores import CoreComponent, core_outline

_LONGEST_FORMULA = 1000  # characters
_MOST_SEGMENTS = 40
_DIRECTIVES = ("verilator", "synthesis", "synopsys", "pragma", "cadence", "altera", "xilinx")


def header_paragraphs(spec: Spec, core: CoreComponent) -> list[str]:
    """Return the header's text, for a printer to wrap.

    A paragraph that starts with spaces is set off, as a formula is. An empty one is an empty line.
    """
    code = spec.code
    outline = core_outline(core)
    formula = code_formula(code)
    text = formula.text
    if len(text) > _LONGEST_FORMULA:
        text = f"{text[:_LONGEST_FORMULA].rpartition(' + ')[0]} + ... (`paraseq show` has it all)"
    keys = spec.core.stated_keys() | {"target": spec.core.target}
    listed = ", ".join(f"{key} = {json.dumps(value)}" for key, value in keys.items())
    # Tools take a comment that starts with one of these words for a directive.
    quote = '"' if spec.name.lower().startswith(_DIRECTIVES) else ""
    name, datasheet, source = (f"{quote}{spec.name}{end}{quote}" for end in ("", ".md", ".toml"))
    paragraphs = [
        f"{name}: {outline.what} {code.size} x {code.size} sequences of length {code.length:,}"
        f" with {code.q} phases.",
        "",
        f"Chip t of member (row, col) is exp(2 pi i f / {code.q}), where",
        "",
        f"  f(row, col, t) = {text}  (mod {code.q})",
        "",
        formula.legend,
        *_schedule(spec),
        *_burst(spec),
        "",
        f"  {' -> '.join(outline.blocks)}",
        "",
        f"Latency: {core.latency} clocks. Keys: {listed}.",
        f"Made by paraseq {importlib.metadata.version('paraseq')}. {datasheet} is the datasheet."
        f" To change the core, edit {source} and build again.",
    ]
    if spec.core.target == "ice40":
        paragraphs += [
            "",
            "For iCE40, some enables and resets are gates, as in `r <= (new & load) | (r & ~load)`."
            " There a LUT is faster than the route to a flip-flop's enable or reset.",
        ]
    return paragraphs


def _schedule(spec: Spec) -> list[str]:
    if not spec.schedule:
        return []
    lines = ["", "A frame is this schedule:", ""]
    for segment in spec.schedule[:_MOST_SEGMENTS]:
        line = f"  {segment.repeat} x member ({segment.row}, {segment.col})"
        rotation = segment.phase % spec.code.q
        if rotation:
            line += f", with {rotation} added to f"
        if segment.guard:
            line += " (guard)"
        lines.append(line)
    if len(spec.schedule) > _MOST_SEGMENTS:
        lines.append(f"  ... and {len(spec.schedule) - _MOST_SEGMENTS:,} more, as in the datasheet")
    return lines


def _burst(spec: Spec) -> list[str]:
    if not (pulses := burst_of(spec)):
        return []
    size = spec.code.size
    col = "p" if pulses.order == "cyclic" else f"(the sum of p's digits in base {size})"
    return [
        "",
        f"A burst is {pulses.count:,} pulses, one every {pulses.period:,} samples."
        f" Pulse p is col {col} mod {size}.",
    ]
