"""Dimensional synthesis of pin-jointed six-bars and eight-bars of any topology.

`topologies` turns each structure into tables of numbers, and `loop_equations` moves many linkages at once. `fit` adds
the derivatives and the limits, and `residuals` and `dwell_fit` the error of each kind of task, which `task_table`
lists. `search` runs the waves of `evolution` on the linkages of `starts`, then `polish` and `shortlist` finish the
best.

`from_3r_chain` and `soh_mccarthy` are separate from all that. They find the exact six-bars for five poses.
"""
