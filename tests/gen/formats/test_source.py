"""Tables in source code and in pasted text, on forms whose values are known."""

import json

import numpy as np
import pytest

from paraseq import InputError
from paraseq.files import Source
from paraseq.formats import ReadOptions

BITS = [[0, 0, 0, 1, 0, 0, 1, 0], [0, 0, 0, 1, 1, 1, 0, 1]]  # 0x12 and 0x1d
A, B = (1 - 2 * np.array(BITS)).tolist()
SPACED = [" ".join(map(str, row)) for row in (A, B)]
LISTED = [", ".join(map(str, row)) for row in (A, B)]


def read(tmp_path, name, content, **flags):
    (tmp_path / name).write_text(content)
    return Source([tmp_path / name], ReadOptions(**flags)).read()


@pytest.mark.parametrize(
    ("name", "content", "flags"),
    [
        ("a.m", f"%{{\nx = [1 2 3];\n%}}\na = [{SPACED[0]}]';\nb = -(-[{SPACED[1]}]).';", {}),
        ("a.m", f"g = [{SPACED[0]}\n {SPACED[1]}] / sqrt(2); n = numel(g); disp('a = [1 2]')", {}),
        ("a.m", f"g = zeros(2, 8);\ng(1,:) = [{SPACED[0]}];\ng(2,:) = [{SPACED[1]}];", {}),
        (
            "a.m",
            f"s.a = [1 1 1 ...\n -1 1 1 -1 1]; s.b = [{SPACED[1]}]; t = [1 2 3];",
            {"variable": "s"},
        ),
        ("a.py", f"import numpy as np\nA: list[int] = {A}\nB = np.array({B}, dtype=np.int8)", {}),
        ("a.py", f"PAIR = (\n {tuple(A)},  # a\n {tuple(B)},\n)\nprint(PAIR[0][1:3])", {}),
        ("a.json", json.dumps({"name": "pair", "n": 8, "a": A, "b": B}, indent=2), {}),
        ("a.txt", f"Ga: {A}\nGb: {B}\n", {}),
        ("a.txt", f"{np.array(A, complex)}\n{np.array(B, complex)}", {}),
        (
            "a.c",
            f"#define N 8\nstatic const int8_t g[2][N] = {{{{{LISTED[0]}}}, {{{LISTED[1]}}}}};",
            {},
        ),
        (
            "a.c",
            f"#if 0\nchar g[] = {{1, 1}};\n#else\n"
            f"char g[2][8] = {{{{{LISTED[0]}}}, {{{LISTED[1]}}}}};\n#endif",
            {},
        ),
        (
            "a.c",
            f"int8_t a[] = {{{LISTED[0]}}};\nq15_t b[] = {{{LISTED[1]}}};\n"
            "memcpy(x, b, 8); x[i++] = a[k] - -1;",
            {},
        ),
        ("a.py", f"a = {A}\nb = {B}\nx, y = a[:], b\nplot(a, b, lw=2)\nx[b[0]], n = 1, 2", {}),
        ("a.m", f"j = sqrt(-1);\na = [{SPACED[0]}];\nb = -j * j * [{SPACED[1]}];", {}),
        ("a.h", f"#define GA {{{LISTED[0]}}}\n#define GB {{{LISTED[1]}}}\n", {}),
        ("a.c", "const uint8_t g[] PROGMEM = {0x12, 0x1Du};", {"packed": "msb"}),
        ("a.c", "uint8_t a = 0x48, b = 0xB8;", {"packed": "lsb"}),
        ("a.v", "localparam [7:0] A = 8'd18, B = {4'h1, 4'b11_01}; assign y = A[3:0];", {}),
        ("a.v", "parameter A = 8'h48; parameter B = 8'o270;", {"packed": "lsb"}),
        ("a.sv", "localparam logic [7:0] G [2] = '{8'h12, 8'h1d};", {}),
        ("a.v", "initial begin rom[0] = 8'h12; rom[1] = 8'h1d; end", {}),
        (
            "a.vhd",
            'constant A : bit_vector(7 downto 0) := x"12";\nconstant B : t := "0001" & X"D";',
            {},
        ),
        (
            "a.vhd",
            "constant G : t := (" + ", ".join(str(tuple(map(str, r))) for r in BITS) + ");",
            {},
        ),
        ("a.vhd", f"constant G : t := (({LISTED[0]}), ({LISTED[1]})); -- (1, 2)", {}),
    ],
    ids=range(24),
)
def test_forms_of_one_pair(tmp_path, name, content, flags):
    sequences = read(tmp_path, name, content, **flags).sequences
    assert (sequences.q, sequences.values.tolist()) == (2, BITS)


