"""Each reader, on forms whose values are known, and on damaged bytes."""

import contextlib
import io
import json
import random
import zipfile

import numpy as np
import pytest
import scipy.io

import paraseq
from building import ROOT
from paraseq import InputError
from paraseq.files import Source
from paraseq.formats import ReadOptions
from savers import pcm

BITS = [[0, 0, 0, 1, 0, 0, 1, 0], [0, 0, 0, 1, 1, 1, 0, 1]]  # 0x12 and 0x1d
A, B = (1 - 2 * np.array(BITS)).tolist()
SPACED = [" ".join(map(str, row)) for row in (A, B)]


def read(tmp_path, name, content, **flags):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return Source([tmp_path / name], ReadOptions(**flags)).read()


def saved(write, *arguments, **keys):
    write(file := io.BytesIO(), *arguments, **keys)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "flags"),
    [
        ("a.txt", "18\n29\n", {"packed": "msb", "word_bits": 8}),
        ("a.txt", "22 35", {"packed": "msb", "radix": 8, "word_bits": 8}),
        ("a.dat", "0x48\n0xb8\n", {"packed": "lsb"}),
        ("a.mem", "".join(f"{3 * v % 65536:04x}\n" for v in A + B), {"word_bits": 3, "length": 8}),
        (
            "a.csv",
            "n;x a;b[0:0]\n" + "".join(f"{n};{a};{b}\n" for n, (a, b) in enumerate(zip(*BITS))),
            {"column": ["x a", "b"]},
        ),
        *(("a.wav", pcm(np.transpose([A, B]) * 100, size, 2), {}) for size in (1, 2, 3, 4)),
        ("a.npz", saved(np.savez, a=A, b=B, rate=8, note="text"), {}),
        ("a.mat", saved(scipy.io.savemat, {"g": [A, B], "t": "text"}, do_compression=True), {}),
        ("a.mat", saved(scipy.io.savemat, {"g": [A, B]}, format="4"), {}),
    ],
    ids=range(12),
)
def test_forms_of_one_pair(tmp_path, name, content, flags):
    sequences = read(tmp_path, name, content, **flags).sequences
    assert (sequences.q, sequences.values.tolist()) == (2, BITS)


def test_packed_chips_of_two_bits(tmp_path):
    for end, first in (("msb", [0, 1, 2, 3]), ("lsb", [3, 2, 1, 0])):
        assert (
            read(tmp_path, "a.mem", "1b 2c", q=4, packed=end).sequences.values[0].tolist() == first
        )


def test_the_report_says_what_was_skipped(tmp_path):
    how = read(tmp_path, "a.txt", f"Table 2\nfrom 1961\nGa {SPACED[0]}\nGb {SPACED[1]}\nend 7").how
    assert all(text in how for text in ("'Table 2'", "'from 1961'", "'Ga'", "'end 7'"))


def test_a_recording_with_headers_and_an_open_annotation(tmp_path):
    samples = [np.array(row, ">i2").tobytes() for row in (A, B)]
    (tmp_path / "a.bin").write_bytes(b"head" + samples[0] + b"head" + samples[1] + b"tail!")
    meta = {
        "global": {"core:datatype": "ri16_be", "core:dataset": "a.bin", "core:trailing_bytes": 5},
        "captures": [{"core:sample_start": k, "core:header_bytes": 4} for k in (0, 8)],
        "annotations": [{"core:sample_start": k} for k in (0, 8)],
    }
    assert read(tmp_path, "a.sigmf-meta", json.dumps(meta)).sequences.values.tolist() == BITS


def bomb():
    with zipfile.ZipFile(
        file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("a.npy", bytes(257 << 20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "flags", "message"),
    [
        ("a.txt", "0001\n0001\nffff\n0001\n", {}, "line 3: 'ffff' .* --radix 16"),
        ("a.txt", "f 1 1 1\n1 1 1 f\n", {}, "line 1: 'f' .* --radix 16"),
        ("a.txt", "1.0.0 1 1 -1\n1 1 -1 1\n", {}, "line 1: '1.0.0'"),
        ("a.mem", "// one\n1\n/* and\n two */ g\n", {}, "line 4: 'g'"),
        ("a.mem", "7fff", {"word_bits": 14}, "does not fit in 14 bits"),
        ("a.coe", "radix=10;\ncoefdata=1,1;\n-1,1;\n", {}, "';' too many|outside"),
        ("a.csv", "x,y\n1,1\n1\n", {"column": "y"}, "line 3 has 1 cells"),
        ("a.wav", pcm(A, 2)[:-1], {}, "cut short"),
        ("a.cf32", bytes(12), {}, "no whole number"),
        ("a.npz", bomb, {}, "limit of 256 MB"),
        (
            "a.mat",
            lambda: saved(scipy.io.savemat, {"a": np.zeros(257 << 20, "u1")}, do_compression=True),
            {},
            "limit of 256 MB",
        ),
        ("a.mem", "1 " * 1000, {"packed": "msb", "word_bits": 1 << 20}, "past the limit"),
    ],
    ids=range(12),
)
def test_what_cannot_be_read_is_named(tmp_path, name, content, flags, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content() if callable(content) else content, **flags)


FUZZED = {
    "sounder.v": {}, "package.vhd": {}, "sketch.ino": {}, "cell_index.m": {}, "pair.npz": {},
    "a.wav": {}, "a.cf32": {}, "arch.sigmf": {}, "struct.mat": {}, "cells.mat": {}, "corr.mat": {},
    "fir16w14_a.coe": {}, "firfloat_a.coe": {}, "offset16.sigmf-meta": {},
    "packed128_a.mem": {"packed": "msb"}, "ila_hex.csv": {"column": "adc_i"},
}  # fmt: skip
SCRAPS = [bytes([c]) for c in b"\x00\x01\x0e\xff019-+.,;:=ej \n\"'()[]{}@x*/&"]
SCRAPS += [b"", b"", b"...", b"9" * 25, b"1e999", b"\xff" * 4, b"(" * 50, b"sqrt(", b"cat(3,"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FUZZED)
def test_damaged_files_get_a_verdict_or_a_message(tmp_path, name, trials=250):
    rng, cases, refused = random.Random(name), ROOT / "tests/cases/files", 0
    (tmp_path / "offset16.sigmf-data").write_bytes((cases / "offset16.sigmf-data").read_bytes())
    for _ in range(trials):
        data = bytearray((cases / name).read_bytes())
        for _ in range(rng.randint(1, 3)):
            at, scrap = rng.randrange(min(len(data), 2500)), rng.choice(SCRAPS)
            data[at : at + rng.choice([len(scrap), len(scrap), 0, 2])] = scrap
        (tmp_path / name).write_bytes(data)
        refused += 1
        with contextlib.suppress(InputError):
            paraseq.check([tmp_path / name], **FUZZED[name])
            refused -= 1
    assert refused


def test_a_long_table_reads_as_a_short_one_does(tmp_path):
    pair = 1 - 2 * paraseq.golay(2, 14).table()[0].astype(int)
    text = "t,Ga,Gb\n" + "".join(f"{t},{a},{b}\n" for t, (a, b) in enumerate(pair.T))
    assert (1 - 2 * read(tmp_path, "a.csv", text).sequences.values.astype(int) == pair).all()
    with pytest.raises(InputError, match="line 16002: 'x'"):
        read(tmp_path, "a.csv", text.replace("\n16000,", "\n16000,x,"))
