"""The form of each kind of task, in which the user gives its target."""
