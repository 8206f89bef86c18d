"""The public functions `check` and `error_budget`, which take a linkage as data, as a design or as a document object.

An object brings its own parts and loads. It is known by its property KinSynType, so FreeCAD is imported only for one.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from ..core import validation
from ..core.analysis.check import Report, report
from ..core.analysis.elastic import STEEL_MODULUS
from ..core.analysis.error_budget import ErrorBudget, budget
from ..core.analysis.loads import Loads
from ..core.analysis.tolerances import Probe, Tolerances
from ..core.analysis.working_range import WorkingRange, positive
from ..core.errors import TaskError
from ..core.linkage.model import Linkage
from ..core.progress import Progress
from ..core.results import Design
from ..core.spatial.designs import SpatialDesign


def check(subject: Any, *, input_range: Any = None, width: Any = None, levels: Any = None) -> Report:
    """Run the five checks on a linkage, a design or a linkage object.

    `input_range` is [first, last] in degrees, by default the range that the task uses. The plates' `width` in mm and
    the links' `levels` are by default those of the solids.
    """
    model, built = model_of(subject), None
    if hasattr(subject, "KinSynType"):
        from ..objects.planar.build import stack_of

        built = stack_of(subject)
    return report(model, input_range, width, levels, built)


def error_budget(
    subject: Any,
    *,
    tolerance: Any = 0.1,
    clearance: float = 0.1,
    samples: int = 10_000,
    loads: Any = None,
    modulus: float = STEEL_MODULUS,
    width: Any = None,
    thickness: Any = None,
    at: str | None = None,
    input_range: Any = None,
    progress: Callable[[float, str], object] | None = None,
    cancel: Callable[[], object] | None = None,
) -> ErrorBudget:
    """Return the structural, manufacturing and elastic errors of a linkage, a design or a linkage object.

    `tolerance` is ± mm on every length, or a dictionary by dimension, and `clearance` is mm on each pin's diameter.
    `loads`, by default an object's own, strain links of `width` by `thickness` mm with Young's `modulus` in MPa. `at`
    is a joint or "output", by default the tracer.
    """
    model = model_of(subject)
    if hasattr(subject, "KinSynType"):
        from ..objects.planar.build import last_build
        from ..objects.planar.loads import loads_of

        loads = loads_of(subject, loads)
        if width is None:
            sizes = last_build(subject).stock
            width, thickness = sizes.width, sizes.thickness if thickness is None else thickness
    working = WorkingRange(model, input_range)
    probe = Probe(working.linkage, at)
    tolerances = Tolerances.of(working.linkage, tolerance, clearance)
    loads, part_sizes = Loads.of(loads), working.part_sizes(width, thickness)
    modulus = positive(modulus, "modulus")
    return budget(working, probe, tolerances, samples, loads, part_sizes, modulus, Progress(progress, cancel))


def model_of(subject: Any) -> Linkage | Design:
    """Return a linkage or a design as it is, a dictionary as a Linkage, and for an object what was last built."""
    if isinstance(subject, (Linkage, Design)):
        return subject
    if isinstance(subject, Mapping):
        return Linkage.from_dict(subject.get("linkage", subject))
    if hasattr(subject, "KinSynType"):
        from ..objects import factory
        from ..objects.common import properties
        from ..objects.planar.model import planar_model

        if properties.is_mechanism(subject):
            linkage = planar_model(subject).linkage
            return factory.design_of(subject) or linkage
    if isinstance(subject, SpatialDesign):
        raise TaskError(f"The design is a spatial {subject.kind}, and this works on planar linkages only.")
    raise TaskError(f"{validation.show(subject)} is not a linkage. Give a Linkage, a Design or a linkage object.")
