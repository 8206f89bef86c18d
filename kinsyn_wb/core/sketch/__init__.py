"""Turn the lines of a sketch into a linkage, without FreeCAD.

`joints_and_bars` finds the joints of the lines. `marks` holds the roles that the user gives them, such as ground and
input, and `default_marks` guesses those that are not given. `rigid_links` groups the bars into links, and `diagnosis`
gives either the linkage or its fault. `to_lines` goes the other way.
"""
