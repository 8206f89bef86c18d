"""Find the header of a table, and which of its columns holds what.

Columns are told by the user's own choice if there is one, then by the names in a header, and last by their position.
Where that leaves two readings, UnclearTable asks the user, and nothing is guessed.
"""

from __future__ import annotations

import difflib
import re
from collections import Counter
from dataclasses import dataclass
from typing import Mapping, Sequence, Union

from .. import validation
from ..errors import TaskError
from ..wording import plural
from .cells import UNIT_WORDS, meant_as_number, parse_heading, parse_number, quoted
from .options import UnclearTable
from .rows import MAX_ROWS, TableRow, count_numbers, too_many_rows

Chosen = Mapping[str, Union[int, str]]  # for each wanted column, its number from 1 or its heading


@dataclass(frozen=True)
class Column:
    """A column that a caller wants. `kind` is a key of `cells.UNITS`, or "text".

    `aliases` are other headings for it, in lower case and without spaces. A table with no header must hold the required
    columns in the order asked for. A `constant` column may follow them, because its not varying tells it from the other
    optional ones.
    """

    name: str
    kind: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    constant: bool = False


@dataclass(frozen=True)
class ColumnPlaces:
    """Where a table holds the wanted columns: `places` has, by name, each one's index and its heading's unit.

    `data` holds the rows of entries, and `title` the text above them. `notes` tell the user what was left out.
    """

    title: str
    data: list[TableRow]
    places: dict[str, tuple[int, str]]
    notes: list[str]


def find_columns(rows: Sequence[TableRow], columns: Sequence[Column], chosen: Chosen) -> ColumnPlaces:
    """Divide rows into title, header and data. Any row that might be data is kept, to be read or refused.

    `chosen` gives the columns by their numbers or headings, where the user has said which is which.
    """
    plain = [row for row in rows if not row.comment]
    numeric = [row for row in plain[:200] if count_numbers(row.cells) >= 2] or plain
    width = Counter(len(row.cells) for row in numeric).most_common(1)[0][0] if numeric else 0
    header = _find_header(rows, columns, width)
    named = header is not None
    if header is None:
        start = next((index for index, row in enumerate(plain[:1000]) if _might_be_data(row, width)), len(plain))
        if start > 1 and _is_units(plain[start - 1]) and len(plain[start - 2].cells) == width:
            start -= 1  # take the row of units along; it is split off below
        data = plain[start:]
        above = [row for row in rows if data and row.number < data[0].number]
        # A header with unknown names, or with too few known ones, still gives the units.
        header = next((row for row in above[::-1] if len(row.cells) == width and not count_numbers(row.cells)), None)
        named = header is not None and not header.comment and bool(_match(header, columns))
    else:
        data = [row for row in plain if row.number > header.number]
    units = data.pop(0) if header and data and _is_units(data[0]) else TableRow(0, ())
    if not data:
        raise TaskError(f"The table has no rows of numbers. Give one row for each entry, with {_names(columns)}.")
    if len(data) > MAX_ROWS:
        raise too_many_rows(len(data))
    _check_totals(data[-3:])
    above = [row for row in rows if row.number < data[0].number and row not in (header, units)]
    title = " ".join(cell for row in above for cell in row.cells)
    header = header or TableRow(0, ())
    notes: list[str] = []
    if chosen:
        places = _as_chosen(header, data, columns, chosen)
    else:
        places, notes = _by_name(header, data, columns) if named else _by_position(data, columns)
    skipped = sorted(row.number for row in (above if named else [*above, header]) if row.cells and not row.comment)
    if skipped:
        which = f"{plural('row', len(skipped))} {validation.listed(skipped)}"
        notes.append(f"Taken for a heading, and not for an entry: {which}.")
    found = {name: (index, _unit(header, units, index, named)) for name, index in places.items()}
    return ColumnPlaces(title, data, found, notes)


def choose_columns(cause: str, columns: Sequence[Column], first: int = 1) -> UnclearTable:
    """Return the error that asks the user which column is which, with an example that counts from `first`."""
    return UnclearTable(cause, "columns", {name: place for place, name in enumerate(_required(columns), first)})


def _unit(header: TableRow, units: TableRow, index: int, named: bool) -> str:
    """Return a column's unit, from its heading or from the row of `units` below the header, or else ""."""
    unit = parse_heading(header.cell(index))[1] or _bare_unit(units.cell(index))
    if named or unit in UNIT_WORDS:
        return unit
    return _bare_unit(header.cell(index)) if _is_units(header) else ""


