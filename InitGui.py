"""FreeCAD runs this file when its window opens.

It does so with `exec` and gives it no `__file__`, so the work is done in the package.
"""

from kinsyn_wb.gui import workbench

workbench.register()
