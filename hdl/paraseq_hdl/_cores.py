# amaranth: UnusedElaboratable=no
"""The component that a spec asks for."""

from amaranth.lib import wiring

from paraseq import Spec

from ._generator import Generator


def make_core(spec: Spec) -> wiring.Component:
    """Every core has a `latency`, and lists its AXI ports in `_ports()`."""
    keys = spec.core.model_dump(exclude={"kind"}, exclude_defaults=True)
    return Generator(spec.code, schedule=spec.schedule, **keys)
