"""Tests in a real FreeCAD window, which pytest runs inside. Run them with `scripts/test gui`."""

import faulthandler
import os

import FreeCAD
import pytest

if not FreeCAD.GuiUp:
    raise pytest.UsageError("These tests need a FreeCAD window. Run them with: scripts/test gui")

from window_driver import Window  # noqa: E402
from window_guard import Guard  # noqa: E402

from kinsyn_wb.gui.view3d import preview  # noqa: E402

# Drawing in software at the full rate would take most of the suite's time.
preview.PICTURE = 0.45

TIMEOUT = float(os.environ.get("KINSYN_TEST_TIMEOUT", "180"))
GUARD = Guard()
TERMINAL = pytest.StashKey()


def pytest_configure(config):
    # Capture is suspended at this point, so the copy keeps leading to the terminal.
    capture = config.pluginmanager.getplugin("capturemanager")
    with capture.global_and_fixture_disabled():
        config.stash[TERMINAL] = os.dup(2)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item):
    """End a hung run with every thread's stack. This timer needs neither the event loop nor the interpreter."""
    faulthandler.dump_traceback_later(TIMEOUT, exit=True, file=item.config.stash[TERMINAL])
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(autouse=True)
def window(request):
    """The main window, with no document, panel or dialog. A traceback or a stray dialog fails the test."""
    driver = Window(GUARD, request.node.name)
    with GUARD:
        driver.prepare()
        yield driver
        driver.reset()
        problems = driver.take_errors()
    if problems:
        pytest.fail("\n\n".join(problems), pytrace=False)


@pytest.fixture
def document(window):
    """A new document with its 3D view open."""
    made = FreeCAD.newDocument("Test")
    window.settle()
    return made
