"""A program that was written for the first release keeps working.

These tests use public names only. If one fails, mend KinSyn: the macro and the record in tests/saved are frozen.
"""

import ast
import importlib
import json
import subprocess
import sys
from pathlib import Path

import FreeCAD
import pytest
from public_interface import OWNERS, SAVED, find, flags_of, parameters_of

import kinsyn_wb as ks

sys.path.append(str(SAVED))
pytest.register_assert_rewrite("release_1_macro")
macro = importlib.import_module("release_1_macro")

RECORD = json.loads((SAVED / "release_1_signatures.json").read_text())
SIGNATURES = RECORD["signatures"]
POSITIONAL = "POSITIONAL_OR_KEYWORD"


@pytest.mark.parametrize("subject", macro.SUBJECTS, ids=lambda subject: subject.__name__)
def test_the_macro_runs(subject, document, tmp_path, monkeypatch):
    # Debian keeps Part Design where only the FreeCAD program itself looks.
    monkeypatch.syspath_prepend(str(Path(FreeCAD.getResourceDir(), "Mod")))
    subject(document, tmp_path)


def test_every_name_is_still_exported():
    assert [name for name in RECORD["names"] if name not in ks.__all__] == []


def positional(parameters):
    return [name for name, parameter in parameters.items() if parameter["kind"] == POSITIONAL]


def broken_promises(released, today):
    """A sentence for each way in which a call that suited the `released` parameters may fail, or mean another thing."""
    if positional(today)[: len(positional(released))] != positional(released):
        yield f"The positional parameters no longer begin with {positional(released)}."
    takes_any = any(parameter["kind"] == "VAR_KEYWORD" for parameter in today.values())
    for name, was in released.items():
        if name not in today:
            if not (was["kind"] == "VAR_KEYWORD" and takes_any):
                yield f"{name} is gone."
        elif today[name]["kind"] not in (POSITIONAL, "KEYWORD_ONLY"):
            yield f"{name} can no longer be given by keyword."
        elif "default" not in today[name]:
            if "default" in was or was["kind"] == "VAR_KEYWORD":
                yield f"{name} is now required."
        elif was.get("default", "<factory>") not in ("<factory>", today[name]["default"]):
            yield f"The default of {name} is no longer {was['default']!r}."
    for name, parameter in today.items():
        if name not in released and "default" not in parameter and not parameter["kind"].startswith("VAR_"):
            yield f"{name} is new, and required."


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_signature_accepts_every_call_that_it_did(name):
    assert list(broken_promises(SIGNATURES[name], parameters_of(find(name)))) == []


@pytest.mark.parametrize(
    ("today", "words"),
    [
        (lambda task, steps=3, *, tight=False: None, ""),
        (lambda task=None, steps=3, tight=False, new=1, *, newer=2, **more: None, ""),
        (lambda job, steps=3, *, tight=False: None, "task is gone"),
        (lambda task, new=1, steps=3, *, tight=False: None, "no longer begin"),
        (lambda task, *, steps=3, tight=False: None, "no longer begin"),
        (lambda task, /, steps=3, *, tight=False: None, "task can no longer be given by keyword"),
        (lambda task, steps=4, *, tight=False: None, "default of steps"),
        (lambda task, steps=3, *, tight: None, "tight is now required"),
        (lambda task, steps=3, *, tight=False, new: None, "new is new"),
        (lambda task, steps=3, **options: None, "tight is gone"),
    ],
)
def test_the_comparison_of_signatures_allows_additions_and_nothing_else(today, words):
    released = parameters_of(lambda task, steps=3, *, tight=False: None)
    said = " ".join(broken_promises(released, parameters_of(today)))
    assert words in said and bool(words) == bool(said)


def subject_nodes():
    """The syntax of the functions that are run as tests. Comments and unused helpers are not in it."""
    names = {subject.__name__ for subject in macro.SUBJECTS}
    tree = ast.parse(Path(macro.__file__).read_text(encoding="utf-8"))
    return [node for each in tree.body if getattr(each, "name", None) in names for node in ast.walk(each)]


def dotted(node):
    """The text of a name such as `ks.Result.from_dict`. Anything else in it is left empty."""
    return f"{dotted(node.value)}.{node.attr}" if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def test_the_macro_uses_every_name_and_gives_every_argument_by_keyword_and_in_order():
    nodes, missing = subject_nodes(), []
    used = set(map(dotted, nodes))
    missing += [name for name in RECORD["names"] if f"ks.{name}" not in used]
    calls = [(dotted(node.func), node) for node in nodes if isinstance(node, ast.Call)]
    for name, parameters in SIGNATURES.items():
        owner, _, method = name.partition(".")
        if owner in OWNERS:
            own = [call for text, call in calls if text.endswith(f".{method}")]
        else:
            own = [call for text, call in calls if text == (name if name == "main" else f"ks.{name}")]
        keywords = {keyword.arg for call in own for keyword in call.keywords}
        missing += [f"{name}({parameter}=...)" for parameter in parameters if parameter not in keywords]
        if not any(len(call.args) == len(positional(parameters)) for call in own):
            missing.append(f"{name}({', '.join(positional(parameters))})")
    assert missing == []


def test_the_macro_imports_nothing_private():
    nodes = list(ast.walk(ast.parse(Path(macro.__file__).read_text(encoding="utf-8"))))
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {name for name in modules if name.startswith("kinsyn_wb")} == {"kinsyn_wb", "kinsyn_wb.cli"}
    assert {text.split(".")[1] for text in map(dotted, nodes) if text.startswith("ks.")} == set(RECORD["names"])


@pytest.mark.parametrize("command", RECORD["command_line"])
def test_a_command_keeps_its_flags_and_the_macro_uses_them(command):
    flags = set(RECORD["command_line"][command])
    texts = {node.value for node in subject_nodes() if isinstance(node, ast.Constant)}
    assert flags and flags <= set(flags_of(command)) and {command, *flags} <= texts


def test_the_package_runs_as_a_command_and_hands_on_its_exit_status(tmp_path):
    (tmp_path / "task.json").write_text('{"type": "chains", "links": 6}')
    for name, status in (("task.json", 0), ("missing.json", 2)):
        command = [sys.executable, "-m", "kinsyn_wb", "solve", str(tmp_path / name)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status and ("Watt" in done.stdout) == (status == 0), done.stderr
