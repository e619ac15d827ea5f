"""Files in the forms that people have, each with its right answer."""

import pytest

from building import ROOT
from commands import run

FILES = ROOT / "tests/cases/files"


@pytest.mark.parametrize(
    ("arguments", "length"),
    [
        ("sounder.v --variable PING_A --variable PING_B", 16),
        ("sounder.v", 16),
        ("package.vhd --variable ping_a --variable PING_B", 16),
        ("sketch.ino --variable ping_a --variable ping_b", 8),
        ("several.m --variable short_a --variable short_b", 4),
        ("several.m --variable long_a --variable long_b", 8),
        ("bare_hex.txt --radix 16 --packed msb", 16),
        ("packed128_a.mem packed128_b.mem --packed msb --layout joined", 128),
        ("own.hex --length 32", 32),
        ("rmb_a.txt rmb_b.txt --radix 2 --word-bits 2", 32),
        ("rmh14_a.mem rmh14_b.mem --word-bits 14", 32),
        ("dec16_a.coe dec16_b.coe --word-bits 16", 32),
        ("fir16w14_a.coe fir16w14_b.coe", 32),
        ("firfloat_a.coe firfloat_b.coe", 32),
        ("cu8.sigmf-meta", 32),
        ("offset16.sigmf-meta", 32),
        ("oneann_a.sigmf-meta oneann_b.sigmf-meta", 32),
        ("arch.sigmf", 32),
        ("corr.mat --variable Ga --variable Gb", 32),
        ("struct.mat", 32),
        ("struct.mat --variable s.Ga --variable s.Gb", 32),
        ("otherq3.mat", 32),
        ("pair.npz", 16),
        ("a.wav b.wav", 16),
        ("a.cf32 b.cf32", 16),
        ("four_samples_a_chip.csv --hold 4", 16),
    ],
)
def test_pairs(arguments, length):
    code, text = run(f"check {arguments}", FILES)
    assert (
        code == 0 and text.startswith("Complementary set:") and f"size 2, length {length}," in text
    )


@pytest.mark.parametrize(
    ("line", "code", "text"),
    [
        ("check noise4096.csv", 1, "Not complementary"),
        ("check qam_noise.npy", 1, "Not complementary"),
        ("check noise1dp.csv", 1, "Not complementary"),
        ("check short.txt", 2, "As 2 of length 4"),
        ("check unequal.txt --tolerance 0", 1, "shift 1 sums to 0.03"),
        ("check bad_a.mem bad_b.mem", 2, "one sample"),
        ("check no_table.m", 2, "no table"),
        ("check cell_index.m --variable tx", 1, "t = 6"),
        ("check cell_index.m", 1, "variable tx"),
        ("check several.m", 2, "short_a (4), short_b (4), long_a (8), long_b (8)"),
        ("check corr.mat", 2, "R (1 x 63)"),
        ("check bare_hex.txt", 2, "line 1: 'DED1' is not a number"),
        ("check rmb_a.txt rmb_b.txt", 2, "--radix 2 --word-bits 2"),
        ("check rmh14_a.mem rmh14_b.mem", 2, "--word-bits 14"),
        ("check dec16_a.coe dec16_b.coe", 2, "--word-bits 16"),
        ("check cells.mat --complete", 0, "size 2, length 16"),
        ("check pages.mat --complete", 0, "size 2, length 16"),
        ("check pair_on_a_line.txt", 2, "--length 8"),
        ("check four_samples_a_chip.csv", 2, "--hold 4"),
        ("check four_samples_a_chip.csv --hold 8", 2, "sample 12 of sequence 0"),
        ("check zone.csv", 1, "shifts 1 to 3 cancel"),
        ("check zone.csv --variable a", 2, "no variables"),
        ("check ila_hex.csv", 2, "adc_i[11:0]"),
        ("identify q32.mem --length 16", 0, "in binary"),
        ("identify q32.mem --length 16 --radix 16 --q 32", 0, "q = 32"),
        ("identify flip.csv", 0, "(0, 0) negated, (0, 1) negated"),
        ("identify length6.csv", 0, 'kind = "table"'),
        ("compare 802.11ad-128 ila_hex.csv --column adc_i --col 1", 0, "from sample 128"),
        ("compare 802.11ad-128 ila_hex.csv --column adc_i --row 1 --col 1", 1, "member (0, 0)"),
        ("compare 802.11ad-128 ila_noisy.csv --column adc_i --analog", 0, "from sample 37"),
        ("compare 802.11ad-128 ila_noisy.csv --column adc_i --analog --col 1", 0, "sample 265"),
        ("compare 802.11ad-128 ila_noisy.csv --column adc_i", 1, "Does not match"),
    ],
)
def test_answers(line, code, text):
    found = run(line, FILES)
    assert found[0] == code and text in found[1], found


def verdicts():
    lines = (ROOT / "tests/cases/verdicts/answers.txt").read_text().splitlines()
    return [line.split(" | ") for line in lines if line and not line.startswith("#")]


@pytest.mark.parametrize(("code", "line", "text"), verdicts())
def test_groupings_copies_and_captures(code, line, text):
    found = run(line, ROOT / "tests/cases/verdicts")
    assert found[0] == int(code) and text in found[1], found
