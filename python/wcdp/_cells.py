"""Turns sheets and data frames into rows of text, for the reader that the command uses."""

import datetime
import decimal
import numbers
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from wcdp import _core
from wcdp._convert import PathLike, as_text
from wcdp._extras import require

Rows: TypeAlias = list[list[str]]

# Of all that a workbook holds, since a small file can unpack to any size.
_LARGEST_WORKBOOK_BYTES = 1 << 30


def cell_text(value: object) -> str:
    """Write a cell as a CSV file with decimal points would have it."""
    if value is None or str(value) in ("<NA>", "NaT"):
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | decimal.Decimal):
        return as_text("a cell", str(value))
    text = str(value).removesuffix(".0")
    # A fourth decimal keeps 1.125 from being taken for 1125, whatever the text cells suggest.
    return "" if text == "nan" else text + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text))


def _limited(name: str, rows: Iterable[Iterable[str]]) -> Rows:
    kept, cells = [], 0
    for row in map(list, rows):
        while row and not row[-1]:
            row.pop()
        kept.append(row)
        cells += max(1, len(row))
        if cells > _core.MOST_CELLS:
            raise ValueError(f"{name} has more than the limit of {_core.MOST_CELLS} cells")
    return kept


def is_frame(table: object) -> bool:
    """Return whether it is one of pandas' data frames, without importing pandas."""
    return hasattr(table, "columns") and hasattr(table, "reset_index")


def table_rows(name: str, table: Any) -> Rows:
    """Return a header and rows, from a data frame, a dictionary of columns, or a list of rows."""
    if is_frame(table):
        # An index is a column only if it has a name.
        named = [level for level in table.index.names if level and level not in table.columns]
        frame = table.reset_index(named) if named else table
        # By column, since a row would give all its cells one type.
        columns = [[heading, *column.array] for heading, column in frame.items()]
        rows: Any = zip(*columns, strict=True)
    elif isinstance(table, Mapping) and all(map(_is_list, table.values())):
        columns = [[heading, *column] for heading, column in table.items()]
        if len({len(column) for column in columns}) > 1:
            raise ValueError(f"the columns of {name} differ in length")
        rows = zip(*columns, strict=True)
    elif _is_list(table) and all(map(_is_list, rows := list(table))):
        pass
    else:
        raise ValueError(
            f"{name} is {table!r:.60}; it must be a data frame, a dictionary of columns, or a "
            "list of rows with the header first"
        )
    return _limited(name, (map(cell_text, row) for row in rows))


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _shown(cell: Any) -> str:
    """Keep a percent sign, by which the reader tells a rate of interest from a discount."""
    if isinstance(cell.value, float) and cell.number_format.endswith("%"):
        return cell_text(decimal.Decimal(repr(cell.value)).scaleb(2)) + "%"
    return cell_text(cell.value)


def workbook_rows(path: PathLike) -> dict[str, Rows]:
    """Return each sheet by its name. Only a problem's own have their rows."""
    openpyxl = require("openpyxl")
    sheets: dict[str, Rows] = {}
    with open(path, "rb") as file, warnings.catch_warnings():
        # They are about styles and extensions, which hold no values.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > (
                _LARGEST_WORKBOOK_BYTES
            ):
                raise ValueError(f"it unpacks to over {_LARGEST_WORKBOOK_BYTES >> 20} MiB")
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                # Some programs record a wrong size.
                sheet.reset_dimensions()
                rows = sheet.iter_rows() if _core.takes_table(sheet.title) else ()
                sheets[sheet.title] = _limited(sheet.title, (map(_shown, row) for row in rows))
        # A damaged file can fail anywhere in openpyxl, in any way.
        except Exception as error:
            raise ValueError(f"cannot be read as a workbook: {error}") from error
    return sheets
