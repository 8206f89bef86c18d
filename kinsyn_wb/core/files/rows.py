"""Split text into rows of cells, with whichever separator makes numbers of it.

The separator may be a tab, a semicolon, a bar, a comma or spaces. Comments, rules and brackets round a row are
recognised, so text can be pasted from a spreadsheet, a program's output or a Markdown table. The limits below keep a
wrong file from holding up the program.
"""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from itertools import islice

from ..errors import TaskError
from ..tasks.base import MOST_TARGETS
from .cells import UNIT_WORDS, is_missing, parse_number

MAX_ROWS = MOST_TARGETS
MAX_SKIPPED = 100  # titles and headers, which a first count cannot tell from entries
MAX_LINES = 100_000  # with comments and empty ones
MAX_CELLS = 1_000_000
MAX_LINE = 10_000  # characters
_SAMPLE = 200  # lines that decide the separator
# Typographic spaces, and the full-width forms that East Asian keyboards type, as plain ASCII.
_PLAIN = {
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **{code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)},
    0x200B: "",
}


@dataclass(frozen=True)
class TableRow:
    """The cells of a line. `number` counts from 1 and includes empty lines, as an editor does."""

    number: int
    cells: tuple[str, ...]
    comment: bool = False

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def too_many_rows(count: int) -> TaskError:
    return TaskError(f"The table has {count:,} rows, and the limit is {MAX_ROWS:,}. Keep fewer rows.")


def split_rows(text: str, separator: str | None = None) -> tuple[list[TableRow], str]:
    """Return the rows that hold anything, and the separator, which is found from the text unless it is given."""
    text = text.rstrip(",; \t\n")
    if text.count("\n") >= MAX_LINES:
        raise too_many_rows(text.count("\n") + 1)
    lines = text.split("\n")
    count = sum(line.lstrip(",;| \t")[:1] not in "#/" for line in lines)
    if count > MAX_ROWS + MAX_SKIPPED:
        raise too_many_rows(count)
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE:
            raise TaskError(f"Row {number} is longer than {MAX_LINE:,} characters. Put each entry on a row of its own.")
    if max(*map(text.count, ",;\t|"), sum(len(line.split()) for line in lines)) > MAX_CELLS:
        raise TaskError(f"The table has more than the limit of {MAX_CELLS:,} cells. Keep fewer columns.")
    lines = _without_label_marks([line if line.isascii() else line.translate(_PLAIN) for line in lines])
    sample = (_trim(line[:1000]) for line in lines if line.strip() and not _is_comment(line))
    separator = separator or _separator(list(islice(sample, _SAMPLE)))
    rows = []
    for number, line in _records(lines, separator):
        comment = _is_comment(line)
        # "#,x,y" is a header whose first column is called #; "# x,y" is a header in a comment.
        if comment and not re.match(r"\s*#\s*[,;\t|]", line):
            line = line.lstrip("#/ \t")
        cells = _split(_trim(line), separator)
        if any(cells) and not _is_decoration(line):
            rows.append(TableRow(number, tuple(cells), comment))
    return rows, separator


def count_numbers(cells: tuple[str, ...] | list[str]) -> int:
    return sum(parse_number(cell) is not None for cell in cells)


def _words(line: str) -> list[str]:
    return re.split(r"[,;\t |]+", line.strip())


def _is_comment(line: str) -> bool:
    if not line.lstrip().startswith(("#", "//")):
        return False
    first, *rest = _words(line)
    # A row that starts with a spreadsheet's #N/A is faulty data.
    return not (is_missing(first) and any(is_missing(word) or parse_number(word) for word in rest))


def _without_label_marks(lines: list[str]) -> list[str]:
    """Take the # from row labels such as "#3", if every row of numbers would otherwise be a comment."""
    if not any(line[:1] == "#" and line[1:2].isdecimal() for line in lines):
        return lines
    if any(count_numbers(_words(line)[:20]) >= 2 for line in lines if not _is_comment(line)):
        return lines
    return [re.sub(r"^#(?=\d)", "", line) for line in lines]


def _is_decoration(line: str) -> bool:
    """Return whether a line is a rule under a header, a Markdown fence, or Excel's "sep=;" line."""
    line = line.strip()
    is_rule = ("---" in line or "===" in line) and not line.strip("-=|:+ \t")
    return is_rule or bool(re.fullmatch(r"\"?sep=.?\"?|```\w*", line))


def _trim(line: str) -> str:
    """Return a line without a trailing comment or separators, and without brackets or quotes round all of it."""
    line = re.sub(r"(?<=\S) +#( [^\"]*)?$", "", line).rstrip(",;| \t")
    wrapped = re.fullmatch(r"\s*[(\[]+([^()\[\]]*)[)\]]+|\"([^\"]*)\"", line)
    return line if wrapped is None else wrapped.group(1) or wrapped.group(2) or ""


def _separator(lines: list[str]) -> str:
    """Return the separator that splits the most lines into two numbers or more."""
    split = {mark: [_split(line, mark) for line in lines if mark in line or mark == " "] for mark in "\t;|, "}
    good = {mark: sum(count_numbers(cells) >= 2 for cells in rows) for mark, rows in split.items()}
    # These are never part of a number, so they win even if many rows are faulty.
    for mark in "\t;|":
        if good[mark] and 2 * good[mark] >= max(good.values()):
            return mark
    if not any(good.values()):
        return max("\t;|,", key=lambda mark: len(split[mark])) if any(split[mark] for mark in "\t;|,") else " "

    def fragments(mark: str) -> int:
        """Count the cells that show a wrong cut: at its commas, "1,5 2,5" leaves the fragment "5 2"."""
        cells = (cell for row in split[mark] for cell in row)
        return sum(bool(re.search(r"\d \S?\d" if mark == "," else r"^,|,$", cell)) for cell in cells)

    return max(", ", key=lambda mark: good[mark] - fragments(mark))


def _split(line: str, separator: str) -> list[str]:
    """Split a line into cells. Where spaces separate them, a unit stays with the word before it."""
    if separator == "\t" and "\t" not in line and count_numbers(line.split()) >= 2:
        separator = " "  # typed rows among pasted ones
    if separator != " ":
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    cells: list[str] = []
    for word in re.findall(r"\"[^\"]*\"|\S+", line):
        if cells and (word.lower() in UNIT_WORDS or re.fullmatch(r"[(\[]\D*[)\]]", word)):
            cells[-1] += " " + word
        else:
            cells.append(word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word)
    return cells


def _records(lines: list[str], separator: str) -> list[tuple[int, str]]:
    """Return numbered lines, with those of a quoted cell joined. A stray quote never swallows a row of numbers."""
    records: list[tuple[int, str]] = []
    is_open = False
    for number, line in enumerate(lines, 1):
        if is_open and len(records[-1][1]) < MAX_LINE and count_numbers(_split(line.split('"')[0], separator)) < 2:
            records[-1] = (records[-1][0], f"{records[-1][1]} {line}")
        else:
            records.append((number, line))
        last = records[-1][1]
        is_open = last.count('"') % 2 == 1 and bool(re.search(r'(^|[,;\t|])"([^"]|"")*$', last))
    return records
