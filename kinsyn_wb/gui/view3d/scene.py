"""Drawing in the 3D view without touching the document: lines, markers and faces on a plane.

Points are complex numbers in the plane's own frame, in mm. Colours are (r, g, b) from 0 to 1. Nothing drawn here
can be picked, saved or undone.
"""

from __future__ import annotations

import cmath
from functools import lru_cache
from typing import Any, Callable, Iterable, Sequence

import FreeCAD
import numpy as np
from pivy import coin

from .framing import Framing, view_of

Colour = Sequence[float]
_MOST_FACES = 300


def ink() -> Colour:
    """Near black or white, whichever reads on the 3D view's background."""
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    if view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False):
        grounds = [view.GetUnsigned("BackgroundColor2", 0x333365FF), view.GetUnsigned("BackgroundColor3", 0x9797AAFF)]
    else:
        grounds = [view.GetUnsigned("BackgroundColor", 0x1414A3FF)]
    lightness = np.mean([ground >> shift & 255 for ground in grounds for shift in (24, 16, 8)])
    return (0.1, 0.1, 0.1) if lightness > 140 else (1.0, 1.0, 1.0)


def hide(objects: Iterable[Any]) -> Callable[[], None]:
    """Stop drawing `objects`, without changing their Visibility. Returns what draws them again."""
    cloaks = []
    for obj in objects:
        try:
            root = obj.ViewObject.RootNode
        except (AttributeError, ReferenceError, RuntimeError):
            continue  # it was deleted while a worker prepared what stands in for it
        cloak = coin.SoDrawStyle()
        cloak.style = coin.SoDrawStyle.INVISIBLE
        cloak.setOverride(True)
        root.ref()  # the object may be deleted meanwhile
        root.insertChild(cloak, 0)
        cloaks.append((root, cloak))

    def show() -> None:
        for root, cloak in cloaks:
            root.removeChild(cloak)
            root.unref()

    return show


class Strokes:
    """Points that can be replaced after they are drawn."""

    def __init__(self, shape: Any, height: float) -> None:
        self.coordinates = coin.SoCoordinate3()
        self.shape = shape
        self._height = height
        self._whole = True  # a new shape takes all the points as one run

    def set(self, *runs: Iterable[complex]) -> None:
        """Draw each run as one polyline, face or set of markers. A NaN breaks a run in two."""
        pieces = [piece for run in runs for piece in _finite_pieces(run)]
        if not isinstance(self.shape, coin.SoPointSet):
            pieces = [piece for piece in pieces if len(piece) > 1]
            self._whole &= len(pieces) == 1
            if not self._whole:
                _fill(self.shape.numVertices, [len(piece) for piece in pieces])
        _fill(self.coordinates.point, [(point.real, point.imag, self._height) for piece in pieces for point in piece])

    def set_spatial(self, points: Any) -> None:
        """Draw one run of points that are (x, y, z)."""
        _fill(self.coordinates.point, np.asarray(points, float).tolist())
        if not isinstance(self.shape, coin.SoPointSet):
            _fill(self.shape.numVertices, [len(points)] * (len(points) > 1))


def _fill(field: Any, values: Sequence[Any]) -> None:
    field.setNum(len(values))
    if values:
        field.setValues(0, len(values), values)


# Each look at a node's field is slow in pivy, and a dragged design is drawn anew for every move of the mouse.
@lru_cache(maxsize=256)
def _material(colour: tuple[float, ...], transparency: float) -> Any:
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*colour)
    material.transparency.setValue(transparency)
    return material


@lru_cache(maxsize=64)
def _line_style(width: float, dashed: bool) -> Any:
    style = coin.SoDrawStyle()
    style.lineWidth = width
    style.linePattern = 0xFF00 if dashed else 0xFFFF
    return style


