"""Draw lines, markers, faces and labels in the 3D view, without touching the document.

An `Overlay` lies on a plane and holds nested `Layer`s, each of which can be moved or cleared as a whole. They are thin
wrappers of Coin's scene graph. Points are complex numbers in the plane's own frame, in mm. Colours are (r, g, b) from 0
to 1. Nothing drawn here can be picked, saved or undone.
"""

from __future__ import annotations

import cmath
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Callable, Iterable, Sequence

import FreeCAD
import numpy as np
from pivy import coin

from .framing import CameraFitter, view_of

if TYPE_CHECKING:
    import Part
    from numpy.typing import ArrayLike

Colour = Sequence[float]
Points = Iterable[complex]
_MOST_FACES = 300  # a shape with more faces is drawn as edges only, since meshing it would hold up the window


def ink() -> Colour:
    """Return the colour for text: near black or white, whichever is legible on the 3D view's background."""
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    if view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False):
        defaults = {"BackgroundColor2": 0x333365FF, "BackgroundColor3": 0x9797AAFF}
    else:
        defaults = {"BackgroundColor": 0x1414A3FF}
    backgrounds = [view.GetUnsigned(name, default) for name, default in defaults.items()]  # each is 0xRRGGBBAA
    lightness = np.mean([background >> shift & 255 for background in backgrounds for shift in (24, 16, 8)])
    return (0.1, 0.1, 0.1) if lightness > 140 else (1.0, 1.0, 1.0)  # lightness runs from 0 to 255


def hide(objects: Iterable[FreeCAD.DocumentObject]) -> Callable[[], None]:
    """Stop drawing `objects`, without changing their Visibility. Return the function that shows them again."""
    hidden = []
    for obj in objects:
        try:
            root = obj.ViewObject.RootNode
        except (AttributeError, ReferenceError, RuntimeError):
            continue  # it was deleted while a worker prepared what stands in for it
        invisible = coin.SoDrawStyle()
        invisible.style = coin.SoDrawStyle.INVISIBLE
        invisible.setOverride(True)
        root.ref()  # the object may be deleted meanwhile
        root.insertChild(invisible, 0)
        hidden.append((root, invisible))

    def show() -> None:
        for root, invisible in hidden:
            root.removeChild(invisible)
            root.unref()

    return show


class DrawnPoints:
    """The points of one drawn line, face or set of markers, which can be replaced without drawing it anew."""

    def __init__(self, shape: coin.SoNode) -> None:
        self.coordinates = coin.SoCoordinate3()
        self.shape = shape
        self._whole = True  # a new shape takes all the points as one run

    def set(self, *runs: Points) -> None:
        """Draw each run as one polyline, face or set of markers. A NaN breaks a run in two."""
        pieces = [piece for run in runs for piece in _finite_pieces(run)]
        if not isinstance(self.shape, coin.SoPointSet):
            pieces = [piece for piece in pieces if len(piece) > 1]
            self._whole &= len(pieces) == 1
            if not self._whole:
                _fill(self.shape.numVertices, [len(piece) for piece in pieces])
        _fill(self.coordinates.point, [(point.real, point.imag, 0.0) for piece in pieces for point in piece])

    def set_spatial(self, points: ArrayLike) -> None:
        """Draw one run of points in space, shaped (n, 3)."""
        self.set_rows(np.asarray(points, float).tolist())

    def set_rows(self, rows: list[list[float]]) -> None:
        """Draw one run of points [x, y, z]. Coin takes lists, so this is the quick way to redraw at each frame."""
        _fill(self.coordinates.point, rows)
        if not isinstance(self.shape, coin.SoPointSet):
            _fill(self.shape.numVertices, [len(rows)] if len(rows) > 1 else [])


def add_children(group: coin.SoGroup, *nodes: coin.SoNode) -> coin.SoGroup:
    """Append `nodes` to a group of the scene graph, and return the group."""
    for node in nodes:
        group.addChild(node)
    return group


def _fill(field: coin.SoMField, values: Sequence[object]) -> None:
    field.setNum(len(values))
    if values:
        field.setValues(0, len(values), values)


