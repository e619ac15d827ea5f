"""Whole source files, each with its right answer; includes; and large and damaged input."""

import contextlib
import random
import re
import time

import numpy as np
import pytest

import paraseq
from building import ROOT
from paraseq import InputError
from paraseq.formats import ReadOptions, read_blocks

FILES = ROOT / "tests/cases/source/files"
PAIRS = [
    "samples.v", "samples.sv", "pattern.sv", "pattern_keys.sv", "case_rom.v", "braces.hpp",
    "named.vhd", "named_others.vhd", "dict_of_lists.py", "np_int8.py", "np_joined.py",
    "bit_strings.py", "bit_strings.json",
]  # fmt: skip


def standard(name):
    """The pair of IEEE 802.11ad, as bits."""
    return paraseq.load(name).code.table()[0]


def blocks(path, **flags):
    return read_blocks(path, ReadOptions(**flags))


def bits(block):
    return (block.values if block.kind == "phases" else block.values < 0).ravel().tolist()


@pytest.mark.parametrize("name", PAIRS)
def test_a_pair_is_read_with_its_names(name):
    found = blocks(FILES / name)
    assert [block.label.lower()[-2:] for block in found] == ["ga", "gb"]
    assert list(map(bits, found)) == standard("802.11ad-32").tolist()


def test_a_clocked_rom_of_bits():
    assert list(map(bits, blocks(FILES / "case_rom_one.v"))) == [
        standard("802.11ad-32")[0].tolist()
    ]


@pytest.mark.parametrize("name", ["hex_strings.py", "hex_strings.json"])
def test_quoted_hex_is_packed_chips(name):
    found = blocks(FILES / name, packed="msb")
    assert list(map(bits, found)) == standard("802.11ad-128").tolist()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("size_bits_macro.h", "line 6: ga: it is declared with 64 entries, and given 32"),
        ("size_packed.h", "line 4: ga: it is declared with 8 entries, and given 4"),
        ("width_parameter.v", "line 2: GA: it is declared with 32 bits, and given 64"),
        ("width_assign.v", "line 2: ga: it is declared with 32 bits, and given 64"),
        ("type_uint8.h", "line 3: ga: -1 does not fit its 8-bit unsigned"),
        ("type_unsigned.h", "line 1: ga: -1 does not fit its 32-bit unsigned"),
        ("type_typedef.h", "line 5: ga: -1 does not fit its 1-bit unsigned"),
        ("type_uint8.py", "line 3: ga: -1 does not fit its 8-bit unsigned"),
        ("type_zeros_uint8.m", "line 3: G: -1 does not fit its 8-bit unsigned"),
        ("if_zero_nested.h", "gb: it stands in a branch that is switched off"),
        ("ifdef_branch.h", "gb: it stands in a branch that is switched off"),
    ],
)
def test_what_its_declaration_changes_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        blocks(FILES / name)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("edit_pointer.c", "p[5] ="),
        ("edit_rotate.cpp", "std::rotate"),
        ("edit_view.py", "head *="),
        ("edit_roll_function.py", "code[:] ="),
        ("edit_reverse_loop.py", "code.reverse"),
        ("edit_negate_loop.py", "code *="),
        ("edit_nonblocking.v", "gb[5] <="),
        ("edit_signal_case.vhd", "GB(5) <="),
    ],
)
def test_a_write_is_refused_with_its_line(name, write):
    line = (FILES / name).read_text().partition(write)[0].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: g[ab]: it is changed"):
        blocks(FILES / name)


@pytest.mark.parametrize(
    ("name", "header", "text"),
    [
        ("a.c", "#define N 8\n", '#include "{}"\nint a[N] = {{1, 1, 1, -1}};'),
        ("a.v", "localparam N = 8;\n", '`include "{}"\nlocalparam [N-1:0] a = 4\'b0001;'),
    ],
)
def test_only_a_header_beside_the_source_is_opened(tmp_path, name, header, text):
    (folder := tmp_path / "source").mkdir()
    for place in (tmp_path, folder):
        (place / "sizes.h").write_text(header)
    (folder / name).write_text(text.format("sizes.h"))
    with pytest.raises(InputError, match="line 2: a: it is declared with 8"):
        blocks(folder / name)
    for elsewhere in ("../sizes.h", tmp_path / "sizes.h"):
        (folder / name).write_text(text.format(elsewhere))
        assert "the size of a is not known" in blocks(folder / name)[0].notes


