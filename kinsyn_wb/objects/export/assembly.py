"""Exporting a planar linkage as a model for FreeCAD's Assembly workbench. The file opens without KinSyn.

Each link becomes an App::Part that holds all the solids that move with it. Pins become revolute joints, and sliders
become slider joints. A joint is defined by two detached frames and not by edges, so it outlasts any change to the
solids. From FreeCAD 1.1, the file also has a simulation that drives the input.

A Part's origin lies in the middle of its link's joints. FreeCAD's solver holds only the origin of a dragged part to the
mouse, so a crank whose origin was its pivot would hardly turn.
"""

from __future__ import annotations

import cmath
import importlib
import importlib.util
import math
import os
import sys
import zipfile
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ..common import style
from ..common.placements import global_placement, vector
from ..common.scratch_document import scratch_document, scratch_file
from ..planar import moving_parts
from ..planar.model import planar_model
from .sources import add_copy, check_written, link_solids
from .view_data import add_view_data

_MOST_DRIFT = 1e-6  # mm by which FreeCAD's solver may move a link that was placed exactly
_LEAST_TRANSMISSION_ANGLE = 5.0  # degrees; nearer to a toggle, FreeCAD's solver may take the other assembly mode
_CYCLE = 4.0  # seconds that the simulation takes for one cycle of the input
_LIMIT_MARGIN = 0.03  # of a rocker's travel: the simulation turns back this far from each limit, which is a toggle
_SIMULATION = "CommandCreateSimulation"  # a module of the Assembly workbench, from FreeCAD 1.1


def why_no_assembly() -> str:
    """Return a message that says why this FreeCAD cannot make an assembly, or "" if it can."""
    # Imported into a plain Python, Debian's FreeCAD leaves its workbenches and their Qt shim off the path.
    folders = [os.path.join(FreeCAD.getResourceDir(), *names) for names in (("Mod", "Assembly"), ("Ext",))]
    if not importlib.util.find_spec("JointObject") and os.path.isdir(folders[0]):
        sys.path += [folder for folder in folders if folder not in sys.path]
    if all(importlib.util.find_spec(name) for name in ("AssemblyApp", "JointObject")):
        return ""
    return (
        "This FreeCAD has no Assembly workbench, which came with FreeCAD 1.0. "
        "Export the assembly from a newer one, or export STEP."
    )


def write_assembly(obj: FreeCAD.DocumentObject, path: str) -> None:
    """Build the assembly in a scratch document, and save that as the FreeCAD file `path`."""
    if reason := why_no_assembly():
        raise TaskError(reason)
    for opened in FreeCAD.listDocuments().values():
        if os.path.exists(path) and os.path.exists(opened.FileName) and os.path.samefile(path, opened.FileName):
            raise TaskError(f"That file is open in FreeCAD, as '{opened.Label}'. Choose another name, or close it.")
    importlib.import_module("AssemblyApp")
    with scratch_file(path, ".FCStd") as written, scratch_document(hidden=False) as document:
        builder = _AssemblyBuilder(obj, document)
        builder.build()
        document.saveAs(written)
        check_written(zipfile.is_zipfile(written))
        if not FreeCAD.GuiUp:
            add_view_data(written, document, builder.colours, global_placement(obj).Rotation)


def start_angle(motion: Motion, angle: float) -> float:
    """Return the input angle nearest to `angle`, in steps of a degree, at which the linkage is clear of a toggle."""
    angle = moving_parts.clamp_angle(motion, angle)
    angles = np.clip(angle + np.array(sorted(range(-180, 181), key=abs), float), motion.lower, motion.upper)
    transmission = motion.transmission_angle(angles)
    return float(angles[np.argmax(transmission >= min(_LEAST_TRANSMISSION_ANGLE, transmission.max() / 2))])


def drive_formula(motion: Motion, start: float) -> str:
    """Return the formula in `time` for the input's turn from `start` (degrees), in radians.

    A crank turns steadily. A rocker swings as a sine, and stays short of its limits.
    """
    if motion.turns_fully:
        return f"{math.radians(motion.period) / _CYCLE:.9f}*time"
    margin = _LIMIT_MARGIN * (motion.upper - motion.lower)
    low, high = min(motion.lower + margin - start, 0), max(motion.upper - margin - start, 0)
    middle, swing = math.radians(high + low) / 2, math.radians(high - low) / 2
    phase = math.asin(max(-1, min(1, -middle / swing))) % math.tau
    return f"{swing:.9f}*sin({math.tau / _CYCLE:.9f}*time + {phase:.9f}) {'-' if middle < 0 else '+'} {abs(middle):.9f}"


