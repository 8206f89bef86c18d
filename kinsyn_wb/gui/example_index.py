"""The list of the examples in resources/examples.

Each folder there has an index.json, with a name, a title and a text for each example. The top folder holds tasks,
"linkages" holds classic linkages, and "chains" holds tasks for the atlas. Listing them loads no numpy, since the
commands are made from this list.
"""

from __future__ import annotations

import json
import os
from typing import Any, NamedTuple

from .qt import RESOURCES


class Example(NamedTuple):
    """One entry of an index. `name` is its file's name without ".json", and `text` tells the user what it shows."""

    name: str
    title: str
    text: str
    folder: str = ""

    @property
    def path(self) -> str:
        return os.path.join(RESOURCES, "examples", self.folder, self.name + ".json")

    def linkage(self) -> Any:
        """Read the file of an example in the folder "linkages"."""
        from ..core.linkage.model import Linkage

        return Linkage.from_dict(_read(self.path))

    def task(self) -> Any:
        """Read the file of an example that is a task."""
        from ..core.files.taskfile import read_task

        return read_task(self.path)


def examples(folder: str = "") -> list[Example]:
    """Return all that a folder's index lists, in its order. By default these are the tasks."""
    entries = _read(os.path.join(RESOURCES, "examples", folder, "index.json"))
    return [Example(entry["name"], entry["title"], entry["text"], folder) for entry in entries]


def installed(folder: str = "") -> list[Example]:
    """Return the examples of a folder whose files exist. One missing file must not stop the workbench from loading."""
    return [example for example in examples(folder) if os.path.isfile(example.path)]


def of_type(*task_types: str) -> list[Example]:
    """Return the installed examples whose task has one of these types."""
    return [example for example in installed() if _read(example.path)["type"] in task_types]


def _read(path: str) -> Any:
    with open(path, encoding="utf-8") as file:
        return json.load(file)
