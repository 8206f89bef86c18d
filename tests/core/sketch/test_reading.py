from dataclasses import replace

import numpy as np
import pytest

from kinsyn_wb import TaskError
from kinsyn_wb.core.sketch.default_marks import guess_marks
from kinsyn_wb.core.sketch.diagnosis import diagnose
from kinsyn_wb.core.sketch.joints_and_bars import DrawingError, SketchLine, find_joints
from kinsyn_wb.core.sketch.marks import carried_over, read_marks, snapshot

A, B, C, D, P = 0j, 20j, 50 + 45j, 60 + 0j, 20 + 60j
FOUR_BAR = [(A, B), (B, C), (C, D)]
TURN = np.linspace(0, 360, 25)


def figure_of(bars, helpers=(), dots=()):
    lines = [SketchLine(complex(start), complex(end), 0) for start, end in [*bars, *helpers]]
    return find_joints([line._replace(number=n, construction=n > len(bars)) for n, line in enumerate(lines, 1)], dots)


def verdict(figure, **marks):
    return diagnose(figure, guess_marks(figure, read_marks(figure, marks)))


def test_a_triangle_is_one_link_and_the_roles_are_guessed():
    linkage = verdict(figure_of([*FOUR_BAR[::-1], (B, P), (P, C), (P, B)], [(D, A)])).linkage()
    places = {link: [linkage.point(joint) for joint in held] for link, held in linkage.links.items()}
    assert places == {"ground": [A, D], "crank": [A, B], "coupler": [B, C, P], "rocker": [D, C]}
    assert (linkage.point(linkage.tracer), linkage.output) == (P, "rocker")


def test_one_fixed_corner_makes_the_level_bar_the_frame():
    figure = replace(figure_of([*FOUR_BAR, (D, A)]), fixed=("A",))
    assert verdict(figure).linkage().links["ground"] == ("A", "D")


def test_a_joint_on_a_construction_line_slides_even_when_drawn_at_dead_centre():
    motion = verdict(figure_of([(0, -20), (-20, 50)], [(0, 120)])).motion
    crank = -20 * np.exp(1j * np.radians(TURN))
    assert motion.at(TURN).joint("C") == pytest.approx(crank.real + np.sqrt(70**2 - crank.imag**2))


def test_a_scotch_yoke_slides_on_two_points_and_moves_as_a_cosine():
    figure = figure_of([(0, 12 + 16j), (12 - 30j, 12 + 30j), (12, 70)])
    sliders = [("B", "CD"), ("E", 0), ("F", 0)]
    motion = verdict(figure, ground=["A"], sliders=sliders, rigid=[["CD", "EF"]]).motion
    assert motion.at(TURN).joint("F") == pytest.approx(58 + ((12 + 16j) * np.exp(1j * np.radians(TURN))).real)


def test_a_rod_slides_through_a_swivel_on_the_ground():
    figure = figure_of([(0, 20j), (20j, 100 - 20j)], [(0, 50)], [50])
    at = verdict(figure).motion.at(TURN)
    assert ((at.joint("C") - 50) / (at.joint("B") - 50)).imag == pytest.approx(0, abs=1e-9)


def test_a_double_parallelogram_turns_and_stays_parallel():
    arm = 10 + 20j
    found = verdict(figure_of([(0, arm), (50, 50 + arm), (110, 110 + arm), (arm, 110 + arm)], [(0, 110)]))
    assert found.mobility[:2] == (1, 0) and found.motion.turns_fully
    assert found.motion.at(TURN).joint("F") - found.motion.at(TURN).joint("B") == pytest.approx(110)


def test_a_loose_bar_is_named_until_it_is_made_rigid():
    figure = figure_of([*FOUR_BAR, (C, P)], [(A, D)])
    loose = verdict(figure)
    assert loose.mobility.freedom == 2 and loose.fault.culprit.lines == (4,) and "Loose: CE " in str(loose.fault)
    assert verdict(figure, rigid=[["CB", "CE"]]).linkage().links["coupler"] == ("B", "C", "E")


@pytest.mark.parametrize(
    ("bars", "helpers", "words", "lines"),
    [
        (FOUR_BAR, [], "no ground", {1, 2, 3}),
        ([*FOUR_BAR, (B, D)], [(A, D)], "Locked", {1, 2, 3, 4}),
        ([(A, B), (B, C), (C + 0.3, D)], [(A, D)], "gap of 0.3 mm between C and D", {2, 3}),
        ([(A, B), (B + 0.01, C), (C, D)], [], "gap of 0.01 mm", {1, 2}),
        ([*FOUR_BAR, (P, (B + C) / 2 + 0.2j), (P, C)], [(A, D)], "between F and bar BC", {2, 4}),
        ([*FOUR_BAR, (P, P)], [(A, D)], r"Line 4, at \(20, 60\), has no length", {4}),
    ],
)
def test_a_fault_names_its_culprit(bars, helpers, words, lines):
    with pytest.raises(DrawingError, match=words) as caught:
        verdict(figure_of(bars, helpers)).linkage()
    assert set(caught.value.culprit.lines) == lines


@pytest.mark.parametrize(
    ("marks", "words"),
    [
        ({"input": "BC"}, "has to turn about one fixed pivot"),
        ({"tracer": "A"}, "does not move"),
        ({"ground": [(9, 9)]}, r"no joint at \(9, 9\)"),
        ({"output": "B"}, "not a moving bar or a slider"),
        ({"grond": ["A"]}, "ground"),
        ({"sliders": [["C"]]}, "Give a joint, and a line"),
    ],
)
def test_bad_marks_are_explained(marks, words):
    with pytest.raises(TaskError, match=words):
        verdict(figure_of(FOUR_BAR, [(A, D)]), **marks).linkage()


def test_marks_keep_to_their_joints_when_the_letters_shift():
    before, after = figure_of([(P, B), (P, C), *FOUR_BAR], [(A, D)]), figure_of(FOUR_BAR, [(A, D)])
    marks, gone = carried_over(guess_marks(before, {}), snapshot(before), after)
    assert (marks.ground, marks.input, marks.tracer, gone) == (("A", "D"), "AB", None, ["A"])
