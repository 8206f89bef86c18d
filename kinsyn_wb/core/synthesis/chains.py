"""The solver of a chains task, which is number synthesis: list every kinematic chain of a size and a mobility.

`structure.enumeration` does the work. This module numbers the chains, counts them, and words the rule that they obey.
"""

from __future__ import annotations

from collections import Counter

from ..progress import Progress
from ..results import Result
from ..structure.assortments import assortments, loop_count
from ..structure.chains import ChainDesign
from ..structure.enumeration import isomers
from ..structure.inversions import chain_title
from ..tasks import ChainsTask

STOPPED = "The enumeration was stopped, so the list and its counts are not complete, and the chains have no numbers."
RULES = {
    1: "No chain has a rigid part: every smaller set of two links or more has a mobility of at least 1.",
    0: "These are basic trusses: the whole is rigid, but every smaller set of two links or more can move.",
    -1: "The one redundant constraint runs through the whole structure: a smaller set of links may be rigid, but "
    "none is over-constrained.",
}


def enumerate_chains(task: ChainsTask, progress: Progress) -> Result[ChainDesign]:
    """Return every isomer as a design, with the counts of chains, inversions and link assortments in the summary."""
    found = isomers(task.links, task.mobility, task.fractionated, progress)
    # A chain's number is its place in the whole list, so part of the list gives none.
    chains = tuple(
        ChainDesign(chain_title(isomer.pins, 0 if progress.stopped else number, task.mobility), *isomer)
        for number, isomer in enumerate(found, 1)
    )
    counts = Counter(chain.assortment for chain in chains)
    summary = {
        "chains": len(chains),
        "inversions": sum(len(chain.grounds) for chain in chains),
        "assortments": {",".join(map(str, key)): counts[key] for key in assortments(task.links, task.mobility)},
    }
    return Result(task, chains, (STOPPED, _rule(task)) if progress.stopped else (_rule(task),), summary)


def _rule(task: ChainsTask) -> str:
    """Return a note on which chains are listed, or on why there can be none."""
    links, mobility = task.links, task.mobility
    counted = f"{links} links" if links > 1 else f"{links} link"
    if loop_count(links, mobility):
        apart = "Fractionated chains are " + ("listed last." if task.fractionated else "left out.")
        return f"{RULES[1]} {apart}" if mobility > 1 else RULES[mobility]
    fewest = mobility + 3
    if (links + mobility) % 2:
        return f"{counted} cannot close a loop of mobility {mobility}. That takes {fewest}."
    near = " or ".join(map(str, sorted({max(links - 1, fewest), max(links + 1, fewest)})))
    return (
        f"No chain of pins has {counted} and a mobility of {mobility}. By the parity rule, an "
        "odd mobility needs an even number of links, and an even mobility an odd number, since the number of pins is "
        f"(3 × links − 3 − mobility) / 2. Try {near} links."
    )
