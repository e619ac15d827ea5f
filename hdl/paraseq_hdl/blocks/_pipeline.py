"""A pipeline that stalls as a whole, and the Z_q adder tree that is built on it."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value

from ._logic import LUT_INPUTS, add_mod, load

# One operand for each lane. Lanes that share an operand hold the same object, and so share its
# logic and its register.
Column = list[Value | int]


class Pipeline:
    """Adds register stages one after another, and carries `valid` and `last` beside them."""

    def __init__(self, advance: Value, valid: Value, last: Value, q: int) -> None:
        # A binary pipeline is narrow enough to pay a LUT input for the faster kind of enable.
        self._use_enable_pins = q > 2
        self.advance = advance
        self.valid_before = self.valid = valid
        self.last = last
        self.depth = 0

    def stage(self, m: Module, columns: Sequence[Column], *, clear: bool = False) -> list[Column]:
        """The same columns, a clock later. With `clear` they are zero between beats."""
        self.depth += 1
        values = {id(v): v for column in columns for v in column if not isinstance(v, int)}
        word = Cat(values.values())
        # A reset would put one more LUT before the enable pins, and idle data does not matter.
        unreset = self._use_enable_pins and not clear
        register = Signal(len(word), name=f"stage{self.depth}", reset_less=unreset)
        valid, last = Signal(name=f"valid{self.depth}"), Signal(name=f"last{self.depth}")
        load(m, valid, self.advance, self.valid)
        load(m, last, self.advance, self.valid & self.last)
        if clear:
            word = Mux(self.valid, word, 0)
        if unreset:
            with m.If(self.advance):
                m.d.sync += register.eq(word)
        else:
            load(m, register, self.advance, word)
        self.valid_before, self.valid, self.last = self.valid, valid, last

        late, low = {}, 0
        for key, value in values.items():
            late[key] = register[low : low + len(value)]
            low += len(value)
        return [[v if isinstance(v, int) else late[id(v)] for v in column] for column in columns]


def adder_tree(m: Module, pipeline: Pipeline, columns: list[Column], q: int) -> Column:
    """Each lane's sum mod q, with about one LUT between registers where q is 2 or 4."""
    while len(columns) > 1:
        columns = pipeline.stage(m, adder_level(m, columns, q))
    return columns[0]


def adder_level(m: Module, columns: list[Column], q: int) -> list[Column]:
    fan_in = LUT_INPUTS if q == 2 else 2
    # Adding a constant is free when the sum wraps by itself.
    free = q & (q - 1) == 0 and all(isinstance(operand, int) for operand in columns[-1])
    step = len(columns) if len(columns) <= fan_in + free else fan_in
    return [_sums(m, columns[k : k + step], q) for k in range(0, len(columns), step)]


def _sums(m: Module, columns: Sequence[Column], q: int) -> Column:
    built: dict[tuple[object, ...], Value | int] = {}
    sums = []
    for operands in zip(*columns):
        constant = sum(v for v in operands if isinstance(v, int)) % q
        key = (constant, *(id(v) for v in operands if not isinstance(v, int)))
        if key not in built:
            built[key] = add_mod(m, operands, q)
        sums.append(built[key])
    return sums
