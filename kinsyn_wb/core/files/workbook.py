"""Read the cells of an .xlsx workbook, which is a zip of XML files, with the standard library alone.

A formula gives the value that was saved with it. A small zip can unpack to a huge size, so the bytes, the parts, the
XML elements and their depth are all limited.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from typing import Any, Dict, NamedTuple, Tuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .. import validation
from ..errors import TaskError
from .cells import number_text
from .rows import MAX_ROWS, MAX_SKIPPED, too_many_rows

MAX_UNPACKED = 20_000_000  # bytes, of all the parts that are read
MAX_PARTS, MAX_DEPTH, MAX_TAGS = 2000, 32, 1_000_000
_DATE_FORMATS = {str(number) for number in range(14, 18)} | {"22"}  # the built-in formats that show a date

Cells = Dict[Tuple[int, int], str]  # by row and column, from 1


class Worksheet(NamedTuple):
    """One sheet's cells, its name, and the names of all the visible sheets that hold anything."""

    cells: Cells
    name: str
    names: tuple[str, ...]


def read_sheet(data: bytes, wanted: Any = None) -> Worksheet:
    """Read the sheet with this name or number from 1, or else the first that holds numbers."""
    if data.count(b"PK\x01\x02") > MAX_PARTS:
        raise TaskError(f"The workbook has more than {MAX_PARTS:,} parts. Save the sheet as CSV.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _Workbook(archive).sheet(wanted)
    except TaskError:
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, ValueError, RuntimeError):
        raise TaskError("The workbook is damaged. Save it again, or save the sheet as CSV.") from None


def place_of(address: str) -> tuple[int, int]:
    """Return the row and the column, both from 1, of an address such as B7."""
    letters, column = address.rstrip("0123456789"), 0
    for letter in letters[:4].upper():
        column = 26 * column + ord(letter) - ord("@")
    return int(address[len(letters) :][:9]), column


class _Workbook:
    """An open workbook, which counts the bytes and XML elements of the parts that it reads against the limits."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._bytes, self._tags = archive, 0, 0
        if "xl/workbook.xml" not in archive.namelist():
            raise TaskError("This archive is not an .xlsx workbook. Save the sheet as .xlsx or as CSV.")
        self._links = {
            link.get("Id"): (link.get("Type", ""), posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:])
            for link in self._tree("xl/_rels/workbook.xml.rels")
        }

    def sheet(self, wanted: Any) -> Worksheet:
        """Choose a sheet as `read_sheet` describes, and read it."""
        entries = list(self._tree("xl/workbook.xml").iter("sheet"))
        paths = {entry.attrib["name"]: self._links[entry.attrib["id"]][1] for entry in entries}
        shown = [entry.attrib["name"] for entry in entries if entry.get("state", "visible") == "visible"]
        # The start of a sheet is enough to tell, and leaves large ones packed.
        starts = {name: self._start(paths[name]) for name in shown[:100]}
        filled = tuple(name for name, start in starts.items() if re.search(rb"[<:](v|is)>", start))
        if wanted is None:
            numeric = [name for name in filled if re.search(rb'(?<!t="s")><(\w+:)?v>', starts[name])]
            name = [*numeric, *filled, *paths][0]
        elif isinstance(wanted, str) and (wanted in paths or not wanted.isdecimal()):
            name = validation.choice(wanted, paths, "sheet")
        else:
            number = int(wanted[:9]) if isinstance(wanted, str) else wanted
            name = list(paths)[validation.whole(number, "sheet", 1, len(paths)) - 1]
        return Worksheet(self._cells(paths[name]), name, filled)

    def _cells(self, path: str) -> Cells:
        """Return the text of each cell that holds anything. A date, or a formula with no value, reads as an error."""
        sheet = self._tree(path, rows=True)
        texts = [_text(entry) for entry in self._linked("sharedStrings")]
        dates, cells, row = _date_styles(self._linked("styles")), {}, 0
        for line in sheet.iter("row"):
            row, column = int(line.get("r", "")[:9] or row + 1), 0
            for cell in line.findall("c"):
                column = place_of(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                kind, value = cell.get("t", "n"), cell.findtext("v", "")
                if kind == "inlineStr":
                    value = "".join(map(_text, cell.findall("is")))
                elif not value:
                    value = "#N/A" if kind == "n" and cell.find("f") is not None else ""
                elif kind == "s":
                    value = texts[int(value[:9])]
                elif kind == "b":
                    value = "FALSE" if value == "0" else "TRUE"
                elif kind == "n":
                    # Spreadsheets turn a typed 1.5 into the first of May, which they store as some 45,000.
                    value = "#DATE!" if cell.get("s") in dates else number_text(float(value))
                if value:
                    cells[row, column] = value
        return cells

    def _linked(self, kind: str) -> Element:
        """Return the workbook's part of this kind, such as its styles, or an empty element if it has none."""
        path = next((path for link, path in self._links.values() if link.endswith("/" + kind)), None)
        return Element(kind) if path is None else self._tree(path)

    def _start(self, path: str, size: int = 100_000) -> bytes:
        """Unpack the first `size` bytes of a part."""
        # Only these two methods let zipfile bound what one read unpacks.
        if self._archive.getinfo(path).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise TaskError("The workbook is packed in an unusual way. Save it again, or save the sheet as CSV.")
        with self._archive.open(path) as part:
            return part.read(size)

    def _tree(self, path: str, rows: bool = False) -> Element:
        """Parse a whole part, within the limits. With `rows` it is a sheet, whose rows are limited too."""
        size = self._archive.getinfo(path).file_size
        self._bytes += size
        data = self._start(path, size) if self._bytes <= MAX_UNPACKED else b""
        self._tags += data.count(b"<") - data.count(b"</")
        # Formatted rows may be empty, so those that end with a value are counted.
        count = data.count(b"</c></row>") if rows else 0
        if count > MAX_ROWS + MAX_SKIPPED:
            raise too_many_rows(count)
        if self._bytes > MAX_UNPACKED or self._tags > MAX_TAGS:
            limit = f"the limit of {MAX_UNPACKED // 10**6} MB or {MAX_TAGS:,} XML elements"
            raise TaskError(f"The workbook unpacks to more than {limit}. Copy the table to a new workbook.")
        return _parse(data)


def _parse(data: bytes) -> Element:
    """Parse XML and drop its namespaces, which differ between programs."""
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise TaskError(f"The workbook is nested more than {MAX_DEPTH} deep. Save the sheet as CSV.")
        builder.start(tag.rpartition(":")[2], {name.rpartition(":")[2]: value for name, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: Any) -> None:
        raise TaskError("The workbook declares a document type, which can unpack without end. Save the sheet as CSV.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    parser.StartDoctypeDeclHandler = refuse
    parser.Parse(data, True)
    return builder.close()


def _text(entry: Element) -> str:
    """Return the text of a string, which may be in runs of different fonts, without its phonetic hints."""
    return "".join(part.text or "" for part in (*entry.findall("t"), *entry.findall("r/t")))


def _date_styles(styles: Element) -> set[str]:
    """Return the indices of the cell styles that show a number as a date."""
    codes = {style.get("numFmtId"): style.get("formatCode", "")[:255].lower() for style in styles.iter("numFmt")}
    own = {number for number, code in codes.items() if re.search("d|yy", re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", code))}
    dates = own | _DATE_FORMATS
    return {str(index) for index, style in enumerate(styles.findall("cellXfs/xf")) if style.get("numFmtId") in dates}
