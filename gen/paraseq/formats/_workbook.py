"""Read each sheet of a workbook as CSV. A line number in a message is the sheet's row."""

import re
from dataclasses import replace

from ..support import InputError
from ._texts import read_text
from .binary import sheets_as_csv
from .blocks import Block, ReadOptions, listed, listed_shapes
from .text import plain_text


def read_workbook(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return the blocks of the sheets that `--variable` names, or of all that hold numbers."""
    texts, all_sheets = sheets_as_csv(data, options)
    if not options.variable and len(texts) > 1:
        texts = {sheet: text for sheet, text in texts.items() if _has_numbers(text)}
    sheets = _read_sheets(name, texts, options)
    if not sheets:
        raise InputError("it holds no numbers")
    shapes = {sheet: blocks[0].values.shape for sheet, blocks in sheets.items()}
    if not options.variable and len(set(shapes.values())) > 1:
        raise InputError(f"it holds {listed_shapes(shapes)}; choose with --variable")

    noun = "sheets" if len(sheets) > 1 else "sheet"
    notes = [f"{noun} {listed(sheets)}"]
    if skipped := [sheet for sheet in all_sheets if sheet not in sheets]:
        notes.append(f"skipped {listed(skipped)}")
    all_blocks = [block for blocks in sheets.values() for block in blocks]
    labels = {block.label for block in all_blocks}
    # Sheets that each have the header "value" are told apart by their own names.
    needs_sheet_names = len(all_blocks) == len(sheets) and len(labels) < len(sheets)
    for sheet, blocks in sheets.items():
        for block in blocks:
            block.notes = notes + block.notes
            if needs_sheet_names or not block.label:
                block.label = sheet
    return all_blocks


def _read_sheets(name: str, texts: dict[str, str], options: ReadOptions) -> dict[str, list[Block]]:
    csv_options = replace(options, variable=())
    sheets = {}
    for sheet, text in texts.items():
        try:
            csv = plain_text(text.encode())
            sheets[sheet] = read_text(f"{name}: {sheet}", ".csv", csv, csv_options)
        except InputError as error:
            message = f"{sheet}: {error}"
            if len(texts) > 1 and not options.variable:
                message += f"; or choose with --variable from {listed(texts)}"
            raise InputError(message) from None
    return sheets


def _has_numbers(text: str) -> bool:
    """Return whether some cell is a number or a chip, and not only words."""
    return bool(re.search(r'(?m)(^|,)"?[-+.(0-9\u2212][-+.()0-9a-fijx ]*"?(,|$)|#[A-Z]', text))
