"""A search through every assignment of levels, with a test of overlap of its own, to hold layering against."""

import itertools
import json
from pathlib import Path

import mechanisms as m
import numpy as np

import kinsyn_wb as ks
from kinsyn_wb.core.parts import stack

FOLDER = Path(__file__).parents[2] / "resources/examples/linkages"


def examples():
    files = {path.stem: json.loads(path.read_text()) for path in sorted(FOLDER.glob("*.json")) if path.stem != "index"}
    return {name: ks.Linkage.from_dict(data.get("linkage", data)) for name, data in files.items()}


def six_bar(*places):
    links = {"ground": "ADF", "crank": "AB", "coupler": "BCP", "rocker": "DC", "rod": "PE", "lever": "EF"}
    return m.build(dict(zip("ABCDPEF", places)), links, tracer="E")


NEEDS_BOW = six_bar(0, -12 + 51j, 45 + 22j, 21, -35 + 69j, -96 + 2j, -10 + 89j)
HOPELESS = six_bar(0, -49 + 38j, 12 + 35j, 19, 16 - 13j, -12 + 23j, -36 - 6j)


def random_loop(random, index):
    """In turn a slider-crank, a four-bar of any kind, and a double-crank."""
    while True:
        lengths = random.uniform(15, 90, 4)
        if index % 3 == 2:
            lengths.sort()
            lengths[1:] = random.permutation(lengths[1:])
        start, tracer = random.uniform(0, 360), complex(*random.uniform(-0.8, 1.3, 2))
        if index % 3 == 0:
            if abs(lengths[0] * np.sin(np.radians(start)) - lengths[2] + 40) < 0.9 * lengths[1]:
                return m.offset_slider_crank(lengths[0], lengths[1], lengths[2] - 40, start, tracer)
            continue
        diagonal = abs(lengths[1] * np.exp(1j * np.radians(start)) - lengths[0])
        if abs(lengths[2] - lengths[3]) + 2 < diagonal < lengths[2] + lengths[3] - 2:
            return m.four_bar(*lengths, start=start, tracer=tracer)


def distance(one, other):
    """Between the hulls of points shaped (points, angles): the widest empty strip, which lies square to a line
    from a point of one to a point of the other, or along a line through two points of one. Not positive if they cross.
    """
    ways = [b - a for a in one for b in other]
    ways += [1j * (b - a) for points in (one, other) for a, b in itertools.permutations(points, 2)]
    ways = np.exp(-1j * np.angle(ways))[:, None]
    return ((other * ways).real.min(axis=1) - (one * ways).real.max(axis=1)).max(axis=0).min()


class Trial:
    """Parts are (link, outlines). `steps` is the number of input angles that are looked at."""

    def __init__(self, motion, stock, first, last, steps=240):
        self.motion, self.linkage, self.stock = motion, motion.linkage, stock
        # Crowded at the ends, where a rocker's links are fast.
        self.positions = motion.at(first + (last - first) * (1 - np.cos(np.linspace(1e-3, np.pi - 1e-3, steps))) / 2)
        self.tongues = [
            ((each.link, stack.block_outlines(motion, index, stock.width)[1:]), (each.link, each.guide))
            for index, each in enumerate(self.linkage.sliders)
        ]

    def gap(self, one, other):
        def placed(link, outlines):
            origin, turn = self.positions.frame(link)
            rest = np.zeros(self.positions.shape)
            return [(origin + turn * np.array(points)[:, None] + rest, radius) for points, radius in outlines]

        pairs = itertools.product(placed(*one), placed(*other))
        return min(distance(here, there) - radius - more for (here, radius), (there, more) in pairs)

    def fewest(self, margins):
        """For each margin between parts, the fewest levels of a plain stacking; None if there is none."""
        linkage, motion, width = self.linkage, self.motion, self.stock.width
        links = list(linkage.links)
        tracks = [index for index, each in enumerate(linkage.sliders) if each.guide == "ground"]
        plates = {link: (link, stack.plate_outlines(motion, link, width)) for link in links}
        plates["ground"] = "ground", stack.frame_outlines(motion, width, linkage.links["ground"], tracks)
        parts = [(plates[link], (link,)) for link in links] + self.tongues
        for joint in linkage.pins:
            own, radius = linkage.holders(joint), stack.post_radius(linkage, self.stock, joint)
            parts.append(((own[0], [([motion.shapes.joints[own[0]][joint]], radius)]), own))
        gaps = [
            (self.gap(part, plates[link]), links.index(link), [links.index(each) for each in own])
            for part, own in parts
            for link in links
            if link not in own and (len(own) > 1 or links.index(link) > links.index(own[0]))
        ]
        for tongue, (_, guide) in self.tongues:
            # Such a rule cannot be kept: no link is off its own level.
            pins = [part for part, own in parts[len(links) + len(self.tongues) :] if guide in own]
            gaps += [(self.gap(tongue, pin), 0, [0]) for pin in pins]
        rules = ([rule for gap, *rule in gaps if gap < margin] for margin in margins)
        counts = range(1, len(links) + 1)
        return [next((count for count in counts if _possible(len(links), count, each)), None) for each in rules]

    def least_gap(self, layers):
        """Between any two things that a layering puts on one level, two posts included."""
        plates = [("ground", frame.outlines, frame.level) for frame in layers.frames]
        plates += [(link, outlines, layers.levels[link]) for link, outlines in layers.plates.items()]
        things = [((link, outlines), {link}, level, level) for link, outlines, level in plates]
        things += [((p.link, [([p.place], p.radius)]), set(p.links), p.low, p.high) for p in layers.posts]
        near = []
        for index, (part, own) in enumerate(self.tongues):
            ends = layers.level_at(own[0], self.linkage.sliders[index].joint), layers.guide_level(self.linkage, index)
            things.append((part, set(own), min(ends), max(ends)))
            pins = [p for p in layers.posts if p.kind == "pin" and own[1] in p.links and p.low <= ends[1] <= p.high]
            near += [(part, (p.link, [([p.place], p.radius)])) for p in pins]
        pairs = itertools.combinations(things, 2)
        near += [(a[0], b[0]) for a, b in pairs if not a[1] & b[1] and a[2] <= b[3] and b[2] <= a[3]]
        return min((self.gap(*pair) for pair in near), default=np.inf)


def _possible(links, count, rules):
    """Whether any of the count ** links assignments keeps each rule's link off the levels that its others span."""
    rows = np.zeros((1, 0), np.int8)
    for newest in range(links):
        rows = np.column_stack([rows.repeat(count, axis=0), np.tile(np.arange(count, dtype=np.int8), len(rows))])
        for link, own in rules:
            if max(link, *own) == newest:
                rows = rows[(rows[:, link] < rows[:, own].min(axis=1)) | (rows[:, link] > rows[:, own].max(axis=1))]
    return len(rows) > 0
