"""Checks that turn a user's values into plain, frozen data, or into an error that names the field.

Most take the raw `value` and `where`, the words by which a message names it, and raise TaskError for a bad one.
"""

from __future__ import annotations

import difflib
import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from .errors import TaskError

# Data is marked with the lowest format that can hold it, so that an older KinSyn refuses only what it cannot read.
FIRST_FORMAT = 1
NEWEST_FORMAT = 1
LARGEST = 1e12  # a bound on the user's numbers, so that their powers and products stay finite
LARGEST_COMPUTED = 1e300  # the bound on a number that KinSyn worked out from them
show = reprlib.repr


def number(value: Any, where: str, largest: float = LARGEST) -> float:
    """Return the value as a finite float. A boolean is not a number here."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TaskError(f"{where} is {show(value)}, which is not a number.")
    try:
        plain = float(value)
    except OverflowError:
        plain = 2 * largest
    if not math.isfinite(plain):
        raise TaskError(f"{where} is {'NaN' if math.isnan(plain) else 'infinite'}. Give a finite number.")
    if abs(plain) > largest:
        raise TaskError(f"{where} is too large. Numbers may reach {largest:g}.")
    return plain


def figure(value: Any, where: str) -> float:
    """Return a finite float that KinSyn worked out. A power or a product of the user's numbers may pass LARGEST."""
    return number(value, where, LARGEST_COMPUTED)


def not_negative(value: Any, where: str, largest: float = LARGEST) -> float:
    """Return the value as a finite float of zero or more."""
    plain = number(value, where, largest)
    if plain < 0:
        raise TaskError(f"{where} is {plain:g}. Give zero or more.")
    return plain


def whole(value: Any, where: str, least: int, most: int | None = None) -> int:
    """Return the value as an integer from `least` to `most`."""
    plain = number(value, where)
    if plain % 1 or plain < least or (most is not None and plain > most):
        bounds = f"of {least} or more" if most is None else f"from {least} to {most:,}"
        raise TaskError(f"{where} is {plain:g}. Give a whole number {bounds}.")
    return int(plain)


def flag(value: Any, where: str) -> bool:
    """Return true or false, from a Python or numpy boolean, or from 0 or 1."""
    if getattr(value, "ndim", 0) != 0 or value not in (True, False):
        raise TaskError(f"{where} is {show(value)}. Give true or false.")
    return bool(value)


def choice(value: Any, options: Iterable[str], where: str) -> str:
    """Return the value if it is one of the options. The error suggests the nearest one."""
    options = list(options)
    if not isinstance(value, str) or value not in options:
        raise TaskError(f"{where} cannot be {show(value)}.{_hint(value, options)} Choose from: {', '.join(options)}.")
    return value


def items(value: Any, where: str, what: str, most: int) -> list[Any]:
    """Return the entries of a list, a tuple, an array or any other sequence. `what` describes it for the error."""
    try:
        if isinstance(value, (str, bytes, Mapping, set, frozenset)):
            raise TypeError
        entries = list(islice(iter(value), most + 1))
    except TypeError:
        raise TaskError(f"{where} is {show(value)}. Give {what}.") from None
    if len(entries) > most:
        raise TaskError(f"{where} has more than {most:,} entries. Give {what}, with {most:,} at most.")
    return entries


def row(value: Any, names: tuple[str, ...], where: str) -> tuple[float, ...]:
    """Return one number for each name, as for a point [x, y]."""
    what = f"[{', '.join(names)}]"
    entries = items(value, where, what, 16)
    if len(entries) != len(names):
        raise TaskError(f"{where} has {len(entries)} values. Give {what}.")
    return tuple(number(entry, f"{where}: {name}") for name, entry in zip(names, entries))


def rows(entries: Iterable[Any], names: tuple[str, ...], where: str) -> tuple[tuple[float, ...], ...]:
    """Return each entry as a `row`. A message counts them from 1."""
    return tuple(row(entry, names, f"{where}, row {index}") for index, entry in enumerate(entries, 1))


def column(value: Any, where: str, count: int, per: str) -> tuple[float, ...]:
    """Return one number for each of `count` targets. `per` is the noun for one target."""
    entries = items(value, where, f"a list of one number per {per}", max(count, 100_000))
    if len(entries) != count:
        raise TaskError(f"{where} has {len(entries)} values for {count} {per}s. Give one per {per}.")
    return tuple(number(entry, f"{where}, row {index}") for index, entry in enumerate(entries, 1))


def record(value: Any, where: str, known: Iterable[str], required: Iterable[str] = ()) -> dict[str, Any]:
    """Return a mapping as a dictionary, if it holds every required field and no unknown one."""
    known = list(known)
    if not isinstance(value, Mapping):
        raise TaskError(f"{where} is {show(value)}. Give a dictionary with the fields {', '.join(known)}.")
    for name in value:
        if name not in known:
            raise TaskError(f"{where} has no field {show(name)}.{_hint(name, known)} Its fields: {', '.join(known)}.")
    for name in required:
        if name not in value:
            raise TaskError(f"{where} needs the field '{name}'.")
    return dict(value)


def check_format(data: Mapping[str, Any], what: str) -> None:
    """Refuse data that a later release wrote in a format unknown to this one."""
    version = data.get("format", FIRST_FORMAT)
    if isinstance(version, bool) or not isinstance(version, (int, float)) or not version >= FIRST_FORMAT:
        raise TaskError(f"format is {show(version)}. Give {FIRST_FORMAT}, or leave it out.")
    if version > NEWEST_FORMAT:
        raise TaskError(
            f"This {what} has format {version}, and this KinSyn reads format {NEWEST_FORMAT}. Update KinSyn."
        )


def listed(words: Iterable[object], most: int = 6) -> str:
    """Join words for a sentence: '2, 4 and 5'. A list longer than `most` ends as 'and 3 more'."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def _hint(name: Any, known: list[str]) -> str:
    nearest = difflib.get_close_matches(str(name)[:100].lower(), known, n=1, cutoff=0.5)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
