# amaranth: UnusedElaboratable=no
"""The programmable generator against the fixed one, and its register map in each form."""

import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paraseq
from amaranth_bench import play
from building import built, spec_of
from paraseq_hdl import Generator, ProgrammableGenerator, register_writes
from strategies import staged_codes

ALPHABETS = [(2, 2), (4, 2), (6, 2), (3, 3), (2, 4), (4, 4), (5, 5), (1024, 2)]
SMALL = spec_of(paraseq.golay(4, 3), kind="programmable")
OTHER = paraseq.golay(4, 2, permutation=[1, 0], linear=[1, 3], constant=2)


def same_as_fixed(widest, code, lanes):
    commands = [{"row": code.size - 1, "col": k % code.size, "phase": k % code.q} for k in range(3)]
    beats, keys = 3 * code.length // lanes, {"lanes": lanes, "output": "phase"}
    writes = register_writes(spec_of(widest, kind="programmable", **keys), code)
    core = ProgrammableGenerator(widest, **keys)
    out, taken = play(core, commands, beats, writes=writes * (code != widest))
    assert [b[1:] for b in out] == [
        b[1:] for b in play(Generator(code, **keys), commands, beats)[0]
    ]
    assert [beat[0] - taken[0] - core.latency for beat in out] == list(range(beats))


@settings(max_examples=30)
@given(staged_codes(ALPHABETS, 32), st.integers(0, 2), st.integers(0, 2))
def test_loaded_with_a_code_it_equals_the_fixed_core(code, more, lane_digits):
    m = round(np.log(code.length) / np.log(code.size))
    matrix = f"walsh:{code.size}" if code.size in (2, 4) else f"fourier:{code.size}"
    widest = code if m and not more else paraseq.seed(code.q, [matrix] * (m + max(more, 1) + 1))
    same_as_fixed(widest, code, int(np.prod(code.radices[:lane_digits])))


def test_a_size_of_mixed_digits_moves_whole_stages():
    code = paraseq.seed(6, ["fourier:6"] * 3, permutation=[1, 0], linear=[1, 2, 3, 5])
    same_as_fixed(paraseq.seed(6, ["fourier:6"] * 4), code, 6)
    with pytest.raises(paraseq.InputError, match="whole stages"):
        spec_of(paraseq.seed(6, ["fourier:6"] * 3, permutation=[2, 1, 0, 3]), kind="programmable")


def test_the_register_map_stays_as_it_is():
    walsh = 0x02000000
    assert register_writes(SMALL, OTHER) == [
        *[(0x04, 2), (0x08, 2), (0x0C, 0x0001), (0x10, 0x0301)],
        *[(0x14, walsh), (0x18, walsh), (0x1C, walsh), (0x20, 0), (0x00, 1)],
    ]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (paraseq.golay(2, 3), "built for q = 4"),
        (paraseq.golay(4, 4), "from 1 to 8"),
        (paraseq.table(4, pair=[[0, 0], [0, 2]]), "not table"),
    ],
)
def test_codes_that_do_not_fit(code, message):
    with pytest.raises(paraseq.InputError, match=message):
        register_writes(SMALL, code)


def test_the_c_header_loads_the_same_words(tmp_path):
    built(SMALL, tmp_path)
    (tmp_path / "main.c").write_text("""#include <stdio.h>
#include "dut.h"
int main(void) {
  dut_registers code = {.stages = 2, .constant = 2, .permutation = {1, 0}, .linear = {1, 3}};
  uint32_t words[DUT_END / 4];
  for (int k = 0; k < 3; k++) code.matrices[k][1][1] = DUT_Q / 2;
  dut_load(words, &code);
  for (unsigned k = 0; k < DUT_END / 4; k++) printf("%u\\n", words[k]);
  return sizeof code != DUT_END;
}
""")
    command = "cc -std=c99 -Wall -Wextra -Werror main.c && ./a.out"
    words = subprocess.check_output(command, shell=True, cwd=tmp_path).split()
    assert [(4 * k, int(w)) for k, w in enumerate(words)] == sorted(register_writes(SMALL, OTHER))
    assert "| 0x014 | `matrices` | 4 x 2 x 2 | 2 | 1 |" in (tmp_path / "dut.md").read_text()
