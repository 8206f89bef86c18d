"""The atlas's Half joint page, which replaces the contact of a cam and its follower by an equivalent link.

A half joint both rolls and slides. A link that is pinned to the two centres of curvature gives the same velocities and
accelerations at that instant, and for circular outlines the same motion throughout. A flat face has its centre at
infinity, and gives a slider. The cam turns about the origin.
"""

from __future__ import annotations

import cmath
import math
from typing import Any

import numpy as np

from ....api.mobility import equivalent_linkage, mobility
from ....core.arrays import ComplexArray
from ....core.errors import TaskError
from ....core.linkage.model import GROUND
from ....core.linkage.motion import Motion
from ....core.sketch.diagnosis import LEAST_TRAVEL
from ....core.structure.inversions import kind_of
from ....objects.common import style
from ...qt import QtWidgets, named, plain_label, translate
from ...view3d.preview import LinkagePreview
from ...widgets.units import QuantityBox, length_text, length_unit
from ..controls import choice_box
from .page import AtlasLinkage, AtlasPage, travel_in_words

TOUCHING = ("cam", "follower")  # the two links that the half joint joins


class HalfJointPage(AtlasPage):
    """Takes the contact point, the normal, the two radii and the follower's joint, and proposes the linkage."""

    def __init__(self) -> None:
        tip = translate("KinSyn", "Replace a cam's contact by its equivalent link")
        super().__init__(translate("KinSyn", "Half joint"), tip)
        self._point = _point_boxes("contact", translate("KinSyn", "Where the cam touches the follower."), 15, 30)
        tip = translate("KinSyn", "The direction of the common normal, from the cam into the follower.")
        self._normal = QuantityBox("normal", "angle", tip, -360, 360, 90)
        tip = translate("KinSyn", "The radius of curvature at the contact: 0 for a tip, and negative if it is hollow.")
        self._radii = [QuantityBox(link + "Radius", "length", tip, start=at) for link, at in zip(TOUCHING, (30, 12))]
        tip = translate("KinSyn", "A flat face has no centre of curvature, and gives a slider.")
        self._flat = [named(QtWidgets.QCheckBox(translate("KinSyn", "Flat")), link + "Flat", tip) for link in TOUCHING]
        self._guide = choice_box("follower", translate("KinSyn", "How the ground holds the follower."))
        self._guide.addItems([translate("KinSyn", "Swings"), translate("KinSyn", "Slides")])
        self._pivot = _point_boxes("pivot", translate("KinSyn", "The follower's pivot."), 75, 20)
        tip = translate("KinSyn", "The direction in which it slides.")
        self._track = QuantityBox("track", "angle", tip, -360, 360, 90)

        grid = QtWidgets.QGridLayout()
        rows = (
            (translate("KinSyn", "Contact x, y"), *self._point),
            (translate("KinSyn", "Normal"), self._normal),
            (translate("KinSyn", "Cam's radius"), self._radii[0], self._flat[0]),
            (translate("KinSyn", "Follower's radius"), self._radii[1], self._flat[1]),
            (translate("KinSyn", "The follower"), self._guide, self._track),
            (translate("KinSyn", "Its pivot x, y"), *self._pivot),
        )
        for line, (title, *widgets) in enumerate(rows):
            for column, widget in enumerate([QtWidgets.QLabel(title), *widgets]):
                grid.addWidget(widget, line, column)
                grid.setColumnStretch(column, 1 if column else 0)
        text = translate(
            "KinSyn",
            "A cam turns about the origin and pushes a follower. A link between their centres of curvature gives the "
            "same velocities and accelerations here, and for circles the same motion throughout.",
        )
        self.lay_out(plain_label(text), grid, self.message)
        for box in (*self._point, self._normal, *self._radii, *self._pivot, self._track):
            box.valueChanged.connect(self._replace_contact)
        for changed in (self._guide.currentIndexChanged, *(flat.toggled for flat in self._flat)):
            changed.connect(self._replace_contact)

    def opened(self) -> None:
        self._replace_contact()

    def decorate(self, preview: LinkagePreview) -> None:
        """Draw each outline on its own link, so that the two are seen to stay in touch."""
        assert self.proposal is not None
        for link, outline in zip(TOUCHING, _outlines(self._contact())):
            preview.links[link].polyline(outline, style.link_colour(self.proposal.motion.linkage, link), 3)

    def _contact(self) -> dict[str, Any]:
        """Return the half joint in the form that `equivalent_linkage` takes. A flat face has the radius None."""
        radii = [None if flat.isChecked() else box.value() for box, flat in zip(self._radii, self._flat)]
        point = [box.value() for box in self._point]
        return {"links": list(TOUCHING), "point": point, "normal": self._normal.value(), "radii": radii}

    def _mechanism(self, contact: dict[str, Any]) -> dict[str, Any]:
        """Return the ground, the cam and the follower as the data of a linkage, without their contact."""
        links = {GROUND: ["A", "B"], "cam": ["A"], "follower": ["B"]}
        joints = {"A": [0, 0], "B": [box.value() for box in self._pivot]}
        mechanism: dict[str, Any] = {"joints": joints, "links": links, "input": "cam", "output": "follower"}
        if self._guide.currentIndex():
            # It slides at its centre of curvature, so that the follower is one plain block.
            centre = complex(*contact["point"]) + cmath.rect(contact["radii"][1] or 0, math.radians(contact["normal"]))
            joints["B"], links[GROUND] = [round(centre.real, 12), round(centre.imag, 12)], ["A"]
            slider = {"link": "follower", "guide": GROUND, "joint": "B", "direction": self._track.value()}
            mechanism["sliders"] = [slider]
        return mechanism

    def _replace_contact(self, *_: object) -> None:
        """Propose the equivalent linkage of the present values, or say why there is none."""
        slides = bool(self._guide.currentIndex())
        self._track.setEnabled(slides)
        for box in self._pivot:
            box.setEnabled(not slides)
        for box, flat in zip(self._radii, self._flat):
            box.setEnabled(not flat.isChecked())
        contact = self._contact()
        mechanism = self._mechanism(contact)
        try:
            linkage = equivalent_linkage(mechanism, [contact])
            motion = Motion(linkage)
            if not motion.upper - motion.lower > LEAST_TRAVEL or mobility(linkage).freedom != 1:
                raise TaskError(translate("KinSyn", "The cam cannot drive the follower from here. Change the normal."))
        except TaskError as error:
            text = str(error).replace("Half joint 1", translate("KinSyn", "The contact"))
            self.set_proposal(None, text, problem=True)
            return
        if None in contact["radii"]:
            link = translate("KinSyn", "The link is a block that slides along the flat face.")
        else:
            text = translate("KinSyn", "The link is {length} {unit} long.")
            link = text.format(length=length_text(abs(sum(contact["radii"]))), unit=length_unit()[0])
        two_sliders = len(linkage.sliders) > 1
        name = translate("KinSyn", "double slider") if two_sliders else kind_of(linkage, motion.turns_fully)
        kind = translate("KinSyn", "Equivalent linkage: {kind}.").format(kind=name)
        cam, follower = _outlines(contact)
        # The cam sweeps a whole circle about the origin.
        in_view = [*np.abs(cam).max() * np.array([1, 1j, -1, -1j]), *follower]
        line = f"ks.make_linkage(ks.equivalent_linkage({mechanism!r}, [{contact!r}]))"
        self.set_proposal(AtlasLinkage(motion, [line], in_view), " ".join([kind, travel_in_words(motion), link]))


def _outlines(contact: dict[str, Any]) -> list[ComplexArray]:
    """Return the cam's and the follower's outline: each a circle of curvature, or a piece of a flat face."""
    point, normal = complex(*contact["point"]), cmath.rect(1, math.radians(contact["normal"]))
    face, circle = 1.2j * normal * abs(point) * np.array([-1, 1]), np.exp(2j * np.pi * np.linspace(0, 1, 73))
    circles = circle - normal, circle + normal  # of radius 1, and touching at the origin
    return [point + (face if radius is None else radius * unit) for unit, radius in zip(circles, contact["radii"])]


def _point_boxes(name: str, tooltip: str, x: float, y: float) -> list[QuantityBox]:
    """Return the two boxes for a point's x and y."""
    return [QuantityBox(name + axis, "length", tooltip, start=at) for axis, at in zip("XY", (x, y))]