def _as_chosen(header: TableRow, data: list[TableRow], columns: Sequence[Column], chosen: Chosen) -> dict[str, int]:
    """Return the index of each column that the user chose, by its number or its heading."""
    width, places = max(len(row.cells) for row in data), {}
    chosen = validation.record(chosen, "columns", [column.name for column in columns], _required(columns))
    for name, place in chosen.items():
        if isinstance(place, str):
            whole = [index for index, cell in enumerate(header.cells) if cell.lower() == place.strip().lower()]
            words = parse_heading(place)[0]
            fits = whole or [index for index, cell in enumerate(header.cells) if parse_heading(cell)[0] == words]
            if len(fits) != 1:
                raise TaskError(f"{len(fits) or 'No'} columns are headed {quoted(place)}. Give the number of {name}.")
            places[name] = fits[0]
        else:
            places[name] = validation.whole(place, f"The column of {name}", 1, width) - 1
    for index, count in Counter(places.values()).items():
        if count > 1:
            raise TaskError(f"Column {index + 1} is chosen twice. Give each name a column of its own.")
    return places


def names_any(rows: Sequence[TableRow], columns: Sequence[Column]) -> bool:
    """Return whether a row near the top could be a header with one of these columns."""
    return any(_match(row, columns) for row in rows[:100] if count_numbers(row.cells) < 2)


def _find_header(rows: Sequence[TableRow], columns: Sequence[Column], width: int) -> TableRow | None:
    """Return the last row above the numbers that names every required column, or None.

    A comment counts only if it has the `width` of the data, in cells.
    """
    header, needed = None, min(2, len(_required(columns)))
    for row in rows[:1000]:
        if not row.comment and count_numbers(row.cells) >= needed and (header or meant_as_number(row.cells[0])):
            break
        if row.comment and (len(row.cells) != width or (header and not header.comment)):
            continue
        if set(_required(columns)) <= set(_match(row, columns)):
            header = row
    return header


def _match(row: TableRow, columns: Sequence[Column]) -> dict[str, list[int]]:
    """Return, for each column, the indices of the cells of a row that name it and no other."""
    headings = [parse_heading(cell)[0] for cell in row.cells]
    found = {}
    for column in columns:
        indices = [index for index, words in enumerate(headings) if "".join(words) in (column.name, *column.aliases)]
        if not indices and len(column.name) == 1:
            # An axis letter is telling in any company ("Position X"); a word is not ("transmission angle").
            indices = [index for index, words in enumerate(headings) if column.name in words and len(words) <= 3]
        if indices:
            found[column.name] = indices
    shared = Counter(index for indices in found.values() for index in indices)
    return {name: indices for name, indices in found.items() if all(shared[index] == 1 for index in indices)}


def _might_be_data(row: TableRow, width: int) -> bool:
    """Return whether a row could be an entry, even a faulty one, in a table that is `width` cells wide."""
    if len(row.cells) == width:
        return any(map(meant_as_number, row.cells))
    numbers = sum(map(meant_as_number, row.cells))
    if len(row.cells) == 1:
        return bool(numbers) and not re.search(r"[^\W\d_]{3}", row.cells[0])
    return numbers >= 2 and 2 * numbers > len(row.cells)


def _check_totals(rows: list[TableRow]) -> None:
    """Refuse a spreadsheet's closing sum. Its label is in a column that is not read, so it would pass as an entry."""
    for row in rows:
        for cell in row.cells:
            if re.fullmatch(r"(?i)((grand |sub)?totals?|sum|summe|average|mean):?", cell):
                raise TaskError(f"Row {row.number} is a summary ({quoted(cell)}), not an entry. Remove the row.")


def _is_units(row: TableRow) -> bool:
    """Return whether a row holds units, or nothing but dashes and brackets, and no number."""
    if any(map(meant_as_number, row.cells)):
        return False
    return any(_bare_unit(cell) in UNIT_WORDS for cell in row.cells) or not any(map(_bare_unit, row.cells))


def _bare_unit(cell: str) -> str:
    return cell.strip("()[]- ").lower()


