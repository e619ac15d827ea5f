"""Excel's workbooks, and MATLAB's files of version 7.3."""

import io
import re
import zipfile

import h5py
import numpy as np
import openpyxl
import pytest

import paraseq
from building import ROOT
from paraseq import InputError

A, B = [1, 1, 1, -1], [1, 1, -1, 1]
COLUMNS = [["Ga", "Gb"], *map(list, zip(A, B))]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name, part in parts.items():
            copy.writestr(name, re.sub(old, lambda _: new, part))
    return file.getvalue()


FORMULA = workbook(s=[A, [1, 1, "=-A1", 1]])
NO_RESULT = rb"<v ?/>|<v></v>"


@pytest.mark.parametrize("name", ["pair.xlsx", "pair_v73.mat"])
def test_stored_pairs(name):
    verdict = paraseq.check(ROOT / "tests/cases/readers" / name)
    assert (verdict.passed, verdict.size, verdict.length) == (True, 2, 32)


@pytest.mark.parametrize(
    ("data", "flags"),
    [
        (workbook(s=COLUMNS, notes=[["From the standard"]], empty=[]), {}),
        (workbook(s=[[], *([None, None, *row] for row in COLUMNS)]), {}),
        (workbook(s=[["Row #1", *A], ["Row 2", *B]]), {}),
        (workbook(s=[[" 1", "+1", "1,0", "\u22121"], [True, 1, -1, 1]]), {}),
        (workbook(a=[A], b=[B]), {}),
        (workbook(b=[B], other=[[1, 2]], a=[A]), {"variable": ["a", "b"]}),
        (workbook(s=[[*row, "50%"] for row in COLUMNS]), {"column": ["Ga", "Gb"]}),
        (edited(FORMULA, NO_RESULT, b"<v>-1</v>"), {}),
        (edited(workbook(s=COLUMNS), rb'ref="A1:B5"', b'ref="A1:B3"'), {}),
    ],
    ids=range(9),
)
def test_workbooks_of_one_pair(read, data, flags):
    tables = [block.values.squeeze() for block in read("a.xlsx", data, **flags)]
    assert np.vstack([t.T if t.shape == (4, 2) else t for t in tables]).tolist() == [A, B]


@pytest.mark.parametrize(
    ("data", "flags", "message"),
    [
        (FORMULA, {}, "s: the formula in C2 has no stored result"),
        (edited(workbook(s=[["=1", "=1"]]), NO_RESULT, b"<v>0</v>"), {}, "result is 0"),
        (workbook(s=[A, [1, 1, "#REF!", 1]]), {}, "s: line 2: '#REF!'"),
        (workbook(s=[A, [1, 1, None, 1]]), {}, "s: line 2: cell 3 is empty"),
        (workbook(s=[A, [1, 1, "1,000", 1]]), {}, "'1,000' in C2"),
        (workbook(s=[[1, "(1)"], [1, 1]]), {}, "may be negative"),
        (workbook(a=[A], b=[[1, 2]]), {}, r"a \(1 x 4\), b \(1 x 2\); choose with --variable"),
        (workbook(a=[A]), {"variable": "b"}, "no sheet 'b'"),
        (edited(workbook(a=[A]), b'<row r="1"', b'<row r="one"'), {}, "not a valid .xlsx"),
        (b"\xd0\xcf\x11\xe0", {}, "not a valid .xlsx|save it as"),
    ],
    ids=range(10),
)
def test_what_a_workbook_cannot_give_is_named(read, data, flags, message):
    with pytest.raises(InputError, match=message):
        read("a.xlsx", data, **flags)


def test_a_workbook_is_limited_before_it_is_unpacked(read):
    data = bytearray(workbook(s=[A]))
    entry = data.index(b"PK\x01\x02")
    data[entry + 24 : entry + 28] = (1 << 30).to_bytes(4, "little")  # its unpacked size
    with pytest.raises(InputError, match="limit of 256 MB"):
        read("a.xlsx", bytes(data))


def mat73(fill):
    with h5py.File(file := io.BytesIO(), "w", userblock_size=512) as root:
        fill(root)
    return b"MATLAB 7.3 MAT-file".ljust(512) + file.getvalue()[512:]


def put(group, name, values, kind="double"):
    dataset = group.create_dataset(name, data=np.atleast_2d(values).T)
    dataset.attrs["MATLAB_class"] = np.bytes_(kind)
    return dataset


def test_matlabs_classes(read):
    pages = np.arange(24.0).reshape(2, 4, 3)

    def fill(root):
        put(root, "pages", pages)
        put(root, "q", 4.0)
        put(root, "text", np.uint16([71, 97, 51, 50]), "char")
        put(root, "none", np.uint64([0, 0])).attrs["MATLAB_empty"] = 1
        struct = root.create_group("s")
        struct.attrs["MATLAB_class"] = np.bytes_("struct")
        put(struct, "bits", np.uint8([0, 0, 0, 1]), "logical")
        put(struct, "z", np.array(list(zip(A, B)), [("real", "f8"), ("imag", "f8")]))
        entries = [put(root, f"#refs#/{k}", [k, -k]).ref for k in range(1, 5)]
        put(root, "c", np.array(entries, h5py.ref_dtype).reshape(2, 2), "cell")

    blocks = read("a.mat", mat73(fill), variable=["pages", "s", "c"])
    assert {block.label: block.values.tolist() for block in blocks} == {
        "pages": pages.tolist(),
        "s.bits": [[0, 0, 0, 1]],
        "s.z": [[1 + 1j, 1 + 1j, 1 - 1j, -1 + 1j]],
        "c{1,1}": [[1, -1]],
        "c{1,2}": [[2, -2]],
        "c{2,1}": [[3, -3]],
        "c{2,2}": [[4, -4]],
    }
    assert blocks[0].q == 4 and len(blocks[0].notes) == 1


@pytest.mark.parametrize(
    ("fill", "message"),
    [
        (lambda root: root.update(a=h5py.ExternalLink("b.mat", "a")), "is a link"),
        (lambda root: root.create_dataset("a", (4, 1), "f8", external=[("b", 0, 32)]), "another"),
        (lambda root: root.create_dataset("a", (1 << 40, 1), "f8", chunks=True), "past the limit"),
        (lambda root: root.update(loop=root), "past the limit"),
    ],
    ids=["link", "external storage", "huge", "loop"],
)
def test_what_a_mat_file_cannot_give_is_named(read, fill, message):
    with pytest.raises(InputError, match=message):
        read("a.mat", mat73(fill))


def test_a_mat_file_that_is_cut_short(read):
    with pytest.raises(InputError, match="damaged"):
        read("a.mat", mat73(lambda root: put(root, "a", A))[:900])
