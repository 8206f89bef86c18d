"""Whatever is given to a parser yields a result or a TaskError, and nothing in it is run.

A parser that refused everything would keep that promise too, so each test also counts what was accepted.
"""

import copy
import json
import random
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


def outcomes(read, inputs):
    """What `read` made of the inputs that it accepted. It must have accepted some and refused some."""
    accepted = []
    for each in inputs:
        try:
            accepted.append(read(each))
        except ks.TaskError:
            pass
    assert 0 < len(accepted) < len(inputs)
    return accepted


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
def test_a_mangled_task_is_refused_or_survives_being_saved(kind, rounds=200):
    chance, tasks = random.Random(kind), [task for task in TASKS.values() if task["type"] == kind]
    names = list(TYPES[kind].__dataclass_fields__)
    for task in outcomes(as_task, [mangled(chance.choice(tasks), chance, names) for _ in range(rounds)]):
        assert json.loads(json.dumps(task.to_dict(), allow_nan=False))["type"] == kind


SOLVED = [TASKS["lid"], TASKS["geneva"], TASKS["flexure-stage"], TASKS["dyad"], {"type": "chains", "links": 6}]


@pytest.mark.parametrize("task", SOLVED, ids=lambda task: task["type"])
def test_a_mangled_result_is_refused_or_can_be_printed(task, rounds=60):
    chance, saved = random.Random(task["type"]), ks.solve(task).to_dict()
    saved = json.loads(json.dumps({**saved, "designs": saved["designs"][:1]}))
    changed = [mangled(saved, chance) for _ in range(rounds // 3)]
    changed += [{**saved, "designs": mangled(saved["designs"], chance)} for _ in range(rounds - len(changed))]
    for result in outcomes(ks.Result.from_dict, changed):
        assert task["type"] in repr(result)


def texts(valid, pieces):
    """Seeded random texts: strings of the pieces and of any characters, alone or put into a valid text."""
    noise = st.lists(st.one_of(st.sampled_from(pieces), st.sampled_from(pieces), st.characters()), max_size=24)
    drawn = []

    @settings(max_examples=120)
    @given(noise, st.integers(0, len(valid)))
    def draw(parts, place):
        drawn.extend(["".join(parts), valid[:place] + "".join(parts[:2]) + valid[place:]])

    draw()
    return drawn


CELLS = ("\n", "\n1,2", "\n3;4,5;6", "\npin\t±1", ",", ";", "\t", " ", '"', "#", "-", "+", "1e999", "²", "(in)", "°")
CELLS += ("x,y", "name", "tol", "angle", "qw", "yaw")
NUMBERS = "0,1,2,3,4,5\n10,30,25,7,8,9\n20,35,50,11,14,17\n"


@pytest.mark.parametrize("kind", KINDS)
def test_any_text_is_a_table_of_finite_numbers_or_is_refused(kind):
    valid = "name,tol\npin,0.1\nslot,0.2\n" if kind == "tolerances" else NUMBERS
    cases = [(text + "\n", columns) for text in texts(valid, CELLS) for columns in (None, {"x": 2, "y": "x"})]
    for table in outcomes(lambda case: ks.read_table(case[0], kind, columns=case[1]), cases):
        assert json.loads(json.dumps(table, allow_nan=False))


def test_any_text_is_a_table_of_finite_poses_or_is_refused():
    for table in outcomes(lambda text: ks.read_poses(text + "\n", convention="euler"), texts(NUMBERS, CELLS)):
        assert np.isfinite(table.poses).all()


def test_any_text_is_a_formula_or_is_refused():
    def checked(text):
        formula = Formula(text)
        formula.check(1, 2)
        return formula

    pieces = "x", "1", "9e9", ".", "(", ")", "^", "**", "-", "/", ",", " ", "sin", "max(", "pi", "__import__"
    for formula in outcomes(checked, texts("sin(x) / 2 + x^3", pieces)):
        assert np.isfinite(formula([1, 2])).all()


def test_a_task_file_with_any_bytes_changed_is_read_or_refused(tmp_path):
    chance, text = random.Random(1), json.dumps(TASKS["skew-shafts"], indent=1)
    paths = [tmp_path / f"{number}.json" for number in range(150)]
    for path in paths:
        data = bytearray(text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
        place, removed = chance.randrange(len(data)), chance.randrange(3)
        inserted = [chance.randrange(256), chance.choice(b'[{"e9')][chance.randrange(3) :]
        data[place : place + removed] = inserted
        path.write_bytes(data)
    assert {task.type for task in outcomes(read_task, paths)} == {"rssr"}


def test_code_in_a_task_is_never_run(tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    for name, field in (("log-generator", {"expression": code}), ("cam-lever", {"definitions": {"a": code}})):
        with pytest.raises(ks.TaskError):
            ks.solve({**TASKS[name], **field})
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("kind", TYPES)
def test_an_endless_list_in_any_field_is_refused(kind):
    task = next(task for task in TASKS.values() if task["type"] == kind)
    assert as_task(task).type == kind
    for name in TYPES[kind].__dataclass_fields__:
        with pytest.raises(ks.TaskError):
            as_task({**task, name: iter(lambda: [1, 2], None)})