def _by_name(header: TableRow, data: list[TableRow], columns: Sequence[Column]) -> tuple[dict[str, int], list[str]]:
    """Return each column's index from the names in the header, and notes on the columns that are not used."""
    for row in data:
        if len(row.cells) > len(header.cells):
            raise TaskError(
                f"Row {row.number} has {len(row.cells)} cells, but the header in row {header.number} has "
                f"{len(header.cells)}. Name every column; with decimal commas, separate the cells with semicolons."
            )
    found = _match(header, columns)
    places = {}
    for column in columns:
        indices = found.get(column.name, [])
        if len(indices) > 1:
            cause = f"Row {header.number}: columns {indices[0] + 1} and {indices[1] + 1} could both be {column.name}."
            raise choose_columns(f"{cause} Rename or remove one.", columns)
        if not indices and column.required:
            cause = f"The header in row {header.number} has no column {column.name}. Name {_names(columns)}."
            raise choose_columns(cause, columns)
        if indices and (column.required or any(row.cell(indices[0]) for row in data)):
            places[column.name] = indices[0]
    notes = []
    absent = [column.name for column in columns if column.name not in found]
    for index, cell in enumerate(header.cells):
        if cell and [index] not in found.values():
            near = difflib.get_close_matches("".join(parse_heading(cell)[0]), absent, 1, 0.8)
            notes.append(f"Column {quoted(cell)} is not used." + (f" Did you mean {near[0]}?" if near else ""))
    return places, notes


def _by_position(data: list[TableRow], columns: Sequence[Column]) -> tuple[dict[str, int], list[str]]:
    """Return each column's index in a table that does not name them, and notes on those that are not used.

    Columns of labels are passed over, and so is a first column of row numbers or of time.
    """
    required = [column for column in columns if column.required]
    width = max(len(row.cells) for row in data)
    filled = [index for index in range(width) if any(row.cell(index) for row in data)]
    numeric = [index for index in filled if any(meant_as_number(row.cell(index)) for row in data)]
    if len(numeric) < len(required) <= len(filled):
        numeric = filled[: len(required)]  # reading them will name the faulty cell
    if len(numeric) < len(required):
        advice = f"Give {_names(columns)}, separated by commas, semicolons, tabs or spaces."
        raise TaskError(f"Row {data[0].number} has too few cells. {advice}")
    _check_extra_cells(data, numeric, len(required))

    readings = []
    counts = _counts_rows(data, numeric[0])
    timed = len(numeric) > len(required) and _is_time(data, numeric[0], numeric[len(required)])
    for indices in [numeric, numeric[1:]] if counts or timed else [numeric]:
        if len(indices) == len(required):
            readings.append(dict(zip(required, indices)))
        elif len(indices) == len(required) + 1 and _is_constant(data, indices[-1]):
            readings += [dict(zip([*required, column], indices)) for column in columns if column.constant]
    if len(readings) != 1:
        raise choose_columns(
            f"The table has {len(numeric)} columns of numbers, and no header that tells which is which. Add a first "
            f"row with their names, from: {', '.join(column.name for column in columns)}. Any other name leaves a "
            "column out. With decimal commas, separate the cells with semicolons.",
            columns,
        )
    leading = "row numbers" if counts else "time"
    notes = [
        f"Column {index + 1} is taken for {leading if index in numeric else 'labels'}, and is not used."
        for index in filled
        if index not in readings[0].values()
    ]
    return {column.name: index for column, index in readings[0].items()}, notes


def _check_extra_cells(data: list[TableRow], numeric: list[int], needed: int) -> None:
    """Refuse, by its number, a row with more numbers than are `needed`, if most rows have no more."""
    extra = [row for row in data if any(row.cell(index) for index in numeric[needed:])]
    if extra and 2 * len(extra) <= len(data):
        advice = "With decimal commas, separate the cells with semicolons."
        raise TaskError(f"Row {extra[0].number} has more than the {needed} numbers of the other rows. {advice}")


def _values(data: list[TableRow], index: int) -> list[float | None]:
    numbers = (parse_number(row.cell(index)) for row in data)
    return [None if number is None else number.value for number in numbers]


def _counts_rows(data: list[TableRow], index: int) -> bool:
    """Return whether a column counts the rows, from 0 or from 1."""
    return any(_values(data, index) == list(range(first, first + len(data))) for first in (0, 1))


def _is_time(data: list[TableRow], index: int, spare: int) -> bool:
    """Return whether a column looks like time: it rises from 0 in even steps.

    The `spare` column, the one too many, has to rise and fall. Otherwise the table could be an evenly spaced x, then y,
    and then the input's timing.
    """
    times, others = ([value or 0.0 for value in _values(data, column)] for column in (index, spare))
    if len(times) < 6 or times[0] != 0 or times[-1] <= 0 or others in (sorted(others), sorted(others)[::-1]):
        return False
    step = times[-1] / (len(times) - 1)
    return len(set(others)) > len(others) / 3 and all(abs(t - n * step) < 0.05 * step for n, t in enumerate(times))


def _is_constant(data: list[TableRow], index: int) -> bool:
    return len({round(value, 6) for value in _values(data, index) if value is not None}) == 1


def _required(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns if column.required]


def _names(columns: Sequence[Column]) -> str:
    """Return the names of all the required columns, joined for a sentence."""
    return validation.listed(_required(columns), most=len(columns))