def _simulation_module() -> Any:
    """Import the module of the Assembly workbench that defines a simulation and its motions.

    That module derives its task panel from a class of QtCore, but imports QtCore only if there is a window. Without a
    window, it is given that name before it runs.
    """
    spec = None if FreeCAD.GuiUp or _SIMULATION in sys.modules else importlib.util.find_spec(_SIMULATION)
    if spec is not None and spec.loader is not None:
        module: Any = importlib.util.module_from_spec(spec)
        module.QtCore = importlib.import_module("PySide.QtCore")
        spec.loader.exec_module(module)
        sys.modules[_SIMULATION] = module
    return importlib.import_module(_SIMULATION)


class _AssemblyBuilder:
    """Builds the assembly of a linkage object in an empty `document`, at the input angle `start`.

    `placements`, `links`, `origins` and `heights` are by link: its global placement, its App::Part, that Part's origin,
    and the height z of its plate. `ends` lists each joint with the two (link, frame) pairs that it will connect.
    """

    def __init__(self, obj: FreeCAD.DocumentObject, document: FreeCAD.Document) -> None:
        self.obj, self.document = obj, document
        self.motion = planar_model(obj).motion
        self.linkage = self.motion.linkage
        self.start = start_angle(self.motion, obj.InputAngle.Value)
        self.placements = moving_parts.link_placements(self.motion, global_placement(obj), self.start)
        self.joint_module = importlib.import_module("JointObject")
        self.assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
        self.assembly.Type, self.assembly.Label = "Assembly", obj.Label
        self.group = self.assembly.newObject("Assembly::JointGroup", "Joints")
        self.links: dict[str, FreeCAD.DocumentObject] = {}
        self.origins: dict[str, FreeCAD.Placement] = {}  # of each Part, as a placement in its link's own frame
        self.heights: dict[str, float] = {}
        self.colours: dict[str, style.Colour] = {}
        self.ends: list[tuple[FreeCAD.DocumentObject, list[tuple[str, FreeCAD.Placement]]]] = []

    def build(self) -> None:
        self._add_links()
        # A new joint solves the assembly, so all are made before any holds a link.
        driven = self._add_pins()
        self._add_sliders()
        self._connect()
        self._ground()
        self.document.recompute()
        self._check()
        if importlib.util.find_spec(_SIMULATION):
            self._add_simulation(driven)
        if FreeCAD.GuiUp:
            self._set_camera()

    def _add_links(self) -> None:
        """Add an App::Part for each link, with copies of the solids that the link carries."""
        solids = link_solids(self.obj)
        for link, placement in self.placements.items():
            part = self.links[link] = self.assembly.newObject("App::Part", "Link")
            middle = np.mean([self._joint_in_link(link, joint) for joint in self.linkage.links[link]])
            origin = self.origins[link] = FreeCAD.Placement(vector(complex(middle)), FreeCAD.Rotation())
            part.Label, part.Placement = f"{link[:1].upper()}{link[1:]} link", placement.multiply(origin)
            own = [solid for solid in solids if solid.link == link]
            self.heights[link] = own[0].shape.Placement.Base.z
            for solid in own:
                colour = style.link_colour(self.linkage, link) if solid is own[0] else style.PIN_COLOUR
                copy = add_copy(part, solid)
                copy.Placement = origin.inverse().multiply(copy.Placement)
                self.colours[copy.Name] = colour

    def _add_pins(self) -> FreeCAD.DocumentObject:
        """Add a revolute joint from the first link on each pin to every other link on it. Return the input's joint."""
        driven = None
        for pin in self.linkage.pins:
            first, *others = sorted(self.linkage.holders(pin), key=lambda link: link != GROUND)
            for link in others:
                # Both frames point the same way, so that the joint's angle starts from zero.
                height = max(self.heights[first], self.heights[link])
                frame = FreeCAD.Placement(vector(self._joint_in_link(link, pin), height), FreeCAD.Rotation())
                turn = self.placements[first].inverse().multiply(self.placements[link]).Rotation
                base = FreeCAD.Placement(vector(self._joint_in_link(first, pin), height), turn)
                joint = self._add_joint("Revolute", f"{pin}: {first}, {link}", [(first, base), (link, frame)])
                if (first, link) == (GROUND, self.linkage.input):
                    driven, joint.Label = joint, f"{joint.Label} (input)"
        return driven

    def _add_sliders(self) -> None:
        for slider, track in zip(self.linkage.sliders, self.motion.shapes.tracks):
            height, ends = self.heights[slider.link], []
            own = self._joint_in_link(slider.link, slider.joint)
            for link, point, along in ((slider.guide, track.point, track.along), (slider.link, own, track.own)):
                # A slider runs along the z axis of its frames.
                turn = FreeCAD.Rotation(math.degrees(cmath.phase(complex(along))), 0, 0)
                turn = turn.multiply(FreeCAD.Rotation(vector(1j), 90))
                ends.append((link, FreeCAD.Placement(vector(complex(point), height), turn)))
            self._add_joint("Slider", f"Track: {slider.guide}, {slider.link}", ends)

    def _joint_in_link(self, link: str, joint: str) -> complex:
        """Return the position of a joint in the frame of a link."""
        return complex(self.motion.shapes.joints[link][joint])

    def _add_joint(self, kind: str, label: str, ends: list[tuple[str, FreeCAD.Placement]]) -> FreeCAD.DocumentObject:
        """Add a joint that holds nothing yet, and record its `ends` for `_connect`."""
        joint = self.group.newObject("App::FeaturePython", kind)
        self.joint_module.Joint(joint, self.joint_module.JointTypes.index(kind))
        if FreeCAD.GuiUp:
            self.joint_module.ViewProviderJoint(joint.ViewObject)
        joint.Label, joint.Visibility = label, False
        self.ends.append((joint, ends))
        return joint

    def _connect(self) -> None:
        """Attach every joint to its two links."""
        for joint, ends in self.ends:
            # FreeCAD 1.0 names a part by its path from the assembly. Later releases link to the part itself.
            by_path = joint.getTypeIdOfProperty("Reference1") == "App::PropertyXLinkSubHidden"
            for number, (link, frame) in enumerate(ends, 1):
                part = self.links[link]
                reference = (self.assembly, [part.Name + "."] * 2) if by_path else (part, ["", ""])
                on_part = self.origins[link].inverse().multiply(frame)
                for name, value in (("Detach", True), ("Reference", reference), ("Placement", on_part)):
                    setattr(joint, f"{name}{number}", value)

    def _ground(self) -> None:
        joint = self.group.newObject("App::FeaturePython", "GroundedJoint")
        self.joint_module.GroundedJoint(joint, self.links[GROUND])
        if FreeCAD.GuiUp:
            self.joint_module.ViewProviderGroundedJoint(joint.ViewObject)

    def _check(self) -> None:
        """Solve the assembly, and raise TaskError if a link moves.

        The links were placed with every joint closed, so a solver that moves one has misread the joints.
        """
        failed = self.assembly.solve()
        corners = (vector(0j), vector(self.motion.size), vector(1j * self.motion.size))
        moved = max(
            part.Placement.multVec(corner).distanceToPoint((self.placements[link] * self.origins[link]).multVec(corner))
            for link, part in self.links.items()
            for corner in corners
        )
        if failed or not moved < _MOST_DRIFT:
            raise TaskError("FreeCAD's Assembly solver cannot close this linkage here. Try another InputAngle.")
        self.document.recompute()

    def _add_simulation(self, driven: FreeCAD.DocumentObject) -> None:
        """Add a simulation that drives the joint `driven`, or print a warning if this FreeCAD cannot."""
        try:
            module = _simulation_module()
            group = importlib.import_module("UtilsAssembly").getSimulationGroup(self.assembly)
            simulation = group.newObject("App::FeaturePython", "Simulation")
            module.Simulation(simulation)
            drive = self.assembly.newObject("App::FeaturePython", "Motion")
            module.Motion(drive, "Angular", driven, drive_formula(self.motion, self.start))
            if FreeCAD.GuiUp:
                module.ViewProviderSimulation(simulation.ViewObject)
                module.ViewProviderMotion(drive.ViewObject)
            simulation.Group = [drive]
            simulation.bTimeEnd, simulation.cTimeStepOutput = _CYCLE, 1 / 30
        except (ImportError, NameError, AttributeError, TypeError) as error:
            # These classes are FreeCAD's own and may change. The assembly is of use without them.
            FreeCAD.Console.PrintWarning(f"The assembly's simulation could not be set up in this FreeCAD: {error}\n")
        self.document.recompute()

    def _set_camera(self) -> None:
        """Point the camera square at the linkage, since the file keeps its camera."""
        for view in FreeCAD.Gui.getDocument(self.document.Name).mdiViewsOfType("Gui::View3DInventor"):
            view.setAnimationEnabled(False)
            view.getCameraNode().orientation.setValue(*global_placement(self.obj).Rotation.Q)
            view.fitAll()
