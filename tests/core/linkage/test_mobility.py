import mechanisms
import pytest

from kinsyn_wb.core.linkage.mobility import PlanarChain, mobility
from kinsyn_wb.core.linkage.motion import Motion


def chain(joints, ground, *links):
    places = {name: (complex(place).real, complex(place).imag) for name, place in joints.items()}
    return PlanarChain(places, {"ground": tuple(ground), **{link: tuple(link) for link in links}})


@pytest.mark.parametrize("name", ["jansen", "triad", "quick_return", "scotch_yoke", "tangent_drive", "sliding_triad"])
def test_a_linkage_has_one_freedom(name):
    assert mobility(getattr(mechanisms, name)(), "crank") == (1, 1, (), ())


@pytest.mark.parametrize("crank", [10 + 20j, 20], ids=["open", "flat"])
def test_a_double_parallelogram_moves_although_the_count_says_not(crank):
    joints = {"A": 0, "B": crank, "C": 50, "D": 50 + crank, "E": 110, "F": 110 + crank}
    assert mobility(chain(joints, "ACE", "AB", "CD", "EF", "BDF"), "AB") == (1, 0, (), ())
    joints["E"] += 1j
    assert mobility(chain(joints, "ACE", "AB", "CD", "EF", "BDF"), "AB").freedom == 0


def test_singular_positions_do_not_count_as_motion():
    taut = chain({"A": 0, "B": 30, "C": 70}, "AC", "AB", "BC")
    assert mobility(taut) == (0, 0, (), ("AB", "BC"))
    dead = chain({"A": 0, "B": 30j, "C": 20 + 15j, "D": 40}, "AD", "AB", "BC", "DC")
    assert mobility(dead, "AB") == (1, 1, (), ())


def test_a_count_of_one_can_hide_a_locked_part_and_a_loose_one():
    joints = {"A": 0, "B": 20j, "C": 50 + 40j, "D": 60, "E": 90 + 50j, "F": 30 - 30j, "G": 20 - 5j}
    found = mobility(chain(joints, "ADG", "AB", "BC", "DC", "CE", "AF", "DF", "GF"), "AB")
    assert found == (2, 1, ("CE",), ("AF", "DF", "GF"))


def test_a_locked_triad_stands_still_while_the_input_turns():
    joints = {"A": 0, "B": 8j, "C": 50 + 25j, "D": 70 + 65j, "E": 95 + 20j, "F": 25 + 75j, "G": 85 - 35j}
    links = {"ground": "AFG", "crank": "AB", "rod": "AC", "plate": "CDE", "upper": "FD", "lower": "GE"}
    linkage = mechanisms.build(joints, links)
    assert mobility(linkage, "crank") == (1, 1, (), ("rod", "plate", "upper", "lower"))
    assert Motion(linkage).at([0, 100, 250]).joint("D") == pytest.approx(joints["D"])