def test_a_signed_type_gives_hex_words_their_width(tmp_path):
    (tmp_path / "a.c").write_text("int16_t a[] = {0x01, 0xFF}; int8_t b[] = {0x01, 0xFF};")
    assert [block.word_bits for block in blocks(tmp_path / "a.c")] == [16, 8]


@pytest.mark.parametrize(
    ("name", "form", "comment"),
    [
        ("a.c", "int a[] = {{\n{}}};", "//"),
        ("a.py", "a = [\n{}]", "#"),
        ("a.sv", "localparam int a [] = '{{\n{}}};", "//"),
        ("a.vhd", "constant a : integer_vector := (\n{});", "--"),
        ("a.m", "a = [{}];", "..."),
        ("a.txt", "a = [{}]", "%"),
    ],
)
def test_a_long_list_keeps_its_numbers_and_its_comments_apart(tmp_path, name, form, comment):
    rows = np.random.default_rng(1).integers(-99, 99, (512, 32))
    lines = [", ".join(map(str, row)) for row in rows]
    (tmp_path / name).write_text(form.format(f", {comment} {lines[0]},\n".join(lines)))
    assert blocks(tmp_path / name)[0].values.tolist() == rows.ravel().tolist()


@pytest.mark.parametrize(
    ("name", "text", "samples"),
    [
        ("a.vhd", "constant a : bit_vector := " + " & ".join(['x"A5"'] * 20_000) + ";", 160_000),
        ("a.c", "int a[] = {" + "1, -1, 1, 1, 1, 1, -1, 1,\n" * (1 << 15) + "};", 1 << 18),
        ("a.py", "".join(f"a{k} = [1, 1, -1, 1]\n" for k in range(4000)), 16_000),
    ],
    ids=["concatenation", "numbers", "variables"],
)
def test_large_files_are_quick(tmp_path, name, text, samples):
    (tmp_path / name).write_text(text)
    start = time.process_time()
    assert sum(block.values.size for block in blocks(tmp_path / name)) == samples
    assert time.process_time() - start < 10


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.py", "a = " + " + ".join(["[1]"] * 20_000)),
        ("a.c", "int a[] = " + "{" * 5000 + "1" + "}" * 5000 + ";"),
        ("a.c", "".join(f"#define A{k + 1} A{k}, A{k}\n" for k in range(40)) + "int a[] = {A40};"),
        ("a.v", "localparam [" + "+".join("1" * 20_000) + ":0] a = 8'h12;"),
        ("a.v", "module m; m u(), v(); endmodule module top; m u(); endmodule"),
        ("a.json", "[" * 20_000 + "1, 1" + "]" * 20_000),
    ],
    ids=range(6),
)
def test_what_is_too_deep_is_refused(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match="limit|too deep"):
        blocks(tmp_path / name)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("language", ["c", "matlab", "pasted", "python", "verilog", "vhdl"])
def test_damaged_text_is_read_or_refused(tmp_path, language):
    text = (FILES.parent / f"{language}.txt").read_text()
    text = re.sub(r"\$[AB]", "1, 1, -1, 1", text.replace("--- ", ""))
    cases = re.findall(r"(?ms)^=== (\S+).*?\n(.*?)(?=^===|\Z)", text)
    scraps = [*"019-+.,;:=\n\"'()[]{}@*/&#`%<>\\", "", "...", "9" * 25, "1e999", "(" * 50]
    rng, refused = random.Random(language), 0
    for _ in range(100):
        name, source = rng.choice(cases)
        tokens = re.findall(r"\w+|\s+|.", source)
        for _ in range(rng.randint(1, 3)):
            tokens[rng.randrange(len(tokens))] = rng.choice([*scraps, *tokens[:20]])
        (tmp_path / name).write_text("".join(tokens))
        refused += 1
        with contextlib.suppress(InputError):
            blocks(tmp_path / name)
            refused -= 1
    assert 0 < refused < 100


def test_a_header_in_another_branch_is_a_rival(tmp_path):
    (tmp_path / "other.h").write_text("int gb[] = {1, 1, 1, 1};\n")
    (path := tmp_path / "a.c").write_text(
        '#ifdef OWN\nint gb[] = {1, 1, 1, -1};\n#else\n#include "other.h"\n#endif\n'
    )
    with pytest.raises(InputError, match=r"line 2: gb: .* does not decide"):
        blocks(path)
