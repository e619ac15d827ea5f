"""A pipeline that stalls as a whole, and the Z_q adder tree that is built on it."""

from collections.abc import Mapping, Sequence

from amaranth import Module, Signal, Value

from ._logic import LUT_INPUTS, add_mod, control, loaded

# One operand for each lane. Lanes that share an operand hold the same object, and so share its
# logic and its register.
Column = list[Value | int]


class Pipeline:
    """Adds register stages one after another, and carries `valid` and some flags beside them."""

    def __init__(self, advance: Value, valid: Value, **flags: Value) -> None:
        self.advance, self.valid, self.flags = advance, valid, flags
        self.depth = 0

    def stage(self, m: Module, columns: Mapping[str, Column]) -> dict[str, Column]:
        """The same columns, a clock later. Between beats they hold anything, and need no reset."""
        self.depth += 1
        valid = Signal(name=f"stage{self.depth}_valid", reset_less=True)
        control(m, valid, loaded(valid, self.advance, self.valid))
        self.valid = valid
        self.flags = {name: self._register(m, flag, name) for name, flag in self.flags.items()}
        late: dict[int, Value] = {}
        for name, column in columns.items():
            for title, value in distinct_lanes(name, column).items():
                if id(value) not in late and len(value):
                    late[id(value)] = self._register(m, value, title)
        return {k: [late.get(id(v), v) for v in column] for k, column in columns.items()}

    def _register(self, m: Module, value: Value, name: str) -> Signal:
        register = Signal(len(value), name=f"stage{self.depth}_{name}", reset_less=True)
        with m.If(self.advance):
            m.d.sync += register.eq(value)
        return register


def distinct_lanes(name: str, column: Column) -> dict[str, Value]:
    """Each operand that is no constant, named after the first lane that has it."""
    lanes = {id(v): k for k, v in reversed(list(enumerate(column))) if not isinstance(v, int)}
    if len(lanes) == 1:
        return {name: column[min(lanes.values())]}
    return {f"{name}_lane{k}": column[k] for k in sorted(lanes.values())}


def adder_tree(m: Module, pipeline: Pipeline, columns: Mapping[str, Column], q: int) -> Column:
    """Each lane's sum mod q, with about one LUT between registers where q is 2 or 4."""
    while len(columns) > 1:
        sums = adder_level(m, list(columns.values()), q, f"level{pipeline.depth}_sum")
        names = [f"sum{k}" for k in range(len(sums))] if len(sums) > 1 else ["phase_sum"]
        columns = pipeline.stage(m, dict(zip(names, sums)))
    return next(iter(columns.values()))


def adder_level(m: Module, columns: Sequence[Column], q: int, name: str) -> list[Column]:
    fan_in = LUT_INPUTS if q == 2 else 2
    # Adding a constant is free when the sum wraps by itself, and fits a LUT.
    free = q in (2, 4) and all(isinstance(operand, int) for operand in columns[-1])
    step = len(columns) if len(columns) <= fan_in + free else fan_in
    starts = range(0, len(columns), step)
    return [_sums(m, columns[k : k + step], q, f"{name}{n}") for n, k in enumerate(starts)]


def _sums(m: Module, columns: Sequence[Column], q: int, name: str) -> Column:
    built: dict[tuple[object, ...], Value | int] = {}
    sums = []
    for lane, operands in enumerate(zip(*columns)):
        constant = sum(v for v in operands if isinstance(v, int)) % q
        key = (constant, *(id(v) for v in operands if not isinstance(v, int)))
        if key not in built:
            built[key] = add_mod(m, operands, q, f"{name}_lane{lane}" if lane else name)
        sums.append(built[key])
    return sums
