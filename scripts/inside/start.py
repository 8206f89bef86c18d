# FreeCAD runs this file for scripts/run and scripts/test.
import os
import sys

sys.path.append(os.path.dirname(__file__))
import kinsyn_jobs

kinsyn_jobs.start()
