"""The kinds of task. This one table gives each its command, its form, its card in the wizard and its examples' menu."""

from __future__ import annotations

from typing import NamedTuple

from .qt import translate


class Kind(NamedTuple):
    """`command` also names the icon, and `task_type` the picture. `form` is a module of `panels` and a class in it."""

    task_type: str
    command: str
    form: tuple[str, str]
    title: str
    tooltip: str
    wish: str  # what the mechanism should do, in a designer's words
    uses: str
    others: tuple[str, ...] = ()  # further types of task that its form serves

    @property
    def task_types(self) -> tuple[str, ...]:
        return (self.task_type, *self.others)


def kinds() -> dict[str, Kind]:
    """By type of task."""
    table = [
        Kind(
            "path",
            "PathSynthesis",
            ("forms.path", "PathForm"),
            translate("KinSyn", "Path synthesis"),
            translate("KinSyn", "Find linkages that trace the selected sketch, edges or points, or a table of points"),
            translate("KinSyn", "Trace a path"),
            translate("KinSyn", "A point follows a curve, as a walking foot or a film claw does."),
        ),
        Kind(
            "nine-point",
            "NinePoint",
            ("forms.nine_point", "NinePointForm"),
            translate("KinSyn", "Nine-point synthesis"),
            translate("KinSyn", "Find every four-bar whose curve passes exactly through nine points"),
            translate("KinSyn", "Hit nine points exactly"),
            translate("KinSyn", "See every four-bar that passes through nine points, the most that one can."),
        ),
        Kind(
            "motion",
            "MotionSynthesis",
            ("forms.motion.form", "MotionForm"),
            translate("KinSyn", "Motion synthesis"),
            translate("KinSyn", "Find linkages that carry a body through the selected poses, or a table of poses"),
            translate("KinSyn", "Guide a body"),
            translate("KinSyn", "A part moves and turns through given poses, as a lid or a bucket does."),
        ),
        Kind(
            "function",
            "FunctionSynthesis",
            ("forms.function.form", "FunctionForm"),
            translate("KinSyn", "Function synthesis"),
            translate("KinSyn", "Find linkages whose output follows the input by a formula, or by pairs of angles"),
            translate("KinSyn", "Follow a law"),
            translate("KinSyn", "A lever or a slider follows the input by a formula or a table, as in a gauge."),
        ),
        Kind(
            "quick-return",
            "QuickReturn",
            ("forms.function.quick_return", "QuickReturnForm"),
            translate("KinSyn", "Quick return"),
            translate("KinSyn", "Find crank drives for a given swing or stroke and time ratio"),
            translate("KinSyn", "Go to and fro"),
            translate("KinSyn", "A motor drives a slow stroke and a quick return, as in a shaper or a saw."),
        ),
        Kind(
            "dwell",
            "Dwell",
            ("forms.function.dwell", "DwellForm"),
            translate("KinSyn", "Dwell"),
            translate("KinSyn", "Find crank drives whose output rests for a part of each turn"),
            translate("KinSyn", "Pause in each turn"),
            translate("KinSyn", "A motor swings a lever that rests at one end, as a press or a feeder needs."),
        ),
        Kind(
            "generate",
            "Generate",
            ("forms.stroke", "LearnedForm"),
            translate("KinSyn", "Generate four-bars"),
            translate("KinSyn", "Let a neural network propose many different four-bars for a stroke and a force ratio"),
            translate("KinSyn", "Give me ideas"),
            translate("KinSyn", "You know the stroke and the force, and want many curves to choose from."),
        ),
        Kind(
            "cam",
            "Cam",
            ("forms.cams.cam", "CamForm"),
            translate("KinSyn", "Disc cam"),
            translate("KinSyn", "Make a disc cam and its follower from a programme of rises, dwells and returns"),
            translate("KinSyn", "Rise, rest and return"),
            translate("KinSyn", "A cam lifts a follower exactly on time, as in an engine or a packing machine."),
        ),
        Kind(
            "geneva",
            "Geneva",
            ("forms.cams.geneva", "GenevaForm"),
            translate("KinSyn", "Geneva drive"),
            translate("KinSyn", "Make a Geneva drive with 3 to 12 slots"),
            translate("KinSyn", "Turn in steps"),
            translate("KinSyn", "A motor steps a wheel on and locks it, as in an indexing table."),
        ),
        Kind(
            "compliant",
            "Compliant",
            ("forms.compliant", "CompliantForm"),
            translate("KinSyn", "Compliant mechanism"),
            translate("KinSyn", "Size a one-piece flexure mechanism for a displacement, or from the selected linkage"),
            translate("KinSyn", "Bend, in one piece"),
            translate("KinSyn", "Thin flexures replace the pins, as in a printed gripper or a switch."),
        ),
        Kind(
            "platform",
            "SpatialMotion",
            ("forms.spatial.guidance", "BodiesForm"),
            translate("KinSyn", "Spatial motion"),
            translate("KinSyn", "Find ball-jointed rods that carry a body through the selected poses in space"),
            translate("KinSyn", "Guide a body in space"),
            translate("KinSyn", "Rods with ball joints carry a part in 3D, as in a wheel's suspension."),
            ("spatial-dyad", "spatial-chain"),
        ),
        Kind(
            "rssr",
            "SkewShafts",
            ("forms.spatial.rssr", "ShaftsForm"),
            translate("KinSyn", "Skew shafts"),
            translate("KinSyn", "Find ball-jointed drives that make one selected shaft follow another by a law"),
            translate("KinSyn", "Link two skew shafts"),
            translate("KinSyn", "One shaft turns another that is not parallel to it, as in a steering gear."),
        ),
    ]
    return {kind.task_type: kind for kind in table}


def groups() -> dict[str, list[Kind]]:
    """Every kind once, under the titles of the menus, and in the order of the toolbar and the wizard."""
    table = {kind.task_type: kind for kind in (*kinds().values(), from_sketch(), robust())}
    types = {
        translate("KinSyn", "Paths and poses"): ("path", "motion", "nine-point", "generate"),
        translate("KinSyn", "Laws and strokes"): ("function", "quick-return", "dwell"),
        translate("KinSyn", "Cams and tolerances"): ("cam", "geneva", "robust"),
        translate("KinSyn", "Spatial and compliant"): ("platform", "rssr", "compliant"),
        translate("KinSyn", "Sketches and chains"): ("sketch",),
    }
    return {title: [table[name] for name in names] for title, names in types.items()}


def kind_of(task_type: str) -> Kind | None:
    """The kind whose form serves this type of task."""
    return next((kind for kind in kinds().values() if task_type in kind.task_types), None)


def from_sketch() -> Kind:
    """A drawn linkage has no task and no form, but it has a command, a card and examples as the tasks do."""
    return Kind(
        "sketch",
        "FromSketch",
        ("", ""),
        translate("KinSyn", "Linkage from sketch"),
        translate("KinSyn", "Make a moving linkage of the lines in the selected sketch"),
        translate("KinSyn", "Move as I drew it"),
        translate("KinSyn", "You have drawn the bars in a sketch, and want to see them move."),
    )


def robust() -> Kind:
    """Its answer is ranges and not a list of designs, so it has a panel of its own."""
    return Kind(
        "robust",
        "Robust",
        ("", ""),
        translate("KinSyn", "Robust tolerances"),
        translate(
            "KinSyn", "Find where the selected cams, Genevas or latches fail inside their tolerances, and mend that"
        ),
        translate("KinSyn", "Work at every tolerance"),
        translate("KinSyn", "Parts that push each other must not jam, as in a latch or a shutter."),
    )
