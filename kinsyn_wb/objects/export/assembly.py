"""A linkage as a model for FreeCAD's Assembly workbench. The file holds nothing of KinSyn's.

Each link is a Part that holds all that moves with it. Joints are given by detached frames rather than by edges, so they
outlast any change to the solids.

A Part's origin lies in the middle of its link's joints. FreeCAD's solver holds only the origin of a dragged part to the
mouse, so a crank whose origin was its pivot would hardly turn.
"""

from __future__ import annotations

import cmath
import errno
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
from .sources import add_copy, carried
from .view_data import add_looks

_GAP = 1e-6  # mm that a solved joint may be open
_BENT = 5.0  # degrees of transmission angle that tell the solver which way the links fold
_CYCLE = 4.0  # seconds
_SIMULATION = "CommandCreateSimulation"  # a module of the Assembly workbench, from FreeCAD 1.1


def why_no_assembly() -> str:
    """Why this FreeCAD cannot make an assembly; empty if it can."""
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


def write_assembly(obj: Any, path: str) -> None:
    if why_no_assembly():
        raise TaskError(why_no_assembly())
    for opened in FreeCAD.listDocuments().values():
        if os.path.exists(path) and os.path.exists(opened.FileName) and os.path.samefile(path, opened.FileName):
            raise TaskError(f"That file is open in FreeCAD, as '{opened.Label}'. Choose another name, or close it.")
    importlib.import_module("AssemblyApp")
    with scratch_file(path, ".FCStd") as written, scratch_document(hidden=False) as document:
        builder = _Builder(obj, document)
        builder.build()
        document.saveAs(written)
        if not zipfile.is_zipfile(written):
            raise OSError(errno.EIO, "FreeCAD wrote only a part of the file")
        if not FreeCAD.GuiUp:
            add_looks(written, document, builder.colours, global_placement(obj).Rotation)


def start_angle(motion: Motion, angle: float) -> float:
    """`angle`, or the nearest at which no links lie in line."""
    angle = moving_parts.reached(motion, angle)
    angles = np.clip(angle + np.array(sorted(range(-180, 181), key=abs), float), motion.lower, motion.upper)
    bends = motion.transmission_angle(angles)
    return float(angles[np.argmax(bends >= min(_BENT, bends.max() / 2))])


def drive_formula(motion: Motion, start: float) -> str:
    """The input's turn from `start`, in radians, over one cycle of `time`. A rocker stays short of its limits."""
    if motion.turns_fully:
        return f"{math.radians(motion.period) / _CYCLE:.9f}*time"
    margin = 0.03 * (motion.upper - motion.lower)
    low, high = min(motion.lower + margin - start, 0), max(motion.upper - margin - start, 0)
    middle, swing = math.radians(high + low) / 2, math.radians(high - low) / 2
    phase = math.asin(max(-1, min(1, -middle / swing))) % math.tau
    return f"{swing:.9f}*sin({math.tau / _CYCLE:.9f}*time + {phase:.9f}) {'-' if middle < 0 else '+'} {abs(middle):.9f}"


def _simulation_module() -> Any:
    """The module of the Assembly workbench that defines a simulation and its motions.

    It derives its task panel from a class of QtCore, but imports QtCore only if there is a window. Without one, it is
    given that name before it runs.
    """
    spec = None if FreeCAD.GuiUp or _SIMULATION in sys.modules else importlib.util.find_spec(_SIMULATION)
    if spec is not None and spec.loader is not None:
        module: Any = importlib.util.module_from_spec(spec)
        module.QtCore = importlib.import_module("PySide.QtCore")
        spec.loader.exec_module(module)
        sys.modules[_SIMULATION] = module
    return importlib.import_module(_SIMULATION)