# Each look at a node's field is slow in pivy, and a dragged design is drawn anew for every move of the mouse.
@lru_cache(maxsize=256)
def _material(colour: tuple[float, ...], transparency: float) -> coin.SoMaterial:
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*colour)
    material.transparency.setValue(transparency)
    return material


@lru_cache(maxsize=64)
def _line_style(width: float, dashed: bool) -> coin.SoDrawStyle:
    style = coin.SoDrawStyle()
    style.lineWidth = width
    style.linePattern = 0xFF00 if dashed else 0xFFFF
    return style


class Layer:
    """A group of things that are drawn, moved and cleared together. Fit All ignores one that is `endless`."""

    def __init__(self, endless: bool = False) -> None:
        self._transform = coin.SoTransform()
        self._content = coin.SoType.fromName("SoSkipBoundingGroup").createInstance() if endless else coin.SoGroup()
        self.node = add_children(coin.SoSeparator(), self._transform, self._content)

    def layer(self, child: Layer | None = None) -> Layer:
        """Add `child`, or else a new layer, inside this one and after what is there. Return it."""
        child = child or Layer()
        self._content.addChild(child.node)
        return child

    def clear(self) -> None:
        self._content.removeAllChildren()

    def move(self, origin: complex, turn: complex = 1) -> None:
        """Put the layer's origin at `origin`, and point its x axis along the complex number `turn`."""
        self._transform.translation.setValue(origin.real, origin.imag, 0)
        self._transform.rotation.setValue(coin.SbVec3f(0, 0, 1), cmath.phase(turn))

    def stand(self, origin: Sequence[float], quaternion: Sequence[float]) -> None:
        """Place the layer in space, at `origin` (x, y, z) and rotated by `quaternion` (x, y, z, w)."""
        self._transform.translation.setValue(*origin)
        self._transform.rotation.setValue(*quaternion)

    def primitive(self, shape: coin.SoNode, colour: Colour) -> Layer:
        """Draw a Coin node, such as a sphere or a cylinder, and return a new layer by which to place it."""
        holder = self.layer()
        holder._group(_material(tuple(colour[:3]), 0), shape)
        return holder

    def polyline(self, points: Points, colour: Colour, width: float = 2, dashed: bool = False) -> DrawnPoints:
        """Draw a line through the points, `width` pixels wide."""
        return self._add(coin.SoLineSet(), points, colour, _line_style(width, dashed))

    def markers(self, points: Points, colour: Colour, size: int = 7) -> DrawnPoints:
        """Draw a round dot at each point. Its `size` is 5, 7 or 9 pixels."""
        shape = coin.SoMarkerSet()
        shape.markerIndex = getattr(coin.SoMarkerSet, f"CIRCLE_FILLED_{size}_{size}")
        return self._add(shape, points, colour)

    def face(self, outline: Points, colour: Colour, transparency: float = 0) -> DrawnPoints:
        """Draw a filled convex polygon."""
        return self._add(coin.SoFaceSet(), outline, colour, transparency=transparency)

    def plate(self, outline: Sequence[complex], colour: Colour, rim: Colour, transparency: float = 0) -> None:
        """Draw a filled convex polygon with a line of the colour `rim` round it."""
        points = self.face([*outline, outline[0]], colour, transparency).coordinates
        self._group(_material(tuple(rim[:3]), 0), _line_style(1.5, False), points, coin.SoLineSet())

    def label(self, point: Any, text: str, colour: Colour | None = None, centred: bool = False, size: int = 14) -> None:
        """Draw upright text of a fixed size on the screen, beside `point` or `centred` over it.

        The point is complex, or else (x, y, z).
        """
        font, material, words = coin.SoFont(), coin.SoMaterial(), coin.SoText2()
        font.name, font.size = "Sans:Bold", size
        material.diffuseColor.setValue(*(colour or ink())[:3])
        words.string = text if centred else " " + text
        words.justification = coin.SoText2.CENTER if centred else coin.SoText2.LEFT
        holder = self.layer()
        holder.stand(point if np.ndim(point) else (point.real, point.imag, 0), (0, 0, 0, 1))
        add_children(holder.node, font, material, words)

    def solid(self, shape: Part.Shape, colour: Colour) -> None:
        """Draw a Part shape as its edges round a translucent body. One with many faces gets edges only."""
        deflection = 0.003 * shape.BoundBox.DiagonalLength  # a few pixels when the shape fills the view
        # Meshing would replace the mesh that the user's own object is shown with.
        corners, triangles = shape.copy().tessellate(deflection) if 0 < len(shape.Faces) <= _MOST_FACES else ([], [])
        edges = [edge for edge in shape.Edges[: 10 * _MOST_FACES] if edge.Length > deflection]
        runs = [edge.discretize(Deflection=deflection) for edge in edges]
        faces = [[corners[index] for index in triangle] for triangle in triangles]
        for node, pieces, transparency in ((coin.SoFaceSet(), faces, 0.75), (coin.SoLineSet(), runs, 0)):
            if pieces:
                rows = [tuple(point) for piece in pieces for point in piece]
                _fill(self._add(node, (), colour, transparency=transparency).coordinates.point, rows)
                node.numVertices.setValues(0, len(pieces), [len(piece) for piece in pieces])

    def _group(self, *nodes: coin.SoNode) -> None:
        self._content.addChild(add_children(coin.SoSeparator(), *nodes))

    def _add(
        self, shape: coin.SoNode, points: Points, colour: Colour, *styles: coin.SoNode, transparency: float = 0
    ) -> DrawnPoints:
        drawn = DrawnPoints(shape)
        drawn.set(points)
        self._group(_material(tuple(colour[:3]), transparency), *styles, drawn.coordinates, shape)
        return drawn


