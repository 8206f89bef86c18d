"""Guessing the marks that a user has not given, from how the figure was drawn.

A hint can mean several things: a joint on a construction line may be a pivot or a slider. So the readings are tried,
the likeliest first, until one has a single degree of freedom and no locked link.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import Any

from ..linkage.mobility import gruebler, mobility, pairs_of
from ..linkage.model import GROUND, MOST_LINKS
from .diagnosis import examine
from .joints_and_bars import Figure
from .marks import Marks
from .rigid_links import bodies

MOST_READINGS = 300
MOST_RANKED = 25  # of those readings, how many have their true mobility worked out
MOST_INPUTS = 6


def guess(figure: Figure, given: Mapping[str, Any]) -> Marks:
    """Marks with the `given` fields, and the best guess for each of the others."""
    return guess_roles(figure, _structure(figure, given)._replace(**given), set(Marks._fields) - set(given))


def guess_roles(figure: Figure, marks: Marks, wanted: set[str]) -> Marks:
    """`marks` with a guess for those of the input, the tracer and the output that are `wanted`."""
    if "input" in wanted:
        marks = marks._replace(input=_input(figure, marks._replace(tracer=None, output=None)))
    made = bodies(figure, marks)
    links = made.chain.links
    driver = made.owners.get(marks.input or "")
    if "tracer" in wanted:
        held = [joint for joints in links.values() for joint in joints]
        swinging = {joint for link in (GROUND, *made.cranks()) for joint in links[link]}
        tips = [joint for joint in held if joint not in swinging and held.count(joint) == 1]
        dots = [joint for joint in figure.dots if joint in held and joint not in links[GROUND]]
        dots.sort(key=held.count)
        pivot = figure.joints[links[GROUND][0]] if links[GROUND] else 0j
        tips.sort(key=lambda joint: (joint not in dots, -abs(figure.joints[joint] - pivot)))
        # Failing those, a joint whose path is more than an arc or a slider's line.
        others = [joint for joint in held if joint not in swinging and joint not in made.owners]
        marks = marks._replace(tracer=next(iter([*tips, *dots, *others]), None))
    if "output" in wanted:
        rams = [slider.link for slider in made.chain.sliders if slider.guide == GROUND]
        outputs = rams or [link for link in made.cranks() if link != driver]
        marks = marks._replace(output=next(iter(made.parts(*outputs[-1:])), None))
    return marks


def _input(figure: Figure, marks: Marks) -> str | None:
    """The shortest bar that turns fully; failing that, the one that turns furthest."""
    made = bodies(figure, marks)
    bars = [bar for bar in made.parts(*made.cranks()) if bar in figure.lines]
    bars.sort(key=lambda bar: round(abs(figure.lines[bar].end - figure.lines[bar].start) / figure.size, 6))
    # A link is best named by a bar that starts at its pivot.
    bars.sort(key=lambda bar: not {*figure.ends[bar], *figure.inside[bar]} & set(made.chain.links[GROUND]))
    firsts: dict[str, str] = {}
    for bar in bars:
        firsts.setdefault(made.owners[bar], bar)
    travels = {}
    for bar in islice(firsts.values(), MOST_INPUTS):
        motion = examine(figure, marks._replace(input=bar)).motion
        if motion is not None and motion.turns_fully:
            return bar
        travels[bar] = round(motion.upper - motion.lower, 3) if motion else 0
    return max(travels, key=travels.__getitem__, default=None)


def _structure(figure: Figure, given: Mapping[str, Any]) -> Marks:
    """The first reading that moves as a linkage should; failing that, the plainest."""
    readings = list(dict.fromkeys(each._replace(**given) for each in islice(_readings(figure, given), MOST_READINGS)))
    ranked = 0
    for marks in readings if len(readings) > 1 else ():
        made = bodies(figure, marks)
        count = len(made.chain.links)
        # Parallelograms can move with a count below 1, but nothing has less freedom than its count.
        if 2 < count <= MOST_LINKS and 1 - count // 4 <= gruebler(count, len(pairs_of(made.chain))) <= 1:
            found = mobility(made.chain)
            if found.freedom == 1 and not found.locked and made.cranks():
                return marks
            ranked += 1
            if ranked == MOST_RANKED:
                break
    return readings[0]


def _readings(figure: Figure, given: Mapping[str, Any]) -> Iterator[Marks]:
    """Each ground with each way to settle the doubts, those that stray least from the plain reading first."""
    grounds = [given["ground"]] if "ground" in given else _grounds(figure)
    doubts = _doubts(figure)
    for strays in range(min(len(doubts), 3) + 1):
        for ground in grounds:
            for chosen in combinations(range(len(doubts)), strays):
                options = [doubt[1:] if index in chosen else doubt[:1] for index, doubt in enumerate(doubts)]
                for additions in product(*options):
                    yield _combined(figure, [Marks(tuple(ground)), *additions]) if ground else Marks()


def _grounds(figure: Figure) -> list[tuple[str, ...]]:
    pins = figure.pins
    helpers = [figure.ends[name] for name, line in figure.lines.items() if line.helper]
    anchors = [tuple(joint for joint in ends if joint in pins) for ends in helpers]
    hinted = tuple(joint for ends in anchors for joint in ends)
    fixed = figure.fixed
    if not fixed and not hinted:
        return [()]
    found = [fixed + hinted, fixed, hinted, *(fixed + ends for ends in anchors)]
    # An end left hanging by a gap must not be taken for a pivot.
    astray = {place for gap in figure.gaps() for place in gap.culprit.places}
    free = [one for one in pins if len(figure.bars_at(one)) == 1 and one not in figure.dots]
    free = [one for one in free if one not in figure.railed and figure.joints[one] not in astray]
    found += [fixed + hinted + tuple(ends) for ends in (*combinations(free, 1), free)]
    # With a single fixed point, one of the bars on it is the frame: the most level, at a guess.
    frames = sorted(
        figure.bars_at(fixed[0]) if len(fixed) == 1 else (), key=lambda bar: abs(figure.direction(bar).imag)
    )
    found += [fixed + figure.ends[bar] for bar in frames]
    return list(dict.fromkeys(tuple(joint for joint in pins if joint in ground) for ground in found if ground))


def _doubts(figure: Figure) -> list[list[Marks]]:
    """For each hint, the marks that it may stand for, the likeliest first."""
    doubts, nothing = [], Marks()
    for name, line in figure.lines.items():
        for joint in figure.inside[name]:
            slides, pivots = Marks(sliders=((joint, name),)), Marks((joint,))
            if line.helper and all(figure.bars_at(end) for end in figure.ends[name]):
                doubts.append([nothing, pivots, slides])  # it joins two pivots, and may pass a joint by chance
            elif line.helper:
                doubts.append([slides, pivots, nothing])
            else:
                doubts.append([nothing, slides, pivots] if len(figure.bars_at(joint)) > 1 else [nothing, slides])
    for joint, direction in figure.railed.items():
        if joint not in figure.fixed:
            doubts.append([nothing, Marks((joint,)), Marks(sliders=((joint, direction),))])
    for pair in combinations(figure.bars, 2):
        meet = set(figure.ends[pair[0]]) & set(figure.ends[pair[1]])
        if meet and (pair in figure.tied or pair[::-1] in figure.tied or figure.parallel(*pair)):
            doubts.append([nothing, Marks(rigid=(pair,))])
    return doubts


def _combined(figure: Figure, parts: Sequence[Marks]) -> Marks:
    ground = tuple(dict.fromkeys(joint for part in parts for joint in part.ground))
    # A pivot that lies on a centre line does not slide along it.
    return Marks(
        ground,
        tuple(one for part in parts for one in part.sliders if one[0] not in ground or one[1] in figure.bars),
        tuple(group for part in parts for group in part.rigid),
    )
