"""Excel's workbooks. openpyxl reads them, and each sheet is then read as its CSV would be."""

import contextlib
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ...support import MAX_READ, InputError, brief, require, suggest
from ..blocks import ReadOptions, check_unpacked

_MOST_ROWS = 1 << 20
_MOST_PARTS = 5000  # of the archive; openpyxl's time grows with their square
_SAVE_AGAIN = "open it in a spreadsheet and save it again"


def is_workbook(data: bytes) -> bool:
    with contextlib.suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return "xl/workbook.xml" in archive.namelist()
    return False


def sheets_as_csv(data: bytes, options: ReadOptions) -> tuple[dict[str, str], list[str]]:
    """Return the CSV of each sheet that `--variable` names (or of all), and all names."""
    require("openpyxl", "xlsx")
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):
            book = _Workbook(data, options.decimal_comma)
            for name in options.variable:
                if name not in book.sheets:
                    fix = suggest(name, list(book.sheets)[:50])
                    raise InputError(f"it has no sheet {brief(name)}; {fix}")
            names = options.variable or book.sheets
            return {name: book.text(name) for name in names}, list(book.sheets)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl, zipfile and the XML parser raise many kinds
        raise InputError(f"not a valid .xlsx file: {brief(str(error))}; {_SAVE_AGAIN}") from None


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
    # zipfile gives no more of a part than its stated size, if it can unpack it a piece at a time.
    if {part.compress_type for part in parts} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise InputError("it is not compressed as a workbook is; save it again, or as CSV")
    check_unpacked(sum(part.file_size for part in parts))
    if len(parts) > _MOST_PARTS:
        raise InputError(
            f"it is past the limit of {_MOST_PARTS:,} sheets and other parts; save one sheet as CSV"
        )


class _Workbook:
    """An open workbook, which counts the cells and characters that have been read."""

    def __init__(self, data: bytes, decimal_comma: bool) -> None:
        self._data = data
        self._decimal_comma = decimal_comma
        self._cells = 0
        self._characters = 0
        self.sheets = self._opened(results=False)
        self._results: dict[str, Any] = {}

    def text(self, name: str) -> str:
        """Return a sheet as CSV, without its empty columns on the left."""
        lines = []
        formula_results = []
        for row in self._rows(name):
            texts = []
            for cell, is_formula in row:
                texts.append(self._as_csv(cell, name))
                if is_formula:
                    formula_results.append(cell.value)
            lines.append(",".join(texts).rstrip(","))
            self._characters += len(lines[-1])  # one long string may stand in many cells
            check_unpacked(self._characters)
        # Some libraries store 0 in place of each result.
        if len(formula_results) > 1 and all(result == 0 for result in formula_results):
            raise InputError(f"{name}: each formula's stored result is 0; {_SAVE_AGAIN}")
        margin = min((len(line) - len(line.lstrip(",")) for line in lines if line), default=0)
        return "".join(f"{line[margin:]}\n" for line in lines)

    def _opened(self, results: bool) -> dict[str, Any]:
        """Return the sheets. openpyxl gives either the formulas or their stored results."""
        import openpyxl

        book = openpyxl.load_workbook(
            io.BytesIO(self._data), read_only=True, data_only=results, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # a wrong one would hide cells
        return {sheet.title: sheet for sheet in book.worksheets}

    def _rows(self, name: str) -> Iterator[list[tuple[Any, bool]]]:
        """Yield each row as pairs: a cell or a formula's result, and whether it is a formula."""
        results = None
        for number, row in enumerate(self.sheets[name].rows):
            if number == _MOST_ROWS:
                raise InputError(
                    f"{name}: it is past Excel's limit of {_MOST_ROWS:,} rows; save it as CSV"
                )
            self._cells += len(row)
            if self._cells > MAX_READ:
                raise InputError(
                    f"it is past the limit of {MAX_READ:,} cells, empty ones included; "
                    "save it as CSV"
                )
            are_formulas = [cell.data_type == "f" for cell in row]
            if results is None and any(are_formulas):
                self._results = self._results or self._opened(results=True)
                results = itertools.islice(self._results[name].rows, number, None)
            shown = row if results is None else next(results)
            for cell, result in itertools.compress(zip(row, shown), are_formulas):
                if result.value is None and result.data_type != "str":
                    problem = f"the formula in {cell.coordinate} has no stored result"
                    raise InputError(f"{name}: {problem}; {_SAVE_AGAIN}")
            yield list(zip(shown, are_formulas))

    def _as_csv(self, cell: Any, sheet: str) -> str:
        value = cell.value
        if value is None or cell.data_type == "e":  # empty, or an error such as #DIV/0!
            return value or ""
        if isinstance(value, int | float):
            return repr(value + 0)  # TRUE is 1
        if not isinstance(value, str):
            return "date"
        text = " ".join(value.split())
        if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", text) and not self._decimal_comma:
            raise InputError(
                f"{sheet}: the comma of {brief(text)} in {cell.coordinate} may be a decimal point "
                "or not; store it as a number, or give --decimal-comma"
            )
        if re.fullmatch(r"[-+]?[0-9]+,[0-9]+", text):
            return text.replace(",", ".")
        if re.fullmatch(r"[-+.0-9eij]*", text) or (cell.column == 1 and text.startswith("# ")):
            return text
        # In CSV these would start a comment, and hide the cells to the right.
        for mark, word in {"#": "No.", "%": "percent", "//": "/", "/*": "*", '"': "'"}.items():
            text = text.replace(mark, word)
        return f'"{text}"' if re.search("[,0-9]", text) else text
