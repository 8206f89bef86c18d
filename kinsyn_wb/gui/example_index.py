"""The examples that come with KinSyn. Listing them loads no numpy."""

from __future__ import annotations

import json
import os
from typing import Any, NamedTuple

from .qt import RESOURCES


class Example(NamedTuple):
    name: str
    title: str
    text: str
    folder: str = ""

    @property
    def path(self) -> str:
        return os.path.join(RESOURCES, "examples", self.folder, self.name + ".json")

    def linkage(self) -> Any:
        from ..core.linkage.model import Linkage

        return Linkage.from_dict(_read(self.path))

    def task(self) -> Any:
        from ..core.files.taskfile import read_task

        return read_task(self.path)


def examples(folder: str = "") -> list[Example]:
    """The tasks, the default first."""
    entries = _read(os.path.join(RESOURCES, "examples", folder, "index.json"))
    return [Example(entry["name"], entry["title"], entry["text"], folder) for entry in entries]


def linkages() -> list[Example]:
    """The classic linkages, which have no task."""
    return installed("linkages")


def installed(folder: str) -> list[Example]:
    """Those of a folder whose files are there."""
    return [each for each in examples(folder) if os.path.isfile(each.path)]


def of_type(*task_types: str) -> list[Example]:
    """Those of these types. A file that has gone is passed over, since the whole workbench is set up from this list."""
    return [each for each in examples() if os.path.isfile(each.path) and _read(each.path)["type"] in task_types]


def _read(path: str) -> Any:
    with open(path, encoding="utf-8") as file:
        return json.load(file)
