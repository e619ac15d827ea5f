"""Raw samples, standard input and pipes, the names that blocks carry, and large files."""

import io
import os
import sys
import threading

import numpy as np
import pytest

import paraseq
from building import ROOT
from paraseq import InputError
from paraseq.formats.blocks import chosen_names, variable_notes
from savers import pcm

A, B = [1, 1, 1, -1], [1, 1, -1, 1]
CASES = ROOT / "tests/cases"


def saved(write, *arguments, **keys):
    write(file := io.BytesIO(), *arguments, **keys)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "flags", "values", "bits"),
    [
        (b"RIFF", {"datatype": "ri8"}, [82, 73, 70, 70], None),
        (b"\xff\xfe\x00\x02", {"datatype": "ri16_be"}, [-2, 2], None),
        (b"\xfe\xff\x02\x00", {"datatype": "ci16"}, [-2 + 2j], None),
        (b"\x00\xff", {"datatype": "ru8"}, [-128, 127], None),
        (b"\x00\x03", {"datatype": "ru8"}, [0, 3], None),
        (b"\x00\xff", {"datatype": "ru8", "values": "phases"}, [0, 255], None),
        (b"\x00\xff", {"datatype": "ru8", "encoding": "twos"}, [0, 255], 8),
        (b"\x01\x08\xff\x07", {"datatype": "ru16", "word_bits": 12}, [0x801, 0x7FF], 12),
        (b"\xfe\xff\x02\x00", {"datatype": "ri16", "word_bits": 12}, [0xFFE, 2], 12),
        (b"\x01\xff", {"datatype": "cu8", "encoding": "offset"}, [0xFF01], 16),
        (b"\x12", {"datatype": "ru8", "packed": "msb"}, [0, 0, 0, 1, 0, 0, 1, 0], None),
        (np.int32([2**30 + 1, 1]).tobytes(), {"datatype": "ci32"}, [2**30 + 1 + 1j], None),
    ],
)
@pytest.mark.parametrize("name", ["a.bin", "a.npy", "a.sigmf-data"])
def test_a_datatype_overrides_the_extension(read, name, data, flags, values, bits):
    (block,) = read(name, data, **flags)
    assert (block.values.tolist(), block.word_bits) == (values, bits)


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("a.bin", {}, "give --datatype"),
        ("a.bin", {"datatype": "int16"}, "no SigMF datatype"),
        ("a.bin", {"datatype": "ci32"}, "no whole number"),
        ("a.bin", {"datatype": "ru16", "word_bits": 8}, "does not fit in 8 bits"),
        ("a.bin", {"datatype": "ri8", "column": "a"}, "leave out --column"),
        ("a.ci16", {"valid": "a"}, "leave out --valid"),
        ("a.ci16", {"clock": "a"}, "leave out --clock"),
    ],
)
def test_flags_that_do_not_fit(read, name, flags, message):
    with pytest.raises(InputError, match=message):
        read(name, b"\x01\x02\x00\x04", **flags)


def given(monkeypatch, data):
    data = data.encode() if isinstance(data, str) else data
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


WORDS = [f"{value % 256:02x}" for value in A + B]


@pytest.mark.parametrize(
    ("data", "flags"),
    [
        ("1 1 1 -1\n1 1 -1 1\n", {}),
        (saved(np.save, [A, B]), {}),
        (saved(np.savez, a=A, b=B), {}),
        (pcm(np.transpose([A, B]) * 100, 2, 2), {}),
        ((CASES / "readers/pair.xlsx").read_bytes(), {}),
        ((CASES / "files/arch.sigmf").read_bytes(), {}),
        ((CASES / "files/struct.mat").read_bytes(), {}),
        (f"radix=16;\ncoefdata={','.join(WORDS)};", {"length": 4}),
        (f"DEPTH=8; WIDTH=8; CONTENT BEGIN 0 : {' '.join(WORDS)}; END;", {"length": 4}),
        ("\n".join(WORDS * 2), {"length": 4}),
        (np.int8(A + B).tobytes(), {"datatype": "ri8", "length": 4}),
    ],
    ids=range(11),
)
def test_standard_input_is_told_by_its_content(monkeypatch, data, flags):
    given(monkeypatch, data)
    assert paraseq.check("-", **flags).passed


def test_standard_input_is_kept_for_hints_but_not_for_the_next_call(monkeypatch):
    given(monkeypatch, "1 1 1 255\n1 1 255 1\n")
    with pytest.raises(InputError, match="--word-bits 8"):
        paraseq.check("-")
    with pytest.raises(InputError, match="standard input: it holds no numbers"):
        paraseq.check("-")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no named pipes of this kind")
