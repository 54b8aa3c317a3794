"""The sheets of an .xlsx workbook as rows of cells.

openpyxl opens the workbook and knows its texts and formats. The cells are read here, because openpyxl's rows hold every
empty cell up to the last formatted one, and do not tell which are merged, hidden or formulas without a result.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from antvrp.io.cells.grid import Grid, Merge, Row, Unreadable
from antvrp.model import InputError

_MAX_UNPACKED_BYTES = 2**30
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_RESULT_OF_A_FORMULA = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*<v>(?!0?</v>)")
_UNCOMPUTED = "a formula that was never computed; open the workbook in a spreadsheet program and save it"


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook; save it as a plain .xlsx or as CSV")
    if data.startswith(b"PK") and b"opendocument.spreadsheet" in data[:200]:
        raise InputError("this is an OpenDocument spreadsheet (.ods); save it as .xlsx or as CSV")
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes, also: str | None = None) -> dict[str, Grid]:
    """Every visible sheet by its name, and the sheet ``also`` even if it is hidden."""
    from openpyxl.reader.excel import ExcelReader

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MAX_UNPACKED_BYTES:
            raise InputError("the workbook unpacks to more than the limit of 1 GB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            book = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            book.read()
        parts = {sheet.name: link.target for sheet, link in book.parser.find_sheets()}
    except InputError:
        raise
    except Exception as fault:  # a damaged archive fails in too many ways to list
        raise InputError(f"not a readable .xlsx workbook ({fault})") from None
    wanted = [page for page in book.wb.worksheets if page.sheet_state == "visible" or page.title == also]
    return {page.title: Grid(_Sheet(book, page).rows(parts[page.title])) for page in wanted}


class _Sheet:
    def __init__(self, book: Any, page: Any) -> None:
        from openpyxl.cell.read_only import ReadOnlyCell

        self.book, self.title = book, page.title
        self.number_format = cache(lambda style: ReadOnlyCell(page, 1, 1, 0, "n", int(style)).number_format or "")
        self.zero_is_no_result = False

    def rows(self, part: str) -> Iterator[Row]:
        try:
            xml = self.book.archive.read(part)
            # Some libraries write 0 as the result of every formula, and ask the spreadsheet program to compute them.
            settings = self.book.archive.read(self.book.parser.workbook_part_name)
            asks = re.search(rb"""fullCalcOnLoad=["'](1|true)""", settings)
            self.zero_is_no_result = bool(asks) and not _RESULT_OF_A_FORMULA.search(xml)
            yield from _with_merges(self._plain_rows(xml), [found.decode() for found in _MERGED.findall(xml)])
        except Exception as fault:  # as in sheets
            raise InputError(f"sheet {self.title!r} is damaged ({fault})") from None

    def _plain_rows(self, xml: bytes) -> Iterator[Row]:
        from openpyxl.utils import column_index_from_string

        number = 0
        for _, element in iterparse(io.BytesIO(xml)):
            if not element.tag.endswith("}row"):
                continue
            number = int(float(element.get("r", number + 1)))
            cells: list[Any] = []
            column = 0
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                if len(cell) and (value := self._value(cell)) != "":
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = value
            if cells:
                yield Row(number, cells, hidden=element.get("hidden") in ("1", "true"))
            element.clear()

    def _value(self, cell: Element) -> Any:
        space, kind = cell.tag.removesuffix("c"), cell.get("t", "n")
        if kind == "inlineStr":
            pieces = [*cell.findall(f"{space}is/{space}t"), *cell.findall(f"{space}is/{space}r/{space}t")]
            return "".join(piece.text or "" for piece in pieces).strip()
        text, formula = cell.findtext(f"{space}v"), cell.findtext(f"{space}f")
        has_result = text is not None if kind == "str" else bool(text) and not (text == "0" and self.zero_is_no_result)
        if formula is not None and not has_result:
            return Unreadable(f"={formula}", _UNCOMPUTED)
        if not text:
            return ""
        match kind:
            case "s":
                return self.book.shared_strings[int(text)].strip()
            case "e":
                return Unreadable(text, f"the error {text}")
            case "b":
                return text in ("1", "true")
            case "d":
                return datetime.fromisoformat(text if "-" in text else f"1899-12-30T{text}")
            case "n":
                return self._number(text, self.number_format(cell.get("s", "0")))
        return text.strip()

    def _number(self, text: str, number_format: str) -> Any:
        """As the user sees it: a format can make it a time or a date, or give it leading zeros."""
        value = int(text) if text.lstrip("-").isdigit() else float(text)
        if number_format == "General":
            return value
        from openpyxl.styles.numbers import is_date_format, is_timedelta_format
        from openpyxl.utils.datetime import from_excel

        if is_date_format(number_format):
            try:
                return from_excel(value, self.book.wb.epoch, timedelta=is_timedelta_format(number_format))
            except (OverflowError, ValueError):
                return Unreadable(text, "formatted as a date, but too large for one")
        padded = isinstance(value, int) and re.fullmatch("00+", number_format)
        return str(value).zfill(len(number_format)) if padded else value


def _with_merges(rows: Iterator[Row], ranges: list[str]) -> Iterator[Row]:
    """Tell each row which merged cells cover it."""
    from openpyxl.utils import range_boundaries

    waiting = sorted(map(range_boundaries, ranges), key=lambda bounds: -bounds[1])
    covering: list[tuple[int, Merge]] = []  # each with its last row
    for row in rows:
        while waiting and waiting[-1][1] <= row.number:
            left, top, right, bottom = waiting.pop()
            if top == row.number:
                covering.append((bottom, Merge(left - 1, right - 1, row.cell(left - 1))))
        covering = [(bottom, merge) for bottom, merge in covering if bottom >= row.number]
        yield row._replace(merges=tuple(merge for _, merge in covering)) if covering else row
