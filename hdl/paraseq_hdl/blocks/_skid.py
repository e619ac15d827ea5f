"""A skid buffer, which makes a stream's `ready` a register.

The stages before it then learn of a stall one clock late. The buffer holds the beat that they send
in that clock.
"""

from collections.abc import Collection, Mapping

from amaranth import Module, Mux, ResetSignal, Signal, Value

from ._signals import named, register


def skid(
    m: Module,
    flows: Signal,
    valid: Value,
    ready: Value,
    values: Mapping[str, Value],
    silent: Collection[str] = (),
) -> tuple[Value, dict[str, Value]]:
    """Add a skid buffer to `m`, and return the `valid` and the values that leave it.

    `valid` and `values` come from upstream, and `ready` from downstream. The buffer drives `flows`,
    which comes from `flow_register` and is the `ready` for upstream. The values that are named in
    `silent` leave as zero between beats.
    """
    holding = register(1, "holding", "a beat is held", reset=0)
    has_beat = named(m, valid | holding, "has_beat")
    passed = {}
    for name, value in values.items():
        held = register(value.shape(), f"{name}_held")
        with m.If(flows):
            m.d.sync += held.eq(value)
        fresh = Mux(valid, value, 0) if name in silent else value
        passed[name] = named(m, Mux(holding, held, fresh), name)
    m.d.sync += holding.eq(has_beat & ~ready)
    m.d.sync += flows.eq(~has_beat | ready)
    with m.If(ResetSignal()):
        m.d.sync += flows.eq(1)
    return has_beat, passed


def flow_register(name: str) -> Signal:
    """Return the register that `skid` drives, which is low while the buffer holds a beat.

    It is high in reset, but starts low: on iCE40 an initial value of 1 would cost an inverter.
    """
    return register(1, name, "beats move on; it is low while one is held")