def test_a_named_pipe_is_read_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "a.txt")
    threading.Thread(target=pipe.write_text, args=["1 1 1 255\n1 1 255 1\n"], daemon=True).start()
    with pytest.raises(InputError, match="--word-bits 8"):
        paraseq.check(pipe)


@pytest.mark.parametrize(
    ("text", "labels", "rows", "columns"),
    [
        ("1 1 -1\n1 -1 1\n", [""], [], []),
        ("ga_i:\n1 1 -1\nga_q:\n1 -1 1\n", ["ga_i", "ga_q"], [], []),
        ("ga_i 1 1 -1\nga_q 1 -1 1\n", [""], ["ga_i", "ga_q"], []),
        ("A title\nn,ga re,ga im\n0,1,1\n1,1,-1\n2,1,1\n", [""], [], ["ga re", "ga im"]),
        ("ga;gb\n(V);(V)\n1;1\n1;-1\n", [""], [], ["ga", "gb"]),
        ("# ga gb\n1 1\n1 -1\n", [""], [], ["ga", "gb"]),
        ("Golay pair\n1,1\n1,-1\n", ["Golay pair"], [], []),
        ("adc_i\n1\n-1\n", ["adc_i"], [], ["adc_i"]),
        ("name,c0,c1\nga,1,1\ngb,1,-1\n", [""], ["ga", "gb"], ["c0", "c1"]),
        ("time,0.0,0.5,1.0,1.5\nga,1,1,1,-1\n", [""], ["ga"], []),
    ],
)
def test_labels(read, text, labels, rows, columns):
    blocks = read("a.csv", text)
    assert [block.label for block in blocks] == labels
    assert (blocks[0].row_labels, blocks[0].column_labels) == (rows, columns)


def test_control_characters_are_escaped(read):
    name = "ga\x1b[2J\u202e"
    block, _ = read("a.npz", saved(np.savez, **{name: A, "gb": B}))
    assert block.label == r"ga\x1b[2J\u202e" and (block.name + block.notes[0]).isprintable()
    with pytest.raises(InputError, match=r"ga\\x1b\[2J") as raised:
        read("a.npz", saved(np.savez, **{name: A, "gb": [1, 2]}))
    assert str(raised.value).isprintable()


def test_many_variables_take_linear_time():
    shapes = {f"v{k}": (4,) for k in range(50_000)}  # their square would take minutes
    assert chosen_names(shapes, list(shapes)) == list(shapes)
    assert len(variable_notes(list(shapes), shapes)) == 1


LONG = np.random.default_rng(1).integers(-9999, 9999, (40_000, 2)) / 8  # more than one piece


@pytest.mark.parametrize(
    ("head", "form", "flags"),
    [
        ("a,b\n", "{1},{2},\n", {}),
        ("n a b\n", "{0} {1} {2} # {0}\n", {}),
        ("Time;a;b\ns;V;V\n", "{0};{1};{2}\n", {}),
        ("a,b,v\n", "{1},{2},1\nX,X,0\n", {"column": ["a", "b"], "valid": "v"}),
    ],
)
def test_a_long_table_is_read_in_pieces(read, head, form, flags):
    text = head + "".join(form.format(k, *row) for k, row in enumerate(LONG.tolist()))
    blocks = read("a.csv", text.replace(".", ",") if ";" in form else text, **flags)
    assert np.array_equal(np.column_stack([block.values for block in blocks]), LONG)


@pytest.mark.parametrize("between", [" ", ",", ", ", "\t"])
def test_long_lines_are_read_in_pieces(read, between):
    lines = [between.join(map(str, [name, *row])) for name, row in zip(["ga", "gb"], LONG.T)]
    (block,) = read("a.txt", "\n".join(lines))
    assert np.array_equal(block.values, LONG.T) and block.row_labels == ["ga", "gb"]


def test_a_memory_is_read_in_pieces(read):
    words = np.random.default_rng(1).integers(0, 1 << 32, 40_000)
    (block,) = read("a.mem", "".join(f"{word:x}\n" for word in words.tolist()))
    assert np.array_equal(block.values, words) and block.word_bits == 32


def test_too_many_numbers_are_refused_before_they_are_parsed(read):
    with pytest.raises(InputError, match="limit of 16,777,216 samples"):
        read("a.csv", b"1," * (52 << 20))
