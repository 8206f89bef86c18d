"""The forms of tasks in which an output follows the input: function generation, quick return and dwell."""
