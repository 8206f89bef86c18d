"""Whatever is given to a parser yields a result or a TaskError, and nothing in it is run."""

import copy
import json
import random
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kinsyn_wb as ks
from kinsyn_wb.api.read import KINDS
from kinsyn_wb.core.files.taskfile import read_task
from kinsyn_wb.core.formula import Formula
from kinsyn_wb.core.tasks import TYPES, as_task

EXAMPLES = Path(__file__).resolve().parents[2] / "resources" / "examples"
TASKS = {path.stem: json.loads(path.read_text("utf-8")) for path in sorted(EXAMPLES.rglob("*.json"))}
TASKS = {name: task for name, task in TASKS.items() if isinstance(task, dict) and "type" in task}
TASKS["dyad"] = {"type": "spatial-dyad", "poses": TASKS["suspension"]["poses"]}
ODD = [None, True, 0, -1, 3, 0.5, 1e-300, 1e12, 10**400, float("nan"), float("inf"), "", "x", "auto", "1/0", "\ud800"]
ODD += [[], [[]], [None], [0, 0], [1, 2, 3], ["x", "y"], [[0, 0], [0, 0]], [{}], {}, {"x": 1}, {1: []}, np.eye(2)]


def mangled(data, chance, names=()):
    """A copy with one entry, at any depth, replaced, removed, repeated or added."""
    data = holder = copy.deepcopy(data)
    while True:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], (dict, list)) and holder[key] and chance.random() < 0.75):
            break
        holder = holder[key]
    action = chance.random()
    if action < 0.1:
        del holder[key]
    elif action < 0.2 and isinstance(holder, list):
        holder.append(holder[key])
    elif action > 0.7 and names:
        data[chance.choice(names)] = chance.choice(ODD)
    else:
        holder[key] = chance.choice(ODD)
    return data


@pytest.mark.parametrize("kind", TYPES)
def test_a_mangled_task_is_refused_or_survives_being_saved(kind, rounds=60):
    chance, tasks = random.Random(kind), [task for task in TASKS.values() if task["type"] == kind]
    for _ in range(rounds):
        try:
            task = as_task(mangled(chance.choice(tasks), chance, list(TYPES[kind].__dataclass_fields__)))
        except ks.TaskError:
            continue
        assert json.loads(json.dumps(task.to_dict(), allow_nan=False))["type"] == kind


SOLVED = [TASKS["lid"], TASKS["geneva"], TASKS["flexure-stage"], TASKS["dyad"], {"type": "chains", "links": 6}]


@pytest.mark.parametrize("task", SOLVED, ids=lambda task: task["type"])
def test_a_mangled_result_is_refused_or_can_be_printed(task, rounds=60):
    chance, saved = random.Random(task["type"]), ks.solve(task).to_dict()
    saved = json.loads(json.dumps({**saved, "designs": saved["designs"][:1]}))
    for round_ in range(rounds):
        changed = mangled(saved, chance) if round_ % 3 == 0 else {**saved, "designs": mangled(saved["designs"], chance)}
        with suppress(ks.TaskError):
            assert task["type"] in repr(ks.Result.from_dict(changed))


def texts(*pieces):
    return st.lists(st.one_of(st.sampled_from(pieces), st.sampled_from(pieces), st.characters()), max_size=24).map(
        "".join
    )


CELLS = ("\n", "\n1,2", "\n3;4,5;6", "\npin\t±1", ",", ";", "\t", " ", '"', "#", "-", "+", "1e999", "²", "(in)", "°")


@settings(max_examples=120)
@given(texts(*CELLS, "x,y", "name", "tol", "angle", "qw", "yaw"), st.sampled_from([None, {"x": 2, "y": "x"}]))
def test_any_text_is_a_table_of_finite_numbers_or_is_refused(text, columns):
    for kind in KINDS:
        with suppress(ks.TaskError):
            assert json.loads(json.dumps(ks.read_table(text + "\n", kind, columns=columns), allow_nan=False))
    with suppress(ks.TaskError):
        assert np.isfinite(ks.read_poses(text + "\n", convention="euler").poses).all()


@settings(max_examples=120)
@given(texts("x", "1", "9e9", ".", "(", ")", "^", "**", "-", "/", ",", " ", "sin", "max(", "pi", "__import__"))
def test_any_text_is_a_formula_or_is_refused(text):
    with suppress(ks.TaskError):
        formula = Formula(text)
        formula.check(1, 2)
        assert np.isfinite(formula([1, 2])).all()


def test_a_task_file_with_any_bytes_changed_is_read_or_refused(tmp_path):
    chance, text = random.Random(1), json.dumps(TASKS["skew-shafts"], indent=1)
    for _ in range(150):
        data = bytearray(text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
        place = chance.randrange(len(data))
        data[place : place + chance.randrange(3)] = [chance.randrange(256), chance.choice(b'[{"e9')][
            chance.randrange(3) :
        ]
        (tmp_path / "task.json").write_bytes(data)
        with suppress(ks.TaskError):
            assert read_task(tmp_path / "task.json").type == "rssr"


def test_code_in_a_task_is_never_run(tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    for name, field in (("log-generator", {"expression": code}), ("cam-lever", {"definitions": {"a": code}})):
        with pytest.raises(ks.TaskError):
            ks.solve({**TASKS[name], **field})
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("kind", TYPES)
def test_an_endless_list_in_any_field_is_refused(kind):
    task = next(task for task in TASKS.values() if task["type"] == kind)
    for name in TYPES[kind].__dataclass_fields__:
        with pytest.raises(ks.TaskError):
            as_task({**task, name: iter(lambda: [1, 2], None)})
