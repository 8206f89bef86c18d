"""Read a user's file as text, in whatever encoding and with whatever line ends an editor or a spreadsheet saved it."""

from __future__ import annotations

import codecs
import os
from itertools import islice
from pathlib import Path

from ..errors import TaskError

MAX_BYTES = 10_000_000  # far more than the largest table needs; it keeps a wrong file from filling the memory
_PIECE = 50_000  # bytes that are read at a time

# The byte-order marks of each encoding. UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return a file's content, or raise TaskError if it cannot be read or is over the limit."""
    try:
        with open(path, "rb") as file:
            # In pieces, since one read would set aside the whole limit for the smallest file.
            data = b"".join(islice(iter(lambda: file.read(_PIECE), b""), MAX_BYTES // _PIECE + 1))
    except (OSError, ValueError) as error:
        raise TaskError(f"Cannot read {os.fspath(path)[:300]}: {getattr(error, 'strerror', error)}.") from None
    if len(data) > MAX_BYTES:
        raise TaskError(f"{Path(path).name} is larger than the limit of {MAX_BYTES // 10**6} MB. Keep fewer rows.")
    return data


def read_text(path: str | os.PathLike[str]) -> str:
    """Decode a file. Its lines end in "\\n" afterwards."""
    return as_text(read_bytes(path), Path(path).name)


def as_text(data: bytes, name: str) -> str:
    """Decode the content of the file `name`."""
    if data.startswith((ZIP, _OLD_OFFICE)):
        advice = "Save a table as CSV, or as .xlsx without a password."
        raise TaskError(f"{name} is a workbook or an archive, not text. {advice}")
    text = _decode(data)
    if text is None or "\0" in text:
        raise TaskError(f"{name} is not a text file, or is damaged. Save it again as UTF-8 text.")
    return plain_lines(text)


def plain_lines(text: str) -> str:
    """Return text with one kind of line end, and without byte-order marks or the end mark of DOS programs."""
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str | None:
    """Decode by the byte-order mark, or else as UTF-16, UTF-8 or Windows text. Return None if it is not text."""
    encoding = next((name for name, marks in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and b"\0" in data:
        # UTF-16 with no mark: digits and punctuation have a zero high byte, whose side gives the order.
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
        if data.count(0) < len(data) / 4:
            return None
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # The Windows code pages agree on all that carries meaning here: ASCII, dashes, ° and µ. They differ
        # in letters, which can spoil a title but never a number.
        return None if encoding else data.decode("cp1252", errors="replace")
