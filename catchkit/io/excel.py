"""The visible sheets of Excel workbooks, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from catchkit.core.errors import InputError


def xlsx_sheets(data: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    import openpyxl

    def shown(value: object, formula: object) -> str:
        """A formula that was never calculated shows as itself, not as a missing value."""
        if value is None:
            return "" if formula is None or '""' in str(formula) else str(formula)
        return str(value)

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, not of values
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            )
            for sheet, raw in zip(values.worksheets, formulas.worksheets, strict=True):
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()
                    raw.reset_dimensions()
                    pairs = zip(sheet.values, raw.values, strict=True)
                    yield sheet.title, [list(map(shown, *pair)) for pair in pairs]
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, OSError):
        raise InputError("it is not a readable Excel workbook. Save it as .xlsx or CSV.") from None


def xls_sheets(data: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    import xlrd

    def shown(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(float(cell.value), book.datemode)
            return str(moment.time() if float(cell.value) < 1 else moment)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[int(cell.value)])
        return f"{cell.value:.15g}" if isinstance(cell.value, float) else str(cell.value)

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except Exception:  # its errors on a damaged file are of every kind
        raise InputError("it is not a readable Excel workbook. Save it as .xlsx or CSV.") from None
    for sheet in book.sheets():
        if not sheet.visibility:
            yield sheet.name, [list(map(shown, row)) for row in sheet.get_rows()]
