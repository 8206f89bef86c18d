"""A kind of task that is added from outside the package, by the recipe in docs/architecture.md, works everywhere."""

from dataclasses import dataclass, field
from typing import ClassVar

import FreeCAD
import mechanisms as m
import numpy as np
import pytest

import kinsyn_wb as ks
from kinsyn_wb.core.judge.goals import GOALS
from kinsyn_wb.core.judge.goals.base import Goal
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.solve import SOLVERS
from kinsyn_wb.core.tasks import TYPES, LinkageTask

ANGLES = np.arange(0, 360, 15.0)


@dataclass(frozen=True)
class CircleTask(LinkageTask):
    """The tracer stays `radius` mm from the origin while the crank turns."""

    type: ClassVar[str] = "circle"
    crank = cyclic = True

    radius: float
    limits: ks.Limits = field(default_factory=ks.Limits)

    def __post_init__(self):
        self._set("limits", ks.Limits.of(self.limits))


class CircleGoal(Goal):
    def __init__(self, task):
        super().__init__(task, 2 * task.radius, np.ones(len(ANGLES)))

    def timing(self, linkage):
        return ANGLES

    def residuals(self, motion, positions):
        return (np.abs(positions.joint(motion.linkage.tracer)) - self.task.radius)[None]


def solve_circle(task, progress):
    """Propose crank-rockers whose tracer lies near the crank pin. The last has too small a transmission angle."""
    judge, unit = Judge(task), task.radius / 20
    proposals = [m.four_bar(60 * unit, 20 * unit, 55 * unit, rocker * unit, tracer=0.1j) for rocker in (40, 26)]
    return ks.Result(task, tuple(judge(linkage, ANGLES) for linkage in proposals))


@pytest.fixture
def design(monkeypatch):
    monkeypatch.setitem(TYPES, "circle", CircleTask)
    monkeypatch.setitem(GOALS, "circle", CircleGoal)
    monkeypatch.setitem(SOLVERS, "circle", solve_circle)
    return ks.solve({"type": "circle", "radius": 30}).designs[0]


def largest_miss(linkage):
    """By trigonometry, without KinSyn."""
    return np.abs(np.abs(m.drive(linkage, ANGLES)[0]) - 30).max()


def test_it_is_solved_judged_and_stored(design):
    result = ks.solve(CircleTask(30))
    assert [each.defects for each in result.designs] == [(), ("limit",)]
    assert design.error["max"] == pytest.approx(largest_miss(design.linkage))
    assert ks.Result.from_dict(result.to_dict()) == result and "circle task" in repr(result)


def test_it_is_checked_and_its_errors_are_budgeted(design):
    report = ks.check(design)
    assert report["motion"].status == "pass" and f"{largest_miss(design.linkage):.3g} mm" in repr(report)
    assert ks.error_budget(design).peaks["structural"].value == pytest.approx(largest_miss(design.linkage))


def test_it_is_improved_within_its_own_error(design):
    (improved,) = ks.improve(design, max_error=design.error["max"]).designs
    before, after = (m.drive(each.linkage, np.arange(360))[1].min() for each in (design, improved))
    assert improved.sound and after > before + 5
    assert largest_miss(improved.linkage) <= 1.001 * design.error["max"]


def test_it_is_built_reopened_and_measured_again_after_an_edit(design, document, tmp_path):
    ks.make_linkage(design)
    document.saveAs(str(tmp_path / "circle.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "circle.FCStd"))
    obj = opened.Linkage
    assert obj.MaxError.Value == pytest.approx(largest_miss(design.linkage))

    before = opened.Linkage_Crank.Placement.Rotation
    obj.InputAngle, obj.RockerLength = 50, 75
    opened.recompute()
    assert obj.isValid() and (opened.Linkage_Crank.Placement.Rotation * before.inverted()).toEuler()[
        0
    ] == pytest.approx(50)
    assert obj.MaxError.Value == pytest.approx(largest_miss(m.four_bar(90, 30, 82.5, 75, tracer=0.1j)))
    assert ks.check(obj)["motion"].status == "pass"