class Layer:
    """Things that are drawn, moved and cleared together. `height` lifts one off the plane, in mm.

    FreeCAD's Fit All passes over a layer that is `endless`.
    """

    def __init__(self, endless: bool = False) -> None:
        self.node = coin.SoSeparator()
        self._transform = coin.SoTransform()
        self._content = coin.SoType.fromName("SoSkipBoundingGroup").createInstance() if endless else coin.SoGroup()
        self.node.addChild(self._transform)
        self.node.addChild(self._content)

    def layer(self, child: Layer | None = None) -> Layer:
        """A layer inside this one, drawn after what is there: a new one, or one that was drawn beforehand."""
        child = child or Layer()
        self._content.addChild(child.node)
        return child

    def clear(self) -> None:
        self._content.removeAllChildren()

    def move(self, origin: complex, turn: complex = 1) -> None:
        """Put the layer's origin at `origin` and its x axis along `turn`."""
        self._transform.translation.setValue(origin.real, origin.imag, 0)
        self._transform.rotation.setValue(coin.SbVec3f(0, 0, 1), cmath.phase(turn))

    def stand(self, origin: Sequence[float], quaternion: Sequence[float]) -> None:
        """Put the layer anywhere in space."""
        self._transform.translation.setValue(*origin)
        self._transform.rotation.setValue(*quaternion)

    def primitive(self, shape: Any, colour: Colour) -> Layer:
        """One of Coin's own solids, in a layer of its own."""
        holder = self.layer()
        holder._group(_material(tuple(colour[:3]), 0), shape)
        return holder

    def polyline(
        self, points: Iterable[complex], colour: Colour, width: float = 2, dashed: bool = False, height: float = 0
    ) -> Strokes:
        """A line `width` pixels wide."""
        return self._add(coin.SoLineSet(), points, colour, height, _line_style(width, dashed))

    def markers(self, points: Iterable[complex], colour: Colour, size: int = 7, height: float = 0) -> Strokes:
        """Round dots, 5, 7 or 9 pixels across."""
        shape = coin.SoMarkerSet()
        shape.markerIndex = getattr(coin.SoMarkerSet, f"CIRCLE_FILLED_{size}_{size}")
        return self._add(shape, points, colour, height)

    def face(self, outline: Iterable[complex], colour: Colour, transparency: float = 0, height: float = 0) -> Strokes:
        """A filled convex polygon."""
        return self._add(coin.SoFaceSet(), outline, colour, height, transparency=transparency)

    def plate(self, outline: Sequence[complex], colour: Colour, rim: Colour, transparency: float = 0) -> None:
        """A `face` with a line round it."""
        points = self.face([*outline, outline[0]], colour, transparency).coordinates
        self._group(_material(tuple(rim[:3]), 0), _line_style(1.5, False), points, coin.SoLineSet())

    def label(self, point: Any, text: str, colour: Colour | None = None, centred: bool = False, size: int = 14) -> None:
        """Upright text of a fixed size on the screen, beside `point` or `centred` over it."""
        font, material, words = coin.SoFont(), coin.SoMaterial(), coin.SoText2()
        font.name, font.size = "Sans:Bold", size
        material.diffuseColor.setValue(*(colour or ink())[:3])
        words.string = text if centred else " " + text
        words.justification = coin.SoText2.CENTER if centred else coin.SoText2.LEFT
        holder = self.layer()
        holder.stand(point, (0, 0, 0, 1)) if np.ndim(point) else holder.move(complex(point))
        for node in (font, material, words):
            holder.node.addChild(node)

    def solid(self, shape: Any, colour: Colour) -> None:
        """A Part shape in the layer's frame, as its edges round a tinted body; as edges only if it is intricate."""
        fineness = 0.003 * shape.BoundBox.DiagonalLength
        # Meshing would replace the mesh that the user's own object is shown with.
        corners, triangles = shape.copy().tessellate(fineness) if 0 < len(shape.Faces) <= _MOST_FACES else ([], [])
        edges = [edge for edge in shape.Edges[: 10 * _MOST_FACES] if edge.Length > fineness]
        runs = [edge.discretize(Deflection=fineness) for edge in edges]
        faces = [[corners[index] for index in triangle] for triangle in triangles]
        for node, pieces, transparency in ((coin.SoFaceSet(), faces, 0.75), (coin.SoLineSet(), runs, 0)):
            if pieces:
                rows = [tuple(point) for piece in pieces for point in piece]
                self._add(node, (), colour, 0, transparency=transparency).coordinates.point.setValues(
                    0, len(rows), rows
                )
                node.numVertices.setValues(0, len(pieces), [len(piece) for piece in pieces])

    def _group(self, *nodes: Any) -> None:
        group = coin.SoSeparator()
        for node in nodes:
            group.addChild(node)
        self._content.addChild(group)

    def _add(
        self,
        shape: Any,
        points: Iterable[complex],
        colour: Colour,
        height: float,
        *styles: Any,
        transparency: float = 0,
    ) -> Strokes:
        strokes = Strokes(shape, height)
        strokes.set(points)
        self._group(_material(tuple(colour[:3]), transparency), *styles, strokes.coordinates, shape)
        return strokes


class Overlay(Layer):
    """The outermost layer, shown in a document's 3D view until `remove` is called.

    With `on_top` it shows through the model, and later things cover earlier ones. If `lit`, solids are shaded.
    """

    def __init__(self, document: Any, plane: Any = None, on_top: bool = True, lit: bool = False) -> None:
        super().__init__()
        self.plane = FreeCAD.Placement()
        self._document = document
        self._root = coin.SoAnnotation() if on_top else coin.SoSeparator()
        self._root.setName("KinSynOverlay")
        picking, light = coin.SoPickStyle(), coin.SoLightModel()
        picking.style = coin.SoPickStyle.UNPICKABLE
        light.model = coin.SoLightModel.PHONG if lit else coin.SoLightModel.BASE_COLOR
        for node in (picking, light, self.node):
            self._root.addChild(node)
        view = view_of(document)
        self._scene = _model_node(view) if view else None
        if self._scene is not None:
            # The view may be closed before the overlay is removed.
            self._scene.ref()
            self._scene.addChild(self._root)
        if plane is not None:
            self.place(plane)

    def place(self, plane: Any) -> None:
        """Lay the overlay on `plane`, a global FreeCAD.Placement."""
        self.plane = plane
        self.stand(plane.Base, plane.Rotation.Q)

    def remove(self) -> None:
        """Take the overlay out of the view. Safe to call twice, or after the document has closed."""
        scene, self._scene = self._scene, None
        if scene is not None:
            scene.removeChild(self._root)
            scene.unref()

    def bring_into_view(self, points: Any) -> None:
        """Make sure that `points` of the overlay's plane are well seen; see `Framing.fit`."""
        (Framing.of_panel or Framing(self._document)).fit(self.plane, points)


def _model_node(view: Any) -> Any:
    """The node that holds a view's objects. FreeCAD 26.3 wraps it in another, which saved pictures leave out."""
    root = view.getSceneGraph()
    kind = coin.SoType.fromName("SoFCUnifiedSelection")
    return next((node for node in (root, *root.getChildren()) if node.isOfType(kind)), root)


def _finite_pieces(run: Iterable[complex]) -> list[list[complex]]:
    points = np.asarray(run if isinstance(run, np.ndarray) else list(run), dtype=complex).ravel()
    if np.isfinite(points).all():
        return [points.tolist()] if len(points) else []
    pieces = np.split(points, np.flatnonzero(~np.isfinite(points)))
    return [kept for kept in (piece[np.isfinite(piece)].tolist() for piece in pieces) if kept]