class Overlay(Layer):
    """The outermost layer, which is shown in a document's 3D view until `remove` is called.

    With `on_top` it shows through the model, and later things cover earlier ones. If it is `lit`, solids are shaded.
    """

    def __init__(
        self, document: FreeCAD.Document, plane: FreeCAD.Placement | None = None, on_top: bool = True, lit: bool = False
    ) -> None:
        super().__init__()
        self.plane = FreeCAD.Placement()
        self._document = document
        self._root = coin.SoAnnotation() if on_top else coin.SoSeparator()
        self._root.setName("KinSynOverlay")
        picking, light = coin.SoPickStyle(), coin.SoLightModel()
        picking.style = coin.SoPickStyle.UNPICKABLE
        light.model = coin.SoLightModel.PHONG if lit else coin.SoLightModel.BASE_COLOR
        add_children(self._root, picking, light, self.node)
        view = view_of(document)
        self._scene = _model_node(view) if view else None
        if self._scene is not None:
            # The view may be closed before the overlay is removed.
            self._scene.ref()
            self._scene.addChild(self._root)
        if plane is not None:
            self.place(plane)

    def place(self, plane: FreeCAD.Placement) -> None:
        """Lay the overlay on `plane`, a global FreeCAD.Placement."""
        self.plane = plane
        self.stand(plane.Base, plane.Rotation.Q)

    def remove(self) -> None:
        """Take the overlay out of the view. Safe to call twice, or after the document has closed."""
        scene, self._scene = self._scene, None
        if scene is not None:
            scene.removeChild(self._root)
            scene.unref()

    def bring_into_view(self, points: ArrayLike) -> None:
        """Make sure that `points` of the overlay's plane are well seen; see `CameraFitter.fit`."""
        (CameraFitter.of_panel or CameraFitter(self._document)).fit(self.plane, points)


def _model_node(view: Any) -> coin.SoNode:
    """Return the node that holds a view's objects. FreeCAD 26.3 wraps it in another, which saved pictures leave out."""
    root = view.getSceneGraph()
    kind = coin.SoType.fromName("SoFCUnifiedSelection")
    return next((node for node in (root, *root.getChildren()) if node.isOfType(kind)), root)


def _finite_pieces(run: Points) -> list[list[complex]]:
    """Split a run of points at each one that is not finite, and return the pieces that are not empty."""
    points = np.asarray(run if isinstance(run, np.ndarray) else list(run), dtype=complex).ravel()
    if np.isfinite(points).all():  # the usual case, which needs no splitting
        return [points.tolist()] if len(points) else []
    pieces = np.split(points, np.flatnonzero(~np.isfinite(points)))
    return [kept for kept in (piece[np.isfinite(piece)].tolist() for piece in pieces) if kept]
