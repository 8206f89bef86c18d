"""Guess the marks that a user has not given, from the way in which the sketch was drawn.

A hint can mean several things: a joint on a construction line may be a fixed pivot or a slider. So the interpretations
are tried, the likeliest first, until one has a single degree of freedom and no locked link. The input, the tracer and
the output are chosen after that.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import Any

from ..linkage.mobility import gruebler, mobility, pairs_of
from ..linkage.model import GROUND, MOST_LINKS
from .diagnosis import diagnose
from .joints_and_bars import BarSketch
from .marks import Marks
from .rigid_links import rigid_links

MOST_INTERPRETATIONS = 300  # that are tried by Gruebler's count, which is cheap
MOST_RANKED = 25  # of those, how many have their true mobility worked out, which is slow
MOST_INPUTS = 6  # links that are tried as the input; each needs the whole motion worked out


def guess_marks(sketch: BarSketch, given: Mapping[str, Any]) -> Marks:
    """Return Marks with the `given` fields, and the best guess for each of the others."""
    return guess_roles(sketch, _structure(sketch, given)._replace(**given), set(Marks._fields) - set(given))


def guess_roles(sketch: BarSketch, marks: Marks, wanted: set[str]) -> Marks:
    """Return `marks` with a guess for those of the input, the tracer and the output that are `wanted`.

    The tracer is, if possible, a point of a floating link that is not a pin. The output is a slider on the ground, or
    else a link other than the input that turns on a fixed pivot.
    """
    if "input" in wanted:
        marks = marks._replace(input=_input(sketch, marks._replace(tracer=None, output=None)))
    bodies = rigid_links(sketch, marks)
    links = bodies.chain.links
    driver = bodies.owners.get(marks.input or "")
    if "tracer" in wanted:
        held = [joint for joints in links.values() for joint in joints]
        swinging = {joint for link in (GROUND, *bodies.cranks()) for joint in links[link]}
        tips = [joint for joint in held if joint not in swinging and held.count(joint) == 1]
        dots = [joint for joint in sketch.dots if joint in held and joint not in links[GROUND]]
        dots.sort(key=held.count)
        pivot = sketch.joints[links[GROUND][0]] if links[GROUND] else 0j
        tips.sort(key=lambda joint: (joint not in dots, -abs(sketch.joints[joint] - pivot)))
        # Failing those, a joint whose path is more than an arc or a slider's line.
        others = [joint for joint in held if joint not in swinging and joint not in bodies.owners]
        marks = marks._replace(tracer=next(iter([*tips, *dots, *others]), None))
    if "output" in wanted:
        sliders = [slider.link for slider in bodies.chain.sliders if slider.guide == GROUND]
        outputs = sliders or [link for link in bodies.cranks() if link != driver]
        marks = marks._replace(output=next(iter(bodies.parts(*outputs[-1:])), None))
    return marks


def _input(sketch: BarSketch, marks: Marks) -> str | None:
    """Return the shortest bar that turns fully about a fixed pivot; failing that, the one that turns furthest."""
    bodies = rigid_links(sketch, marks)
    bars = [bar for bar in bodies.parts(*bodies.cranks()) if bar in sketch.lines]
    bars.sort(key=lambda bar: round(abs(sketch.lines[bar].end - sketch.lines[bar].start) / sketch.size, 6))
    # A link is best named by a bar that starts at its pivot.
    bars.sort(key=lambda bar: not {*sketch.ends[bar], *sketch.inside[bar]} & set(bodies.chain.links[GROUND]))
    firsts: dict[str, str] = {}
    for bar in bars:
        firsts.setdefault(bodies.owners[bar], bar)
    travels = {}
    for bar in islice(firsts.values(), MOST_INPUTS):
        motion = diagnose(sketch, marks._replace(input=bar)).motion
        if motion is not None and motion.turns_fully:
            return bar
        travels[bar] = round(motion.upper - motion.lower, 3) if motion else 0
    return max(travels, key=travels.__getitem__, default=None)


def _structure(sketch: BarSketch, given: Mapping[str, Any]) -> Marks:
    """Return the ground, sliders and rigid bars of the first interpretation that moves, or else of the likeliest."""
    likeliest = islice(_interpretations(sketch, given), MOST_INTERPRETATIONS)
    choices = list(dict.fromkeys(marks._replace(**given) for marks in likeliest))
    ranked = 0
    for marks in choices if len(choices) > 1 else ():
        bodies = rigid_links(sketch, marks)
        count = len(bodies.chain.links)
        # Parallelograms can move with a count below 1, but nothing has less freedom than its count.
        if 2 < count <= MOST_LINKS and 1 - count // 4 <= gruebler(count, len(pairs_of(bodies.chain))) <= 1:
            found = mobility(bodies.chain)
            if found.freedom == 1 and not found.locked and bodies.cranks():
                return marks
            ranked += 1
            if ranked == MOST_RANKED:
                break
    return choices[0]


def _interpretations(sketch: BarSketch, given: Mapping[str, Any]) -> Iterator[Marks]:
    """Yield each ground with each way to settle the ambiguous hints.

    Those that give the fewest hints an unlikely meaning come first, and no more than three hints get one.
    """
    grounds = [given["ground"]] if "ground" in given else _grounds(sketch)
    ambiguous = _ambiguities(sketch)
    for changes in range(min(len(ambiguous), 3) + 1):
        for ground in grounds:
            for chosen in combinations(range(len(ambiguous)), changes):
                options = [hint[1:] if index in chosen else hint[:1] for index, hint in enumerate(ambiguous)]
                for additions in product(*options):
                    yield _combined(sketch, [Marks(tuple(ground)), *additions]) if ground else Marks()


def _grounds(sketch: BarSketch) -> list[tuple[str, ...]]:
    """Return the sets of joints that could be the fixed pivots, the likeliest first.

    They come from joints that constraints fix, from the ends of construction lines, and from the free ends of bars.
    """
    pins = sketch.pins
    construction = [sketch.ends[name] for name, line in sketch.lines.items() if line.construction]
    anchors = [tuple(joint for joint in ends if joint in pins) for ends in construction]
    hinted = tuple(joint for ends in anchors for joint in ends)
    fixed = sketch.fixed
    if not fixed and not hinted:
        return [()]
    found = [fixed + hinted, fixed, hinted, *(fixed + ends for ends in anchors)]
    # An end left hanging by a gap must not be taken for a pivot.
    astray = {place for gap in sketch.gaps() for place in gap.culprit.places}
    free = [one for one in pins if len(sketch.bars_at(one)) == 1 and one not in sketch.dots]
    free = [one for one in free if one not in sketch.on_axis and sketch.joints[one] not in astray]
    found += [fixed + hinted + tuple(ends) for ends in (*combinations(free, 1), free)]
    # With a single fixed point, one of the bars on it is the frame: the most level, at a guess.
    if len(fixed) == 1:
        frames = sorted(sketch.bars_at(fixed[0]), key=lambda bar: abs(sketch.direction(bar).imag))
        found += [fixed + sketch.ends[bar] for bar in frames]
    return list(dict.fromkeys(tuple(joint for joint in pins if joint in ground) for ground in found if ground))


def _ambiguities(sketch: BarSketch) -> list[list[Marks]]:
    """Return, for each hint, the marks that it may stand for, the likeliest first."""
    ambiguous, nothing = [], Marks()
    for name, line in sketch.lines.items():
        for joint in sketch.inside[name]:
            slides, pivots = Marks(sliders=((joint, name),)), Marks((joint,))
            if line.construction and all(sketch.bars_at(end) for end in sketch.ends[name]):
                ambiguous.append([nothing, pivots, slides])  # it joins two pivots, and may pass a joint by chance
            elif line.construction:
                ambiguous.append([slides, pivots, nothing])
            else:
                ambiguous.append([nothing, slides, pivots] if len(sketch.bars_at(joint)) > 1 else [nothing, slides])
    for joint, direction in sketch.on_axis.items():
        if joint not in sketch.fixed:
            ambiguous.append([nothing, Marks((joint,)), Marks(sliders=((joint, direction),))])
    for pair in combinations(sketch.bars, 2):
        meet = set(sketch.ends[pair[0]]) & set(sketch.ends[pair[1]])
        if meet and (pair in sketch.angle_pairs or pair[::-1] in sketch.angle_pairs or sketch.parallel(*pair)):
            ambiguous.append([nothing, Marks(rigid=(pair,))])
    return ambiguous


def _combined(sketch: BarSketch, parts: Sequence[Marks]) -> Marks:
    """Merge the ground, the sliders and the rigid bars of several Marks."""
    ground = tuple(dict.fromkeys(joint for part in parts for joint in part.ground))
    # A pivot that lies on a centre line does not slide along it.
    sliders = tuple(one for part in parts for one in part.sliders if one[0] not in ground or one[1] in sketch.bars)
    return Marks(ground, sliders, tuple(group for part in parts for group in part.rigid))
