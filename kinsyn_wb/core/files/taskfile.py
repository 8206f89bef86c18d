"""Read a task from a JSON file, with advice in plain words for the usual slips in writing JSON by hand."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from ..errors import TaskError
from ..tasks import Task, as_task
from .text import read_text


def read_task(path: str | os.PathLike[str]) -> Task:
    """Return the task in a file. Every TaskError names the file."""
    # Text copied from a web page is indented with no-break spaces, and no field of a task holds one.
    text = read_text(path).replace("\u00a0", " ")
    try:
        return as_task(_parse(text))
    except TaskError as error:
        raise TaskError(f"{Path(path).name}: {error}") from None


def _parse(text: str) -> dict[str, Any]:
    """Return the JSON object in a text, or raise TaskError with the place of the slip and advice."""
    if not text.strip():
        raise TaskError("The file is empty.")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise TaskError(f"Line {error.lineno}, column {error.colno} is not valid JSON. {_advice(error)}") from None
    except RecursionError:
        raise TaskError("The brackets are nested too deeply for a task.") from None
    except TaskError:
        raise
    except ValueError:
        raise TaskError("A number has too many digits.") from None
    if not isinstance(data, dict):
        raise TaskError('A task is a JSON object, such as {"type": "path", "points": [[0, 0], [10, 5]]}.')
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Make a dictionary, but refuse a field that is given twice, of which JSON would silently keep the last."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise TaskError(f"The field {name!r} is given twice. Remove one.")
        fields[name] = value
    return fields


def _advice(error: json.JSONDecodeError) -> str:
    """Return a sentence on how to mend the text at which the JSON parser stopped."""
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if after.startswith(("//", "/*", "#")):
        return "Remove the comment: JSON has none."
    if not error.doc.lstrip().startswith(("{", "[")):
        return 'A task file starts with "{". A table of points is read by the path command.'
    if after.startswith(("'", "\u2018", "\u2019", "\u201c", "\u201d", "\u201e")):
        return 'Use straight double quotes (").'
    if "trailing comma" in error.msg or (before.endswith(",") and after.startswith(("]", "}"))):
        return "Remove the comma before the closing bracket."
    if after.startswith(("True", "False", "None", "TRUE", "FALSE")):
        return "Write true, false and null, in lower case."
    if after.startswith(("\u2212", "\u2013")):
        return "Write the minus sign as a plain hyphen (-)."
    if not after:
        return "The file ends too early: a closing bracket is missing."
    return f"{error.msg}."
