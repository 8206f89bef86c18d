"""KinSyn: find the mechanisms that make a wanted motion.

The names in `__all__` are the public interface; every module below this one is private. They load on first use,
so that importing the package costs FreeCAD's start nothing.
"""

from __future__ import annotations

import importlib

from .objects import hooks as _hooks

__version__ = "0.1.0"

_HOMES = {
    "solve": "core.solve",
    "improve": "api.analyse",
    "PathTask": "core.tasks",
    "NinePointTask": "core.tasks",
    "MotionTask": "core.tasks",
    "FunctionTask": "core.tasks",
    "QuickReturnTask": "core.tasks",
    "DwellTask": "core.tasks",
    "GenerateTask": "core.tasks",
    "ChainsTask": "core.tasks",
    "SpatialDyadTask": "core.tasks",
    "SpatialChainTask": "core.tasks",
    "RssrTask": "core.tasks",
    "PlatformTask": "core.tasks",
    "RobustTask": "core.tasks",
    "GenevaTask": "core.tasks",
    "CamTask": "core.tasks",
    "CompliantTask": "core.tasks",
    "Limits": "core.tasks",
    "Result": "core.results",
    "Design": "core.results",
    "Linkage": "core.linkage.model",
    "mobility": "api.mobility",
    "equivalent_linkage": "api.mobility",
    "analyse": "api.analyse",
    "Loads": "core.analysis.loads",
    "store_loads": "objects.planar.loads",
    "TaskError": "core.errors",
    "check": "api.check",
    "error_budget": "api.check",
    "export": "objects.export",
    "make_linkage": "objects.factory",
    "linkage_from_sketch": "objects.factory",
    "set_design": "objects.factory",
    "make_body": "objects.common.partdesign_body",
    "read_path": "objects.readers.paths",
    "read_parts": "objects.contact.read_task",
    "read_poses": "api.read",
    "read_table": "api.read",
    "create_synthesized_linkage": "objects.factory",
    "interactive_synthesis_wizard": "gui.interactive",
}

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
