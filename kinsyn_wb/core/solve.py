"""From a task to its result: the one entry to every solver."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any, Callable

from . import validation
from .errors import TaskError
from .linkage.model import Linkage
from .progress import Progress
from .results import Design, Result
from .tasks import LinkageTask, Task, as_task
from .tasks.base import is_multiloop


def _late(module: str, name: str) -> Callable[..., Any]:
    """A function of `synthesis` that is imported when it is called, so that a task does not wait for the others."""
    return lambda *arguments: getattr(import_module(f".synthesis.{module}", __package__), name)(*arguments)


SOLVERS: dict[str, Callable[[Any, Progress], Result[Any]]] = {
    "path": _late("precision_points.solve", "solve_path"),
    "nine-point": _late("precision_points.solve", "solve_nine_points"),
    "motion": _late("fourbar.motion", "synthesize_motion"),
    "function": _late("fourbar.function", "synthesize_function"),
    "quick-return": _late("fourbar.quick_return", "synthesize_quick_return"),
    "dwell": _late("multiloop.search", "synthesize"),
    "generate": _late("learned.generate", "generate"),
    "chains": _late("chains", "enumerate_chains"),
    "spatial-dyad": _late("spatial.chains", "solve_dyad"),
    "spatial-chain": _late("spatial.chains", "solve_chain"),
    "rssr": _late("spatial.rssr", "solve_rssr"),
    "platform": _late("spatial.platforms", "solve_platform"),
    "robust": _late("robust.cycle", "solve_robust"),
    "geneva": _late("cam_geneva", "solve_geneva"),
    "cam": _late("cam_geneva", "solve_cam"),
    "compliant": _late("compliant", "solve_compliant"),
}


def solve(
    task: Task | Mapping[str, Any],
    progress: Callable[[float, str], object] | None = None,
    cancel: Callable[[], object] | None = None,
    found: Callable[[Any], object] | None = None,
) -> Result[Any]:
    """Find the designs for a task, or for a dictionary in the task format.

    Random starts are seeded, so on one installation a task gives the same designs each time, but for rounding.

    `progress(fraction, text)` is told how far the work is. Once `cancel()` returns true, the designs found so far come
    back with a note that says so. A long search calls `found(designs)` with its best so far whenever they change. Bad
    input raises TaskError.
    """
    task, watch = as_task(task), Progress(progress, cancel, found)
    solver = _solver(task)
    if isinstance(task, LinkageTask) and task.searches_families and task.mechanism == "any":
        from .synthesis.compare_families import compare

        solver = partial(compare, one_loop=SOLVERS[task.type])
    if isinstance(task, LinkageTask) and task.objectives:
        plain = solver(task, Progress(lambda done, text: watch.report(0.3 * done, text), watch.cancelled))
        result = _late("optimise.pareto", "pareto_front")(task, plain, watch)
    else:
        result = solver(task, watch)
    result = replace(result, notes=(*task.notes, *result.notes))
    watch.report(1.0, "Stopped" if watch.stopped else "Done")
    return result


def improve(
    design: Design | Linkage,
    max_error: float | None = None,
    progress: Callable[[float, str], object] | None = None,
    cancel: Callable[[], object] | None = None,
) -> Result:
    """What `kinsyn_wb.improve` does, for a design or a linkage."""
    from .synthesis.optimise.improve import improve_design, own_design

    if max_error is not None and validation.number(max_error, "max_error") <= 0:
        raise TaskError(f"max_error is {max_error:g}. Give more than 0.")
    if isinstance(design, Linkage) or design.task is None:
        design = own_design(design if isinstance(design, Linkage) else design.linkage)
    watch = Progress(progress, cancel)
    result = improve_design(design, max_error, watch)
    watch.report(1.0, "Stopped" if watch.stopped else "Done")
    return result


def refit(task: Task | Mapping[str, Any], present: Design) -> Design:
    """Follow an edited task from the present design, so that it does not jump. Raises TaskError if nothing fits."""
    task = as_task(task)
    fitted = task.refit_task if isinstance(task, LinkageTask) else None
    if fitted is None:
        raise TaskError(f"A linkage cannot follow a {task.type} task. Solve the task again.")
    if isinstance(present.task, LinkageTask) and present.task.type == task.type:
        present = replace(present, task=present.task.refit_task)
    design = _late("optimise.refit", "follow")(fitted, present, lambda task: _solver(task)(task, Progress()))
    return design if fitted is task else replace(design, task=task)


def _solver(task: Task) -> Callable[[Any, Progress], Result[Any]]:
    if isinstance(task, LinkageTask) and task.chain:
        return _late("multiloop.from_3r_chain", "constrain_chain")
    if isinstance(task, LinkageTask) and task.searches_families and is_multiloop(task.mechanism):
        return _late("multiloop.search", "synthesize")
    return SOLVERS[task.type]
