"""The programmable cores' register map.

The hardware, the datasheet, the drivers and `register_writes` all take it from here.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from amaranth.utils import ceil_log2

from paraseq import Code, InputError, Spec
from paraseq.spec import ProgrammableOptions, movable_path, movable_radix, programmable_matrices

_PAGE_BITS = 12  # AXI interconnects give each slave 4 KiB at least
_CORRELATOR_FIXED = ("stages", "permutation")  # its delay lines are built for these
_CORRELATOR_MEANINGS = {
    "commit": "write 1 to match the configuration; it reads 1 until that has begun",
    "stages": "m, for a length of 2^m; fixed",
    "constant": "added to every chip",
    "permutation": "entry k is the bit of t that y_k reads; fixed",
}


class Register(NamedTuple):
    """An array of fields. It starts on a 32-bit word, and each field has one or two whole bytes."""

    name: str
    offset: int  # in bytes
    shape: tuple[int, ...]  # of the array; () for a single field
    bits: int  # of a field
    meaning: str
    is_fixed: bool = False  # it keeps its built value, and refuses a write of another

    @property
    def count(self) -> int:  # type: ignore[override]
        """The number of fields."""
        return math.prod(self.shape)

    @property
    def stride(self) -> int:
        """The bytes of each field."""
        return math.ceil(self.bits / 8)

    @property
    def end(self) -> int:
        """The offset of the first word after this register."""
        words = math.ceil(self.count * self.stride / 4)
        return self.offset + 4 * words


def register_map(spec: Spec) -> dict[str, Register]:
    """Return the registers of a programmable generator or correlator, in the order of offsets."""
    code = spec.code
    size = code.size
    phase_bits = ceil_log2(code.q)
    m = len(programmable_matrices(code)) - 1
    digits = len(movable_path(code))
    unit = "bit" if movable_radix(size) == 2 else "digit"
    registers: dict[str, Register] = {}

    def add(name: str, shape: tuple[int, ...], bits: int, meaning: str) -> None:
        offset = max((register.end for register in registers.values()), default=0)
        is_correlator = spec.core.programmable  # only a correlator has that key
        if is_correlator:
            meaning = _CORRELATOR_MEANINGS.get(name, meaning)
        is_fixed = is_correlator and name in _CORRELATOR_FIXED
        registers[name] = Register(name, offset, shape, bits, meaning, is_fixed)

    add("commit", (), 1, "write 1 to play the configuration; it reads 1 until that has begun")
    add("stages", (), ceil_log2(m + 1), f"m, for a length of {size}^m; at most {m}")
    add("constant", (), phase_bits, "added to every sample")
    add(
        "permutation",
        (digits,),
        max(ceil_log2(digits), 1),
        f"entry k is the {unit} of t that {unit} k of y_0, y_1, ... reads",
    )
    add("linear", (len(code.radices),), phase_bits, "the coefficient of each digit of t")
    add(
        "matrices", (m + 1, size, size), phase_bits, "the phases H_k[a][b], with b changing fastest"
    )
    return registers


def status_offset(spec: Spec) -> int:
    """Return the offset of the read-only status word: 0 playing, 1 waiting, 2 withdrawn."""
    return register_map(spec)["matrices"].end


def address_bits(spec: Spec) -> int:
    """Return the width of the bus's addresses.

    They span a page at least, and always more than the map, so that a stray access gets its error.
    """
    return max(register_map(spec)["matrices"].end.bit_length(), _PAGE_BITS)


def configuration(spec: Spec, code: Code) -> dict[str, Sequence[int]]:
    """Return the fields of each register that load `code` into the core of `spec`."""
    matrices = programmable_matrices(code)
    _check_fit(spec, code)
    values = {
        "commit": [1],
        "stages": [len(matrices) - 1],
        "constant": [code.constant],
        "permutation": movable_path(code),
        "linear": list(code.linear),
        "matrices": np.ravel(matrices).tolist(),
    }
    fields: dict[str, Sequence[int]] = {}
    for name, register in register_map(spec).items():
        unused = register.count - len(values[name])  # by a shorter code
        fields[name] = values[name] + [0] * unused
    return fields


def _check_fit(spec: Spec, code: Code) -> None:
    """Refuse a code that the core of `spec` cannot load."""
    built = spec.code
    if code.q != built.q or code.size != built.size:
        raise InputError(
            f"the code has q = {code.q} and N = {code.size}, but the core was built for "
            f"q = {built.q} and N = {built.size}; load a code with those, or build another core"
        )
    if spec.core.programmable:
        _check_delays(built, code)
    elif not spec.core.lanes <= code.length <= built.length:
        fix = "from a longer code" if code.length > built.length else "with fewer lanes"
        raise InputError(
            f"the code's length is {code.length:,}, but this core plays lengths from "
            f"{spec.core.lanes} to {built.length:,}; load one of those, or build the core {fix}"
        )


def _check_delays(built: Code, code: Code) -> None:
    """Refuse another length or permutation, since a correlator's delay lines are built for one."""
    if code.length != built.length:
        raise InputError(
            f"the code's length is {code.length:,}, but this correlator's delays were built for "
            f"{built.length:,}; load a code of that length, or build another correlator"
        )
    if movable_path(code) != movable_path(built):
        raise InputError(
            f"the code's permutation is {movable_path(code)}, but this correlator's delays were "
            f"built for {movable_path(built)}; give the code that permutation, or build another "
            "correlator"
        )


def register_writes(spec: Spec, code: Code) -> list[tuple[int, int]]:
    """Return the AXI4-Lite writes that load a code into a programmable core.

    A programmable generator and a programmable correlator that are built for the same length have
    the same register map, so one list sets both.

    Parameters
    ----------
    spec : Spec
        The spec that the core was built from.
    code : Code
        The code to load. It must have the core's q and N. A generator takes any length that fills
        a beat, up to its own. A correlator takes only its own length and permutation.

    Returns
    -------
    list of (int, int)
        The byte address and the 32-bit value of each write. Make them in this order, since the
        last one commits.

    Examples
    --------
    >>> import paraseq, paraseq_hdl
    >>> spec = paraseq.Spec(paraseq.golay(4, 3)).replace(kind="programmable")
    >>> writes = paraseq_hdl.register_writes(spec, paraseq.golay(4, 2, constant=1))
    >>> writes[:2]  # m = 2, and the constant
    [(4, 2), (8, 1)]
    >>> writes[-1]  # the commit
    (0, 1)
    """
    if not (isinstance(spec.core, ProgrammableOptions) or spec.core.programmable):
        has_key = "programmable" in spec.core.own_keys
        fix = "programmable = true" if has_key else 'kind = "programmable"'
        raise InputError(f"this {spec.core.kind} has no registers to write; set {fix}", "spec")
    fields = configuration(spec, code)
    writes: list[tuple[int, int]] = []
    for name, register in register_map(spec).items():
        image = b"".join(int(field).to_bytes(register.stride, "little") for field in fields[name])
        for start in range(0, len(image), 4):
            word = int.from_bytes(image[start : start + 4], "little")
            writes.append((register.offset + start, word))
    commit, *others = writes
    return [*others, commit]
