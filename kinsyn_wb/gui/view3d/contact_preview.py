"""Draw a system of higher pairs, such as a cam or a latch, as flat outlines in the 3D view while its panel is open.

Each moving part has a handle by which the user can drag it. A part's position is in degrees if it turns, and in mm if
it slides.
"""

from __future__ import annotations

import cmath
import math
from typing import Callable, Mapping, Sequence

import numpy as np
from FreeCAD import Document, DocumentObject, Placement

from ...core.arrays import ComplexArray
from ...objects.contact.model import ContactMember, ContactModel
from ...objects.contact.solids import face_of, roomiest
from .dragger import Dragger
from .linkage_drawing import darker, extreme_points
from .scene import Layer, Overlay, hide


class ContactOutlines:
    """The outlines and handles of one system. Call `draw`, then `place` for each new position, and `remove` at the end.

    While the user drags a handle, `dragged(name, position)` is called with the position that the part is pulled to. The
    caller decides what then moves.
    """

    def __init__(self, document: Document, dragged: Callable[[str, float], object]) -> None:
        self._overlay, self._dragged = Overlay(document), dragged
        self.dragger = Dragger(document, self._moved, lambda: None)
        self._model: ContactModel | None = None
        self._framed: ComplexArray | None = None  # the `swept_extremes` that the camera was last fitted to
        self._layers: list[tuple[str, Layer]] = []
        self._grips: dict[str, complex] = {}
        self._positions: Mapping[str, float] = {}
        self._unhide: Callable[[], None] = lambda: None
        self.dragger.start()

    def draw(self, model: ContactModel | None, plane: Placement, replaced: Sequence[DocumentObject] = ()) -> None:
        """Show a system on `plane`, or none. The document objects in `replaced` are hidden while it is shown."""
        self._unhide()
        self._overlay.clear()
        self._model, self._layers, self._grips, self.dragger.handles = model, [], {}, {}
        self._unhide = hide(replaced if model else ())
        if model is None:
            return
        self._overlay.place(plane)
        self.dragger.plane = plane
        self._draw_islands(model)
        for member in model.members.values():
            if member.body.part.motion != "fixed":
                self._draw_handle(member)
        # Fit again only after a large change, so that the user's own zoom outlasts a change of case or of tolerance.
        extremes = swept_extremes(model)
        if self._framed is None or np.abs(extremes - self._framed).max() > 0.3 * np.abs(extremes - extremes[0]).max():
            self._framed = extremes
            self._overlay.bring_into_view(extremes)

    def place(self, positions: Mapping[str, float]) -> None:
        """Move each named part, and its handle, to its position."""
        if self._model is None:
            return
        frames = {name: self._model.members[name].frame(position) for name, position in positions.items()}
        for name, layer in self._layers:
            layer.move(*frames[name])
        self._positions = dict(positions)
        self.dragger.handles = {name: frames[name][0] + frames[name][1] * grip for name, grip in self._grips.items()}

    def remove(self) -> None:
        self.dragger.stop()
        self._unhide()
        self._overlay.remove()

    def _layer(self, name: str) -> Layer:
        """Return a new layer that moves with the named part, and lies over all the earlier ones."""
        self._layers.append((name, self._overlay.layer()))
        return self._layers[-1][1]

    def _draw_islands(self, model: ContactModel) -> None:
        """Fill each island, which is a connected patch of one part on one level.

        An island that shares its level with no other part cannot be touched, and is drawn paler. The edges of the
        others lie on top of all the faces, so that an overlap shows.
        """
        islands = [(member, island) for member in model.members.values() for island in member.islands]
        shared = [
            (member, island)
            for member, island in islands
            if any(other is not member and theirs.level == island.level for other, theirs in islands)
        ]
        for member, island in sorted(islands, key=lambda pair: (pair in shared, pair[1].level)):
            # FreeCAD derives its angular fineness from the one in mm, which would give a tiny part far too many facets.
            face, scale = face_of(member, island), 100 / member.body.size
            face.scale(scale)
            corners, triangles = face.tessellate(0.02)
            points = np.array([complex(corner.x, corner.y) for corner in corners]) / scale
            colour = member.colour if (member, island) in shared else [0.55 + 0.45 * part for part in member.colour]
            self._layer(member.body.name).face((), colour).set(*points[np.array(triangles, int)])
        for member, island in shared:
            layer = self._layer(member.body.name)
            for loop in island.loops:
                # Each segment gets fewer points if there are many, which bounds the work for one outline.
                count = max(3, min(49, 1500 // member.body.part.outlines[loop].count))
                layer.polyline(member.rim([loop], count), darker(member.colour), 1.5)

    def _draw_handle(self, member: ContactMember) -> None:
        """Put a part's handle where it has room, far from its axis. If that is still near the axis, use the rim."""
        layer = self._layer(member.body.name)
        grip = max((roomiest(member, island).centre for island in member.islands), key=abs)
        if member.body.turns:
            layer.markers([0j], darker(member.colour), 5)
            if abs(grip) < 0.4 * member.body.lever:
                grip = complex(member.shape.middle[np.abs(member.shape.middle).argmax(), 0])
        self._grips[member.body.name] = grip
        layer.markers([grip], (0.1, 0.1, 0.1), 9)
        layer.markers([grip], (1, 1, 1), 5)
        layer.label(grip, member.body.name)

    def _moved(self, name: str, point: complex) -> None:
        """Turn the point that a handle was dragged to into a position of its part, and report that."""
        if self._model is None or name not in self._grips:
            return
        member, position = self._model.members[name], self._positions[name]
        origin, turn = member.frame(position)
        if member.body.turns:
            change = math.degrees(cmath.phase((point - origin) * (turn * self._grips[name]).conjugate()))
        else:
            change = ((point - origin - self._grips[name]) / complex(member.shape.slide[0])).real
        self._dragged(name, position + change)


def swept_extremes(model: ContactModel) -> ComplexArray:
    """Return a few points that bound all the space that the parts sweep."""
    found = []
    for name, member in model.members.items():
        rim, column = member.shape.points(5).ravel(), model.run.positions[name]
        for origin, turn in map(member.frame, np.linspace(column.min(), column.max(), 25)):
            found.append(origin + turn * rim)
    return extreme_points(np.concatenate(found))
