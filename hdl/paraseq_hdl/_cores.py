"""The component that a spec asks for."""

from amaranth import Fragment
from amaranth.lib import wiring

from paraseq import Spec

from ._generator import Generator


def make_core(spec: Spec) -> wiring.Component:
    """Every core has a `latency`, and lists its AXI ports in `_ports()`."""
    keys = spec.core.model_dump(exclude={"kind"}, exclude_defaults=True)
    return Generator(spec.code, schedule=spec.schedule, **keys)


def described_core(spec: Spec) -> wiring.Component:
    """A core that is only asked for its ports and figures."""
    core = make_core(spec)
    Fragment.get(core, None)  # or Amaranth warns that it was never used
    return core
