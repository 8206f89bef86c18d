"""The public interface as plain data, for comparing today's with the record of a release."""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

import kinsyn_wb as ks
from kinsyn_wb.cli import main

SAVED = Path(__file__).parents[1] / "saved"
ROBUST = next(
    data["task"]
    for data in map(json.loads, (SAVED / "results.jsonl").read_text().splitlines())
    if data["task"]["type"] == "robust"
)


def _robust_task():
    return ks.Result.from_dict({"task": ROBUST, "designs": []}).task


def _crank_rocker():
    joints = {"A": [0, 0], "B": [0, 20], "C": [50, 45], "D": [60, 0]}
    return ks.Linkage(joints, {"ground": ["A", "D"], "crank": ["A", "B"], "coupler": ["B", "C"], "rocker": ["D", "C"]})


# What owns the methods that the manual describes with arguments, where that is no name in `kinsyn_wb`.
OWNERS = {
    "analysis": lambda: ks.analyse(_crank_rocker()),
    "inversion": lambda: ks.solve(ks.ChainsTask(4)).designs[0].inversions[0],
    "robust_task": _robust_task,
    "space": lambda: _robust_task().space("cam", "follower"),
}


def find(name):
    """The callable that is named as `main`, `solve`, `Result.from_dict` or `analysis.write_csv`."""
    if name == "main":
        return main
    first, _, method = name.partition(".")
    found = OWNERS[first]() if first in OWNERS else getattr(ks, first)
    return getattr(found, method) if method else found


def parameters_of(function):
    """By name and in order, the `kind` of each parameter, and its `default` as JSON holds it, if it has one.

    A default that is made anew for each call has no value to record, and is written as "<factory>".
    """
    # A class may take any arguments in `__new__`, so as to explain a misspelt one.
    parameters = inspect.signature(function.__init__ if inspect.isclass(function) else function).parameters
    found = {}
    for name, parameter in list(parameters.items())[1 if inspect.isclass(function) else 0 :]:
        found[name] = {"kind": parameter.kind.name}
        if parameter.default is not parameter.empty:
            found[name]["default"] = json.loads(json.dumps(parameter.default, default=repr))
    return found


def flags_of(command):
    """The long flags in the usage line of a command."""
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        main([command, "--help"])
    return re.findall(r"\[(--[\w-]+)", output.getvalue().split("\n\n")[0])
