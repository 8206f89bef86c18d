"""The public functions `analyse` and `improve`, which take a linkage as data, as a design or as a document object.

Only a document object needs FreeCAD, which is imported when one is given.
"""

from __future__ import annotations

from typing import Any, Callable

from ..core.analysis.loads import Loads
from ..core.analysis.series import Analysis, even_angles
from ..core.errors import TaskError
from ..core.linkage.motion import Motion
from ..core.results import Design, Result
from .check import model_of


def analyse(linkage: Any, loads: Any = None, *, angles: Any = None, output: str | None = None) -> Analysis:
    """Return the motion and forces of a Linkage, a Design or a linkage object, as named series against the input.

    `loads` are Loads or a dictionary of them. An object has its own stored ones, and the masses of its solids. `angles`
    are degrees from the first position; without them the whole travel is taken. `output` names the link or joint whose
    mechanical advantage is wanted.
    """
    model = model_of(linkage)
    motion = Motion(model.linkage if isinstance(model, Design) else model)
    if hasattr(linkage, "KinSynType"):
        from ..objects.planar.loads import loads_of

        loads = loads_of(linkage, loads)
    else:
        loads = Loads.of(loads)
    if not motion.upper - motion.lower > 0.01:
        raise TaskError(
            "The links lock each other, so there is no motion to analyse. Change a length, or remove a link."
        )
    if angles is None:
        angles = even_angles(0, motion.period) if motion.turns_fully else even_angles(motion.lower, motion.upper)
    return Analysis(motion, angles, loads, output)


def improve(
    subject: Any,
    max_error: float | None = None,
    progress: Callable[[float, str], object] | None = None,
    cancel: Callable[[], object] | None = None,
) -> Result:
    """Raise the worst transmission angle of a Design, a Linkage or a linkage object, within an error of `max_error`.

    The default is one and a half times the present error, and at least 0.5% of the target's size. A linkage with no
    task is held to its own motion. The result has the improved design, or else a note that says why there is none.
    """
    from ..core import solve

    return solve.improve(model_of(subject), max_error, progress, cancel)
