"""KinSyn: find the mechanisms that make a wanted motion.

The names in `__all__` are the public interface; every module below this one is private. They load on first use,
so that importing the package costs FreeCAD's start nothing.
"""

from __future__ import annotations

import importlib

from .objects import hooks as _hooks
from .public_names import HOMES as _HOMES

__version__ = "0.1.0"

__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    except ModuleNotFoundError as error:
        if error.name != "FreeCAD":
            raise
        return _needs_freecad(name)


def _needs_freecad(name: str) -> object:
    """Stand in for a function that makes documents, so that `import *` and `help` work outside FreeCAD."""

    def refuse(*args: object, **kwargs: object) -> None:
        raise ImportError(f"{name} makes document objects. Call it from FreeCAD's Python console or a macro.")

    return refuse


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])


def _dress_views(obj: object) -> None:
    from .gui.views import dress

    dress(obj)


_hooks.dress_views = _dress_views
