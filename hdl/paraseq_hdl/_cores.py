# amaranth: UnusedElaboratable=no
"""The component that a spec asks for."""

from amaranth.lib import wiring

from paraseq import Spec

from ._correlator import Correlator
from ._generator import Generator
from ._programmable import ProgrammableGenerator


def make_core(spec: Spec) -> wiring.Component:
    """Every core has a `latency`, and lists its AXI ports in `_ports()`."""
    keys = spec.core.model_dump(exclude={"kind"}, exclude_defaults=True)
    if spec.core.kind == "generator":
        return Generator(spec.code, schedule=spec.schedule, **keys)
    return (Correlator if spec.core.kind == "correlator" else ProgrammableGenerator)(
        spec.code, **keys
    )
