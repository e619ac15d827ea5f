"""A skid buffer, behind which a stream's `ready` is a register."""

from collections.abc import Collection, Mapping

from amaranth import Module, Mux, ResetSignal, Signal, Value

from ._logic import control, named


def skid(
    m: Module,
    flows: Signal,
    valid: Value,
    ready: Value,
    values: Mapping[str, Value],
    silent: Collection[str] = (),
) -> tuple[Value, dict[str, Value]]:
    """Pass on a stream, and hold the one beat that comes as a stall begins.

    It drives `flows`, from `flow_register`: the `ready` for what comes before. It returns `valid`
    and the values for what follows. Those named in `silent` are zero between beats.
    """
    holding, passed = Signal(name="holding", reset_less=True), {}
    for name, value in values.items():
        held = Signal(value.shape(), name=f"{name}_held", reset_less=True)
        with m.If(flows):
            m.d.sync += held.eq(value)
        fresh = value & valid.replicate(len(value)) if name in silent else value
        passed[name] = named(m, Mux(holding, held, fresh), name)
    control(m, holding, (valid | holding) & ~ready)
    m.d.sync += flows.eq(ready | ~(valid | holding) | ResetSignal())
    return valid | holding, passed


def flow_register(name: str) -> Signal:
    """It is high in reset, but starts low: on iCE40 a first value of 1 would cost an inverter."""
    return Signal(name=name, reset_less=True)
