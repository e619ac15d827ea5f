"""A design's text as a compiler sees it. slang reads Verilog and SystemVerilog."""

import re
from typing import Any

from ._design import Design


def parse_verilog(design: Design) -> Any:
    """Return one syntax tree for all the files, since a macro holds in the files after its own."""
    import pyslang

    options = pyslang.parsing.PreprocessorOptions()
    options.additionalIncludePaths = [str(folder) for folder in design.include_folders]
    options.predefines = [f"{name}={value}" for name, value in design.defines.items()]
    files = [str(source) for source in design.sources]
    return pyslang.syntax.SyntaxTree.fromFiles(
        files, pyslang.SourceManager(), pyslang.Bag([options])
    )


def compiled_text(design: Design) -> str:
    """Return the source without its comments, and with its macros and includes expanded."""
    if design.is_vhdl:
        text = "\n".join(file.read_text("latin-1") for file in design.all_files)
        return re.sub(r'("[^"\n]*")|--.*', r"\1", text)

    import pyslang

    tree = parse_verilog(design)
    printer = pyslang.syntax.SyntaxPrinter(tree.sourceManager)
    printer.setIncludeComments(False).setIncludeDirectives(False).setIncludeSkipped(True)
    printer.setExpandIncludes(True).setExpandMacros(True)
    try:
        return str(printer.print(tree.root).str())
    except UnicodeDecodeError as error:  # a string in another encoding
        return error.object.decode("latin-1")
