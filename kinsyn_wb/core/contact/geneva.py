"""The outlines of an external Geneva drive, written out as the fields of a robust task, and its ideal motion.

The driver turns about the origin, and the wheel about a point on the x axis. The driver's pin enters the wheel's slots
radially, so for n slots and the centre distance c, its crank is c sin(π/n). During the dwell the driver's locking disc,
the lock, sits in a concave hollow of the wheel's rim. A relief is cut from the lock between its two horns, to let the
wheel turn. A carrier on the level below joins the pin to the lock.

The parts are drawn in mid-dwell, with the pin pointing away from the wheel. Each slot and each hollow has parameters of
its own, as each is cut on its own.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError
from .standard_outlines import bar, hole

EDGES = (
    *("hollow {}", "the tip before slot {}", "the first wall of slot {}"),
    *("the bottom of slot {}", "the second wall of slot {}", "the tip after slot {}"),
)


def geneva_fields(
    slots: int, distance: float, pin: float | None, clearance: float, tolerance: float, bore: float | None = None
) -> dict[str, Any]:
    """Return the fields of the RobustTask for a Geneva drive, or raise TaskError if the sizes do not fit.

    `distance` lies between the axes, `clearance` is left round the pin and the lock, and `tolerance` applies both ways
    to every parameter. `pin` and `bore` are diameters, which are chosen to suit the drive unless they are given. All
    are in mm.
    """
    slots = validation.whole(slots, "slots", 3, 12)
    sizes = {"distance": distance, "pin": pin, "clearance": clearance, "tolerance": tolerance, "bore": bore}
    for name, value in sizes.items():
        if value is not None and (validation.number(value, name) < 0 or (name in ("distance", "pin") and value < 1e-6)):
            raise TaskError(f"{name} is {value:g} mm. Give more than 0.")
    half = math.pi / slots
    crank, rim = distance * math.sin(half), distance * math.cos(half)
    # The proportions below trade a strong pin against the material that is left beside the slots and round the bores.
    widest = 0.6 * min(crank, (distance - crank) * math.sin(half) * 2)
    radius = (0.55 * widest if pin is None else pin) / 2
    thickest = min(1.3 * widest, 0.5 * crank)
    if 2 * radius + 2 * clearance > thickest:
        raise TaskError(
            f"With {slots} slots, the pin and the gap on both its sides can be {thickest:.3g} mm wide at most. "
            "Give a smaller pin or clearance, or a larger distance."
        )
    most = min(0.5 * radius, 0.04 * crank)
    if clearance > most:
        raise TaskError(f"clearance is {clearance:g} mm, which would not lock the wheel. Give {most:.2g} mm at most.")
    lock, mouth = crank - 1.7 * radius - 2 * clearance, radius + clearance
    tip = math.hypot(rim, mouth)
    # The wheel's hub ends at the slots or at the hollows.
    hub = min(distance - crank - 0.3 * radius - clearance - mouth, distance - lock - clearance)
    room = min(hub, lock)
    bore = float(f"{min(1.1 * room, distance / 7):.2g}") if bore is None else bore
    if bore > 1.6 * room:
        raise TaskError(f"bore is {bore:g} mm, and these parts have room for {1.6 * room:.3g} mm. Give a smaller one.")
    nominal = {
        "distance": distance, "wheel_y": 0, "crank": crank, "pin_y": 0, "pin_radius": radius,
        "lock_x": 0, "lock_y": 0, "lock_radius": lock, "relief_radius": tip + 3 * clearance,
        "wheel_radius": tip, "slot_bottom": distance - crank - 0.3 * radius - clearance, "hollow_distance": distance,
    }  # fmt: skip
    nominal.update({"driver_bore": bore, "wheel_bore": bore} if bore else {})
    definitions = {
        "horn_x": f"(relief_radius^2 - lock_radius^2 - {distance!r}^2) / {2 * distance!r}",
        "horn_y": "sqrt(lock_radius^2 - horn_x^2)",
    }
    corners = []
    for slot in range(1, slots + 1):
        nominal.update({f"slot{slot}_width": 2 * mouth, f"hollow{slot}_radius": lock + clearance})
        half_width, hollow = f"slot{slot}_width / 2", f"hollow{slot}_radius"
        definitions[f"mouth{slot}"] = f"sqrt(wheel_radius^2 - ({half_width})^2)"
        definitions[f"edge{slot}_x"] = f"(wheel_radius^2 + hollow_distance^2 - {hollow}^2) / (2 * hollow_distance)"
        definitions[f"edge{slot}_y"] = f"sqrt(wheel_radius^2 - edge{slot}_x^2)"
        angle, edge_x, edge_y = math.pi + 2 * half * (slot - 1), f"edge{slot}_x", f"edge{slot}_y"
        corners += [
            _turned(angle, edge_x, f"-{edge_y}", f"hollow_distance - {hollow}", "0"),
            _turned(angle, edge_x, edge_y),
            _turned(angle + half, f"mouth{slot}", f"-{half_width}"),
            _turned(angle + half, "slot_bottom", f"-{half_width}", f"slot_bottom - {half_width}", "0"),
            _turned(angle + half, "slot_bottom", half_width),
            _turned(angle + half, f"mouth{slot}", half_width),
        ]
    deeper = _relief_depth(slots, nominal) + distance - nominal["relief_radius"]
    deeper = round(max(deeper + 2 * clearance + 0.05 * radius, 0), 9)
    disc = [
        ["lock_x + horn_x", "lock_y - horn_y", "lock_x + lock_radius", "lock_y"],
        ["lock_x + horn_x", "lock_y + horn_y", f"lock_x + relief_radius - {distance - deeper!r}", "lock_y"],
    ]
    own, other = ("driver_bore / 2", "wheel_bore / 2") if bore else (0, 0)
    driver = [
        {"circle": ["-crank", "pin_y", "pin_radius"], "labels": ["the pin"]},
        {"corners": disc, "labels": ["the lock", "the relief"]},
        {"corners": bar(0j, lock + 0.4 * radius, complex(-crank), 1.25 * radius), "level": -1},
        *hole(own, -1),
        # With many slots the wheel passes close to the driver's axis, and the shaft has to end in the carrier.
        *hole(own if bore < 1.6 * (distance - deeper - nominal["relief_radius"]) else 0),
    ]
    labels = [edge.format(slot) for slot in range(1, slots + 1) for edge in EDGES]
    wheel = [{"corners": corners, "labels": labels}, *hole(other)]
    return {
        "parameters": {name: [round(value, 9), tolerance] for name, value in nominal.items()},
        "definitions": definitions,
        "parts": {"driver": {"outlines": driver}, "wheel": {"origin": ["distance", "wheel_y"], "outlines": wheel}},
        "driver": "driver",
    }


def _relief_depth(slots: int, sizes: dict[str, float]) -> float:
    """Return the x at which the relief's arc, between the horns, has to cross the axis to clear the wheel's tips.

    An arc about the wheel's axis would do only at the instant when the pin is deepest.
    """
    distance, rim, lock = sizes["distance"], sizes["wheel_radius"], sizes["lock_radius"]
    horn = (sizes["relief_radius"] ** 2 - lock**2 - distance**2) / (2 * distance)
    mouth = math.asin(sizes["slot1_width"] / 2 / rim)
    hollow = math.acos((rim**2 + distance**2 - sizes["hollow1_radius"] ** 2) / (2 * rim * distance))
    driver_angles = 180 + np.linspace(-0.7, 0.7, 201) * (90 - 180 / slots)
    corners = np.array([[math.pi / slots - mouth], [hollow]]) + np.radians(wheel_motion(slots, driver_angles)[0])
    tips = (distance - rim * np.exp(1j * corners)) * np.exp(-1j * np.radians(driver_angles))
    tips = tips[(tips.real > horn) & (np.abs(tips) < lock)]
    centres = (np.abs(tips) ** 2 - lock**2) / (2 * (tips.real - horn))
    return float((centres + np.abs(tips - centres)).max(initial=horn))


def wheel_motion(slots: int, driver_angles: RealArray) -> RealArray:
    """Return the ideal wheel's angle in degrees and its two derivatives per radian, for driver angles of 0° to 360°."""
    ratio, engaged = math.sin(math.pi / slots), math.pi / 2 - math.pi / slots
    past = np.radians(driver_angles) - math.pi
    cos, sin = np.cos(past.clip(-engaged, engaged)), np.sin(past.clip(-engaged, engaged))
    square, moving = 1 - 2 * ratio * cos + ratio**2, np.abs(past) <= engaged
    angle = np.degrees(np.arctan2(ratio * sin, 1 - ratio * cos)) + 180 / slots
    rates = [ratio * (cos - ratio) / square, ratio * (ratio**2 - 1) * sin / square**2]
    return -np.array([angle, *(moving * rate for rate in rates)])


def _turned(angle: float, *coordinates: str) -> list[str]:
    """Return formulas for the x and y of points whose `coordinates` are given in a frame turned by `angle` radians."""
    cos, sin, found = round(math.cos(angle), 15), round(math.sin(angle), 15), []
    for x, y in zip(coordinates[::2], coordinates[1::2]):
        for terms in (((cos, x), (-sin, y)), ((sin, x), (cos, y))):
            products = [f"{factor!r} * ({text})" for factor, text in terms if factor and text != "0"]
            found.append(" + ".join(products) or "0")
    return found