class _Builder:
    def __init__(self, obj: Any, document: Any) -> None:
        self.obj, self.document = obj, document
        self.motion = planar_model(obj).motion
        self.linkage = self.motion.linkage
        self.start = start_angle(self.motion, obj.InputAngle.Value)
        self.placements = moving_parts.link_placements(self.motion, global_placement(obj), self.start)
        self.kit: Any = importlib.import_module("JointObject")
        self.assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
        self.assembly.Type, self.assembly.Label = "Assembly", obj.Label
        self.group = self.assembly.newObject("Assembly::JointGroup", "Joints")
        self.links: dict[str, Any] = {}
        self.origins: dict[str, Any] = {}  # of each Part, as a placement in its link's own frame
        self.heights: dict[str, float] = {}
        self.colours: dict[str, style.Colour] = {}
        self.ends: list[tuple[Any, list[tuple[str, Any]]]] = []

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
            self._simulate(driven)
        if FreeCAD.GuiUp:
            self._aim()

    def _add_links(self) -> None:
        solids = carried(self.obj)
        for link, placement in self.placements.items():
            part = self.links[link] = self.assembly.newObject("App::Part", "Link")
            middle = np.mean([self._own(link, joint) for joint in self.linkage.links[link]])
            origin = self.origins[link] = FreeCAD.Placement(vector(complex(middle)), FreeCAD.Rotation())
            part.Label, part.Placement = f"{link[:1].upper()}{link[1:]} link", placement.multiply(origin)
            own = [solid for solid in solids if solid.link == link]
            self.heights[link] = own[0].shape.Placement.Base.z
            for solid in own:
                colour = style.link_colour(self.linkage, link) if solid is own[0] else style.PIN_COLOUR
                copy = add_copy(part, solid)
                copy.Placement = origin.inverse().multiply(copy.Placement)
                self.colours[copy.Name] = colour

    def _add_pins(self) -> Any:
        """Hinge every further link on a pin to its first. Returns the input's joint."""
        driven = None
        for pin in self.linkage.pins:
            first, *others = sorted(self.linkage.holders(pin), key=lambda link: link != GROUND)
            for link in others:
                # Both frames point the same way, so that the joint's angle starts from zero.
                height = max(self.heights[first], self.heights[link])
                frame = FreeCAD.Placement(vector(self._own(link, pin), height), FreeCAD.Rotation())
                turn = self.placements[first].inverse().multiply(self.placements[link]).Rotation
                base = FreeCAD.Placement(vector(self._own(first, pin), height), turn)
                joint = self._add_joint("Revolute", f"{pin}: {first}, {link}", [(first, base), (link, frame)])
                if (first, link) == (GROUND, self.linkage.input):
                    driven, joint.Label = joint, f"{joint.Label} (input)"
        return driven

    def _add_sliders(self) -> None:
        for slider, track in zip(self.linkage.sliders, self.motion.shapes.tracks):
            height, ends = self.heights[slider.link], []
            own = self._own(slider.link, slider.joint)
            for link, point, along in ((slider.guide, track.point, track.along), (slider.link, own, track.own)):
                # A slider runs along the z axis of its frames.
                turn = FreeCAD.Rotation(math.degrees(cmath.phase(complex(along))), 0, 0)
                turn = turn.multiply(FreeCAD.Rotation(vector(1j), 90))
                ends.append((link, FreeCAD.Placement(vector(complex(point), height), turn)))
            self._add_joint("Slider", f"Track: {slider.guide}, {slider.link}", ends)

    def _own(self, link: str, joint: str) -> complex:
        return complex(self.motion.shapes.joints[link][joint])

    def _add_joint(self, kind: str, label: str, ends: list[tuple[str, Any]]) -> Any:
        joint = self.group.newObject("App::FeaturePython", kind)
        self.kit.Joint(joint, self.kit.JointTypes.index(kind))
        if FreeCAD.GuiUp:
            self.kit.ViewProviderJoint(joint.ViewObject)
        joint.Label, joint.Visibility = label, False
        self.ends.append((joint, ends))
        return joint

    def _connect(self) -> None:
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
        self.kit.GroundedJoint(joint, self.links[GROUND])
        if FreeCAD.GuiUp:
            self.kit.ViewProviderGroundedJoint(joint.ViewObject)

    def _check(self) -> None:
        """The links were placed with every joint closed, so a solver that moves one has misread the joints."""
        failed = self.assembly.solve()
        corners = (vector(0j), vector(self.motion.size), vector(1j * self.motion.size))
        moved = max(
            part.Placement.multVec(corner).distanceToPoint((self.placements[link] * self.origins[link]).multVec(corner))
            for link, part in self.links.items()
            for corner in corners
        )
        if failed or not moved < _GAP:
            raise TaskError("FreeCAD's Assembly solver cannot close this linkage here. Try another InputAngle.")
        self.document.recompute()

    def _simulate(self, driven: Any) -> None:
        try:
            kit = _simulation_module()
            group = importlib.import_module("UtilsAssembly").getSimulationGroup(self.assembly)
            simulation = group.newObject("App::FeaturePython", "Simulation")
            kit.Simulation(simulation)
            drive = self.assembly.newObject("App::FeaturePython", "Motion")
            kit.Motion(drive, "Angular", driven, drive_formula(self.motion, self.start))
            if FreeCAD.GuiUp:
                kit.ViewProviderSimulation(simulation.ViewObject)
                kit.ViewProviderMotion(drive.ViewObject)
            simulation.Group = [drive]
            simulation.bTimeEnd, simulation.cTimeStepOutput = _CYCLE, 1 / 30
        except (ImportError, NameError, AttributeError, TypeError) as error:
            # These classes are FreeCAD's own and may change. The assembly is of use without them.
            FreeCAD.Console.PrintWarning(f"The assembly's simulation could not be set up in this FreeCAD: {error}\n")
        self.document.recompute()

    def _aim(self) -> None:
        """The file keeps its camera."""
        for view in FreeCAD.Gui.getDocument(self.document.Name).mdiViewsOfType("Gui::View3DInventor"):
            view.setAnimationEnabled(False)
            view.getCameraNode().orientation.setValue(*global_placement(self.obj).Rotation.Q)
            view.fitAll()
