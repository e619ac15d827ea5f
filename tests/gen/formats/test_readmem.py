"""The syntax of `$readmemh` and `$readmemb`."""

import random
import subprocess

import pytest

import paraseq
from building import ROOT
from paraseq import InputError


@pytest.mark.parametrize("name", ["a.mem", "a.dat", "a.txt", "a"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("@2 0c\n0d @0 0a // @7\n0B", [10, 11, 12, 13]),
        ("@0_1 2/* two\n*/3\f@0 1@3 4", [1, 2, 3, 4]),
        ("0000_0001\n1111_1110\n", [1, 254]),
        ("@0 1 2 3 @ff", [1, 2, 3]),
    ],
)
def test_words_by_their_addresses(read, name, text, words):
    assert read(name, text)[0].values.tolist() == words


@pytest.mark.parametrize("name", ["a.mem", "a.dat"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("@0 1 2 3\n@2 4", "line 2: address @2 is written twice"),
        ("1 2\n@0 1", "line 2: address @0 is written twice"),
        ("@4 1\n@0 1 2", "line 1: address @4 leaves a gap; @2 has no word"),
        ("@1 1 2", "line 1: address @1 leaves a gap; @0 has no word"),
        ("@0 01\n0z\n", "line 2: '0z' has unknown bits"),
        ("@0 7ff\n0x1\n", "line 2: '0x1' has unknown bits"),
        ("@0 1\n@fffffffff 1", "line 2: .* no address"),
        ("01x1\n0001\n0001\n", "line 1: '01x1' has unknown bits"),
    ],
)
def test_a_memory_is_filled_once(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(name, text)


def test_a_pair_at_two_addresses(tmp_path):
    (tmp_path / "a.dat").write_text("@4\n0\n0\n1\n0\n@0\n0\n0\n0\n1\n")
    assert paraseq.check(tmp_path / "a.dat").length == 4
    with pytest.raises(InputError, match="line 34: .* overlap"):
        paraseq.check(ROOT / "tests/cases/readers/addr_overlap.dat")


@pytest.mark.icarus
def test_icarus_loads_the_same_words(read, tmp_path):
    rng = random.Random(1)
    gaps = [" ", "\n", "\t", " // @3\n", " /* 1\n2 */ "]
    runs = [
        f"@{start:x} "
        + "".join(
            f"{rng.randrange(16):x}_{rng.randrange(256):02X}{rng.choice(gaps)}" for _ in "1234"
        )
        for start in rng.sample(range(0, 64, 4), 16)
    ]
    (block,) = read("a.dat", "".join(runs))
    (tmp_path / "tb.v").write_text(
        'module tb; reg [11:0] m [0:63]; integer k; initial begin $readmemh("a.dat", m);'
        'for (k = 0; k < 64; k = k + 1) $display("%d", m[k]); end endmodule'
    )
    subprocess.run(["iverilog", "-o", "tb", "tb.v"], cwd=tmp_path, check=True)
    printed = subprocess.run(["vvp", "tb"], cwd=tmp_path, check=True, capture_output=True).stdout
    assert block.values.tolist() == list(map(int, printed.split()))
