"""Read one cell of a table: a number as people write it, with its unit, or the heading of a column.

A number may have a decimal point or a decimal comma, and separators between its thousands. One cell cannot always tell
which is meant, so both readings are kept, and tables.py decides from the whole table.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

# Factors to mm, to degrees and to a plain number.
UNITS: dict[str, dict[str, float]] = {
    "length": {
        **dict.fromkeys(("mm", "millimeter", "millimeters", "millimetre", "millimetres"), 1.0),
        **dict.fromkeys(("cm", "centimeter", "centimeters", "centimetre", "centimetres"), 10.0),
        **dict.fromkeys(("m", "meter", "meters", "metre", "metres"), 1000.0),
        **dict.fromkeys(("um", "\u00b5m", "\u03bcm"), 0.001),
        **dict.fromkeys(("in", "inch", "inches", '"', "\u2033"), 25.4),
        **dict.fromkeys(("ft", "foot", "feet"), 304.8),
    },
    "angle": {
        **dict.fromkeys(("deg", "degree", "degrees", "\u00b0", "\u00ba"), 1.0),
        **dict.fromkeys(("rad", "radian", "radians"), 180 / math.pi),
    },
    "number": {"-": 1.0, "1": 1.0, "%": 0.01},
}
UNITS["size"] = {**UNITS["length"], **UNITS["angle"]}  # of a parameter, which may be either
UNIT_ADVICE = {
    "length": "Use mm, cm, m, in or ft.",
    "angle": "Use deg or rad.",
    "number": "Give a plain number.",
    "size": "Use mm, cm, m, in, deg or rad.",
}
# Pixels are known so that they are refused instead of being taken for millimetres.
UNIT_WORDS = {"px", "pixel", "pixels"}.union(*UNITS.values()) - {"-", "1"}

_MINUS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_DIGITS = r"[\d.,](?:[\d.,'\u2019 ]{0,60}\d)?\.?"  # with any decimal mark and separators of thousands
# The groups are the sign, the digits, the exponent and the unit.
_NUMBER = re.compile(r"(?:±|\+/-|([+-]?)) ?(" + _DIGITS + r")(e[+-]?\d{1,4})? ?([^\W\d_]+|[°%\"\u2033])?")
_MISSING = re.compile(r"[+-]?(nan|inf|infinity|∞)|n/?a|null|none|#[a-z/0]+[!?]|#n/a|#nv|#{3,}", re.IGNORECASE)


@dataclass(frozen=True)
class Number:
    """A cell's value if the decimal mark is a point, and if it is a comma, or None where it cannot be read so.

    `unit` is any unit that is written in the cell, and has not been applied. `digits` is the number as written, without
    its sign and exponent.
    """

    with_point: float | None
    with_comma: float | None
    unit: str
    digits: str

    @property
    def value(self) -> float:
        """The value, taking a point for the decimal mark where that is possible."""
        return (self.with_comma or 0.0) if self.with_point is None else self.with_point

    @property
    def ambiguous(self) -> bool:
        """Whether the two readings differ, as for 1,234."""
        return None not in (self.with_point, self.with_comma) and self.with_point != self.with_comma


def parse_number(cell: str) -> Number | None:
    """Return the number that a cell holds, or None."""
    # A leading ' or = is how spreadsheets keep a number as text.
    match = _NUMBER.fullmatch(re.sub(r"^'|^=\"(.*)\"$", r"\1", cell).translate(_MINUS).lower())
    if not match:
        return None
    sign, digits, exponent, unit = match.groups("")
    values = [_read(sign, digits, exponent, *marks) for marks in (".,", ",.")]
    return None if values == [None, None] else Number(values[0], values[1], unit, digits)


def _read(sign: str, digits: str, exponent: str, decimal: str, group: str) -> float | None:
    """Return the value of `digits` with this `decimal` mark and `group` separator, or None if they do not fit."""
    whole, mark, fraction = digits.partition(decimal)
    if (fraction and not fraction.isdecimal()) or not (whole or fraction) or (mark == "," and not fraction):
        return None
    if whole and not whole.isdecimal():
        if exponent or not re.fullmatch(rf"[1-9]\d{{0,2}}([{group}'\u2019 ]\d{{3}})+", whole):
            return None
        whole = re.sub(r"\D", "", whole)
    return float(f"{sign}{whole}.{fraction}{exponent}")


def number_text(value: float) -> str:
    """Write a number as a cell that can be read in only one way."""
    text = repr(value)
    ambiguous = text[-4:-3] == "." and "e" not in text  # 1.234 could be read as 1234, but 1.2340 cannot
    return text + "0" if ambiguous else re.sub(r"\.0$", "", text)


def is_missing(cell: str) -> bool:
    """Return whether a cell is what programs write where a number is missing, such as NaN or #DIV/0!."""
    return bool(_MISSING.fullmatch(cell))


def meant_as_number(cell: str) -> bool:
    """Return whether a cell is a number, or a failed attempt at one."""
    return bool(re.match(r"'?[+-]? ?[.,]?\d", cell.translate(_MINUS)) or parse_number(cell)) or is_missing(cell)


def parse_heading(cell: str) -> tuple[list[str], str]:
    """Return the lower-case words of a heading, and its unit: "PosX [mm]" gives ["pos", "x"] and "mm"."""
    cell = re.sub(r"\(?(±|\+/?-)\)? ?", "", cell[:200].translate(_MINUS)).strip() or ("tolerance" if cell else "")
    for sign, word in (("\\+", "plus"), ("-", "minus")):
        cell = re.sub(rf"(?i)^(tol\w*)? ?\(?{sign}\)? ?(?=tol|$|[(\[])", rf"\1 {word} ", cell).strip()
    bracketed = re.fullmatch(r"(.*?)[(\[](?:in )?([^()\[\]]*)[)\]]", cell)
    name, unit = bracketed.groups() if bracketed else (cell, "")
    words = re.findall(r"[^\W\d_]+|\d+|[°%]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    if not unit and len(words) > 1 and words[-1] in UNIT_WORDS:
        unit = words.pop()
        if len(words) > 1 and words[-1] == "in":
            words.pop()
    return words, unit.strip().lower()


def quoted(cell: str) -> str:
    """Return a cell as a message shows it: in quotes, and cut short if it is long."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")
