"""Each public name has a docstring, with its arguments and an example. The examples run here."""

import ast
import doctest
import functools
import gc
import importlib
import inspect
import re

import pydantic
import pytest

from building import ROOT

MODULES = [
    "paraseq",
    "paraseq.butson",
    "paraseq.paper",
    "paraseq_hdl",
    "paraseq_sim",
    "paraseq_sim.fixtures",
]
PACKAGES = sorted(
    file for top in ("gen", "hdl", "sim", "cli") for file in ROOT.glob(f"{top}/**/__init__.py")
)
# The sections of a numpy-style docstring that list arguments, each up to the next heading.
ARGUMENT_SECTION = re.compile(
    r"^(?:Parameters|Other Parameters|Attributes)\n-+\n(.*?)(?=^[\w ]+\n-+$|\Z)",
    re.MULTILINE | re.DOTALL,
)
# Amaranth calls it, and users never do.
FRAMEWORK_METHODS = {"elaborate"}


def public_names():
    names = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            if not inspect.ismodule(value):
                names[f"{module.__name__}.{name}"] = value
    return names


PUBLIC = public_names()


def is_fixture(value):
    return type(value).__module__.startswith("_pytest")


def own_docstring(value):
    """Return the docstring as it was written: not a base class's, or one that Python made up."""
    text = value.__doc__ or ""
    if inspect.isclass(value) and text.startswith(f"{value.__name__}("):
        return ""
    return inspect.cleandoc(text)


def arguments_of(value):
    if is_fixture(value):  # pytest supplies its arguments
        return []
    if inspect.isclass(value):
        if inspect.isabstract(value):
            return []
        if issubclass(value, pydantic.BaseModel):
            return list(value.model_fields)
        if issubclass(value, Exception) and "__init__" not in vars(value):
            return []
    if not callable(value):  # a property
        return []
    names = inspect.signature(value).parameters
    return [name for name in names if name not in ("self", "cls") and not name.startswith("_")]


def documented_arguments(docstring):
    """Return the names in entries such as `row, col`, `q : int` and `**keys`."""
    names = set()
    for section in ARGUMENT_SECTION.findall(docstring):
        for entry in re.findall(r"(?m)^[\w*][^:\n]*", section):
            names.update(name.strip(" *") for name in entry.split(","))
    return names


def public_methods(value):
    """Return the methods and properties that a class defines, or inherits from one of ours."""
    if not inspect.isclass(value):
        return {}
    package = value.__module__.partition(".")[0]
    methods = {}
    for base in reversed(value.__mro__):
        if base.__module__.partition(".")[0] != package:
            continue
        for name, member in vars(base).items():
            is_property = isinstance(member, property | functools.cached_property)
            is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
            if name.startswith(("_", "model_")) or name in FRAMEWORK_METHODS:
                continue
            if is_property or is_method:
                methods[name] = getattr(base, name)
    return methods


def docstring_faults(name, value):
    docstring = own_docstring(value)
    if not docstring:
        return [f"{name} has no docstring"]
    documented = documented_arguments(docstring)
    return [
        f"{name} does not document `{argument}`"
        for argument in arguments_of(value)
        if argument not in documented
    ]


def faults(name, value):
    found = docstring_faults(name, value)
    if not doctest.DocTestParser().get_examples(own_docstring(value)):
        found.append(f"{name} has no example")
    for method_name, method in public_methods(value).items():
        found += docstring_faults(f"{name}.{method_name}", method)
    return found


def failed_examples(name, value):
    """Run the examples of a name and of its methods, and return doctest's report of any failure."""
    report = []
    module = inspect.getmodule(inspect.unwrap(value))
    for each in (value, *public_methods(value).values()):
        variables = dict(vars(module))  # as with `pytest --doctest-modules`
        test = doctest.DocTestParser().get_doctest(own_docstring(each), variables, name, None, 0)
        doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(
            test, out=report.append
        )
    return "".join(report)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented(name):
    found = faults(name, PUBLIC[name])
    assert not found, "\n".join(found)


@pytest.mark.filterwarnings("ignore::amaranth.hdl.UnusedElaboratable")
@pytest.mark.parametrize("module", MODULES)
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PARASEQ_CACHE", str(tmp_path / ".cache"))
    names = [name for name in PUBLIC if name.rpartition(".")[0] == module]
    report = "".join(failed_examples(name, PUBLIC[name]) for name in names)
    gc.collect()  # so that the filter above sees the components that an example only shows
    assert names and not report, report


def test_each_subpackage_has_a_docstring():
    bare = [file for file in PACKAGES if not ast.get_docstring(ast.parse(file.read_text()))]
    assert len(PACKAGES) > 20 and not bare


class Careless:
    """A class whose docstring names `width` only in passing.

    Parameters
    ----------
    row, col : int
        These two are documented. This text is no entry for
        width

    Returns
    -------
    width
    """

    def __init__(self, row, col, width):
        pass

    def bare(self):
        pass

    def wrong(self):
        """
        >>> 1 + 1
        3
        """


def test_each_fault_is_seen():
    assert faults("Careless", Careless) == [
        "Careless does not document `width`",
        "Careless has no example",
        "Careless.bare has no docstring",
    ]
    assert "Expected:\n    3" in failed_examples("Careless", Careless)
