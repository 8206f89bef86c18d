"""From a task to its result: the one entry to every solver.

`SOLVERS`, at the end, names the solver of each type of task. A solver takes the task and a `Progress`, and returns a
`Result`. Each is imported inside a small function, because importing them all would add 7 to 25% to the time that a new
process takes to solve a path.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Callable

from . import tasks, validation
from .errors import TaskError
from .linkage.model import Linkage
from .progress import Progress
from .results import Design, Result
from .tasks import LinkageTask, Task, as_task
from .tasks.base import is_multiloop

Solver = Callable[[Any, Progress], "Result[Any]"]
PLAIN_SEARCH_SHARE = 0.3  # of the progress bar, for the search that a Pareto front starts from; the front has the rest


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
    task, reporter = as_task(task), Progress(progress, cancel, found)
    solver = _solver(task)
    if isinstance(task, LinkageTask) and task.searches_families and task.mechanism == "any":
        from .synthesis.compare_families import compare

        solver = partial(compare, one_loop=SOLVERS[task.type])
    has_objectives = isinstance(task, LinkageTask) and task.objectives
    result = _pareto(task, solver, reporter) if has_objectives else solver(task, reporter)
    result = replace(result, notes=(*task.notes, *result.notes))
    reporter.report(1.0, "Stopped" if reporter.stopped else "Done")
    return result


def improve(
    design: Design | Linkage,
    max_error: float | None = None,
    progress: Callable[[float, str], object] | None = None,
    cancel: Callable[[], object] | None = None,
) -> Result:
    """Raise the worst transmission angle of a design or a linkage. `kinsyn_wb.improve` describes the arguments."""
    from .synthesis.optimise.improve import improve_design, own_design

    if max_error is not None and validation.number(max_error, "max_error") <= 0:
        raise TaskError(f"max_error is {max_error:g}. Give more than 0.")
    if isinstance(design, Linkage) or design.task is None:
        design = own_design(design if isinstance(design, Linkage) else design.linkage)
    reporter = Progress(progress, cancel)
    result = improve_design(design, max_error, reporter)
    reporter.report(1.0, "Stopped" if reporter.stopped else "Done")
    return result


def refit(task: Task | Mapping[str, Any], present: Design) -> Design:
    """Return the design next to the present one that does an edited task, so that the linkage does not jump.

    Raises TaskError if nothing fits, or if the task has no `refit_task`.
    """
    from .synthesis.optimise.refit import follow

    task = as_task(task)
    fitted: Any = task.refit_task if isinstance(task, LinkageTask) else None
    if fitted is None:
        raise TaskError(f"A linkage cannot follow a {task.type} task. Solve the task again.")
    if isinstance(present.task, LinkageTask) and present.task.type == task.type:
        present = replace(present, task=present.task.refit_task)
    design = follow(fitted, present, lambda task: _solver(task)(task, Progress()))
    return design if fitted is task else replace(design, task=task)


def _solver(task: Task) -> Solver:
    """Return the solver for the task's own mechanism, with no comparison of families and no Pareto search."""
    if isinstance(task, LinkageTask) and task.chain:
        return _from_3r_chain
    if isinstance(task, LinkageTask) and task.searches_families and is_multiloop(task.mechanism):
        return _multiloop
    return SOLVERS[task.type]


def _pareto(task: Any, solver: Solver, progress: Progress) -> Result:
    """Solve the task for its error alone, and grow the Pareto front of its objectives from those designs."""
    from .synthesis.optimise.pareto import pareto_front

    first = Progress(lambda done, text: progress.report(PLAIN_SEARCH_SHARE * done, text), progress.cancelled)
    return pareto_front(task, solver(task, first), progress)


def _path(task: tasks.PathTask, progress: Progress) -> Result[Any]:
    from .synthesis.precision_points.solve import solve_path

    return solve_path(task, progress)


def _nine_point(task: tasks.NinePointTask, progress: Progress) -> Result[Any]:
    from .synthesis.precision_points.solve import solve_nine_points

    return solve_nine_points(task, progress)


def _motion(task: tasks.MotionTask, progress: Progress) -> Result[Any]:
    from .synthesis.fourbar.motion import synthesize_motion

    return synthesize_motion(task, progress)


def _function(task: tasks.FunctionTask, progress: Progress) -> Result[Any]:
    from .synthesis.fourbar.function import synthesize_function

    return synthesize_function(task, progress)


def _quick_return(task: tasks.QuickReturnTask, progress: Progress) -> Result[Any]:
    from .synthesis.fourbar.quick_return import synthesize_quick_return

    return synthesize_quick_return(task, progress)


def _multiloop(task: tasks.LinkageTask, progress: Progress) -> Result[Any]:
    from .synthesis.multiloop.search import synthesize

    return synthesize(task, progress)


def _generate(task: tasks.GenerateTask, progress: Progress) -> Result[Any]:
    from .synthesis.fourbar.stroke import generate

    return generate(task, progress)


def _chains(task: tasks.ChainsTask, progress: Progress) -> Result[Any]:
    from .synthesis.chains import enumerate_chains

    return enumerate_chains(task, progress)


def _spatial_dyad(task: tasks.SpatialDyadTask, progress: Progress) -> Result[Any]:
    from .synthesis.spatial.chains import solve_dyad

    return solve_dyad(task, progress)


def _spatial_chain(task: tasks.SpatialChainTask, progress: Progress) -> Result[Any]:
    from .synthesis.spatial.chains import solve_chain

    return solve_chain(task, progress)


def _rssr(task: tasks.RssrTask, progress: Progress) -> Result[Any]:
    from .synthesis.spatial.rssr import solve_rssr

    return solve_rssr(task, progress)


def _platform(task: tasks.PlatformTask, progress: Progress) -> Result[Any]:
    from .synthesis.spatial.platforms import solve_platform

    return solve_platform(task, progress)


def _robust(task: tasks.RobustTask, progress: Progress) -> Result[Any]:
    from .synthesis.robust.cycle import solve_robust

    return solve_robust(task, progress)


def _geneva(task: tasks.GenevaTask, progress: Progress) -> Result[Any]:
    from .synthesis.cam_geneva import solve_geneva

    return solve_geneva(task, progress)


def _cam(task: tasks.CamTask, progress: Progress) -> Result[Any]:
    from .synthesis.cam_geneva import solve_cam

    return solve_cam(task, progress)


def _compliant(task: tasks.CompliantTask, progress: Progress) -> Result[Any]:
    from .synthesis.compliant import solve_compliant

    return solve_compliant(task, progress)


def _from_3r_chain(task: tasks.MotionTask, progress: Progress) -> Result[Any]:
    from .synthesis.multiloop.from_3r_chain import constrain_chain

    return constrain_chain(task, progress)


# One line for each type of task.
SOLVERS: dict[str, Solver] = {
    "path": _path,
    "nine-point": _nine_point,
    "motion": _motion,
    "function": _function,
    "quick-return": _quick_return,
    "dwell": _multiloop,
    "generate": _generate,
    "chains": _chains,
    "spatial-dyad": _spatial_dyad,
    "spatial-chain": _spatial_chain,
    "rssr": _rssr,
    "platform": _platform,
    "robust": _robust,
    "geneva": _geneva,
    "cam": _cam,
    "compliant": _compliant,
}
