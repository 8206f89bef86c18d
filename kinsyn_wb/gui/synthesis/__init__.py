"""The synthesis panel and its forms."""

from __future__ import annotations

from typing import Any


def size_to_task(task_type: str, mechanism: str) -> Any:
    from .. import launch

    return launch.size_to_task(task_type, mechanism)
