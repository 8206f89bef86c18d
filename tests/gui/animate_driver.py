"""Setting the input of a panel that animates, and reading where the 3D view draws the parts."""

import FreeCAD
from FreeCAD import Vector
from linkages import part, placed, tip
from pivy import coin
from window_driver import Qt


def shown(obj):
    """The placement at which an object is drawn."""
    root = obj.ViewObject.RootNode
    node = next(child for child in root.getChildren() if child.isOfType(coin.SoTransform.getClassTypeId()))
    rotation = FreeCAD.Rotation(*node.rotation.getValue().getValue())
    return FreeCAD.Placement(Vector(*node.translation.getValue().getValue()), rotation)


def shown_tip(obj):
    pen = part(obj, "tracer")
    container = placed(pen).multiply(pen.Placement.inverse())
    return container.multiply(shown(pen)).multVec(placed(pen).inverse().multVec(tip(obj)))


def near(first, second):
    return first.distanceToPoint(second) < 1e-3


def enter(window, name, text):
    window.type(window.find(name=name), text)
    window.key(window.find(name=name), Qt.Key.Key_Return)
