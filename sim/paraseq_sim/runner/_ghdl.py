"""A VHDL design in GHDL's libraries."""

import re
from dataclasses import replace
from pathlib import Path

from paraseq_hdl.tools import run

from ._data_files import simulation_folder
from ._design import CompileError, Design
from ._messages import compile_error
from ._simulators import find_simulator
from ._text import compiled_text

_TIMEOUT = 600  # seconds
_STANDARD_LIBRARIES = {"ieee", "std", "work"}
# Vendors' templates name these packages, and most designs that do so use nothing of them.
_VENDOR_PACKAGES = {
    "unisim": "vcomponents",
    "unimacro": "vcomponents",
    "xpm": "vcomponents",
    "altera_mf": "altera_mf_components",
    "lpm": "lpm_components",
}


def analysed(design: Design, work: Path) -> Design:
    """Put the design into libraries in `work`: as VHDL-2008 if GHDL takes that, else as VHDL-93."""
    design = replace(design, vhdl_library=_own_library(design))
    parse_errors = []
    analysis_errors = []
    for standard in ("08", "93c"):
        design = replace(design, vhdl_flags=(f"--std={standard}", "-fsynopsys", "-frelaxed"))
        try:
            import_libraries(design, work)
        except CompileError as error:
            parse_errors.append(error)
            continue
        try:
            ghdl(design, work, "-m", "--warn-error=binding", design.top)
        except CompileError as error:
            # -m elaborates too, but the generics get their values only in the simulation.
            only_lacks_generics = design.parameters and "has no default value" in str(error)
            if not only_lacks_generics:
                analysis_errors.append(error)
                continue
        return design
    # A standard in which the files at least parse gives the more useful message.
    raise (analysis_errors + parse_errors)[0]


def import_libraries(design: Design, work: Path) -> None:
    """Import each file into its library. A vendor's library that is not given is made empty."""
    libraries = {name: list(files) for name, files in design.libraries.items()}
    vendors_libraries = _named_libraries(design) & _VENDOR_PACKAGES.keys()
    for library in vendors_libraries - libraries.keys():
        empty = work / f"{library}.vhd"
        empty.write_text(f"package {_VENDOR_PACKAGES[library]} is end;\n")
        libraries[library] = [empty]
    libraries.setdefault(design.vhdl_library, []).extend(design.sources)
    for library, files in libraries.items():
        ghdl(replace(design, vhdl_library=library), work, "-i", *map(str, files))


def ghdl(design: Design, work: Path, command: str, *arguments: str) -> str:
    """Run one of GHDL's commands, and return what it prints. A failure raises CompileError."""
    flags = [*design.vhdl_flags, f"--work={design.vhdl_library}"]
    done = run(["ghdl", command, *flags, *arguments], simulation_folder(work), timeout=_TIMEOUT)
    if done.returncode:
        raise compile_error(find_simulator(vhdl=True), done.stdout + done.stderr)
    return done.stdout


def _named_libraries(design: Design) -> set[str]:
    text = compiled_text(design).lower()
    clauses = re.findall(r"\blibrary\s([^;]+);", text)
    return {name.strip() for clause in clauses for name in clause.split(",")}


def _own_library(design: Design) -> str:
    """Return the library that the design's own files belong in.

    If they use exactly one library that is not given, they are taken to be that library.
    """
    text = compiled_text(design).lower()
    used: set[str] = set(re.findall(r"\b(?:use|entity)\s+(\w+)\.", text)) & _named_libraries(design)
    missing = used - _STANDARD_LIBRARIES - _VENDOR_PACKAGES.keys()
    if len(missing) == 1 and not design.libraries:
        return missing.pop()
    return "work"
