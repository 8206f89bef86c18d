"""Write files whole or not at all, and CSV tables whose text a spreadsheet will not take for formulas.

A file is written under a temporary name beside its place, and is renamed only once it is complete.
"""

from __future__ import annotations

import csv
import errno
import io
import math
import os
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

_FORMULA_SIGNS = ("=", "+", "-", "@")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[str]:
    """Give a path to write to, which then takes the place of `path`. A failure leaves any earlier file as it was."""
    with _partial_file(path) as (partial, target):
        yield partial
        os.replace(partial, target)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise OSError unless a file can be written at `path`, which is left as it is.

    The `tempfile` module is of no use here: on Windows it takes a refusal for a name that is taken, and tries on.
    """
    with _partial_file(path) as (partial, _), open(partial, "xb"):
        pass


@contextmanager
def _partial_file(path: str | os.PathLike[str]) -> Iterator[tuple[str, str]]:
    """Give a new name beside `path`, whose file is removed at the end, and the real path. Errors name `path`."""
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".{uuid.uuid4().hex}.part")
    try:
        # Renaming would get round a file's write protection, and would put a plain file in the place of a device.
        if os.path.exists(target) and not (os.path.isfile(target) and os.access(target, os.W_OK)):
            raise OSError(errno.EACCES, "It is not a file that can be written")
        yield partial, target
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.exists(partial):
            os.remove(partial)


def write_table(path: str | os.PathLike[str], header: Sequence[str], rows: Iterable[Iterable[float]]) -> None:
    """Write CSV with all the digits of each number, and an empty cell for one that is not finite."""
    encoding = _table_encoding("".join(header))
    with replacing(path) as partial, open(partial, "w", newline="", encoding=encoding, errors="replace") as file:
        # Quoted, since some spreadsheets would start a new cell at a semicolon or a tab.
        csv.writer(file, quoting=csv.QUOTE_ALL).writerow(map(_inert, header))
        csv.writer(file).writerows([float(value) + 0 if math.isfinite(value) else "" for value in row] for row in rows)


def write_list(path: str | os.PathLike[str], rows: Sequence[Sequence[str | float]]) -> None:
    """Write CSV of words and numbers. The words are quoted, and the numbers are not."""
    cells = [[_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    write_text(path, text.getvalue(), _table_encoding(text.getvalue()))


def write_text(path: str | os.PathLike[str], text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as partial, open(partial, "wb") as file:
        file.write(text.encode(encoding, errors="replace"))


def _inert(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if text.lstrip().startswith(_FORMULA_SIGNS) else text


def _table_encoding(text: str) -> str:
    # Excel reads UTF-8 only after its mark, which other programs would rather not see.
    return "utf-8" if text.isascii() else "utf-8-sig"
