"""Chains against nauty and the published counts, and the chains task."""

import hashlib
import json
import shutil
import subprocess
from itertools import combinations, permutations

import pytest

import kinsyn_wb as ks
from kinsyn_wb.cli import main
from kinsyn_wb.core.structure.inversions import inversions, named


def nauty(tool, *options, graphs=()):
    program = shutil.which("nauty-" + tool) or shutil.which(tool)
    assert program, "nauty is not installed. On Debian and Ubuntu, scripts/test installs it."
    text = "".join(graph + "\n" for graph in graphs)
    return subprocess.run(
        [program, "-q", *options], input=text, capture_output=True, text=True, check=True
    ).stdout.split()


def slots(links):
    return [(one, other) for other in range(links) for one in range(other)]


def graph6(pins):
    links = 1 + max(map(max, pins))
    bits = "".join(str(int(slot in pins or slot[::-1] in pins)) for slot in slots(links))
    return chr(63 + links) + "".join(chr(63 + int(bits[at : at + 6].ljust(6, "0"), 2)) for at in range(0, len(bits), 6))


def pins_of(graph):
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in graph[1:])
    return [slot for slot, bit in zip(slots(ord(graph[0]) - 63), bits) if bit == "1"]


def parts_keep(pins, links, least):
    parts = (set(part) for size in range(3, links) for part in combinations(range(links), size))
    return all(3 * (len(part) - 1) - 2 * sum(a in part and b in part for a, b in pins) >= least for part in parts)


@pytest.mark.parametrize(
    "links, mobility, fractionated",
    [(6, 1, 0), (8, 1, 0), (10, 1, 0), (9, 2, 0), (9, 2, 1), (10, 3, 0), (10, 3, 1), (7, 0, 0), (9, 0, 0), (8, -1, 0)],
)
def test_the_chains_and_inversions_are_the_graphs_that_nauty_finds(links, mobility, fractionated):
    joints, least = (3 * links - 3 - mobility) // 2, 0 if mobility < 0 else 1
    options = ["-c" if fractionated else "-C", "-d2", *["-t"] * least, str(links), f"{joints}:{joints}"]
    graphs = [graph for graph in nauty("geng", *options) if parts_keep(pins_of(graph), links, least)]
    result = ks.solve(ks.ChainsTask(links, mobility, fractionated))
    own = [graph6(chain.pins) for chain in result.designs]
    assert sorted(nauty("labelg", graphs=own)) == sorted(nauty("labelg", graphs=graphs)) != []

    # With link 0 in a colour of its own, nauty tells the inversions apart.
    grounded = [
        graph6([((a + shift) % links, (b + shift) % links) for a, b in pins_of(graph)])
        for graph in graphs
        for shift in range(links)
    ]
    own = [graph6(inversion.pins) for chain in result.designs for inversion in chain.inversions]
    assert sorted(nauty("labelg", "-fa", graphs=own)) == sorted(set(nauty("labelg", "-fa", graphs=grounded)))
    assert result.summary["inversions"] == len(own) and sum(result.summary["assortments"].values()) == len(graphs)


def test_every_assortment_is_listed_even_with_no_chain():
    summary = ks.solve({"type": "chains", "links": 8}).summary
    assortments = {"4,4,0,0": 9, "5,2,1,0": 5, "6,0,2,0": 2, "6,1,0,1": 0, "7,0,0,0,1": 0}
    assert summary == {"chains": 16, "inversions": 71, "assortments": assortments}
    assert [ks.solve(ks.ChainsTask(*pair)).summary["chains"] for pair in ((2, -1), (3, 0), (4, 1), (4, 3))] == [
        1,
        1,
        1,
        0,
    ]
    apart, whole = (ks.solve(ks.ChainsTask(9, 2, flag)).designs for flag in (True, False))
    assert apart[:35] == whole and [chain.fractionated for chain in apart] == [False] * 35 + [True] * 5


def test_the_names_never_change():
    def around(name):
        pins = named(name).pins
        orders = [sum(link in pin for pin in pins) for link in range(6)]
        return sorted(orders[other] for one, other in pins if one == 0), any(
            orders[a] == orders[b] == 3 for a, b in pins
        )

    assert [around("watt-1"), around("watt-2")] == [([2, 3], True), ([2, 2, 3], True)]
    assert [around(f"stephenson-{n}") for n in "123"] == [([3, 3], False), ([2, 3], False), ([2, 2, 2], False)]
    listing = repr([(each.name, each.pins) for links in (4, 6, 8) for each in inversions(links)])
    assert hashlib.sha256(listing.encode()).hexdigest()[:16] == "fea1092700061826"
    assert named("eight-bar-7c").title == "Eight-bar 7c" and named("eight-bar-17a") is None


def test_the_symmetries_are_all_the_renumberings_that_change_nothing():
    for inversion in inversions(6):
        pins = set(map(frozenset, inversion.pins))
        numberings = ((0, *rest) for rest in permutations(range(1, 6)))
        kept = [new for new in numberings if {frozenset(new[link] for link in pin) for pin in pins} == pins]
        assert list(inversion.symmetries) == kept


def test_a_result_is_written_read_and_printed(tmp_path, capsys):
    (tmp_path / "task.json").write_text('{"type": "chains", "links": 6, "mobility": 1}')
    assert main(["solve", str(tmp_path / "task.json"), "--json"]) == 0
    result = ks.Result.from_dict(json.loads(capsys.readouterr().out))
    assert (
        result == ks.solve(ks.ChainsTask(6))
        and "2 chains" in str(result)
        and "Stephenson III" in str(result.designs[1])
    )
    with pytest.raises(ks.TaskError, match="no closed chain"):
        ks.Result.from_dict({**result.to_dict(), "designs": [{"title": "Open", "pins": [[0, 1], [1, 2]]}]})


def test_an_impossible_pair_gets_the_parity_rule_and_a_huge_one_the_limit():
    for links, mobility in ((7, 1), (6, 0), (101, 3)):
        result = ks.solve(ks.ChainsTask(links, mobility))
        assert not result.designs and result.summary["chains"] == 0 and "parity rule" in result.notes[0]
    for arguments, words in (
        ((14,), "limit is 12"),
        ((15, 2), "limit is 13"),
        ((8, 4), "mobility is 4"),
        ((6.5,), "whole number"),
        (("8",), "not a number"),
        ((8, 1, "yes"), "true or false"),
    ):
        with pytest.raises(ks.TaskError, match=words):
            ks.ChainsTask(*arguments)


def test_a_stopped_enumeration_says_so_and_numbers_nothing():
    seen = []
    result = ks.solve(ks.ChainsTask(10), lambda done, _: seen.append(done), lambda: max(seen, default=0) > 0.2)
    assert 0 < result.summary["chains"] < 230 and "stopped" in result.notes[0] and seen == sorted(seen)
    assert {chain.title for chain in result.designs} == {"Ten-bar ?"}
