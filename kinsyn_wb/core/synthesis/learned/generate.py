from ..fourbar.stroke import generate as generate  # noqa: E402,F401 TEMPORARY
