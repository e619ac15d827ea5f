"""The rules of the layout that import-linter, which keeps the layers, cannot state."""

import ast
import re

import pytest

from building import ROOT

SOURCES = sorted(
    file for top in ("gen", "hdl", "sim", "cli") for file in ROOT.glob(f"{top}/**/*.py")
)


def private_imports(text):
    """What a module takes from another package's private names or modules."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            paths = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            paths = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names]
            if node.level == 1:  # its own package's module may be private, but nothing below that
                paths = [path.partition(".")[2] for path in paths]
        else:
            continue
        yield from (path for path in paths if re.search(r"(^|\.)_(?!_)", path))


def test_no_package_imports_what_is_private_to_another():
    found = {file: list(private_imports(file.read_text())) for file in SOURCES}
    # Amaranth has no public form of an elaborated design, so netlist/ reads a pinned version's.
    for file in ROOT.glob("hdl/paraseq_hdl/netlist/*.py"):
        found[file] = [name for name in found[file] if not name.startswith("amaranth.")]
    assert len(found) > 100 and not {file: names for file, names in found.items() if names}


@pytest.mark.parametrize(
    "line",
    [
        "from ..codes._code import Code",
        "from .codes._code import Code",
        "from paraseq.codes import _code",
        "from ._code import _check_fits",
        "import paraseq_hdl.blocks._logic",
    ],
)
def test_a_private_import_is_seen(line):
    assert list(private_imports(line))


def test_no_subpackage_is_above_20_modules():
    for folder in {file.parent for file in SOURCES}:
        assert len(list(folder.glob("*.py"))) <= 20, folder


def test_no_code_asks_for_the_kind_of_core():
    for file in [*SOURCES, *ROOT.glob("[hs]*/paraseq*/**/*.j2")]:
        assert not re.search(r"core\.kind (==|!=|in|not in) ", file.read_text()), file
