"""The one table of the kinds of task that the window offers.

An entry gives a kind of task its command, its form, its place in the menus, its card in the wizard and its examples.
No other module of the window needs to know which kinds there are. To add one, write its form in `synthesis/forms`,
add an entry to `groups`, and draw its icon and its picture.

The table is read whenever the workbench lists its commands, which must not load numpy. So an entry holds a small
function that imports its form, and not the form itself.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable, NamedTuple

from . import example_index, example_targets
from .qt import translate

if TYPE_CHECKING:
    import FreeCAD

    from .synthesis.form import Form


class TaskKind(NamedTuple):
    """All that the window knows of one kind of task. It has either a `form` or a `start_tool`."""

    task_type: str  # the task's `type`, and the name of the wizard's picture in resources/pictures
    command: str  # the command's name after "KinSyn_", and the name of its icon in resources/icons
    title: str  # of the command and of its panel
    tooltip: str
    caption: str  # of its card in the wizard: what the mechanism should do, in a designer's words
    uses: str  # the sentence under that card, which names machines that do it
    form: Callable[[], type[Form]] | None = None  # imports the form that the synthesis panel shows
    start_tool: Callable[[], object] | None = None  # opens a panel of its own, for a kind that searches for no designs
    other_types: tuple[str, ...] = ()  # further types of task that the same form serves
    example_folder: str = ""  # where its examples are, if they are linkages and not tasks
    draw_target: example_targets.DrawTarget | None = None  # puts the target of a `task_type` example in the document
    show_example: Callable[[FreeCAD.DocumentObject, example_index.Example], object] | None = None  # if not by Animate

    @property
    def task_types(self) -> tuple[str, ...]:
        return (self.task_type, *self.other_types)

    def examples(self) -> list[example_index.Example]:
        """Return the examples of this kind that are installed."""
        if self.example_folder:
            return example_index.installed(self.example_folder)
        return example_index.of_type(*self.task_types)


def groups() -> dict[str, list[TaskKind]]:
    """Return the table: each kind under the title of its menu, in the order of the toolbar and the wizard.

    It is built at each call, so that its texts are in the user's present language.
    """
    table = {}
    table[translate("KinSyn", "Paths and poses")] = [
        TaskKind(
            "path",
            "PathSynthesis",
            translate("KinSyn", "Path synthesis"),
            translate("KinSyn", "Find linkages that trace the selected sketch, edges or points, or a table of points"),
            translate("KinSyn", "Trace a path"),
            translate("KinSyn", "A point follows a curve, as a walking foot or a film claw does."),
            _path_form,
            draw_target=example_targets.draw_path,
        ),
        TaskKind(
            "motion",
            "MotionSynthesis",
            translate("KinSyn", "Motion synthesis"),
            translate("KinSyn", "Find linkages that carry a body through the selected poses, or a table of poses"),
            translate("KinSyn", "Guide a body"),
            translate("KinSyn", "A part moves and turns through given poses, as a lid or a bucket does."),
            _motion_form,
            draw_target=example_targets.place_body,
        ),
        TaskKind(
            "nine-point",
            "NinePoint",
            translate("KinSyn", "Nine-point synthesis"),
            translate("KinSyn", "Find every four-bar whose curve passes exactly through nine points"),
            translate("KinSyn", "Hit nine points exactly"),
            translate("KinSyn", "See every four-bar that passes through nine points, the most that one can."),
            _nine_point_form,
            draw_target=example_targets.draw_points,
        ),
        TaskKind(
            "generate",
            "Generate",
            translate("KinSyn", "Generate four-bars"),
            translate("KinSyn", "Let a neural network propose many different four-bars for a stroke and a force ratio"),
            translate("KinSyn", "Give me ideas"),
            translate("KinSyn", "You know the stroke and the force, and want many curves to choose from."),
            _stroke_form,
        ),
    ]
    table[translate("KinSyn", "Laws and strokes")] = [
        TaskKind(
            "function",
            "FunctionSynthesis",
            translate("KinSyn", "Function synthesis"),
            translate("KinSyn", "Find linkages whose output follows the input by a formula, or by pairs of angles"),
            translate("KinSyn", "Follow a law"),
            translate("KinSyn", "A lever or a slider follows the input by a formula or a table, as in a gauge."),
            _function_form,
        ),
        TaskKind(
            "quick-return",
            "QuickReturn",
            translate("KinSyn", "Quick return"),
            translate("KinSyn", "Find crank drives for a given swing or stroke and time ratio"),
            translate("KinSyn", "Go to and fro"),
            translate("KinSyn", "A motor drives a slow stroke and a quick return, as in a shaper or a saw."),
            _quick_return_form,
        ),
        TaskKind(
            "dwell",
            "Dwell",
            translate("KinSyn", "Dwell"),
            translate("KinSyn", "Find crank drives whose output rests for a part of each turn"),
            translate("KinSyn", "Pause in each turn"),
            translate("KinSyn", "A motor swings a lever that rests at one end, as a press or a feeder needs."),
            _dwell_form,
        ),
    ]
    table[translate("KinSyn", "Cams and tolerances")] = [
        TaskKind(
            "cam",
            "Cam",
            translate("KinSyn", "Disc cam"),
            translate("KinSyn", "Make a disc cam and its follower from a programme of rises, dwells and returns"),
            translate("KinSyn", "Rise, rest and return"),
            translate("KinSyn", "A cam lifts a follower exactly on time, as in an engine or a packing machine."),
            _cam_form,
        ),
        TaskKind(
            "geneva",
            "Geneva",
            translate("KinSyn", "Geneva drive"),
            translate("KinSyn", "Make a Geneva drive with 3 to 12 slots"),
            translate("KinSyn", "Turn in steps"),
            translate("KinSyn", "A motor steps a wheel on and locks it, as in an indexing table."),
            _geneva_form,
        ),
        TaskKind(
            "robust",
            "Robust",
            translate("KinSyn", "Robust tolerances"),
            translate(
                "KinSyn", "Find where the selected cams, Genevas or latches fail inside their tolerances, and mend that"
            ),
            translate("KinSyn", "Work at every tolerance"),
            translate("KinSyn", "Parts that push each other must not jam, as in a latch or a shutter."),
            start_tool=_start_robust,
            show_example=_introduce_robust,
        ),
    ]
    table[translate("KinSyn", "Spatial and compliant")] = [
        TaskKind(
            "platform",
            "SpatialMotion",
            translate("KinSyn", "Spatial motion"),
            translate("KinSyn", "Find ball-jointed rods that carry a body through the selected poses in space"),
            translate("KinSyn", "Guide a body in space"),
            translate("KinSyn", "Rods with ball joints carry a part in 3D, as in a wheel's suspension."),
            _spatial_motion_form,
            other_types=("spatial-dyad", "spatial-chain"),
            draw_target=example_targets.place_wheels,
        ),
        TaskKind(
            "rssr",
            "SkewShafts",
            translate("KinSyn", "Skew shafts"),
            translate("KinSyn", "Find ball-jointed drives that make one selected shaft follow another by a law"),
            translate("KinSyn", "Link two skew shafts"),
            translate("KinSyn", "One shaft turns another that is not parallel to it, as in a steering gear."),
            _rssr_form,
            draw_target=example_targets.draw_shafts,
        ),
        TaskKind(
            "compliant",
            "Compliant",
            translate("KinSyn", "Compliant mechanism"),
            translate("KinSyn", "Size a one-piece flexure mechanism for a displacement, or from the selected linkage"),
            translate("KinSyn", "Bend, in one piece"),
            translate("KinSyn", "Thin flexures replace the pins, as in a printed gripper or a switch."),
            _compliant_form,
        ),
    ]
    table[translate("KinSyn", "Sketches and chains")] = [
        TaskKind(
            "sketch",
            "FromSketch",
            translate("KinSyn", "Linkage from sketch"),
            translate("KinSyn", "Make a moving linkage of the lines in the selected sketch"),
            translate("KinSyn", "Move as I drew it"),
            translate("KinSyn", "You have drawn the bars in a sketch, and want to see them move."),
            start_tool=_start_from_sketch,
            example_folder="linkages",
        ),
    ]
    return table


def all_kinds() -> list[TaskKind]:
    """Return every entry of the table, in its order."""
    return [kind for group in groups().values() for kind in group]


def kinds() -> dict[str, TaskKind]:
    """Return the kinds that the synthesis panel serves, by their main type of task."""
    return {kind.task_type: kind for kind in all_kinds() if kind.form}


def kind_of(task_type: str) -> TaskKind:
    """Return the kind that serves a type of task. Raise KeyError if there is none."""
    return {served: kind for kind in all_kinds() for served in kind.task_types}[task_type]


def _path_form() -> type[Form]:
    from .synthesis.forms.path import PathForm

    return PathForm


def _motion_form() -> type[Form]:
    from .synthesis.forms.motion.form import MotionForm

    return MotionForm


def _nine_point_form() -> type[Form]:
    from .synthesis.forms.nine_point import NinePointForm

    return NinePointForm


def _stroke_form() -> type[Form]:
    from .synthesis.forms.stroke import StrokeForm

    return StrokeForm


def _function_form() -> type[Form]:
    from .synthesis.forms.function.form import FunctionForm

    return FunctionForm


def _quick_return_form() -> type[Form]:
    from .synthesis.forms.function.quick_return import QuickReturnForm

    return QuickReturnForm


def _dwell_form() -> type[Form]:
    from .synthesis.forms.function.dwell import DwellForm

    return DwellForm


def _cam_form() -> type[Form]:
    from .synthesis.forms.cams.cam import CamForm

    return CamForm


def _geneva_form() -> type[Form]:
    from .synthesis.forms.cams.geneva import GenevaForm

    return GenevaForm


def _spatial_motion_form() -> type[Form]:
    from .synthesis.forms.spatial.guidance import SpatialGuidanceForm

    return SpatialGuidanceForm


def _rssr_form() -> type[Form]:
    from .synthesis.forms.spatial.rssr import RssrForm

    return RssrForm


def _compliant_form() -> type[Form]:
    from .synthesis.forms.compliant import CompliantForm

    return CompliantForm


def _start_robust() -> object:
    from .tools import robust

    return robust.start()


def _introduce_robust(system: FreeCAD.DocumentObject, example: example_index.Example) -> None:
    """Show the example's system unrevised: revising takes seconds, and its failures are what the example shows."""
    from .tools import robust

    panel = robust.edit(system)
    if panel is not None:
        panel.introduce(example)


def _start_from_sketch() -> object:
    from .tools import from_sketch

    return from_sketch.start()
