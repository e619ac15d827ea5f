"""A workbook's sheets as blocks. Its lines in a message are the sheet's rows."""

import re
from dataclasses import replace

from ..support import InputError
from ._texts import read_text
from .binary import sheets_as_csv
from .blocks import Block, ReadOptions, listed
from .text import plain_text


def read_workbook(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    texts, held = sheets_as_csv(data, options)
    if not options.variable and len(texts) > 1:
        texts = {sheet: text for sheet, text in texts.items() if _has_numbers(text)}
    fix = f"; or choose with --variable from {listed(texts)}" if len(texts) > 1 else ""
    sheets = {}
    for sheet, text in texts.items():
        try:
            sheets[sheet] = read_text(
                f"{name}: {sheet}", ".csv", plain_text(text.encode()), replace(options, variable=())
            )
        except InputError as error:
            raise InputError(f"{sheet}: {error}{'' if options.variable else fix}") from None
    if not sheets:
        raise InputError("it holds no numbers")
    shapes = {sheet: blocks[0].values.shape for sheet, blocks in sheets.items()}
    if not options.variable and len(set(shapes.values())) > 1:
        sizes = (f"{sheet} ({' x '.join(map(str, shape))})" for sheet, shape in shapes.items())
        raise InputError(f"it holds {listed(sizes, 20)}; choose with --variable")

    notes = [f"sheet{'s' if len(sheets) > 1 else ''} {listed(sheets)}"]
    if skipped := [sheet for sheet in held if sheet not in sheets]:
        notes.append(f"skipped {listed(skipped)}")
    labels = [block.label for blocks in sheets.values() for block in blocks]
    # Sheets that each have the header "value" are told apart by their own names.
    by_sheet = len(labels) == len(sheets) > len(set(labels))
    for sheet, blocks in sheets.items():
        for block in blocks:
            block.notes = notes + block.notes
            block.label = sheet if by_sheet else block.label or sheet
    return [block for blocks in sheets.values() for block in blocks]


def _has_numbers(text: str) -> bool:
    """Whether some cell is a number or a chip, and not only words."""
    return bool(re.search(r'(?m)(^|,)"?[-+.(0-9\u2212][-+.()0-9a-fijx ]*"?(,|$)|#[A-Z]', text))
