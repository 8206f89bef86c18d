from ..planar.follow_target import first_pose as first_pose  # noqa: E402,F401 TEMPORARY
