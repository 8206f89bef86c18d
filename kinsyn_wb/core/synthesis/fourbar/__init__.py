"""Synthesis of four-bars and slider-cranks.

Each kind of task has a solver (`path`, `motion`, `function`, `quick_return`, `stroke`), and most have a least-squares
problem (`path_fit`, `motion_fit`, `function_fit`, `stroke_fit`). All of them describe a linkage as `loop_equations`
does, and keep the task's limits through `limit_constraints`.
"""
