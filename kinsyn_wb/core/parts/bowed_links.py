"""Bends a link out of the way of the posts that pass it: an arm runs from each of its joints to one knee."""

from __future__ import annotations

import itertools
import math

import numpy as np

from .interference import NEAR, Part, Sweep
from .stack import Outline

STEP = 1.0  # degrees
ALONG = np.linspace(-0.25, 1.25, 13)  # where a knee is tried, in lengths of the link
ACROSS = np.linspace(-1, 1, 21)


class Bows:
    """The knees at which one link could be bent, those with the shortest arms first."""

    def __init__(self, sweep: Sweep, link: str) -> None:
        self._sweep, self._link = sweep, link
        self._joints = np.array([complex(place) for place in sweep.motion.shapes.joints[link].values()])
        start, end = max(itertools.product(self._joints, repeat=2), key=lambda pair: abs(pair[0] - pair[1]))
        knees = (start + (end - start) * (ALONG + 1j * ACROSS[:, None])).ravel()
        arms = np.abs(knees[:, None] - self._joints)
        self._knees = knees[np.argsort(np.where(arms.min(axis=1) > 0, (arms**2).sum(axis=1), np.inf), kind="stable")]
        first, last = sweep.range
        self._positions = sweep.motion.at(np.linspace(first, last, max(math.ceil(abs(last - first) / STEP), 90) + 1))
        self._clear: dict[Part, np.ndarray] = {}

    def round(self, posts: list[Part]) -> tuple[Outline, ...] | None:
        """The arms of the slightest bow that clears all these posts; None if none does."""
        clear = np.ones(len(self._knees), bool)
        for post in posts:
            if post not in self._clear:
                self._clear[post] = self._clearing(post)
            clear &= self._clear[post]
            if not clear.any():
                return None
        knee = complex(self._knees[clear.argmax()])
        return tuple(Outline((complex(joint), knee), self._sweep.width / 2) for joint in self._joints)

    def _clearing(self, post: Part) -> np.ndarray:
        """For each knee, whether its arms keep away from the path that the post takes in the link's frame."""
        ((points, radius),) = post.outlines
        (origin, turn), (base, axis) = self._positions.frame(post.link), self._positions.frame(self._link)
        spine = np.linspace(points[0], points[-1], 1 if len(points) == 1 else 7)[:, None]
        path = (origin + turn * spine - base) / axis + np.zeros(self._positions.shape)
        chords = np.pad(np.abs(np.diff(path)), ((0, 0), (1, 1)))
        # Between two samples the post is within about half a chord of one of them.
        reach = radius + (0.5 + 1.1 * NEAR) * self._sweep.width + np.maximum(chords[:, 1:], chords[:, :-1]) / 2
        path, reach = path.ravel(), reach.ravel()
        clear = np.full(len(self._knees), (np.abs(path - self._joints[:, None]) > reach).all())
        for joint in self._joints:
            arms = (self._knees[clear] - joint)[:, None]
            share = ((path - joint) * arms.conj()).real / np.maximum(np.abs(arms) ** 2, 1e-300)
            clear[clear] = (np.abs(path - joint - arms * share.clip(0, 1)) > reach).all(axis=1)
        return clear
