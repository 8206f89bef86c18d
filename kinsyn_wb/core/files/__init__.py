"""Read the files that users bring, and write those that they take away.

`tables` is the one reader of tables of numbers; it rests on `text`, `workbook`, `rows`, `columns` and `cells`.
`taskfile` reads a task from JSON. `writing` writes CSV and text safely, `nesting` arranges flat plates on a sheet, and
`drawings` writes that sheet as DXF or SVG.
"""
