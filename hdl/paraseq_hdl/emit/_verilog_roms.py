"""A ROM as a Verilog function. An ASIC flow would drop the `initial` values of an array."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..netlist import Ram
from ._lines import packed_lines, wrapped
from ._verilog_expressions import number, vector_type

_MAX_CASES = 4096  # a simulator searches them from the top, and compiles each one
_WIDEST_ROW = 256  # bits, which fit a line


def rom_function(rom: Ram, words: Sequence[int], address: str, row: str) -> Iterator[str]:
    """Yield the function. `address` and `row` are free names for its argument and its variable."""
    bits = (rom.depth - 1).bit_length()
    head = f"function {vector_type(rom.width)}{rom.name}(input {vector_type(bits)}{address});"
    yield from wrapped(head, 2)
    if rom.depth <= _MAX_CASES:
        yield from _case(address, bits, rom.name, rom.width, words, 4)
    else:
        yield from _in_rows(rom, words, address, bits, row)
    yield "  endfunction"


def _in_rows(rom: Ram, words: Sequence[int], address: str, bits: int, row: str) -> Iterator[str]:
    """Yield the body for a deep ROM. A `case` picks a row of words, and the low bits pick one."""
    low_bits = (_WIDEST_ROW // rom.width).bit_length() - 1
    words_per_row = 1 << low_bits
    row_width = rom.width * words_per_row
    rows = []
    for start in range(0, rom.depth, words_per_row):
        row_words = words[start : start + words_per_row]
        rows.append(sum(word << (k * rom.width) for k, word in enumerate(row_words)))

    yield f"    reg {vector_type(row_width)}{row};  // {words_per_row} words, the first lowest"
    yield "    begin"
    row_address = f"{address}[{bits - 1}:{low_bits}]"
    yield from _case(row_address, bits - low_bits, row, row_width, rows, 6)
    offset = f"{rom.width} * {address}[{low_bits - 1}:0]"
    yield from wrapped(f"{rom.name} = {row}[{offset} +: {rom.width}];", 6)
    yield "    end"


def _case(
    address: str, bits: int, target: str, width: int, words: Sequence[int], indent: int
) -> Iterator[str]:
    """Yield a `case` on an address of `bits` bits, which assigns its word to `target`."""

    def assignment(word: int) -> str:
        return f"{target} = {number(word, width)};"

    # A word that fills much of the ROM becomes the default. The others are all listed, since
    # synthesis takes a `case` for a ROM only if it lists a good part of the addresses.
    commonest, count = Counter(words).most_common(1)[0]
    default = commonest if count > len(words) // 4 else None
    cases = [
        f"{number(index, bits)}: {assignment(word)}"
        for index, word in enumerate(words)
        if word != default
    ]
    if len(cases) < 1 << bits:
        cases.append(f"default: {assignment(default or 0)}")
    yield f"{' ' * indent}case ({address})"
    yield from packed_lines(cases, indent + 2)
    yield f"{' ' * indent}endcase"