@pytest.mark.parametrize(
    ("name", "content", "flags", "message"),
    [
        (
            "a.m",
            f"a = [{SPACED[0]}];\nb = [{SPACED[1]}];\nb(3) = -b(3);",
            {},
            "line 3: b: it is changed",
        ),
        ("a.m", f"a = [{SPACED[0]}];\n\nb = fliplr([{SPACED[1]}]);", {}, "line 3: b: fliplr"),
        ("a.m", f"a = [{SPACED[0]}];\nb = [{SPACED[1]}];\nc = [1 1 x -1 1];", {}, "line 3: c: 'x'"),
        ("a.py", f"a = {A}\nb = {B}\nb.reverse()", {"variable": ["a", "b"]}, "line 3: b"),
        ("a.py", f"a = {A} * 2\nb = {B} * 2", {}, "line 1: a"),
        ("a.py", f"a = {A}[::-1]\nb = {B}", {}, "line 1: a"),
        ("a.py", f"a = {A}\nb = {B}\nb *= 2", {}, "line 3: b"),
        ("a.py", f"a = {A}\nb = {B}\ndel b[0]", {}, "line 3: b: it is changed"),
        ("a.py", f"a = {A}\nb = {B}\nrng.shuffle(b)", {}, "line 3: b: it is changed"),
        ("a.py", f"a = {A}\nb = {B}\nb[0], c = 1, 2", {}, "line 3: b: it is changed"),
        ("a.py", f"a, b = f({A}, {B})", {"variable": "b"}, "line 1: b: .* together with other"),
        ("a.m", f"b = [{SPACED[1]}];\n[b, k] = sort(b);", {}, "line 2: b: it is changed"),
        ("a.c", f"int b[] = {{{LISTED[1]}}};\nvoid f() {{ b[3]++; }}", {}, "line 2: b: it is"),
        ("a.c", f"int b[] = {{{LISTED[1]}}};\nvoid f() {{ --b[3]; }}", {}, "line 2: b: it is"),
        ("a.c", f"int b[] = {{{LISTED[1]}}};\nmemset(&b[1], 0, 4);", {}, "line 2: b: it is"),
        ("a.c", f"#if 0\nint b[] = {{{LISTED[1]}}};\n#endif", {}, "line 2: b: .* switched off"),
        ("a.c", "const int16_t a[] = {32768, 32768, -32768};", {}, "32768 does not fit its 16"),
        ("a.c", "unsigned char a[] = {1, 256, 1};", {}, "256 does not fit its 8"),
        ("a.c", "int a[] = {0.7, 0.7, -0.7};", {}, "0.7 does not fit its 32"),
        ("a.m", "a = int8([128 128 -128]);", {}, "line 1: a: 128 does not fit its 8"),
        ("a.py", f"a = np.array({A}, dtype=bool)", {}, "1 does not fit its 1-bit"),
        ("a.py", "a = np.array([128, 128, -128], dtype='int8')", {}, "128 does not fit its 8"),
        ("a.sv", "logic signed [1:0] a [3] = '{2, 2, -2};", {}, "2 does not fit its 2"),
        ("a.sv", "byte a [3] = '{8'sd128, 8'sd128, -8'sd128};", {}, "128 does not fit its 8"),
        (
            "a.vhd",
            "constant A : t := (to_signed(8, 4), to_signed(-8, 4));",
            {"variable": "A"},
            "8 does not fit its 4",
        ),
        ("a.m", "for j = 1:2, end\na = [1 1 -1];\nb = [1 j 1];", {}, "line 3: b: 'j'"),
        ("a.c", f"int a[9] = {{{LISTED[0]}}};", {}, "declared with 9"),
        ("a.v", "\nlocalparam [6:0] A = 8'h92, B = 8'h1d;", {}, "line 2: A: .* with 7"),
        ("a.v", "localparam A = 8'h12, B = 8'b0001x101;", {}, "no 0s and 1s"),
        ("a.v", "localparam A = 8'h12, B = ~8'b00011101;", {}, "line 1: B"),
        ("a.v", "localparam A = 8'h12;", {"variable": "C"}, "no array 'C'"),
        ("a.txt", f"{A}\n{B}\n{SPACED[0]}", {}, "line 3: .* outside the lists"),
    ],
    ids=range(32),
)
def test_what_cannot_be_read_is_named(tmp_path, name, content, flags, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content, **flags)
