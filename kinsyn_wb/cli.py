"""The command line: `kinsyn solve TASK.json` and `kinsyn path POINTS.csv`.

Results go to standard output, and progress and messages to standard error. The core is imported inside the functions,
so that `--help` answers at once.
"""

from __future__ import annotations

import argparse
import io
import json
import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Sequence

from kinsyn_wb.core.errors import TaskError

if TYPE_CHECKING:
    from kinsyn_wb.core.tasks import Task

FOUND, NO_DESIGN, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console that lacks ° must still get its table
    progress = _ProgressLine()
    try:
        # Imported late, so that --help does not wait for the solvers.
        from kinsyn_wb.core.solve import solve

        try:
            result = solve(_ordered(options.read(options), options.order), progress=progress)
        finally:
            progress.clear()
    except TaskError as error:
        print(f"kinsyn: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("kinsyn: Interrupted.", file=sys.stderr)
        return INTERRUPTED
    result = replace(result, notes=tuple(note.replace("in_curve_order", "--order") for note in result.notes))
    _write(json.dumps(result.to_dict(), allow_nan=False) if options.json else str(result))
    return FOUND if any(design.sound for design in result.designs) else NO_DESIGN


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kinsyn",
        description="Find mechanisms that do a task. Lengths are in mm and angles in degrees.",
        epilog="The exit status is 0 on success, 1 when no sound design is found, and 2 on bad input.",
    )
    commands = parser.add_subparsers(required=True, dest="command")
    solve = commands.add_parser("solve", help="solve the task in a JSON file")
    solve.add_argument("file", metavar="TASK.json")
    solve.set_defaults(read=_task_from_json)
    path = commands.add_parser("path", help="find linkages that trace the points in a table")
    path.add_argument("file", metavar="POINTS.csv", help="text or .xlsx: x and y, and optionally angle and weight")
    path.add_argument("--closed", action="store_true", help="the path is a loop, traced by a crank")
    path.add_argument("--columns", metavar="x=2,y=3", help="which column is which, by number from 1 or by heading")
    path.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark of numbers such as 1,234")
    path.add_argument("--units", metavar="in,rad", help="the units of numbers that have none")
    path.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook, by name or by number from 1")
    path.set_defaults(read=_task_from_points)
    for command in (solve, path):
        command.add_argument("--order", action="store_true", help="first put the points of a path in curve order")
        command.add_argument("--json", action="store_true", help="print the whole result as JSON")
    return parser


def _task_from_json(options: argparse.Namespace) -> Task:
    from kinsyn_wb.core.files.taskfile import read_task

    return read_task(options.file)


def _task_from_points(options: argparse.Namespace) -> Task:
    """Read a path task from a table. If the table is unclear, the error names the option that settles it."""
    from kinsyn_wb.api.read import table_fields
    from kinsyn_wb.core.files.options import TableOptions, UnclearTable
    from kinsyn_wb.core.files.tables import read_table
    from kinsyn_wb.core.tasks import as_task

    decimal = {"point": ".", "comma": ","}.get(options.decimal)
    chosen = TableOptions.of(_columns(options.columns), decimal, options.units.split(",") if options.units else None)
    try:
        found = table_fields(replace(read_table(options.file, options.sheet), options=chosen), "points")
    except UnclearTable as error:
        example = "comma" if error.option == "decimal" else error.example
        if error.option == "columns":
            example = ",".join(f"{name}={place}" for name, place in error.example.items())
        raise TaskError(f"{error} Or pass an option such as --{error.option} {example}.") from None
    for note in found.notes:
        print(note.replace("The sheet option", "--sheet"), file=sys.stderr)
    return as_task({"type": "path", "closed": options.closed, **found})


def _columns(text: str | None) -> dict[str, int | str]:
    """Parse --columns, as in "x=2,y=height", into a column's number or heading for each name."""
    entries = [entry.partition("=") for entry in text.split(",")] if text else []
    if not all(name and place for name, _, place in entries):
        raise TaskError(f"--columns is {text!r}. Give each name its column, as in x=2,y=3.")
    return {name.strip().lower(): int(place[:9]) if place.strip().isdecimal() else place for name, _, place in entries}


def _ordered(task: Task, wanted: bool) -> Task:
    from kinsyn_wb.core.tasks import PathTask

    if not wanted:
        return task
    if not isinstance(task, PathTask):
        raise TaskError(f"--order is for the points of a path, and this is a {task.type} task. Leave it out.")
    return task.in_curve_order()


def _write(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _ProgressLine:
    """Shows progress as one line that is redrawn on a terminal, and as one line for each stage in a log."""

    def __init__(self) -> None:
        self._stage = ""
        self._drawn = 0

    def __call__(self, fraction: float, text: str) -> None:
        line = f"{fraction:4.0%} {text}"
        if sys.stderr.isatty():
            print("\r" + line.ljust(self._drawn), end="", file=sys.stderr, flush=True)
            self._drawn = len(line)
        elif text != self._stage:
            print(line, file=sys.stderr)
        self._stage = text

    def clear(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn, end="\r", file=sys.stderr, flush=True)
