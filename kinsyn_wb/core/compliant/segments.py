from .pseudo_rigid_body import KINDS as KINDS  # noqa: E402,F401 TEMPORARY
