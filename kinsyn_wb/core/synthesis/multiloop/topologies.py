"""The topology of a pin-jointed linkage as tables of numbers, and the topologies that a task's `mechanism` stands for.

Let z be the joints at the first position, and r the links' turns since then, as unit complex numbers. If links a and b
turned about the origin, their pin j would be pulled apart by eⱼ zⱼ, where eⱼ = r_a − r_b. Signed sums of these gaps
along a spanning tree give the place of every joint, and round each loop they have to add up to zero. That gives the
coefficients of `loop_equations`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, permutations

import numpy as np

from ...arrays import ComplexArray, IntArray, RealArray
from ...judge.goals.path_and_motion import body_of
from ...judge.motion_limits import ground_pivots, working_point
from ...linkage.assur_plan import plan
from ...linkage.model import GROUND, Linkage
from ...structure.inversions import Inversion, inversions, named
from ...tasks.base import FAMILIES

TRACER = "P"


class Topology:
    """One inversion of a kinematic chain, with its input and its working link (the tracer's link, or the output).

    `joints` begins with two ground pivots and the input's moving pin. It ends with the tracer, or with "" if there is
    none. `links` is in the order of the Assur groups, and `steps` counts the loops that each group closes. `ends` holds
    the indices of the two links at each pin, and `held` those of the joints of each link. `bars` is true for the links
    that their group holds by two pins.
    """

    def __init__(self, model: Linkage) -> None:
        self.model, steps = model, plan(model).steps
        self.steps = tuple(len(step.links) // 2 for step in steps)
        self.links = (GROUND, model.input, *(link for step in steps for link in step.links))
        first = [*ground_pivots(model)[:2], model.links[model.input][1]]
        self.joints = (*first, *(pin for pin in model.pins if pin not in first), model.tracer or "")
        self.working = self.links.index(body_of(model) if model.tracer else str(model.output))
        self.ends = [sorted(map(self.links.index, model.holders(pin))) for pin in self.joints[:-1]]
        self.held = [[self.joints.index(joint) for joint in model.links[link]] for link in self.links]
        pin_counts = {link: sum(link in pair[:2] for pair in step.pairs) for step in steps for link in step.links}
        self.bars = np.array([pin_counts.get(link) == 2 for link in self.links])

    @classmethod
    def of(cls, linkage: Linkage) -> Topology | None:
        """Return a linkage's topology, or None if it has sliders, shared pins, redundant links or further points."""
        pins = linkage.pins
        simple = all(len(linkage.holders(pin)) == 2 for pin in pins) and 2 * len(pins) == 3 * len(linkage.links) - 4
        others = set(linkage.joints) - set(pins)
        if linkage.sliders or not simple or others != {linkage.tracer} - {None} or not (others or linkage.output):
            return None
        held = linkage.links[linkage.input]
        return cls(linkage) if held[0] == linkage.input_pivot and set(held[1:2]) & set(pins) else None

    def linkage(self, places: ComplexArray) -> Linkage:
        """Return the linkage with its joints at these places, which are in the order of `joints`."""
        at = dict(zip(self.joints, places.tolist()))
        return replace(self.model, joints={name: (at[name].real, at[name].imag) for name in self.model.joints})

    def places(self, linkage: Linkage) -> ComplexArray:
        """Return the places of a linkage's joints, in the order of `joints`."""
        return np.array([linkage.point(name) if name else 0j for name in self.joints])

    def sums(self) -> tuple[RealArray, RealArray, ComplexArray]:
        """Return the three matrices from which the joints' places and the loop equations are summed.

        The first is E, shaped (joints, links), with e = E r. The second, shaped (links, joints), has the sign of each
        pin on the tree's path to each link. The third, shaped (loops + 1, joints), has the same for each loop and then
        for the tracer. The loops of a group are mixed with complex weights, so that its equations need no pivoting.
        """
        pulls, paths = np.zeros((len(self.joints), len(self.links))), np.zeros((len(self.links), len(self.joints)))
        for joint, ends in enumerate(self.ends):
            pulls[joint, ends] = 1, -1
        pulls[-1, self.working] = 1
        own, reached, loops, stop = np.eye(len(self.joints)), {0, 1}, [], 2
        paths[1] = own[0]
        for count in self.steps:
            start, stop = stop, stop + 2 * count
            left = [joint for joint, ends in enumerate(self.ends) if start <= ends[1] < stop]
            while len(reached) < stop:
                joint = next(joint for joint in left if len(reached.intersection(self.ends[joint])) == 1)
                parent, child = sorted(self.ends[joint], key=lambda link: link not in reached)
                paths[child] = paths[parent] + pulls[joint, parent] * own[joint]
                reached.add(child)
                left.remove(joint)
            signs = np.array([pulls[joint] @ paths + own[joint] for joint in left])
            loops.append(np.exp(1j * (1 + 1.3 * np.outer(range(count), range(1, count + 1)))) @ signs)
        return pulls, paths, np.concatenate([*loops, (paths[self.working] + own[-1])[None]])

    def has_idle_links(self) -> bool:
        """Return whether some Assur group has no effect on the working link."""
        step_of = np.repeat(np.arange(len(self.steps) + 1), [2, *(2 * count for count in self.steps)])
        needed = {0, step_of[self.working]}
        for early, late in sorted((step_of[ends].tolist() for ends in self.ends), key=lambda ends: -ends[1]):
            if late in needed:
                needed.add(early)
        return len(needed) <= len(self.steps)

    def embeddings(self, smaller: Topology) -> Iterator[tuple[list[int], list[int]]]:
        """Yield each way in which this topology is `smaller` with a last dyad added.

        Each is two lists: our index for each link of `smaller`, and our index for each of its pins.
        """
        count = len(smaller.links)
        if self.steps[:-1] != smaller.steps or len(self.links) != count + 2:
            return
        ours = {tuple(ends): joint for joint, ends in enumerate(self.ends)}
        for order in permutations(range(2, count)):
            links = [0, 1, *order]
            pins = [ours.get(tuple(sorted(links[end] for end in ends)), -1) for ends in smaller.ends]
            if min(pins) >= 0:
                yield links, pins


class TopologyTables:
    """Topologies with the same `steps`, as arrays with one row for each, so that one batch can mix them.

    - `pulls`, `paths` and `loops` are the matrices of `Topology.sums`, with `paths` taken for each joint's link.
    - `terms` times the joints gives the coefficients C of the loop equations.
    - `working` is the working link, `point` its working point, and `body` two of its joints.
    - `carriers` is the link from which each joint's place is worked out.
    - `bars` are the pairs of pins on one link, `arms` the pairs of a pin and the tracer, and `moving` all pairs
      that are not on the ground. These lists are padded by repeating their first pair.
    """

    def __init__(self, topologies: Sequence[Topology]) -> None:
        self.topologies, self.steps = tuple(topologies), topologies[0].steps
        self.joints, self.links = len(topologies[0].joints), len(topologies[0].links)
        self.pulls, paths, self.loops = (np.array(part, complex) for part in zip(*map(Topology.sums, topologies)))
        self.terms = np.einsum("nkj,njl->nklj", self.loops, self.pulls).reshape(len(topologies), -1, self.joints)
        self.working = np.array([each.working for each in topologies])
        self.carriers = np.array([[ends[0] for ends in each.ends] + [each.working] for each in topologies])
        self.paths = np.take_along_axis(paths, self.carriers[:, :, None], axis=1)
        self.two_pinned = np.array([each.bars for each in topologies])
        self.on_input, self.on_ground = (self.pulls[:, :, link] != 0 for link in (1, 0))
        self.point = np.array([each.joints.index(working_point(each.model)) for each in topologies])
        self.body = np.array([_body_pins(each)[:2] for each in topologies])
        tracer = self.joints - 1
        pairs = [[pair for held in each.held for pair in combinations(held, 2)] for each in topologies]
        self.bars = _padded([[pair for pair in each if tracer not in pair] for each in pairs])
        self.arms = _padded([[pair for pair in each if tracer in pair] for each in pairs])
        self.moving = _padded([[pair for own in each.held[1:] for pair in combinations(own, 2)] for each in topologies])


@lru_cache(maxsize=16)
def tables_for(mechanism: str, traces: bool) -> tuple[TopologyTables, ...]:
    """Return every distinct topology of a family or an inversion, in one table for each sequence of group sizes.

    With `traces`, the working link floats and carries a tracer. Otherwise it is an output that is pinned to the ground.
    Topologies with idle links are left out, unless the inversion has no other.
    """
    inversion = named(mechanism)
    kinds = [inversion] if inversion else inversions(FAMILIES[mechanism])
    topologies = [topology for kind in kinds for topology in _topologies(kind, traces)]
    topologies = [topology for topology in topologies if not topology.has_idle_links()] or topologies
    steps = sorted({topology.steps for topology in topologies}, key=lambda steps: (max(steps), steps))
    return tuple(TopologyTables([topology for topology in topologies if topology.steps == each]) for each in steps)


def _topologies(inversion: Inversion, traces: bool) -> Iterator[Topology]:
    """Yield an inversion with each choice of input and working link, leaving out those that a symmetry repeats."""
    grounded = sorted(max(pin) for pin in inversion.pins if 0 in pin)
    count = len(inversion.symmetries[0])
    for driver in grounded:
        links = inversion.links(driver)
        names = list(links)
        for working in range(1, count):
            least = min((image[driver], image[working]) for image in inversion.symmetries)
            if working == driver or (working in grounded) == traces or least != (driver, working):
                continue
            held, name = dict(links), names[working]
            if traces:
                held[name] += (TRACER,)
            else:
                # A function's angles are measured from the line between the input's pivot and the output's.
                held[GROUND] = tuple(dict.fromkeys([held[GROUND][0], held[name][0], *held[GROUND]]))
            joints = {joint: (float(place), 0.0) for place, joint in enumerate(sorted(set().union(*held.values())))}
            output = names[next(link for link in reversed(grounded) if link != driver)] if traces else name
            yield Topology(Linkage(joints, held, (), names[driver], output, TRACER if traces else None))


def _body_pins(topology: Topology) -> list[int]:
    """Return the working link's joints, with one on the input first and the tracer last."""
    tracer = len(topology.joints) - 1
    return sorted(topology.held[topology.working], key=lambda joint: (joint == tracer, joint not in topology.held[1]))


def _padded(lists: list[list[tuple[int, int]]]) -> IntArray:
    longest = max(map(len, lists))
    return np.array([row + row[:1] * (longest - len(row)) for row in lists], int).reshape(len(lists), longest, 2)
