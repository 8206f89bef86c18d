"""Some builds of FreeCAD lack scipy. Only a few features import it, and they say how to get it."""

from __future__ import annotations

import sys
from contextlib import contextmanager
from typing import Iterator

from .errors import TaskError


def advice(feature: str, package: str) -> str:
    """Return the message that says how to install a `package` that a `feature` needs."""
    return (
        f"{feature} needs {package}, which this Python {sys.version_info[0]}.{sys.version_info[1]} cannot load. "
        f"On Debian or Ubuntu run 'sudo apt install python3-{package}'. Elsewhere run 'python -m pip install "
        f"{package}', with the python in FreeCAD's bin folder. Then start again."
    )


@contextmanager
def needing_scipy(feature: str) -> Iterator[None]:
    """Turn a failed import from scipy into a TaskError with that advice. Such imports are made where they are used."""
    try:
        yield
    except ImportError as error:
        raise TaskError(advice(feature, "scipy")) from error
