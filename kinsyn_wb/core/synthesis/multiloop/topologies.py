"""A linkage's structure as tables of numbers, and the structures that a task's mechanism stands for.

With z the joints at the first position and r the links' turns since, a pin j between links a and b is pulled apart by
eⱼ zⱼ, where eⱼ = r_a − r_b. Signed sums of these over a spanning tree give every joint's place and every loop.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, permutations

import numpy as np

from ...judge.goals.path_and_motion import body_of
from ...judge.motion_limits import ground_pivots, working_point
from ...linkage.assur_plan import plan
from ...linkage.model import GROUND, Linkage
from ...structure.inversions import Inversion, inversions, named
from ...tasks.base import FAMILIES

TRACER = "P"


class Layout:
    """One structure with its input and its working link, which carries the tracer or else is the output.

    `joints` begin with two ground pivots and the input's pin, and end with the tracer's slot, which stays unused if
    there is none. `links` are in the order of the plan, and `steps` counts the loops that each step closes.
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
        self.bars = np.zeros(len(self.links), bool)
        for step in steps:
            for link in step.links:
                self.bars[self.links.index(link)] = sum(link in pair[:2] for pair in step.pairs) == 2

    @classmethod
    def of(cls, linkage: Linkage) -> Layout | None:
        """None for a linkage with sliders, shared pins, redundant links or further points."""
        pins = linkage.pins
        simple = all(len(linkage.holders(pin)) == 2 for pin in pins) and 2 * len(pins) == 3 * len(linkage.links) - 4
        others = set(linkage.joints) - set(pins)
        if linkage.sliders or not simple or others != {linkage.tracer} - {None} or not (others or linkage.output):
            return None
        held = linkage.links[linkage.input]
        return cls(linkage) if held[0] == linkage.input_pivot and set(held[1:2]) & set(pins) else None

    def linkage(self, places: np.ndarray) -> Linkage:
        """The linkage with its joints at these places."""
        at = dict(zip(self.joints, places.tolist()))
        return replace(self.model, joints={name: (at[name].real, at[name].imag) for name in self.model.joints})

    def places(self, linkage: Linkage) -> np.ndarray:
        """The reverse of `linkage`."""
        return np.array([linkage.point(name) if name else 0j for name in self.joints])

    def sums(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """E (joints, links), with e = E r; the signs of each link's path (links, joints); and those of each loop.

        The tracer's follow the loops'. A group's loops are mixed, so that its equations need no pivoting.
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
        """Whether some step has no effect on the working link."""
        step_of = np.repeat(np.arange(len(self.steps) + 1), [2, *(2 * count for count in self.steps)])
        needed = {0, step_of[self.working]}
        for early, late in sorted((step_of[ends].tolist() for ends in self.ends), key=lambda ends: -ends[1]):
            if late in needed:
                needed.add(early)
        return len(needed) <= len(self.steps)

    def embeddings(self, smaller: Layout) -> Iterator[tuple[list[int], list[int]]]:
        """Each way in which this is `smaller` with a last dyad added: our links for its own, and our pins for its."""
        count = len(smaller.links)
        if self.steps[:-1] != smaller.steps or len(self.links) != count + 2:
            return
        ours = {tuple(ends): joint for joint, ends in enumerate(self.ends)}
        for order in permutations(range(2, count)):
            links = [0, 1, *order]
            pins = [ours.get(tuple(sorted(links[end] for end in ends)), -1) for ends in smaller.ends]
            if min(pins) >= 0:
                yield links, pins


class Tables:
    """Layouts with the same steps, stacked along a first axis. Lists of pairs are padded by repeating the first."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.layouts, self.steps = tuple(layouts), layouts[0].steps
        self.joints, self.links = len(layouts[0].joints), len(layouts[0].links)
        self.pulls, paths, self.loops = (np.array(part, complex) for part in zip(*map(Layout.sums, layouts)))
        self.terms = np.einsum("nkj,njl->nklj", self.loops, self.pulls).reshape(len(layouts), -1, self.joints)
        self.working = np.array([each.working for each in layouts])
        self.carriers = np.array([[ends[0] for ends in each.ends] + [each.working] for each in layouts])
        self.paths = np.take_along_axis(paths, self.carriers[:, :, None], axis=1)
        self.two_pinned = np.array([each.bars for each in layouts])
        self.on_input, self.on_ground = (self.pulls[:, :, link] != 0 for link in (1, 0))
        self.point = np.array([each.joints.index(working_point(each.model)) for each in layouts])
        self.body = np.array([_body_pins(each)[:2] for each in layouts])
        tracer = self.joints - 1
        pairs = [[pair for held in each.held for pair in combinations(held, 2)] for each in layouts]
        self.bars = _padded([[pair for pair in each if tracer not in pair] for each in pairs])
        self.arms = _padded([[pair for pair in each if tracer in pair] for each in pairs])
        self.moving = _padded([[pair for held in each.held[1:] for pair in combinations(held, 2)] for each in layouts])


@lru_cache(maxsize=16)
def tables_for(mechanism: str, traces: bool) -> tuple[Tables, ...]:
    """Every distinct input and working link of a family or an inversion, sorted by their steps.

    Layouts with idle links are left out, unless the inversion has no other.
    """
    inversion = named(mechanism)
    kinds = [inversion] if inversion else inversions(FAMILIES[mechanism])
    layouts = [layout for each in kinds for layout in _layouts(each, traces)]
    layouts = [layout for layout in layouts if not layout.has_idle_links()] or layouts
    steps = sorted({layout.steps for layout in layouts}, key=lambda steps: (max(steps), steps))
    return tuple(Tables([layout for layout in layouts if layout.steps == each]) for each in steps)


def _layouts(inversion: Inversion, traces: bool) -> Iterator[Layout]:
    grounded = sorted(max(pin) for pin in inversion.pins if 0 in pin)
    count = len(inversion.symmetries[0])
    for driver in grounded:
        links = inversion.links(driver)
        names = list(links)
        for working in range(1, count):
            least = min((each[driver], each[working]) for each in inversion.symmetries)
            if working == driver or (working in grounded) == traces or least != (driver, working):
                continue
            held, name = dict(links), names[working]
            if traces:
                held[name] += (TRACER,)
            else:
                # A law's angles are measured from the line between the input's pivot and the output's.
                held[GROUND] = tuple(dict.fromkeys([held[GROUND][0], held[name][0], *held[GROUND]]))
            joints = {joint: (float(place), 0.0) for place, joint in enumerate(sorted(set().union(*held.values())))}
            output = names[next(link for link in reversed(grounded) if link != driver)] if traces else name
            yield Layout(Linkage(joints, held, (), names[driver], output, TRACER if traces else None))


def _body_pins(layout: Layout) -> list[int]:
    """The working link's joints, with one on the input first and the tracer last."""
    tracer = len(layout.joints) - 1
    return sorted(layout.held[layout.working], key=lambda joint: (joint == tracer, joint not in layout.held[1]))


def _padded(lists: list[list[tuple[int, int]]]) -> np.ndarray:
    longest = max(map(len, lists))
    return np.array([each + each[:1] * (longest - len(each)) for each in lists], int).reshape(len(lists), longest, 2)
