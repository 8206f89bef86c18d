"""Bend a link out of the way of the posts that pass through its level.

A bowed link is made of straight arms, one from each of its joints to a common point, the knee. Knees are tried on a
grid round the link, against the path that each post takes as the link sees it.
"""

from __future__ import annotations

import itertools
import math
from functools import lru_cache

import numpy as np

from ..arrays import BoolArray
from ..numerics.polylines import segment_distances
from .interference import NEAR, InterferenceTest, PartShape
from .stack import Outline

STEP = 1.0  # degrees of the input between samples of a post's path; a coarser path has to be given more room
ALONG = np.linspace(-0.25, 1.25, 13)  # where a knee is tried, in lengths of the link
ACROSS = np.linspace(-1, 1, 21)  # and how far to either side of it


class BowSearch:
    """Finds bows for one link. It tries the knees with the shortest arms first, and tests each post only once."""

    def __init__(self, test: InterferenceTest, link: str) -> None:
        self._test, self._link = test, link
        self._joints = np.array([complex(place) for place in test.motion.shapes.joints[link].values()])
        start, end = max(itertools.product(self._joints, repeat=2), key=lambda pair: abs(pair[0] - pair[1]))
        knees = (start + (end - start) * (ALONG + 1j * ACROSS[:, None])).ravel()
        arms = np.abs(knees[:, None] - self._joints)
        self._knees = knees[np.argsort(np.where(arms.min(axis=1) > 0, (arms**2).sum(axis=1), np.inf), kind="stable")]
        first, last = test.range
        self._positions = test.motion.at(np.linspace(first, last, max(math.ceil(abs(last - first) / STEP), 90) + 1))
        self._clear_of = lru_cache(None)(self._clearing)

    def around(self, posts: list[PartShape]) -> tuple[Outline, ...] | None:
        """Return the arms of the slightest bow that clears all these posts, or None if no bow does."""
        clear = np.ones(len(self._knees), bool)
        for post in posts:
            clear &= self._clear_of(post)
            if not clear.any():
                return None
        knee = complex(self._knees[clear.argmax()])
        return tuple(Outline((complex(joint), knee), self._test.width / 2) for joint in self._joints)

    def _clearing(self, post: PartShape) -> BoolArray:
        """Return, for each knee, whether its arms keep away from the path that the post takes in the link's frame."""
        ((points, radius),) = post.outlines
        (origin, rotation), (base, axis) = self._positions.frame(post.link), self._positions.frame(self._link)
        # A round post is one point. A slider's tongue is long, and is followed at seven.
        spine = np.linspace(points[0], points[-1], 1 if len(points) == 1 else 7)[:, None]
        path = (origin + rotation * spine - base) / axis + np.zeros(self._positions.shape)
        chords = np.pad(np.abs(np.diff(path)), ((0, 0), (1, 1)))
        # Between two samples the post is within about half a chord of one of them.
        reach = radius + (0.5 + 1.1 * NEAR) * self._test.width + np.maximum(chords[:, 1:], chords[:, :-1]) / 2
        path, reach = path.ravel(), reach.ravel()
        clear = np.full(len(self._knees), (np.abs(path - self._joints[:, None]) > reach).all())
        for joint in self._joints:
            clear[clear] = (segment_distances(path, joint, self._knees[clear, None]) > reach).all(axis=1)
        return clear
