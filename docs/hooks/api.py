"""A MkDocs hook that puts the docstrings into the pages of reference/api/.

Those pages are plain Markdown, with a table row for each name. On the site, each section ends with
the docstrings of its rows. The build fails if a public name has no row, and so it does for a class
that a public function returns.
"""

import dataclasses
import importlib
import inspect
import logging
import re
import typing
from collections import Counter

log = logging.getLogger("mkdocs.hooks.api")

MODULES_OF_PAGE = {
    "reference/api/paraseq.md": ["paraseq", "paraseq.butson", "paraseq.paper"],
    "reference/api/paraseq_hdl.md": ["paraseq_hdl"],
    "reference/api/paraseq_sim.md": ["paraseq_sim", "paraseq_sim.fixtures"],
}
ROW = re.compile(r"(?m)^\| `(?P<name>[\w.]+)` \|")


def public_objects(modules):
    """Return what the modules export, by full name, except for their submodules."""
    objects = {}
    for module in map(importlib.import_module, modules):
        for name in module.__all__:
            value = getattr(module, name)
            if not inspect.ismodule(value):
                objects[f"{module.__name__}.{name}"] = value
    return objects


def classes_in(annotation):
    """Yield each class that an annotation such as `list[Found] | None` names."""
    if inspect.isclass(annotation):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from classes_in(argument)


def result_classes(objects, package):
    """Return the unexported classes that the functions return, and those of their fields."""
    annotations = []
    for value in objects.values():
        if inspect.isfunction(value):
            annotations.append(inspect.get_annotations(value).get("return"))

    results = []
    while annotations:
        for result in classes_in(annotations.pop()):
            is_ours = result.__module__.partition(".")[0] == package
            if is_ours and result not in results and result not in objects.values():
                results.append(result)
                if dataclasses.is_dataclass(result) or issubclass(result, tuple):
                    annotations.extend(typing.get_type_hints(result).values())
    return results


def import_paths(modules):
    """Return the import path of each name that needs a row.

    A result class has no prefix. If two have one name, each has its subpackage: `files.Frame`.
    """
    objects = public_objects(modules)
    paths = {name: name for name in objects}
    results = result_classes(objects, package=modules[0])
    uses = Counter(result.__name__ for result in results)
    for result in results:
        name = result.__name__
        if uses[name] > 1:
            subpackage = result.__module__.split(".")[1]
            name = f"{subpackage}.{name}"
        paths[name] = f"{result.__module__}.{result.__name__}"
    return paths


def with_docstrings(section, paths):
    """Link each row of a section to its docstring, and add those at the end."""
    for name in ROW.findall(section):
        if name not in paths:
            log.warning("%s has a row in reference/api/, but is not public", name)
            continue
        section = section.replace(f"| `{name}` |", f"| [`{name}`](#{paths[name]}) |")
        section += f"\n::: {paths[name]}\n    options:\n      heading: {name}\n"
        section += f"      toc_label: {name.rpartition('.')[2]}\n\n"
    return section


def on_page_markdown(markdown, page, config, files):
    if page.file.src_uri not in MODULES_OF_PAGE:
        return markdown
    paths = import_paths(MODULES_OF_PAGE[page.file.src_uri])
    for name in sorted(paths.keys() - ROW.findall(markdown)):
        log.warning("%s needs a row for `%s`", page.file.src_uri, name)
    sections = re.split(r"(?m)^(?=## )", markdown)
    return "".join(with_docstrings(section, paths) for section in sections)
