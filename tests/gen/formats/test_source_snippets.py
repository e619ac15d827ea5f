"""Short texts in each language, from `tests/cases/source/*.txt`.

Each starts with a line `=== FILE ANSWER ...`. `$A` and `$B` stand for the chips of one Golay pair.

- `read FLAG=VALUE ...`: the file holds that pair.
- `noted PATTERN`: it holds the pair, and the report has that note.
- `refused PATTERN`: it cannot be read, with that message.
- `changes`: its first two lines hold the pair. Each line `--- TEXT` after them may change `gb`.
"""

import re

import pytest

from building import ROOT
from paraseq import InputError
from paraseq.files import Source
from paraseq.formats import ReadOptions

BITS = [[0, 0, 0, 1, 0, 0, 1, 0], [0, 0, 0, 1, 1, 1, 0, 1]]  # 0x12 and 0x1d
A, B = (", ".join(str(1 - 2 * bit) for bit in row) for row in BITS)


def snippets():
    for file in sorted(ROOT.glob("tests/cases/source/*.txt")):
        text = file.read_text().replace("$A", A).replace("$B", B)
        for case in re.finditer(r"(?ms)^=== (\S+) (\w+) ?(.*?)\n(.*?)(?=^===|\Z)", text):
            name, answer, detail, body = case.groups()
            line = text.count("\n", 0, case.start()) + 1
            if answer != "changes":
                yield pytest.param(name, body, answer, detail, id=f"{file.stem}:{line}")
                continue
            pair, *changes = body.split("--- ")
            for k, change in enumerate(changes, line + 3):
                changed = pair + change.replace("\\n", "\n")
                yield pytest.param(name, changed, answer, "", id=f"{file.stem}:{k}")


def read(path, **flags):
    return Source([path], ReadOptions(**flags)).read()


def flags_of(detail):
    flags = dict(flag.split("=") for flag in detail.split())
    kinds = {"variable": lambda names: names.split(","), "word_bits": int}
    return {key: kinds.get(key, str)(value) for key, value in flags.items()}


@pytest.mark.parametrize(("name", "text", "answer", "detail"), list(snippets()))
def test_snippet(tmp_path, name, text, answer, detail):
    (path := tmp_path / name).write_text(text)
    if answer == "changes":
        with pytest.raises(InputError, match=r"line ([3-9]|1[0-9]): gb: .*change"):
            read(path, variable="gb")
    elif answer == "refused":
        with pytest.raises(InputError, match=detail):
            read(path)
    else:
        reading = read(path, **flags_of(detail) if answer == "read" else {})
        assert (reading.sequences.q, reading.sequences.values.tolist()) == (2, BITS)
        assert answer == "read" or detail in reading.how
