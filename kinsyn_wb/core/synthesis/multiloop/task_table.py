"""The kinds of task to which six-bars and eight-bars can be fitted. No other shared file of this package names one."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

from ...progress import Progress
from ...results import Design
from ...tasks import LinkageTask
from ..fourbar import function, motion, path
from ..fourbar.multistart import path_ranking
from ..ranking import Ranking
from .dwell_fit import DwellRanking, MultiloopDwellFit
from .fit import MultiloopFit
from .residuals import MultiloopFunctionFit, MultiloopMotionFit, MultiloopPathFit
from .topologies import TopologyTables

NO_DWELL = "No linkage within the limits has this dwell and swing. Widen the limits."


class MultiloopMethod(NamedTuple):
    """What the search needs for one kind of task. Each function takes a task of that kind."""

    fit: Callable[[TopologyTables, Any], MultiloopFit]
    ranking: Callable[[Any], Ranking]
    # The four-bar search, whose designs become six-bars when a dyad is added. None if no four-bar does the task.
    four_bars: Callable[[Any, Progress, bool], list[Design]] | None
    # The note for a search that finds nothing. Without one, the limit that is in the way is looked for.
    none_found: str = ""


METHODS = {
    "path": MultiloopMethod(MultiloopPathFit, path_ranking, path.search),
    "motion": MultiloopMethod(MultiloopMotionFit, path_ranking, motion.search),
    "function": MultiloopMethod(MultiloopFunctionFit, function.function_ranking, function.search),
    "dwell": MultiloopMethod(MultiloopDwellFit, DwellRanking.of, None, NO_DWELL),
}


def fit_for(task: LinkageTask, tables: TopologyTables) -> MultiloopFit:
    """Return the problem of fitting these topologies to a task."""
    return METHODS[task.type].fit(tables, task)
