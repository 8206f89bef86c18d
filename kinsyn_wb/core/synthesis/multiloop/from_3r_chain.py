"""The solver for five poses and a 3R chain of the user's choice, which gives exact six-bars.

The chain is an arm with a base, an elbow and a wrist that carries the body. `soh_mccarthy` finds the pairs of bars that
leave it one degree of freedom, and this module chooses each six-bar's input, has it judged, and ranks it.

With the elbow bent one way throughout there are up to 75 six-bars, and all are returned. The elbow may also pass
through its straight position between two poses. Those fifteen other cases have as many solutions each, so only their
sound ones are kept.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from ...arrays import RealArray
from ...errors import TaskError
from ...judge.planar import Judge, TargetAssemblies
from ...judge.size_limits import Proportions, broken_limits
from ...linkage.assur_plan import plan
from ...linkage.positions import Positions
from ...progress import Progress
from ...results import Design, Result
from ...structure.inversions import identify
from ...tasks import LinkageTask, MotionTask
from ...tasks.chain_3r import POSES, checked_chain
from ..blocking_limit import STOPPED
from ..ranking import Ranking
from .soh_mccarthy import PosedLinkage, six_bars

TRIES = 120  # nearby chains to try before giving up
GROUPS = 8  # the most of their Stephenson IIs to drive, which is slow
STRIDE = 0.12  # a short step of a joint, over the length of the chain's links


def constrain_chain(task: MotionTask, progress: Progress) -> Result:
    """Return every real six-bar, the sound ones first. If none is sound, look for a nearby chain that has one."""
    assert task.chain is not None
    judge = Judge(task)
    ranking = Ranking(judge.goal.size, math.inf)
    with np.errstate(all="ignore"):
        real = [six_bar for six_bar in six_bars(PosedLinkage.of(task.chain, task.poses)) if _is_wanted(six_bar, task)]
        designs: list[Design] = []
        for elbow_modes in list(product((1, -1), repeat=POSES - 1))[1:]:
            progress.report(0.1, "Finding dyads")
            if progress.cancelled():
                break
            found = _candidates(PosedLinkage.of(task.chain, task.poses, np.array((1, *elbow_modes))), task)
            judged = (_judged(six_bar, driver, judge) for margin, six_bar, driver in found if margin >= 1)
            designs += [design for design in judged if design.sound]
        flipped = len({tuple(design.linkage.joints.values()) for design in designs})
        for number, six_bar in enumerate(real):
            progress.report(0.2 + 0.4 * number / len(real), "Driving each six-bar")
            if progress.cancelled():
                break
            designs += _designs(six_bar, judge)
        designs.sort(key=lambda design: (*_severity(design), ranking.awkwardness(design)))
        summary: dict[str, object] = {"real": len(real) + flipped}
        notes = [_tally(designs, len(real) + flipped)]
        if not any(design.sound for design in designs):
            progress.offer(designs)
            nearby = _nearby_chain(task, judge, progress)
            notes.append(_advice(designs, nearby))
            if nearby:
                summary["nearby_chain"] = nearby
    return Result(task, tuple(designs), (STOPPED,) if progress.stopped else tuple(notes), summary)


def _is_wanted(six_bar: PosedLinkage, task: MotionTask) -> bool:
    """Return whether a six-bar is of the inversion that the task asks for."""
    return task.mechanism in ("six-bar", getattr(identify(six_bar.linkage(1)), "name", None))


def _designs(six_bar: PosedLinkage, judge: Judge) -> list[Design]:
    """Return the six-bar with each input that makes it sound, or else once, with its likeliest input."""
    margins = {driver: _margin(six_bar, driver, judge.task) for driver in six_bar.drivers}
    chosen = [driver for driver, margin in margins.items() if margin >= 1]
    if not chosen:
        quick = [driver for driver in margins if not _is_slow(six_bar, driver)]
        chosen = [max(quick or margins, key=lambda driver: (margins[driver], -six_bar.sieve(driver)[0].sum()))]
    designs = [_judged(six_bar, driver, judge) for driver in chosen]
    return [design for design in designs if design.sound] or [min(designs, key=_severity)]


def _judged(six_bar: PosedLinkage, driver: int, judge: Judge) -> Design:
    """Judge a six-bar with one input. One that is slow to simulate and surely defective is not simulated."""
    placed, angles = six_bar.placed(driver), six_bar.input_angles(driver)
    assemblies = TargetAssemblies(Positions(placed, (1, POSES)), ~six_bar.on_first_circuit())
    beyond = six_bar.sieve(driver)[0]
    if (beyond | assemblies.apart).any() and _is_slow(six_bar, driver):
        return judge.judge_without_driving(placed.linkage, angles, assemblies, beyond)
    return judge(placed.linkage, _unwrapped(angles), assemblies)


def _is_slow(six_bar: PosedLinkage, driver: int) -> bool:
    """Return whether this input leaves an Assur group larger than a dyad, which is slow to simulate."""
    return plan(six_bar.linkage(driver)).has_group


def _margin(six_bar: PosedLinkage, driver: int, task: LinkageTask) -> float:
    """Score a six-bar from its five positions alone, with no simulation.

    The score is 0 for a sure defect, and 1 if nothing is seen to be wrong. In between, it breaks a limit, and the score
    is the share of the limit that it reaches.
    """
    if not six_bar.in_order(driver):
        return 0.0
    (beyond, transmission), limits = six_bar.sieve(driver), task.limits
    if beyond.any():
        return 0.0
    linkage = six_bar.linkage(driver)
    lengths = Proportions.of(linkage)
    shares = transmission / (limits.min_transmission_angle or 1e-9), (limits.max_link_ratio or math.inf) / lengths.ratio
    return min(*shares, 0.99) if broken_limits(task, linkage, lengths, True, transmission) else 1.0


def _candidates(chain: PosedLinkage, task: MotionTask, room: float = 1.0) -> Iterator[tuple[float, PosedLinkage, int]]:
    """Yield the `_margin`, six-bar and input for each six-bar with a link ratio within `room` times its limit."""
    for six_bar in six_bars(chain, room * (task.limits.max_link_ratio or math.inf)):
        if _is_wanted(six_bar, task):
            yield from ((_margin(six_bar, driver, task), six_bar, driver) for driver in six_bar.drivers)


def _nearby_chain(task: MotionTask, judge: Judge, progress: Progress) -> list[list[float]] | None:
    """Return the joints, in round figures, of a chain near the user's that has a sound six-bar, or None.

    It is found by random steps from the user's chain, and from the chain with the best margin so far.
    """
    joints = given = np.array(task.chain) @ [1, 1j]
    random, best = np.random.default_rng(0), 0.0
    length, base = np.abs(np.diff(joints)).mean(), [float(joints[0].real), float(joints[0].imag)]
    digits, groups = 2 - math.floor(math.log10(length)), GROUPS
    for number in range(TRIES):
        progress.report(0.6 + 0.4 * number / TRIES, "Trying nearby chains")
        if progress.cancelled():
            break
        # Ever longer steps from the user's chain find a six-bar to improve, and short ones improve it.
        start, stride = (joints, STRIDE) if best and number % 3 else (given, STRIDE + 0.7 * number / TRIES)
        moved = start + length * stride * np.sqrt(random.random(3)) * np.exp(2j * np.pi * random.random(3))
        chain = [[round(z.real, digits) + 0.0, round(z.imag, digits) + 0.0] for z in moved.tolist()]
        chain[0] = base if task.limits.fixed_pivots else chain[0]
        try:
            checked_chain(chain, task.poses)
        except TaskError:
            continue
        for margin, six_bar, driver in _candidates(PosedLinkage.of(chain, task.poses), task, 2):
            if margin <= best:
                continue
            if _is_slow(six_bar, driver):
                if task.mechanism != "stephenson-2" or not groups:
                    continue
                if margin >= 1:
                    groups -= 1
            if margin >= 1:
                design = _judged(six_bar, driver, judge)
                if design.sound:
                    return chain
                share = design.transmission_angle / (task.limits.min_transmission_angle or math.inf)
                margin = share if design.defects == ("limit",) and share < 1 else 0.0
            if margin > best:
                best, joints = margin, np.array(chain) @ [1, 1j]
    return None


def _unwrapped(angles: RealArray) -> RealArray:
    """Return the input's angles within one turn, in the direction in which the second comes before the last."""
    return angles % 360 if angles[1] % 360 < angles[-1] % 360 else -(-angles % 360)


def _severity(design: Design) -> tuple[bool, int]:
    """Return a sort key that puts sound designs first, and then those that only break a limit."""
    return bool(set(design.defects) - {"limit"}), len(design.defects)


def _tally(designs: Sequence[Design], real: int) -> str:
    """Return the note on how many six-bars there are, and how many designs are sound."""
    if not real:
        return "No six-bar of this type holds the chain: its links have too few real dyads between them."
    sound = sum(design.sound for design in designs)
    found = f"{real} six-bars meet" if real > 1 else "One six-bar meets"
    return f"{found} the poses exactly with this chain. Sound designs: {sound or 'none'}."


def _advice(designs: Sequence[Design], nearby: list[list[float]] | None) -> str:
    """Return the note on what to try when no design is sound."""
    advice = []
    if designs and designs[0].defects == ("limit",):
        advice.append("The first only breaks a limit, which you could ease.")
    if nearby:
        base, elbow, wrist = (f"({x:.10g}, {y:.10g})" for x, y in nearby)
        advice.append(f"There is a sound one with the base at {base}, the elbow at {elbow} and the wrist at {wrist}.")
    else:
        advice.append("No small change makes one sound. Bend the elbow the other way, or move the base well away.")
    return " ".join(advice)
