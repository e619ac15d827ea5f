"""A pipeline that stalls as a whole, and the adder tree mod q that is built on it."""

from collections.abc import Mapping, Sequence

from amaranth import Module, Signal, Value

from ._logic import add_mod, chunks
from ._lookups import LUT_INPUTS
from ._signals import indexed, register

# One operand for each lane; a constant is an int. Lanes that share an operand hold the same object,
# and so share its logic and its register. Amaranth's values are not hashable, so `id` is their key.
Column = list[Value | int]


class Pipeline:
    """Adds register stages one after another, and carries `valid` and some flags beside them.

    All stages move on the clocks on which `advance` is high. `valid` and `flags` are always those
    of the latest stage, and `depth` counts the stages.
    """

    def __init__(self, advance: Value, valid: Value, **flags: Value) -> None:
        self.advance = advance
        self.valid = valid
        self.flags = flags
        self.depth = 0

    def stage(self, m: Module, columns: Mapping[str, Column]) -> dict[str, Column]:
        """Add a stage to `m`, and return the same columns a clock later.

        Only `valid` has a reset. Between beats, the other registers may hold anything.
        """
        self.depth += 1
        self.valid = self._register(m, self.valid, "valid", reset=0)
        self.flags = {name: self._register(m, flag, name) for name, flag in self.flags.items()}

        registers: dict[int, Value] = {}  # by the `id` of the value that each loads
        late = {}
        for name, column in columns.items():
            # A value that an earlier column has already registered is masked with a constant.
            fresh = [0 if id(value) in registers else value for value in column]
            for entry_name, value in distinct_lanes(name, fresh).items():
                registers[id(value)] = self._register(m, value, entry_name, _lanes_comment(fresh))
            late[name] = [registers.get(id(value), value) for value in column]
        return late

    def stage_of_values(self, m: Module, values: Mapping[str, Value]) -> dict[str, Value]:
        """Add a stage as `stage` does, for single values in place of columns."""
        late = self.stage(m, {name: [value] for name, value in values.items()})
        return {name: column[0] for name, column in late.items()}

    def _register(
        self, m: Module, value: Value, name: str, comment: str = "", reset: int | None = None
    ) -> Signal:
        late = register(value.shape(), f"stage{self.depth}_{name}", comment, reset=reset)
        with m.If(self.advance):
            m.d.sync += late.eq(value)
        return late


def _first_lanes(column: Column) -> list[int]:
    """Return the first lane that has each distinct operand. Constants are left out."""
    lanes: dict[int, int] = {}
    for lane, value in enumerate(column):
        if not isinstance(value, int) and len(value):
            lanes.setdefault(id(value), lane)
    return list(lanes.values())


def distinct_lanes(name: str, column: Column) -> dict[str, Value]:
    """Return the column's distinct operands as `name[0]`, `name[1]`, ..., without the constants."""
    lanes = _first_lanes(column)
    return {indexed(name, k, len(lanes)): column[lane] for k, lane in enumerate(lanes)}


def _lanes_comment(column: Column) -> str:
    """Return a comment that names the lane of each entry of `distinct_lanes`, unless obvious."""
    lanes = _first_lanes(column)
    if len(lanes) in (1, len(column)):
        return ""
    return f"of lanes {', '.join(map(str, lanes))}; lanes that are equal share an entry"


def adder_tree(m: Module, pipeline: Pipeline, columns: Mapping[str, Column], q: int) -> Column:
    """Return each lane's sum of the columns mod q, with a pipeline stage for each level.

    For q = 2 and 4, there is about one LUT between two registers.
    """
    while len(columns) > 1:
        sums = adder_level(m, list(columns.values()), q, f"level{pipeline.depth}_sum")
        names = [f"sum{k}" for k in range(len(sums))] if len(sums) > 1 else ["phase_sum"]
        columns = pipeline.stage(m, dict(zip(names, sums)))
    return next(iter(columns.values()))


def adder_level(m: Module, columns: Sequence[Column], q: int, name: str) -> list[Column]:
    """Return fewer columns with the same sum mod q: one level of adders, with no register."""
    fan_in = LUT_INPUTS if q == 2 else 2
    # For q = 2 and 4 a constant folds into the adder's LUTs, so the last level can take one more.
    last_is_constant = all(isinstance(operand, int) for operand in columns[-1])
    if q in (2, 4) and last_is_constant and len(columns) == fan_in + 1:
        fan_in += 1
    return [lane_sums(m, group, q, f"{name}{k}") for k, group in enumerate(chunks(columns, fan_in))]


def lane_sums(m: Module, columns: Sequence[Column], q: int, name: str) -> Column:
    """Return each lane's sum mod q, with no register. Lanes with the same operands share it."""
    built: dict[tuple[int, ...], Value | int] = {}
    sums = []
    for lane, operands in enumerate(zip(*columns)):
        constant = sum(operand for operand in operands if isinstance(operand, int)) % q
        variables = [id(operand) for operand in operands if not isinstance(operand, int)]
        key = (constant, *variables)
        if key not in built:
            built[key] = add_mod(m, operands, q, f"{name}_lane{lane}" if lane else name)
        sums.append(built[key])
    return sums
